"""Every number that an algorithm derives from n, m, τ, ε and δ, with all rounding decided here.

A root or logarithm is taken once in floating point. From there on the arithmetic is exact.
The proofs call these same functions, with terms for numbers.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import floor

from trispec.spec.arithmetic import (
    Truth,
    Value,
    any_of,
    called,
    either,
    exact,
    larger,
    least,
    repeated_root,
    smaller,
    sqrt,
)
from trispec.spec.repairs import Repair
from trispec.spec.task import Algorithm, Settings, Task

# What may fail. In a search: a segment, or the run on it. In a round also Lemma 4.2 once, and
# Lemma 4.4 twice.
_PARTS_OF_A_SEARCH, _PARTS_OF_A_ROUND = 2, 5


def _rate(numerator: Value, scale: Value) -> Value:
    return smaller(Fraction(1), numerator / scale)


def most_triangles(m: Value) -> Value:
    """m^(3/2)."""
    return called("m^(3/2)", m * exact(sqrt(m)))


@dataclass(frozen=True)
class Sampling:
    """Appendix A.1. The last level has √τ in place of 2^l, so that it sees the whole stream."""

    numerator: Value  # K
    threshold: Value  # √τ
    colours: Value  # C
    counts_exactly: Truth

    @cached_property
    def last_level(self) -> Value:
        return called("L", least(0, lambda level: 2**level >= self.threshold))

    @property
    def rate(self) -> Value:
        """The oracle's p, which is that of the last level."""
        return called("p", _rate(self.numerator, self.threshold))

    def scale(self, level: Value) -> Value:
        return called("s_l", smaller(exact(2**level), self.threshold))

    def rate_at(self, level: Value) -> Value:
        return called("p_l", _rate(self.numerator, self.scale(level)))

    def prefix_length(self, level: Value, m: Value) -> Value:
        return called("k_l", floor(self.scale(level) / self.threshold * m))

    def prefix_before(self, level: Value, m: Value) -> Value:
        return called("k_(l-1)", either(level == 0, 0, self.prefix_length(level - 1, m)))

    @cached_property
    def rates(self) -> tuple[Fraction, ...]:
        return tuple(map(self.rate_at, range(self.last_level + 1)))

    @property
    def prefixes(self) -> tuple[Fraction, ...]:
        """q_l. The last is 1."""
        return tuple(self.scale(level) / self.threshold for level in range(self.last_level + 1))

    def prefix_lengths(self, m: int) -> list[int]:
        return [self.prefix_length(level, m) for level in range(self.last_level + 1)]


@dataclass(frozen=True)
class VerifiedParameters(Sampling):
    least_answer: Value  # (1 − ε)τ


def sample_settings(settings: Settings) -> Settings:
    """The ε and δ of the verified algorithm's samples. Lemmas A.2 and A.3 each get a share."""
    return settings.for_subroutine(settings.constants.verified_share, runs=2)


def _level_numerator(n: Value, settings: Settings) -> Value:
    return called("K", exact(settings.constants.level_numerator(settings.eps, settings.delta, n)))


def level_rate(n: Value, scale: Value, settings: Settings) -> Value:
    """p_l, at the level with 2^l = `scale`, from the samples' settings."""
    return called("p", _rate(_level_numerator(n, settings), scale))


def most_colours(tau: Value, settings: Settings) -> Value:
    """C before rounding, from the samples' settings."""
    colours = settings.constants.colours(settings.eps, settings.delta, tau)
    return called("C_0", colours / 2 if Repair.HALF_THE_COLOURS in settings.repairs else colours)


def sampling(n: Value, tau: Value, settings: Settings) -> Sampling:
    """From the samples' settings."""
    root, repairs = called("sqrt(tau)", exact(sqrt(larger(tau, 1)))), settings.repairs
    colours = called("C", larger(1, floor(most_colours(tau, settings))))
    is_whole = any_of(level_rate(n, root, settings) == 1, colours == 1)
    counts_exactly = Repair.EXACT_WHEN_WHOLE in repairs and called("it counts exactly", is_whole)
    return Sampling(_level_numerator(n, settings), root, colours, counts_exactly)


def verified_parameters(n: Value, tau: Value, settings: Settings) -> VerifiedParameters:
    chosen = sampling(n, tau, sample_settings(settings))
    return VerifiedParameters(**vars(chosen), least_answer=(1 - settings.eps) * tau)


def guess_count(m: Value) -> Value:
    """LogPass makes ⌈log₂ m^(3/2)⌉ guesses."""
    return called("g", least(0, lambda i: (2**i) ** 2 >= m**3))


def log_pass_guess(m: Value, i: Value) -> Value:
    return called("tau_i", most_triangles(m) / 2**i)


def log_pass_guesses(m: int) -> list[Fraction]:
    return [log_pass_guess(m, i) for i in range(1, guess_count(m) + 1)]


