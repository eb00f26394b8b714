"""What one run's answer says about T, and on what grounds."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from math import ceil, floor

from trispec.spec.approximation import EXACTLY, Accuracy
from trispec.spec.constants import PAPER, PRACTICAL
from trispec.spec.given import AlgorithmRun, Given
from trispec.spec.lemmas import guessing, one_sided, space, verified
from trispec.spec.parameters import log_pass_guesses
from trispec.spec.proved import PROVED
from trispec.spec.repairs import REPAIRED, Repair
from trispec.spec.run import Exit, Run
from trispec.spec.statements import Statement
from trispec.spec.task import Algorithm, Settings, Task

# The practical constants were searched for failures from these up to a half.
CALIBRATED_EPS, CALIBRATED_DELTA = Fraction(1, 20), Fraction(1, 1000)
_HALF = Fraction(1, 2)

PROMISED_IN: dict[Algorithm, Statement] = {
    Algorithm.VERIFIED: verified.VERIFIED_ALGORITHM,
    Algorithm.LOG_PASS: guessing.LOG_PASS,
    Algorithm.ONE_PASS: guessing.ONE_PASS,
    Algorithm.P_PASS: one_sided.P_PASS_CORRECTNESS,
    Algorithm.LOGLOG_PASS: one_sided.LOGLOG_PASS,
}
SPACE_PROMISED_IN: dict[Algorithm, Statement] = {
    Algorithm.VERIFIED: space.VERIFIED_SPACE,
    Algorithm.LOG_PASS: space.LOG_PASS_SPACE,
    Algorithm.ONE_PASS: space.ONE_PASS_SPACE,
    Algorithm.P_PASS: space.P_PASS_SPACE,
    Algorithm.LOGLOG_PASS: space.LOGLOG_PASS_SPACE,
}


class _ExactRun(AlgorithmRun):
    @property
    def promise(self) -> Accuracy:
        return EXACTLY


def outcome_of(task: Task, n: int, m: int, triangles: int, run: Run | None = None) -> AlgorithmRun:
    """A run in the setting of its algorithm's statements. With none, it has just the inputs."""
    given, seen = Given(n, m, triangles, task.settings), {}
    if run:
        answered = run.estimate is not None
        seen = {"answered": answered, "estimate": run.estimate or 0, "stored": run.peak_edges}
    match task.algorithm:
        case Algorithm.EXACT:
            return given.seen_as(_ExactRun, **seen)
        case Algorithm.VERIFIED:
            return given.seen_as(verified.VerifiedRun, tau=task.tau, **seen)
        case Algorithm.LOG_PASS:
            return given.seen_as(guessing.LogPassRun, **seen)
        case Algorithm.ONE_PASS:
            return given.seen_as(guessing.OnePassRun, **seen)
        case Algorithm.P_PASS:
            early = run is not None and run.exit is not Exit.MIXED_BOUND
            return given.seen_as(one_sided.PPassRun, rounds=task.rounds, ends_early=early, **seen)
        case Algorithm.LOGLOG_PASS:
            return given.seen_as(one_sided.LogLogPassRun, **seen)


class Basis(StrEnum):
    EXACT = "exact"
    PROVED = "proved"
    CALIBRATED = "calibrated"
    NONE = "none"


@dataclass(frozen=True)
class Guarantee:
    basis: Basis
    least: int  # T lies from here
    most: int  # to here


def basis_of(settings: Settings) -> Basis:
    """PROVED is what is claimed here. A report says so only once it has derived the theorem."""
    eps, delta = settings.eps, settings.delta
    if REPAIRED - settings.repairs - {Repair.STOP_WHEN_WHOLE}:
        return Basis.NONE
    if (constants := settings.constants) in (PAPER, PROVED):
        is_in_range = eps <= constants.most_eps and delta <= constants.most_delta
        return Basis.PROVED if is_in_range else Basis.NONE
    was_searched = CALIBRATED_EPS <= eps <= _HALF and CALIBRATED_DELTA <= delta <= _HALF
    return Basis.CALIBRATED if settings.constants is PRACTICAL and was_searched else Basis.NONE


def _exact_count(m: int, run: Run) -> Fraction | None:
    """T, where the run's last pass kept every edge and counted them all."""
    has_no_guess = run.exit is Exit.ZERO and not log_pass_guesses(m)
    is_exact = run.exit in (Exit.EXACT_LAST_PASS, Exit.WHOLE_STREAM) or has_no_guess
    return run.estimate if is_exact else run.exact_count


def guarantee_of(task: Task, n: int, m: int, run: Run) -> Guarantee:
    """The values of T for which this run keeps its algorithm's promise."""
    if (count := _exact_count(m, run)) is not None:
        return Guarantee(Basis.EXACT, int(count), int(count))
    basis, promise = basis_of(task.settings), outcome_of(task, n, m, 0, run).promise
    if run.estimate is None:
        return Guarantee(basis, 0, ceil(promise.may_fail_below) - 1)
    least, most = promise.truths_for(run.estimate)
    return Guarantee(basis, max(0, ceil(least)), floor(most))
