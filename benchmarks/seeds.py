"""Correct subjects must pass the gate on every seed. Run with `make seeds`."""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from runpy import run_path

from trispec import counters
from trispec.commands.checks.gate import shortfalls
from trispec.impl.mutants import CONTRACTS
from trispec.oracles.claims.gate.plan import gate_checks
from trispec.oracles.trials.checks import by_family, in_order_of_size
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.alpha import ALPHA, divide
from trispec.reports.outcomes import outcome_of
from trispec.subjects.config import contract_from
from trispec.subjects.functions import FunctionSubject

_DESIGNS = run_path(str(Path(__file__).parent.parent / "tests/gate/designs.py"))
SUBJECTS = {name: (getattr(counters, name), settings) for name, settings in CONTRACTS.items()}
for _name, _design in _DESIGNS["DESIGNS"].items():
    SUBJECTS[_name] = _design, {"contract": "unbiased"}
    SUBJECTS[f"{_name}:hidden"] = _DESIGNS["with_hidden_coins"](_design), {"contract": "unbiased"}


def problems(name: str, options: argparse.Namespace, seed: int) -> list[str]:
    """What would keep `trispec check` from exiting 0. A worker for each seed would take longer."""
    function, settings = SUBJECTS[name]
    contract = contract_from(settings | {"trials": options.trials, "max_edges": options.max_edges})
    referee, checks = LocalReferee(FunctionSubject(function, name), contract), gate_checks(contract)
    share = divide(ALPHA, (check.shares for check in checks))
    chosen = [check for check in checks if check.id.startswith(tuple(options.only or [""]))]
    results = [
        result
        for family in by_family(chosen).values()
        for result in in_order_of_size(family, referee, seed, share)
    ]
    found = [f"{result.id}: {result.detail}" for result in results if outcome_of(result)]
    return found + shortfalls(name, results, is_whole=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--subject", action="append", choices=SUBJECTS, help="all by default")
    parser.add_argument("--only", action="append", help="the start of a check's id")
    parser.add_argument("--trials", type=int, help="fewer make it quicker")
    parser.add_argument("--max-edges", type=int)
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    red = 0
    with ProcessPoolExecutor(options.workers) as pool:
        for name in options.subject or SUBJECTS:
            by_seed = list(pool.map(partial(problems, name, options), range(options.seeds)))
            for seed, found in enumerate(by_seed):
                for problem in found:
                    print(f"{name}, seed {seed}: {problem}")
            print(f"{name}: {by_seed.count([])} of {options.seeds} seeds pass", flush=True)
            red += options.seeds - by_seed.count([])
    return 1 if red else 0


if __name__ == "__main__":
    sys.exit(main())
