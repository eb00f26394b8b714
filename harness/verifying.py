"""What `verify` does, from its options to a report."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from trispec.edge_list import read_graphs
from trispec.errors import InputError
from trispec.oracles.budget import MISS, divide
from trispec.oracles.implementation import Implementation
from trispec.oracles.results import CheckResult, Kind, Verdict
from trispec.outcomes import Result
from trispec.plan import SIZED_FOR, plan
from trispec.proof_jobs import proof_jobs
from trispec.proofs.paper import ENTRIES
from trispec.report import Report, empty_passes
from trispec.spec.constants import PROFILES
from trispec.spec.task import Settings
from trispec.standing import standings
from trispec.workers import Job, Progress, run_checks, selects


@dataclass(frozen=True)
class VerifyOptions:
    graphs: Sequence[Path]
    profile: str
    eps: float
    delta: float
    alpha: float
    seed: int
    deep: bool
    only: Sequence[str]
    workers: int

    def command_line(self) -> list[str]:
        """Every option that changes a check's result."""
        words = ["trispec", "verify", *(f"--graph={path}" for path in self.graphs)]
        for name in ("profile", "eps", "delta", "alpha", "seed"):
            words.append(f"--{name}={getattr(self, name)}")
        return words + ["--deep"] * self.deep


def _is_idle(result: Result) -> bool:
    """A count of passes comes with every run, and is no reason to call one meaningful."""
    return isinstance(result, CheckResult) and (
        result.verdict is Verdict.VACUOUS or result.kind is Kind.PASSES
    )


def verify(subject: Implementation, options: VerifyOptions, progress: Progress) -> Report:
    eps, delta = Fraction(str(options.eps)), Fraction(str(options.delta))
    settings = Settings(eps, delta, PROFILES[options.profile])
    files = read_graphs(options.graphs)
    whole = plan(subject, settings, [file.workload for file in files], options.deep)
    # Divided over the whole plan, so that a check run alone gives the same result.
    share = divide(options.alpha, whole.checks)

    ids = [*ENTRIES, *(check.id for check in whole.checks)]
    for text in options.only:
        if not any(selects(text, id_) for id_ in ids):
            raise InputError(
                f"--only {text!r} is in no check's id. Try one-pass/, law/ or witness/."
            )
    chosen = {id_ for id_ in ids if any(selects(text, id_) for text in options.only or [""])}
    checks = [check for check in whole.checks if check.id in chosen]
    jobs: list[Job] = [*proof_jobs(chosen, with_largest_eps=True), *checks]
    results = run_checks(jobs, options.seed, share, options.workers, progress)

    if options.only:
        shortfalls = ["every chosen check was vacuous"] * all(map(_is_idle, results))
    else:
        shortfalls = empty_passes(results, with_targets=settings == SIZED_FOR)
    used = {each.name: each for id_, each in whole.workloads.items() if id_ in chosen}
    recorded = {
        name: getattr(options, name) for name in ("profile", "eps", "delta", "alpha", "deep")
    }
    recorded |= {"miss": MISS, "graphs": list(map(str, options.graphs)), "only": list(options.only)}
    return Report(
        "verify",
        options.seed,
        recorded,
        results,
        shortfalls,
        list(used.values()),
        files,
        options.command_line(),
        standings=() if options.only else standings(results),
    )
