"""The Chernoff bounds in Lemma 4.2's proof, against the binomial tails that they bound.

A tail is summed term by term, in logarithms, since most are far below the least float.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from math import ceil, floor, log
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp

from trispec.oracles.calls import require
from trispec.oracles.claims.paper.certain import every_case
from trispec.oracles.trials.checks import Check
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.results import Kind
from trispec.spec.constants import PAPER
from trispec.spec.lemmas.heavy_edges import ORACLE_GUARANTEES
from trispec.spec.parameters import oracle_rate
from trispec.spec.task import Settings


class Point(NamedTuple):
    n: int
    eps: Fraction
    gamma: int
    p: Fraction


def _points() -> Iterator[Point]:
    """With the paper's constants, and rates from about 1/10 to 9/10."""
    for eps, rate in product((Fraction(99, 1000), Fraction(7, 100)), (0.1, 0.5, 0.9)):
        n, settings = 10**7, Settings(eps, Fraction(1, 10), PAPER)
        gamma = round(PAPER.oracle_numerator(eps, settings.delta, n) / rate)
        yield Point(n, eps, gamma, oracle_rate(n, Fraction(gamma), settings))


def log_chance(trials: int, p: Fraction, *counts: range) -> float:
    """ln Pr[Bin(trials, p) is among the counts]."""
    from scipy.stats import binom  # slow to import, and every command loads this module

    listed = np.concatenate([np.arange(each.start, each.stop) for each in counts])
    return float(logsumexp(binom.logpmf(listed, trials, float(p))))


# Each gives the t_e at which its tail is largest, that tail's counts, and the logs of its bounds.
Tail = Callable[[Point], tuple[int, list[range], list[float]]]


def _called_light(at: Point) -> tuple[int, list[range], list[float]]:
    t_e = 2 * at.gamma + 1
    bounds = [-float(t_e * at.p / 8), -float(at.p * at.gamma / 4), -10 * log(at.n)]
    return t_e, [range(ceil(at.p * at.gamma))], bounds


def _called_heavy(at: Point) -> tuple[int, list[range], list[float]]:
    t_e = (at.gamma - 1) // 2
    bounds = [-float(at.p * (at.gamma - t_e) / 3), -float(at.p * at.gamma / 6), -7 * log(at.n)]
    return t_e, [range(ceil(at.p * at.gamma), t_e + 1)], bounds


def _strays(power: Fraction, at: Point) -> tuple[int, list[range], list[float]]:
    t_e = ceil(at.gamma / 2)
    mean = t_e * at.p
    counts = [range(floor((1 - at.eps) * mean) + 1), range(ceil((1 + at.eps) * mean), t_e + 1)]
    bounds = [log(2) - float(at.eps**2 * mean / 3), log(2) - power * log(at.n), -7 * log(at.n)]
    return t_e, counts, bounds


def compare(tail: Tail, _: LocalReferee, _seed: int) -> int:
    compared = 0
    for at in _points():
        t_e, counts, bounds = tail(at)
        if not any(counts):  # an impossible event tests no bound
            continue
        exact, in_powers = log_chance(t_e, at.p, *counts), 1 / log(at.n)
        require(
            exact <= min(bounds),
            f"the tail is n^{exact * in_powers:.1f} and its bound n^{min(bounds) * in_powers:.1f}, "
            "at "
            f"n = {at.n}, eps = {float(at.eps)}, gamma = {at.gamma} and t_e = {t_e}",
        )
        compared += len(bounds)
    return compared


def _tail_bound(name: str, says: str, tail: Tail) -> Check:
    id_, cases = f"tail/{name}", partial(compare, tail)
    return every_case(
        id_, Kind.TAIL_BOUND, ORACLE_GUARANTEES, says, "binomial", "Bin(t_e, p)", cases
    )


def both_tails(power: Fraction) -> Check:
    says = f"t_e >= gamma/2 is misjudged with chance at most 2n^-({power})"
    return _tail_bound("both-sides", says, partial(_strays, power))


def tail_bounds() -> list[Check]:
    return [
        _tail_bound("lower", "t_e > 2 gamma is called light within its bounds", _called_light),
        _tail_bound("upper", "t_e < gamma/2 is called heavy within its bounds", _called_heavy),
        both_tails(Fraction(25, 3)),
    ]
