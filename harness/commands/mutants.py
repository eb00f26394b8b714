"""What `mutants` does: each planted fault meets the checks in turn, until one fails."""

from collections.abc import Iterator, Sequence
from functools import partial

from trispec.commands.checks.builtin import BUILT_IN, implementation_in
from trispec.commands.checks.paper_checks import run_checks
from trispec.commands.checks.schedule import OWN_CLAIMS, chosen_ids
from trispec.impl.mutants import CONTRACTS, MUTANTS, Mutant
from trispec.impl.mutation import Copy
from trispec.oracles.claims.gate.plan import gate_checks
from trispec.oracles.claims.paper.same_coins import same_coins
from trispec.oracles.claims.paper.samplers import sampler_fits
from trispec.oracles.trials.checks import Check, InOnePiece, by_family, in_order_of_size
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.alpha import ALPHA, Allowance, divide
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.progress import Progress, silent
from trispec.reports.command_line import command_line
from trispec.reports.report import Report
from trispec.subjects.config import contract_from
from trispec.subjects.functions import FunctionSubject
from trispec.workers.pools import Placement


def _sides(mutant: Mutant) -> Iterator[tuple[str, LocalReferee, list[Check]]]:
    copy = Copy(mutant.edits)
    if mutant.subject:
        function = getattr(copy.module("trispec.impl.subjects"), mutant.subject)
        contract = contract_from(CONTRACTS[mutant.subject])
        # Only --deep has a graph with more than 2^31 triangles.
        checks = gate_checks(contract, deep=mutant.subject == "exact")
        yield "outside", LocalReferee(FunctionSubject(function, mutant.name), contract), checks
    referee = LocalReferee(implementation_in(copy.module), OWN_CLAIMS)
    yield "inside", referee, [*sampler_fits(), *same_coins()]


def _caught(mutant: Mutant, _: LocalReferee, allowance: Allowance) -> CheckResult:
    for side, referee, checks in _sides(mutant):
        # Each mutant gets the whole budget, as it would in a run of its own.
        share = divide(ALPHA, (check.shares for check in checks))
        likeliest_first = sorted(checks, key=lambda check: not check.id.startswith(mutant.first))
        for family in by_family(likeliest_first).values():
            for found in in_order_of_size(family, referee, allowance.seed, share):
                if found.verdict is Verdict.FAIL:
                    return CheckResult(
                        Verdict.PASS,
                        found.detail,
                        max(1, found.trials),
                        alpha=found.alpha,
                        workload=found.workload,
                        figures={"caught_by": found.id, "seen_from": side},
                    )
    return CheckResult(Verdict.FAIL, "It survived every check, so a check is missing.", 0)


def mutant_check(mutant: Mutant) -> Check:
    judge = InOnePiece(partial(_caught, mutant))
    return Check(f"mutant/{mutant.name}", judge, kind=Kind.MUTANT, subject=mutant.name)


def mutants(
    only: Sequence[str], seed: int, placement: Placement, progress: Progress = silent
) -> Report:
    checks = list(map(mutant_check, MUTANTS))
    chosen = chosen_ids(only, {check.id: check.ids for check in checks})
    checks = [check for check in checks if check.id in chosen]
    results, cut = run_checks(checks, BUILT_IN, seed, ALPHA, placement, progress)
    settings = {"alpha": ALPHA, "only": list(only)}
    repeat = command_line(["mutants"], {"seed": seed, "only": only})
    return Report("mutants", seed, settings, results, repeat=repeat, interruption=cut)
