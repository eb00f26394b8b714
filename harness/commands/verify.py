"""What `verify` does, from its options to a report."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from trispec.commands.checks.own_graphs import GraphCache
from trispec.commands.checks.paper_checks import run_checks
from trispec.commands.checks.schedule import chosen_ids
from trispec.commands.steps.proof_jobs import proof_jobs, proof_names
from trispec.graphs.options import Reading
from trispec.oracles.claims.paper.plan import SIZED_FOR, plan
from trispec.oracles.trials.implementation import Implementation
from trispec.oracles.verdicts.alpha import MISS, divide
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.progress import Progress
from trispec.reports.command_line import command_line
from trispec.reports.outcomes import Result
from trispec.reports.report import Report, empty_passes
from trispec.reports.standing import standings
from trispec.spec.constants import PROFILES
from trispec.spec.task import Settings
from trispec.workers.pools import Placement


@dataclass(frozen=True)
class VerifyOptions:
    graphs: Sequence[Path]
    reading: Reading
    profile: str
    eps: float
    delta: float
    alpha: float
    seed: int
    deep: bool
    only: Sequence[str]
    placement: Placement

    def command_line(self) -> list[str]:
        """Every option that changes a check's result."""
        names = ("profile", "eps", "delta", "alpha", "seed", "deep", "only")
        graphs = {"graph": self.graphs, **self.reading.given()}
        return command_line(["verify"], graphs | {name: getattr(self, name) for name in names})


def _is_idle(result: Result) -> bool:
    """A count of passes comes with every run, and is no reason to call one meaningful."""
    return isinstance(result, CheckResult) and (
        result.verdict is Verdict.VACUOUS or result.kind is Kind.PASSES
    )


def verify(subject: Implementation, options: VerifyOptions, progress: Progress) -> Report:
    eps, delta = Fraction(str(options.eps)), Fraction(str(options.delta))
    settings = Settings(eps, delta, PROFILES[options.profile])
    files = GraphCache().read([(path, options.reading) for path in options.graphs])
    whole = plan(settings, [file.workload for file in files], options.deep)
    # Divided over the whole plan, so that a check run alone gives the same result.
    share = divide(options.alpha, (check.shares for check in whole.checks))

    ids = proof_names() | {check.id: check.ids for check in whole.checks}
    chosen = chosen_ids(options.only, ids, files)
    checks = [check for check in whole.checks if check.id in chosen]
    proofs = proof_jobs(chosen, with_largest_eps=True)
    results, interruption = run_checks(
        checks, subject, options.seed, share, options.placement, progress, proofs
    )

    if not options.only:
        shortfalls = empty_passes(results, with_targets=settings == SIZED_FOR)
    elif all(map(_is_idle, results)):
        shortfalls = ["every chosen check was vacuous, or only counted passes"]
    else:
        shortfalls = []
    used = {each.name: each for id_, each in whole.workloads.items() if id_ in chosen}
    recorded = {
        name: getattr(options, name) for name in ("profile", "eps", "delta", "alpha", "deep")
    }
    recorded |= {"miss": MISS, "graphs": list(map(str, options.graphs)), "only": list(options.only)}
    recorded |= options.reading.given()
    return Report(
        "verify",
        options.seed,
        recorded,
        results,
        shortfalls,
        list(used.values()),
        files,
        options.command_line(),
        standings=() if options.only or interruption else standings(results),
        interruption=interruption,
    )
