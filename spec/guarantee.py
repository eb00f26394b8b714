"""What one run's answer says about T, and on what grounds."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from math import ceil, floor

from trispec.spec.approximation import EXACTLY, Accuracy
from trispec.spec.constants import PAPER
from trispec.spec.given import Given, Outcome
from trispec.spec.lemmas import guessing, one_sided, space, verified
from trispec.spec.parameters import log_pass_guesses, verified_parameters
from trispec.spec.run import Exit, Run
from trispec.spec.statements import Statement
from trispec.spec.task import Algorithm, Settings, Task

# The audit proves the repaired steps for ε below the first and δ up to the second.
PROVED_EPS, PROVED_DELTA = Fraction(1, 10), Fraction(2, 5)
# The least at which the practical constants were calibrated.
CALIBRATED_EPS, CALIBRATED_DELTA = Fraction(9, 100), Fraction(1, 40)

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


class _ExactRun(Outcome):
    @property
    def promise(self) -> Accuracy:
        return EXACTLY


def outcome_of(task: Task, n: int, m: int, triangles: int, run: Run | None = None) -> Outcome:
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
    if settings.constants is not PAPER:
        return Basis.CALIBRATED
    is_proved = settings.eps < PROVED_EPS and settings.delta <= PROVED_DELTA
    return Basis.PROVED if is_proved else Basis.NONE


def counted_exactly(task: Task, n: int, m: int, run: Run) -> bool:
    """Whether the last pass kept every edge and counted them all."""
    if run.exit is Exit.EXACT_LAST_PASS:
        return True
    if task.algorithm is Algorithm.VERIFIED:
        return verified_parameters(n, task.tau, task.settings).counts_exactly
    if task.algorithm is Algorithm.LOG_PASS:
        guesses = log_pass_guesses(m)
        each = task.settings.for_subroutine(runs=max(1, len(guesses)))
        return not guesses or verified_parameters(n, guesses[run.passes - 1], each).counts_exactly
    return False


def guarantee_of(task: Task, n: int, m: int, run: Run) -> Guarantee:
    """The values of T for which this run keeps its algorithm's promise."""
    answer, is_exact = run.estimate, counted_exactly(task, n, m, run)
    basis = Basis.EXACT if is_exact else basis_of(task.settings)
    promise = outcome_of(task, n, m, 0, run).promise
    if answer is None:
        return Guarantee(basis, 0, ceil(promise.may_fail_below) - 1)
    least, most = (EXACTLY if is_exact else promise).truths_for(answer)
    return Guarantee(basis, max(0, ceil(least)), floor(most))
