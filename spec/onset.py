"""The size at which a result begins to say something, under the paper's constants.

Below it an algorithm stores the whole stream, or a bound is wider than what it bounds. Each size is
that of the graph that gets there soonest: K_n has the most triangles, and a book the heaviest edge.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import comb

from trispec.spec.constants import PAPER
from trispec.spec.repairs import AS_PRINTED, REPAIRED
from trispec.spec.task import Settings


@dataclass(frozen=True)
class Onset:
    when: str
    n: int | None = None
    m: int | None = None
    n_as_printed: int | None = None


@dataclass(frozen=True)
class Condition:
    when: str
    holds: Callable[[int, Settings], bool] | None = None  # of n
    edges: Callable[[int], int] | None = None


AT_ANY_SIZE = Condition("at any size")
NAMES_NO_CONSTANT = Condition("at a size that cannot be computed, as its bound names no constant")


def clique_edges(n: int) -> int:
    return comb(n, 2)


def clique_triangles(n: int) -> Fraction:
    return Fraction(comb(n, 3))


def book_edges(n: int) -> int:
    return 2 * n - 3


@cache
def least_n(holds: Callable[[int, Settings], bool], settings: Settings) -> int:
    """By doubling and bisection, so the condition fails at n − 1 and holds at n."""
    low, high = 3, 4
    while not holds(high, settings):
        low, high = high, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle, settings) else (middle, high)
    return high


def onset(condition: Condition, eps: Fraction, delta: Fraction) -> Onset:
    if condition.holds is None:
        return Onset(condition.when)
    n, printed = (
        least_n(condition.holds, Settings(eps, delta, PAPER, form))
        for form in (REPAIRED, AS_PRINTED)
    )
    return Onset(condition.when, n, condition.edges(n) if condition.edges else None, printed)
