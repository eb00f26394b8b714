"""Find the smallest multipliers with which the practical profile meets its (ε, δ).

Each multiplier climbs a ladder while the others keep their shipped values. A rung holds if, on
every hard case, a sequential test accepts a failure rate of δ/2 against one of δ. Between those two
rates the test may go either way, so this is a measurement and not a gate.
"""

import argparse
import os
from dataclasses import replace
from fractions import Fraction
from typing import Any

from hard_cases import HARD_CASES

from trispec.commands.checks.builtin import BUILT_IN
from trispec.commands.checks.paper_checks import run_checks
from trispec.oracles.claims.paper.guarantees import accuracy_claim, guarantees
from trispec.oracles.trials.checks import Check
from trispec.oracles.verdicts.results import CheckResult, Verdict
from trispec.progress import silent
from trispec.spec.constants import PRACTICAL
from trispec.spec.task import Settings
from trispec.workers.pools import Placement

LADDER = (0.5, 0.75, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0)
# ε, δ, and the most edges that a case may have there: a smaller δ takes more trials.
TARGETS = (
    ("0.5", "0.1", 300_000),
    ("0.25", "0.1", 300_000),
    ("0.09", "0.1", 300_000),
    ("0.25", "0.025", 100_000),
)
# A false alarm only moves a multiplier up a rung.
ALPHA = 0.01


def hard_checks(multiplier: str, settings: Settings, most_edges: int) -> tuple[list[Check], int]:
    """The checks, and how many cases were too large to run."""
    cases = list(HARD_CASES[multiplier](settings))
    checks = []
    for task, workload in cases:
        if workload.m <= most_edges:
            delta = float(settings.delta)
            claim = replace(accuracy_claim(task, workload), allowed=delta / 2, detects=delta)
            checks.append(replace(guarantees(task, workload), claims=(claim,)).check())
    return checks, len(cases) - len(checks)


def rung_holds(multiplier: str, value: float, seed: int, workers: int) -> bool:
    change: dict[str, Any] = {multiplier: value}
    for eps, delta, most_edges in TARGETS:
        settings = Settings(Fraction(eps), Fraction(delta), replace(PRACTICAL, **change))
        checks, too_large = hard_checks(multiplier, settings, most_edges)
        results, cut = run_checks(checks, BUILT_IN, seed, ALPHA, Placement(workers), silent)
        if cut:
            raise cut.cause
        checked = [result for result in results if isinstance(result, CheckResult)]
        sampled = [result for result in checked if result.verdict is not Verdict.VACUOUS]
        holds = all(result.verdict is Verdict.PASS for result in sampled)
        line = f"{multiplier} = {value}  eps {eps} delta {delta}  "
        line += f"{len(sampled)} cases sampled, {too_large} too large"
        if sampled:
            worst = max(sampled, key=_failure_rate)
            line += f"  {'holds' if holds else 'FAILS'}  worst {_failure_rate(worst):.3f}"
            line += f" of {worst.trials} trials: {worst.id}"
        print(line, flush=True)
        if not holds:
            return False
    return True


def _failure_rate(result: CheckResult) -> float:
    return result.rates.observed if result.rates else 1.0  # a crash has none


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--multiplier", choices=list(HARD_CASES), action="append")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--workers", type=int, default=os.cpu_count() or 1)
    options = parser.parse_args()
    for multiplier in options.multiplier or HARD_CASES:
        rungs = (
            value
            for value in LADDER
            if rung_holds(multiplier, value, options.seed, options.workers)
        )
        found, shipped = next(rungs, None), getattr(PRACTICAL, multiplier)
        print(
            f"{multiplier}: needs {found or 'more than the top rung'}, ships {shipped}\n",
            flush=True,
        )


if __name__ == "__main__":
    main()
