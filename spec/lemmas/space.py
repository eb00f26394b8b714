"""Bounds on the expected peak of stored edges, for the repaired algorithms.

No run can contradict an Õ, so these are the sums in the paper's proofs with their constants kept.
Two terms are added that the proofs pass over: the expected maximum of several phases is bounded
by their sum, and with probability δ a run goes past the phase that should have answered.
"""

from fractions import Fraction
from itertools import pairwise
from math import comb, sqrt

from trispec.spec.lemmas.rounds import non_termination_bound
from trispec.spec.parameters import (
    RoundParameters,
    first_pass_search,
    log_pass_guesses,
    round_count,
    round_parameters,
    two_sided_settings,
    verified_parameters,
)
from trispec.spec.repairs import Repair
from trispec.spec.task import Algorithm, Settings, Task


def _incident(rate: Fraction) -> Fraction:
    """The chance that an edge has a sampled end."""
    return 1 - (1 - rate) ** 2


def _vertex_samples(settings: Settings) -> int:
    return 2 if Repair.SECOND_SAMPLE in settings.sampling_repairs else 1


def _longest_segment(m: int, t: int) -> float:
    """E[max m_j] is at most the mean plus the root of the summed variances."""
    return m / t + sqrt(m * (1 - 1 / t))


def verified_space(n: int, m: int, triangles: int, tau: Fraction, settings: Settings) -> float:
    """Theorems 3.1 and A.1: the union of the E_i, then P, and then S among the rest."""
    parameters = verified_parameters(n, tau, settings)
    if parameters.counts_exactly or m < 3:
        return m
    rates, lengths = parameters.rates, parameters.prefix_lengths(m)
    stretches = (end - start for start, end in pairwise([0, *lengths]))
    in_levels = sum(stretch * _incident(p) for stretch, p in zip(stretches, rates, strict=True))
    # A triangle puts an edge in P if its apex is sampled and just its other two edges are early.
    candidates = sum(
        triangles * p * Fraction(comb(k, 2) * (m - k), comb(m, 3))
        for p, k in zip(rates, lengths, strict=True)
    )
    in_second = m * _incident(rates[-1]) * (_vertex_samples(settings) - 1)
    kept = min(m, float(in_levels + candidates + in_second))
    return kept + (m - kept) / parameters.colours


def log_pass_space_by_pass(n: int, m: int, triangles: int, settings: Settings) -> list[float]:
    """Claim 3.3: each pass up to the first with τ ≤ T, which should answer."""
    guesses = log_pass_guesses(m)
    each = settings.for_subroutine(runs=max(1, len(guesses)))
    reached = guesses[: 1 + sum(tau > triangles for tau in guesses)]
    return [verified_space(n, m, triangles, tau, each) for tau in reached]


def one_pass_space(n: int, m: int, triangles: int, settings: Settings) -> float:
    """The first pass in Lemma 4.9: at most one segment, or the sample of a lone one."""
    search, lowest = first_pass_search(n, m, settings)
    if search.t > 1:
        return _longest_segment(m, search.t)
    [guess] = search.guesses(m, lowest)
    return verified_space(n, m, triangles, search.segment_guess(guess), search.settings)


def round_space(m: int, parameters: RoundParameters) -> float:
    """Lemma 4.8: O, and at most one segment of light edges."""
    rate = 1 - (1 - parameters.rate) ** _vertex_samples(parameters.search.settings)
    return m * _incident(rate) + _longest_segment(m, parameters.search.t)


def rounds_space(task: Task, n: int, m: int, triangles: int) -> float:
    """Lemma 4.9 and Theorem 4.9. Corollary 3.6 and Lemma 4.7 say which phase should answer."""
    p = round_count(task, n)
    settings = two_sided_settings(task.settings, p)
    search, _ = first_pass_search(n, m, settings)
    overrun = float(task.settings.delta * most_space(task, m))
    total = one_pass_space(n, m, triangles, settings)
    if triangles >= search.threshold:
        return total + overrun
    for i in range(1, p + 1):
        parameters = round_parameters(n, m, i, settings)
        total += round_space(m, parameters)
        if i < p and triangles >= non_termination_bound(parameters):
            return total + overrun
    return total + (m if task.algorithm is Algorithm.LOGLOG_PASS else 0)


def most_space(task: Task, m: int) -> int:
    """No run holds more than the stream, or in a round the stream twice."""
    return 2 * m if task.algorithm in (Algorithm.P_PASS, Algorithm.LOGLOG_PASS) else m


def expected_space(task: Task, n: int, m: int, triangles: int) -> float:
    match task.algorithm:
        case Algorithm.EXACT:
            return m
        case Algorithm.VERIFIED:
            return verified_space(n, m, triangles, task.tau, task.settings)
        case Algorithm.LOG_PASS:
            passes = log_pass_space_by_pass(n, m, triangles, task.settings)
            return sum(passes) + float(task.settings.delta * m)
        case Algorithm.ONE_PASS:
            return one_pass_space(n, m, triangles, task.settings)
        case Algorithm.P_PASS | Algorithm.LOGLOG_PASS:
            return rounds_space(task, n, m, triangles)
