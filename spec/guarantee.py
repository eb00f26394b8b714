"""What one run's answer says about T, and on what grounds."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from math import ceil, floor

from trispec.spec.approximation import is_mixed_approximation, within
from trispec.spec.constants import PAPER
from trispec.spec.lemmas.verified import is_successful
from trispec.spec.parameters import (
    first_pass_search,
    log_pass_guesses,
    round_parameters,
    two_sided_settings,
    verified_parameters,
)
from trispec.spec.repairs import Repair
from trispec.spec.run import Exit, Run
from trispec.spec.statements import Statement
from trispec.spec.task import Algorithm, Settings, Task

# The audit proves the repaired steps for ε below the first and δ up to the second.
PROVED_EPS, PROVED_DELTA = Fraction(1, 10), Fraction(2, 5)
# The least at which the practical constants were calibrated.
CALIBRATED_EPS, CALIBRATED_DELTA = Fraction(9, 100), Fraction(1, 40)

PROMISED_IN = {
    Algorithm.VERIFIED: Statement.VERIFIED_ALGORITHM,
    Algorithm.LOG_PASS: Statement.LOG_PASS,
    Algorithm.ONE_PASS: Statement.ONE_PASS,
    Algorithm.P_PASS: Statement.P_PASS_CORRECTNESS,
    Algorithm.LOGLOG_PASS: Statement.LOGLOG_PASS,
}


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


def additive_error(task: Task, n: int, m: int) -> Fraction:
    """Theorem 4.8's β, which is U_p/(1 − ε)."""
    settings = two_sided_settings(task.settings, task.rounds)
    return round_parameters(n, m, task.rounds, settings).search.threshold / (1 - settings.eps)


def keeps_its_promise(task: Task, n: int, m: int, triangles: int, run: Run) -> bool:
    settings, answer = task.settings, run.estimate
    # Without the rescaling of ε, Remark 4.4 and Theorem 4.8 promise only 1 + 4ε.
    alpha = 1 + settings.eps * (1 if Repair.ONE_SIDED in settings.repairs else 4)
    match task.algorithm:
        case Algorithm.VERIFIED:  # Theorem 3.1
            return is_successful(answer, triangles, task.tau, settings.eps)
        case Algorithm.ONE_PASS:  # Claim 3.4 and Corollary 3.6
            search, _ = first_pass_search(n, m, settings)
            return is_successful(answer, triangles, search.threshold, settings.eps)
        case Algorithm.EXACT:
            return answer == triangles
        case Algorithm.LOG_PASS:  # Claim 3.3
            return answer is not None and within(answer, triangles, settings.eps)
        case Algorithm.P_PASS:  # Theorems 4.1 and 4.8; an early exit has no β by Remark 4.3
            beta = additive_error(task, n, m) if run.exit is Exit.MIXED_BOUND else 0
            return answer is not None and is_mixed_approximation(answer, triangles, alpha, beta)
        case Algorithm.LOGLOG_PASS:  # Theorem 4.9
            return answer is not None and is_mixed_approximation(answer, triangles, alpha, 0)


def error_band(task: Task, n: int, m: int, exit_: Exit) -> tuple[Fraction, Fraction, Fraction]:
    """a, b and β, where the repaired algorithm promises aT ≤ X ≤ bT + β."""
    one, zero, eps = Fraction(1), Fraction(0), task.settings.eps
    if task.algorithm is Algorithm.EXACT:
        return one, one, zero
    if task.algorithm in (Algorithm.P_PASS, Algorithm.LOGLOG_PASS):
        return one, 1 + eps, additive_error(task, n, m) if exit_ is Exit.MIXED_BOUND else zero
    return 1 - eps, 1 + eps, zero


def guarantee_of(task: Task, n: int, m: int, run: Run) -> Guarantee:
    """The values of T for which `keeps_its_promise` holds of this run."""
    answer, is_exact = run.estimate, counted_exactly(task, n, m, run)
    basis = Basis.EXACT if is_exact else basis_of(task.settings)
    if answer is None:
        is_verified = task.algorithm is Algorithm.VERIFIED
        tau = task.tau if is_verified else first_pass_search(n, m, task.settings)[0].threshold
        return Guarantee(basis, 0, ceil(tau) - 1)
    if is_exact:
        return Guarantee(basis, int(answer), int(answer))
    low, high, beta = error_band(task, n, m, run.exit)
    return Guarantee(basis, max(0, ceil((answer - beta) / high)), floor(answer / low))
