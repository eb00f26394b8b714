"""The size at which each result begins to say something, under the paper's constants.

Below it an algorithm stores the whole stream, or a bound is wider than what it bounds. Each size is
that of the graph that gets there soonest: K_n has the most triangles, and a book the heaviest edge.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import comb

from trispec.spec.constants import PAPER
from trispec.spec.guarantee import additive_error
from trispec.spec.lemmas.space import verified_space
from trispec.spec.parameters import (
    first_pass_search,
    log_pass_guesses,
    oracle_rate,
    round_count,
    round_parameters,
    two_sided_settings,
    verified_parameters,
)
from trispec.spec.repairs import AS_PRINTED, REPAIRED
from trispec.spec.statements import Statement
from trispec.spec.task import Algorithm, Settings, Task


@dataclass(frozen=True)
class Onset:
    when: str
    n: int | None = None
    m: int | None = None
    n_as_printed: int | None = None


@dataclass(frozen=True)
class Condition:
    when: str
    holds: Callable[[int, Settings], bool]
    edges: Callable[[int], int] | None = None


def _clique(n: int) -> int:
    return comb(n, 2)


def _book(n: int) -> int:
    return 2 * n - 3


def _verified_samples(n: int, settings: Settings) -> bool:
    parameters = verified_parameters(n, Fraction(comb(n, 3)), settings)
    return parameters.rates[-1] < 1 and parameters.colours > 1


def _log_pass_samples(n: int, settings: Settings) -> bool:
    return _verified_samples(n, settings.for_subroutine(runs=len(log_pass_guesses(_clique(n)))))


def _first_pass_answers(n: int, settings: Settings) -> bool:
    return comb(n, 3) >= first_pass_search(n, _clique(n), settings)[0].threshold


def _loglog_answers_early(n: int, settings: Settings) -> bool:
    rounds = round_count(Task(Algorithm.LOGLOG_PASS, settings), n)
    return _first_pass_answers(n, two_sided_settings(settings, rounds))


_CONDITIONS = {
    Condition("it samples on K_n, with tau = T", _verified_samples, _clique): (
        Statement.VERIFIED_ALGORITHM,
        Statement.SUCCESSFUL_EXECUTION,
    ),
    Condition("a pass with tau = T samples on K_n", _log_pass_samples, _clique): (
        Statement.LOG_PASS,
    ),
    Condition(
        "its sum is below m on K_n, with tau = T",
        lambda n, s: (
            verified_space(n, _clique(n), comb(n, 3), Fraction(comb(n, 3)), s) < float(_clique(n))
        ),
        _clique,
    ): (Statement.VERIFIED_SPACE,),
    Condition(
        "a book's spine can be heavy at a rate below 1",
        lambda n, s: verified_parameters(n, Fraction(n - 2) ** 2, s).rates[-1] < 1,
        _book,
    ): (Statement.VERIFIED_ORACLE, Statement.MISSING_HEAVY_EDGES, Statement.HEAVY_TRIANGLES),
    Condition(
        "there are two colours on K_n, with tau = T",
        lambda n, s: verified_parameters(n, Fraction(comb(n, 3)), s).colours > 1,
        _clique,
    ): (Statement.LIGHT_TRIANGLES,),
    Condition(
        "K_n has T >= tau at p = 1/2",
        lambda n, s: comb(n, 3) >= PAPER.concentration_threshold(s.eps, s.delta, n, 2, n - 2),
        _clique,
    ): (
        Statement.INFORMAL_CONCENTRATION,
        Statement.CONCENTRATION,
        Statement.RELATIVE_CONCENTRATION,
    ),
    Condition("K_n has T >= tau*", _first_pass_answers, _clique): (
        Statement.ONE_PASS,
        Statement.ONE_PASS_FAILURE,
    ),
    Condition(
        "a book's spine can be heavy at a rate below 1",
        lambda n, s: oracle_rate(n, Fraction(n - 2), s) < 1,
        _book,
    ): (Statement.ORACLE_GUARANTEES,),
    Condition(
        "round 1 samples vertices at a rate below 1",
        lambda n, s: round_parameters(n, n, 1, two_sided_settings(s, 1)).rate < 1,
    ): (
        Statement.ROUND_SUCCESS,
        Statement.HEAVY_ESTIMATE,
        Statement.HEAVY_AND_LIGHT_EXIT,
        Statement.GUESS_MATCHES_LIGHT,
        Statement.FEW_LIGHT_TRIANGLES,
        Statement.HEAVY_ONLY_EXIT,
        Statement.NON_TERMINATION,
        Statement.ROUND_SPACE,
    ),
    Condition(
        "beta is below T on K_n, with p = 1",
        lambda n, s: additive_error(Task(Algorithm.P_PASS, s), n, _clique(n)) < comb(n, 3),
        _clique,
    ): (Statement.MAIN_RESULT, Statement.P_PASS, Statement.P_PASS_CORRECTNESS),
    Condition("the first pass answers on K_n", _loglog_answers_early, _clique): (
        Statement.EARLY_TERMINATION,
        Statement.P_PASS_SPACE,
        Statement.LOGLOG_PASS,
    ),
}
_WITHOUT_CONSTANTS = (
    Statement.SPACE_WITH_FEW_TRIANGLES,
    Statement.TESTING_LOWER_BOUND,
    Statement.TOLERANT_TESTING,
    Statement.STREAM_LOWER_BOUND,
)


@cache
def _least_n(condition: Condition, settings: Settings) -> int:
    """By doubling and bisection, so the condition fails at n − 1 and holds at n."""
    low, high = 3, 4
    while not condition.holds(high, settings):
        low, high = high, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if condition.holds(middle, settings) else (middle, high)
    return high


def onset(statement: Statement, eps: Fraction, delta: Fraction) -> Onset:
    for condition, statements in _CONDITIONS.items():
        if statement in statements:
            n, printed = (
                _least_n(condition, Settings(eps, delta, PAPER, form))
                for form in (REPAIRED, AS_PRINTED)
            )
            return Onset(
                condition.when, n, condition.edges(n) if condition.edges else None, printed
            )
    if statement in _WITHOUT_CONSTANTS:
        return Onset("at a size that cannot be computed, as its bound names no constant")
    return Onset("at any size")
