"""Every number that an algorithm derives from n, m, τ, ε and δ, with all rounding decided here.

A root or logarithm is taken once in floating point. From there on the arithmetic is exact.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count
from math import floor, sqrt
from typing import Any

from trispec.spec.repairs import Repair
from trispec.spec.task import Algorithm, Settings, Task


def _rate(numerator: float, scale: Fraction) -> Fraction:
    return min(Fraction(1), Fraction(numerator) / scale)


def most_triangles(m: int) -> Fraction:
    """m^(3/2)."""
    return m * Fraction(sqrt(m))


@dataclass(frozen=True)
class VerifiedParameters:
    rates: tuple[Fraction, ...]  # p_i; the last is the oracle's p
    prefixes: tuple[Fraction, ...]  # q_i; the last is 1
    colours: int  # C
    threshold: Fraction  # √τ
    least_answer: Fraction  # (1 − ε)τ
    counts_exactly: bool

    def prefix_lengths(self, m: int) -> list[int]:
        return [floor(prefix * m) for prefix in self.prefixes]


def sample_settings(settings: Settings) -> Settings:
    """The ε and δ of the verified algorithm's samples. Lemmas A.2 and A.3 each get a share."""
    return settings.for_subroutine(settings.constants.verified_share, runs=2)


def level_rate(n: int, scale: Fraction, settings: Settings) -> Fraction:
    """p_i, at the level with 2^i = `scale`, from the samples' settings."""
    return _rate(settings.constants.level_numerator(settings.eps, settings.delta, n), scale)


def verified_parameters(n: int, tau: Fraction, settings: Settings) -> VerifiedParameters:
    """Appendix A.1. The last level has √τ in place of 2^i, so that it sees the whole stream."""
    constants, repairs = settings.constants, settings.repairs
    inner = sample_settings(settings)
    root = Fraction(sqrt(max(tau, Fraction(1))))
    last_level = next(level for level in count() if 2**level >= root)
    scales = [min(Fraction(2**level), root) for level in range(last_level + 1)]
    rates = tuple(level_rate(n, scale, inner) for scale in scales)
    unrounded = constants.colours(inner.eps, inner.delta, tau)
    colours = max(1, floor(unrounded / 2 if Repair.HALF_THE_COLOURS in repairs else unrounded))
    return VerifiedParameters(
        rates=rates,
        prefixes=tuple(scale / root for scale in scales),
        colours=colours,
        threshold=root,
        least_answer=(1 - settings.eps) * tau,
        counts_exactly=Repair.EXACT_WHEN_WHOLE in repairs and (rates[-1] == 1 or colours == 1),
    )


def log_pass_guesses(m: int) -> list[Fraction]:
    """τ_i = m^(3/2)/2^i, for i from 1 to ⌈log₂ m^(3/2)⌉."""
    last = next(i for i in count() if 4**i >= m**3)
    return [most_triangles(m) / 2**i for i in range(1, last + 1)]


def log_pass_settings(m: int, settings: Settings) -> Settings:
    """For the verified algorithm in each pass."""
    each = settings.for_subroutine(runs=max(1, len(log_pass_guesses(m))))
    return replace(each, constants=each.constants.for_log_pass(each.eps))


@dataclass(frozen=True)
class Search:
    """A search for T over t segments, with a guess that halves from each to the next."""

    t: int
    threshold: Fraction  # τ* in the first pass, U_i in a round
    settings: Settings  # for the verified algorithm on each segment

    def guesses(self, m: int, lowest: Fraction) -> list[Fraction]:
        """τ_1, …, τ_t, for a stream of m edges."""
        return [max(most_triangles(m) / 2**j, lowest) for j in range(1, self.t + 1)]

    def segment_guess(self, guess: Fraction) -> Fraction:
        """(1 − ε)τ_j/t³. The guess of an empty stream is 0, and any positive τ fails on it."""
        return (1 - self.settings.eps) * guess / self.t**3 or Fraction(1)


def _search(n: int, m: int, eta: float, settings: Settings) -> Search:
    inner = settings.for_subroutine(settings.constants.segment_share)

    def threshold(t: int) -> Fraction:
        return Fraction(inner.constants.concentration_threshold(inner.eps, inner.delta, n, t, eta))

    # The last guess to be made needs one more segment to confirm it.
    spare = int(settings.confirms)
    t = next(t for t in count(1 + spare) if most_triangles(m) / 2 ** (t - spare) <= threshold(t))
    return Search(t, threshold(t), inner.for_subroutine(runs=t))


def first_pass_search(n: int, m: int, settings: Settings) -> tuple[Search, Fraction]:
    """Figure 2's search, and the lowest guess that it makes."""
    search = _search(n, m, n, settings)
    return search, search.threshold if Repair.FLOORED_GUESSES in settings.repairs else Fraction(0)


def oracle_rate(n: int, gamma: Fraction, settings: Settings) -> Fraction:
    """Lemma 4.2's p."""
    return _rate(settings.constants.oracle_numerator(settings.eps, settings.delta, n), gamma)


@dataclass(frozen=True)
class RoundParameters:
    rate: Fraction  # p_i
    threshold: Fraction  # γ = n^(1/2^i)
    search: Search
    negligible: Fraction  # the ε of τ* = max(U_i, ε·T̂_H)

    def saves_nothing(self, m: int, in_oracle: int) -> bool:
        """Whether O and one segment would together hold as many edges as the stream has."""
        return m - in_oracle <= m // max(self.search.t, 2)


def round_parameters(n: int, m: int, i: int, settings: Settings) -> RoundParameters:
    """Round i of Figure 3. A light edge has at most 2γ triangles, so that is its η."""
    constants = settings.constants
    gamma = float(max(n, 1))
    for _ in range(i):
        gamma = sqrt(gamma)
    inner = settings.for_subroutine(constants.segment_share)
    return RoundParameters(
        rate=oracle_rate(n, Fraction(gamma), inner),
        threshold=Fraction(gamma),
        search=_search(n, m, 2 * gamma, settings),
        negligible=inner.for_subroutine(constants.negligible_share).eps,
    )


def loglog_rounds(n: int) -> int:
    """⌈log₂ log₂ n⌉, and at least 1."""
    return next(p for p in count(1) if 2**2**p >= n)


def round_count(task: Task, n: int) -> int:
    """p."""
    return task.rounds if task.algorithm is Algorithm.P_PASS else loglog_rounds(n)


def two_sided_eps(eps: Any) -> Any:
    """The largest e with (1 + e)/(1 − e) ≤ 1 + ε. It takes the solver's terms too."""
    return eps / (2 + eps)


def two_sided_settings(settings: Settings, rounds: int) -> Settings:
    """What the first pass and each round must achieve for the answer to be one-sided."""
    shared = settings.for_subroutine(runs=rounds + 1)
    if Repair.ONE_SIDED in settings.repairs:
        return replace(shared, eps=two_sided_eps(shared.eps))
    return shared
