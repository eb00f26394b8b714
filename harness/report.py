"""A run's results, and what they add up to."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from trispec.edge_list import GraphFile
from trispec.oracles.results import CheckResult, Kind, Verdict, WitnessResult
from trispec.oracles.workloads import Workload
from trispec.proofs.steps import StepResult, StepVerdict
from trispec.spec.lemmas.passes import EXITS
from trispec.spec.run import Exit
from trispec.spec.task import Algorithm

Result = StepResult | WitnessResult | CheckResult

# At the default ε and δ, each algorithm must pass an accuracy check while storing under this.
STORED_TARGETS = {
    Algorithm.VERIFIED: 0.75,
    Algorithm.LOG_PASS: 0.75,
    Algorithm.ONE_PASS: 0.35,
    Algorithm.P_PASS: 0.35,
    Algorithm.LOGLOG_PASS: 0.35,
}
ROUND_EXITS = tuple(dict.fromkeys(EXITS[Algorithm.P_PASS] + EXITS[Algorithm.LOGLOG_PASS]))


class Outcome(IntEnum):
    """The exit codes. 2 is for bad usage."""

    HELD = 0
    VIOLATION = 1
    UNDECIDED = 3


def _worst(outcomes: Sequence[Outcome]) -> Outcome:
    return (
        Outcome.VIOLATION if Outcome.VIOLATION in outcomes else max(outcomes, default=Outcome.HELD)
    )


def _against(seen: Verdict, expected: Verdict) -> Outcome:
    if seen is expected:
        return Outcome.HELD
    return Outcome.VIOLATION if seen in (Verdict.PASS, Verdict.FAIL) else Outcome.UNDECIDED


def outcome_of(result: Result, strict: bool = False) -> Outcome:
    """A known erratum holds if it shows as recorded. One that stops showing is a violation."""
    match result:
        case StepResult(verdict=StepVerdict.UNKNOWN):
            return Outcome.UNDECIDED
        case StepResult():
            if result.verdict is not (StepVerdict.PROVED if strict else result.recorded):
                return Outcome.VIOLATION
            return outcome_of(result.repair) if result.repair else Outcome.HELD
        case WitnessResult():
            printed, repaired = result.printed.verdict, result.repaired.verdict
            return _worst([_against(printed, Verdict.FAIL), _against(repaired, Verdict.PASS)])
        case CheckResult(verdict=Verdict.VACUOUS):
            return Outcome.HELD
        case _:
            return _against(result.verdict, Verdict.PASS)


def _accuracy(results: Sequence[Result]) -> Iterator[CheckResult]:
    return (
        each for each in results if isinstance(each, CheckResult) and each.kind is Kind.ACCURACY
    )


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
class Report:
    command: str
    seed: int | None
    settings: Mapping[str, Any]
    results: Sequence[Result]
    shortfalls: Sequence[str] = ()
    workloads: Sequence[Workload] = ()
    graph_files: Sequence[GraphFile] = ()
    repeat: Sequence[str] = ()  # the command line, less any choice of checks
    strict: bool = False

    @property
    def outcome(self) -> Outcome:
        outcomes = [outcome_of(result, self.strict) for result in self.results]
        return _worst(outcomes + [Outcome.UNDECIDED] * len(self.shortfalls))