def log_pass_settings(m: Value, settings: Settings) -> Settings:
    """For the verified algorithm in each pass."""
    each = settings.for_subroutine(runs=larger(1, guess_count(m)))
    return replace(each, constants=each.constants.for_log_pass(each.eps))


@dataclass(frozen=True)
class Search:
    """A search for T over t segments, with a guess that halves from each to the next."""

    t: Value
    threshold: Value  # τ* in the first pass, U_i in a round
    settings: Settings  # for each segment, and the verified algorithm on it

    def guess(self, m: Value, j: Value, lowest: Value) -> Value:
        """τ_j, for a stream of m edges."""
        return called("tau_j", larger(most_triangles(m) / 2**j, lowest))

    def guesses(self, m: int, lowest: Fraction) -> list[Fraction]:
        return [self.guess(m, j, lowest) for j in range(1, self.t + 1)]

    def segment_guess(self, guess: Value) -> Value:
        """(1 − ε)τ_j/t³. The guess of an empty stream is 0, and any positive τ fails on it."""
        return either(guess == 0, Fraction(1), (1 - self.settings.eps) * guess / self.t**3)


def concentration_threshold(n: Value, t: Value, eta: Value, settings: Settings) -> Value:
    """Lemma 4.1's τ for p = 1/t, where no edge has more than η triangles."""
    threshold = settings.constants.concentration_threshold(settings.eps, settings.delta, n, t, eta)
    return called("U", exact(threshold))


def _search(n: Value, m: Value, eta: Value, settings: Settings) -> Search:
    def threshold(t: Value) -> Value:
        return concentration_threshold(n, t, eta, settings.for_subroutine(runs=t))

    # The last guess to be made needs one more segment to confirm it.
    first, most = (2, 2 * most_triangles(m)) if settings.confirms else (1, most_triangles(m))
    t = called("t", least(first, lambda t: most / 2**t <= threshold(t)))
    return Search(t, threshold(t), settings.for_subroutine(runs=t))


def search_settings(settings: Settings) -> Settings:
    return settings.for_part(_PARTS_OF_A_SEARCH)


def first_pass_search(n: Value, m: Value, settings: Settings) -> tuple[Search, Value]:
    """Figure 2's search, and the lowest guess that it makes."""
    search = _search(n, m, n, search_settings(settings))
    return search, search.threshold if Repair.FLOORED_GUESSES in settings.repairs else Fraction(0)


def oracle_numerator(n: Value, settings: Settings) -> Value:
    numerator = settings.constants.oracle_numerator(settings.eps, settings.delta, n)
    return called("K_O", exact(numerator))


def oracle_rate(n: Value, gamma: Value, settings: Settings) -> Value:
    """Lemma 4.2's p."""
    return called("p_O", _rate(oracle_numerator(n, settings), gamma))


@dataclass(frozen=True)
class RoundParameters:
    rate: Value  # p_i
    threshold: Value  # γ = n^(1/2^i)
    search: Search
    negligible: Value  # the ε of τ* = max(U_i, ε·T̂_H)

    def floor(self, heavy_estimate: Value) -> Value:
        """τ*, the lowest guess."""
        return larger(self.search.threshold, self.negligible * heavy_estimate)

    def saves_nothing(self, m: Value, in_oracle: Value) -> Truth:
        """Whether O and one segment would together hold as many edges as the stream has."""
        return (m - in_oracle) * larger(self.search.t, 2) <= m


def round_settings(settings: Settings) -> Settings:
    return settings.for_part(_PARTS_OF_A_ROUND)


def round_parameters(n: Value, m: Value, i: Value, settings: Settings) -> RoundParameters:
    """Round i of Figure 3. A light edge has at most 2γ triangles, so that is its η."""
    gamma, inner = called("gamma", exact(repeated_root(larger(n, 1), i))), round_settings(settings)
    return RoundParameters(
        rate=oracle_rate(n, gamma, inner),
        threshold=gamma,
        search=_search(n, m, 2 * gamma, inner),
        negligible=inner.for_subroutine(settings.constants.negligible_share).eps,
    )


def loglog_rounds(n: Value) -> Value:
    """⌈log₂ log₂ n⌉, and at least 1."""
    return called("rounds", least(1, lambda p: 2**2**p >= n))


def round_count(task: Task, n: int) -> int:
    """p."""
    return task.rounds if task.algorithm is Algorithm.P_PASS else loglog_rounds(n)


def two_sided_eps(eps: Value) -> Value:
    """The largest e with (1 + e)/(1 − e) ≤ 1 + ε."""
    return eps / (2 + eps)


def two_sided_settings(settings: Settings, rounds: Value) -> Settings:
    """What the first pass and each round must achieve for the answer to be one-sided."""
    shared = settings.for_subroutine(runs=rounds + 1)
    if Repair.ONE_SIDED in settings.repairs:
        return replace(shared, eps=two_sided_eps(shared.eps))
    return shared
