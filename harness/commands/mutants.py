"""What `mutants` does: each planted fault meets the checks in turn, until one fails."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from trispec.commands.checks.builtin import implementation_in
from trispec.commands.checks.schedule import chosen_ids, run_checks
from trispec.impl.mutants import CONTRACTS, MUTANTS, Mutant
from trispec.impl.mutation import Copy
from trispec.oracles.claims.gate.plan import gate_checks
from trispec.oracles.claims.paper.same_coins import same_coins
from trispec.oracles.claims.paper.samplers import sampler_fits
from trispec.oracles.trials.referee import Referee
from trispec.oracles.verdicts.alpha import Allowance, divide
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.progress import Progress, silent
from trispec.reports.command_line import command_line
from trispec.reports.report import Report
from trispec.subjects.config import contract_from
from trispec.subjects.functions import FunctionSubject
from trispec.workers.pools import Placement

# Each mutant gets the whole budget, as it would in a run of its own.
ALPHA = 1e-6


def _from_outside(mutant: Mutant, copy: Copy, seed: int) -> Iterator[CheckResult]:
    if mutant.subject:
        function = getattr(copy.module("trispec.impl.subjects"), mutant.subject)
        referee = Referee(
            FunctionSubject(function, mutant.name), contract_from(CONTRACTS[mutant.subject])
        )
        # Only --deep has a graph with more than 2^31 triangles.
        checks = gate_checks(referee.contract, deep=mutant.subject == "exact")
        share = divide(ALPHA, checks)
        for check in sorted(checks, key=lambda check: not check.id.startswith(mutant.first)):
            yield from (each.result for each in check.run(referee, seed, share))


def _from_inside(mutant: Mutant, copy: Copy, seed: int) -> Iterator[CheckResult]:
    subject = implementation_in(copy.module)
    checks = [*sampler_fits(subject), *same_coins(subject)]
    share = divide(ALPHA, checks)
    for check in sorted(checks, key=lambda check: not check.id.startswith(mutant.first)):
        yield from (
            each
            for each in check.run(Allowance(check.id, seed, share))
            if isinstance(each, CheckResult)
        )


@dataclass(frozen=True)
class Hunt:
    mutant: Mutant
    cost: float = 0

    @property
    def id(self) -> str:
        return f"mutant/{self.mutant.name}"

    def run(self, allowance: Allowance) -> list[CheckResult]:
        copy, mutant = Copy(self.mutant.edits), self.mutant
        result = partial(CheckResult, self.id, Kind.MUTANT, None, mutant.name)
        for side, results in (
            ("outside", _from_outside(mutant, copy, allowance.seed)),
            ("inside", _from_inside(mutant, copy, allowance.seed)),
        ):
            for found in results:
                if found.verdict is Verdict.FAIL:
                    figures = {"caught_by": found.id, "seen_from": side}
                    return [
                        result(
                            found.workload,
                            Verdict.PASS,
                            found.detail,
                            max(1, found.trials),
                            found.alpha,
                            figures=figures,
                        )
                    ]
        return [result("", Verdict.FAIL, "It survived every check, so a check is missing.", 0)]


def mutants(
    only: Sequence[str], seed: int, placement: Placement, progress: Progress = silent
) -> Report:
    hunts = list(map(Hunt, MUTANTS))
    chosen = chosen_ids(only, [hunt.id for hunt in hunts])
    hunts = [hunt for hunt in hunts if hunt.id in chosen]
    results, interruption = run_checks(hunts, seed, ALPHA, placement, progress)
    return Report(
        "mutants",
        seed,
        {"alpha": ALPHA, "only": list(only)},
        results,
        repeat=command_line(["mutants"], {"seed": seed, "only": only}),
        interruption=interruption,
    )
