"""Bounds on the expected peak of stored edges, for the repaired algorithms.

No run can contradict an Õ, so these are the sums in the paper's proofs with their constants kept.
Two terms are added that the proofs pass over: the expected maximum of several phases is bounded
by their sum, and with probability δ a run goes past the phase that should have answered.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from math import sqrt

from trispec.spec.approximation import Number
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
from trispec.spec.task import Algorithm, Settings, Task


def _incident(rate: Fraction) -> Fraction:
    """The chance that an edge has a sampled end."""
    return 1 - (1 - rate) ** 2


def _longest_segment(m: int, t: int) -> float:
    """E[max m_j] is at most the mean plus the root of the summed variances."""
    return m / t + sqrt(m * (1 - 1 / t))


def _up_to_certain_answer(phases: Iterable[tuple[float, bool]], overrun: float) -> float:
    """Sum the phases' space up to the first that should answer, and add the cost if it does not."""
    total = 0.0
    for space, should_answer in phases:
        total += space
        if should_answer:
            return total + overrun
    return total


def verified_space(
    n: int, m: Number, triangles: Number, tau: Fraction, settings: Settings
) -> float:
    """Theorems 3.1 and A.1: the union of the E_i, then P, then S."""
    parameters = verified_parameters(n, tau, settings)
    if parameters.counts_exactly:
        return float(m)
    rates, prefixes = parameters.rates, parameters.prefixes
    widths = (end - start for start, end in pairwise((Fraction(0), *prefixes)))
    in_levels = m * sum(width * _incident(p) for width, p in zip(widths, rates, strict=True))
    candidates = 3 * triangles * sum(p * q**2 for p, q in zip(rates, prefixes[:-1], strict=False))
    return float(min(m, in_levels + candidates + Fraction(m, parameters.colours)))


def log_pass_space(n: int, m: int, triangles: int, settings: Settings) -> float:
    """Claim 3.3."""
    guesses = log_pass_guesses(m)
    each = settings.for_subroutine(runs=max(1, len(guesses)))
    phases = ((verified_space(n, m, triangles, tau, each), tau <= triangles) for tau in guesses)
    return _up_to_certain_answer(phases, float(settings.delta * m))


def one_pass_space(n: int, m: int, triangles: int, settings: Settings) -> float:
    """The first pass in Lemma 4.9. A segment expects m/t edges and T/t³ triangles."""
    search, lowest = first_pass_search(n, m, settings)
    edges, own = Fraction(m, search.t), Fraction(triangles, search.t**3)
    every_segment = sum(
        verified_space(n, edges, own, search.segment_guess(guess), search.settings)
        for guess in search.guesses(m, lowest)
    )
    return min(every_segment, _longest_segment(m, search.t))


def round_space(m: int, parameters: RoundParameters) -> float:
    """Lemma 4.8: O, and at most one segment of light edges."""
    return m * _incident(parameters.rate) + _longest_segment(m, parameters.search.t)


def rounds_space(task: Task, n: int, m: int, triangles: int) -> float:
    """Lemma 4.9 and Theorem 4.9. Corollary 3.6 and Lemma 4.7 say which phase should answer."""
    p = round_count(task, n)
    settings = two_sided_settings(task.settings, p)
    search, _ = first_pass_search(n, m, settings)
    phases = [(one_pass_space(n, m, triangles, settings), triangles >= search.threshold)]
    for i in range(1, p + 1):
        parameters = round_parameters(n, m, i, settings)
        phases.append((round_space(m, parameters), triangles >= non_termination_bound(parameters)))
    if task.algorithm is Algorithm.LOGLOG_PASS:
        phases.append((m, False))
    return _up_to_certain_answer(phases, float(task.settings.delta * most_space(task, m)))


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
            return log_pass_space(n, m, triangles, task.settings)
        case Algorithm.ONE_PASS:
            return one_pass_space(n, m, triangles, task.settings)
        case Algorithm.P_PASS | Algorithm.LOGLOG_PASS:
            return rounds_space(task, n, m, triangles)
