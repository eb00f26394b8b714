"""A run's results, and what they add up to."""

import signal
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from trispec.errors import CommandError, InputError, Terminated
from trispec.graphs.graph import Summary
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.oracles.workloads import Workload
from trispec.reports.hunt_record import HuntRecord
from trispec.reports.outcomes import Outcome, Result, outcome_of, worst
from trispec.reports.standing import Standing
from trispec.spec.lemmas.passes import EXITS
from trispec.spec.onset import Onset
from trispec.spec.run import Exit
from trispec.spec.statements import Statement
from trispec.spec.task import Algorithm

# At the default ε and δ, each algorithm must pass an accuracy check while storing under this.
STORED_TARGETS = {
    Algorithm.VERIFIED: 0.75,
    Algorithm.LOG_PASS: 0.75,
    Algorithm.ONE_PASS: 0.35,
    Algorithm.P_PASS: 0.35,
    Algorithm.LOGLOG_PASS: 0.35,
}
ROUND_EXITS = tuple(dict.fromkeys(EXITS[Algorithm.P_PASS] + EXITS[Algorithm.LOGLOG_PASS]))


def is_a_regression_check(result: CheckResult) -> bool:
    return result.id.startswith("regression/")


def _accuracy(results: Sequence[Result]) -> Iterator[CheckResult]:
    """Of the run's own constants, which a regression check may not have."""
    checks = (each for each in results if isinstance(each, CheckResult))
    return (x for x in checks if x.kind is Kind.ACCURACY and not is_a_regression_check(x))


def leanest_pass(results: Sequence[Result], algorithm: Algorithm) -> CheckResult | None:
    """The passing accuracy check that stored least. One that mostly said FAIL shows no accuracy."""
    passed = (
        result
        for result in _accuracy(results)
        if result.subject == algorithm
        and result.verdict is Verdict.PASS
        and 2 * sum(result.exits.get(idle, 0) for idle in (Exit.FAIL, Exit.ZERO, Exit.MIXED_BOUND))
        < result.trials
    )
    return min(passed, key=lambda result: result.stored_fraction or 0, default=None)


def exits_reached(results: Sequence[Result]) -> list[Exit]:
    in_rounds = (Algorithm.P_PASS, Algorithm.LOGLOG_PASS)
    reached = {
        exit_ for each in _accuracy(results) if each.subject in in_rounds for exit_ in each.exits
    }
    return [exit_ for exit_ in ROUND_EXITS if exit_ in reached]


def empty_passes(results: Sequence[Result], with_targets: bool) -> list[str]:
    """Why a whole run that found no violation would still have shown too little."""
    reasons = []
    for algorithm, target in STORED_TARGETS.items():
        leanest = leanest_pass(results, algorithm)
        if leanest is None:
            reasons.append(f"{algorithm} passed no accuracy check in which it sampled")
        elif with_targets and (leanest.stored_fraction or 0) >= target:
            reasons.append(f"{algorithm} passed no accuracy check with under {target:.0%} stored")
    if with_targets:
        reached = exits_reached(results)
        reasons += [f"no run took the exit '{each}'" for each in ROUND_EXITS if each not in reached]
    return reasons


@dataclass(frozen=True)
class Explanation:
    checks: Sequence[tuple[str, str]]  # the id of each that `verify` runs, and what it claims
    onset: Onset


@dataclass(frozen=True)
class GraphFile:
    path: Path | None  # None for a graph from Python
    summary: Summary
    workload: Workload


@dataclass(frozen=True)
class SolverFiles:
    folder: str
    files: int
    second_solver: str | None
    agreed: int = 0
    unanswered: Sequence[str] = ()
    disputed: Sequence[str] = ()


@dataclass(frozen=True)
class Interruption:
    cause: KeyboardInterrupt | CommandError
    unfinished: Sequence[str]

    def __str__(self) -> str:
        cause = self.cause if isinstance(self.cause, CommandError) else "it was interrupted."
        return f"the run is incomplete, with {len(self.unfinished)} unfinished, as {cause}"


@dataclass(frozen=True)
class Report:
    command: str
    seed: int | None
    settings: Mapping[str, Any]
    results: Sequence[Result]
    shortfalls: Sequence[str] = ()
    workloads: Sequence[Workload] = ()
    graph_files: Sequence[GraphFile] = ()
    repeat: Sequence[str] = ()  # the command line, if one can give the same run
    strict: bool = False
    standings: Sequence[Standing] = ()
    explanations: Mapping[Statement, Explanation] = field(default_factory=dict)
    solver_files: SolverFiles | None = None
    interruption: Interruption | None = None
    hunts: Sequence[HuntRecord] = ()

    @property
    def checks(self) -> list[CheckResult]:
        return [each for each in self.results if isinstance(each, CheckResult)]

    @property
    def fails_only_as_strict(self) -> bool:
        lenient = replace(self, strict=False).outcome
        return self.outcome is Outcome.VIOLATION and lenient is not Outcome.VIOLATION

    @property
    def all_shortfalls(self) -> list[str]:
        """Of a run that was cut short, nothing else is known to be missing."""
        return [str(self.interruption)] if self.interruption else list(self.shortfalls)

    @property
    def exit_code(self) -> int:
        cause = self.interruption and self.interruption.cause
        if isinstance(cause, KeyboardInterrupt):
            return 128 + (signal.SIGTERM if isinstance(cause, Terminated) else signal.SIGINT)
        return cause.exit_code if isinstance(cause, InputError) else int(self.outcome)

    @property
    def outcome(self) -> Outcome:
        outcomes = [outcome_of(result, self.strict) for result in self.results]
        if self.solver_files and self.solver_files.disputed:
            outcomes.append(Outcome.VIOLATION)
        return worst(outcomes + [Outcome.UNDECIDED] * len(self.all_shortfalls))
