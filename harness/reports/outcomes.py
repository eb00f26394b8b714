"""What one result means for the exit code."""

from collections.abc import Sequence
from enum import IntEnum

from trispec.oracles.verdicts.results import CheckResult, Verdict, WitnessResult
from trispec.proofs.engine.steps import Decision, StepVerdict
from trispec.proofs.results import StepResult

Result = StepResult | WitnessResult | CheckResult


class Outcome(IntEnum):
    """The exit codes. 2 is for bad usage."""

    HELD = 0
    VIOLATION = 1
    UNDECIDED = 3


def worst(outcomes: Sequence[Outcome]) -> Outcome:
    return (
        Outcome.VIOLATION if Outcome.VIOLATION in outcomes else max(outcomes, default=Outcome.HELD)
    )


def _against(seen: Verdict, expected: Verdict) -> Outcome:
    if seen is expected:
        return Outcome.HELD
    return Outcome.VIOLATION if seen in (Verdict.PASS, Verdict.FAIL) else Outcome.UNDECIDED


def _of_step(decision: Decision, strict: bool) -> Outcome:
    if decision.verdict is StepVerdict.UNKNOWN:
        return Outcome.UNDECIDED
    repair = _of_step(decision.repair, strict) if decision.repair else Outcome.HELD
    if strict and decision.counterexample is not None:
        return Outcome.VIOLATION
    if repair is Outcome.UNDECIDED and decision.recorded is not StepVerdict.PROVED:
        return repair
    return repair if decision.verdict is decision.recorded else Outcome.VIOLATION


def outcome_of(result: Result, strict: bool = False) -> Outcome:
    """A known erratum holds if it shows as recorded. One that stops showing is a violation."""
    match result:
        case StepResult():
            return _of_step(result.decision, strict)
        case WitnessResult():
            printed, repaired = result.printed.verdict, result.repaired.verdict
            expected = Verdict.PASS if strict else Verdict.FAIL
            return worst(
                [
                    _against(printed, expected),
                    _against(printed, Verdict.FAIL),
                    _against(repaired, Verdict.PASS),
                ]
            )
        case CheckResult() if result.known or result.verdict in (Verdict.VACUOUS, Verdict.SKIPPED):
            return Outcome.HELD
        case _:
            return _against(result.verdict, Verdict.PASS)
