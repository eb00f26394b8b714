"""Bounds on the expected peak of stored edges, for the repaired algorithms.

No run can contradict an Õ, so these are the sums in the paper's proofs with their constants kept.
Two terms are added that the proofs pass over: the expected maximum of several phases is bounded
by their sum, and with probability δ a run goes past the phase that should have answered.
"""

from fractions import Fraction
from itertools import pairwise
from math import comb

from trispec.spec.arithmetic import sqrt
from trispec.spec.given import Given
from trispec.spec.lemmas import guessing, one_sided, rounds, verified
from trispec.spec.onset import NAMES_NO_CONSTANT, Condition, clique_edges, clique_triangles
from trispec.spec.parameters import (
    RoundParameters,
    first_pass_search,
    log_pass_guesses,
    log_pass_settings,
    round_count,
    round_parameters,
    two_sided_settings,
    verified_parameters,
)
from trispec.spec.repairs import Repair
from trispec.spec.statements import Statement
from trispec.spec.task import Algorithm, Settings, Task


def _incident(rate: Fraction) -> Fraction:
    """The chance that an edge has a sampled end."""
    return 1 - (1 - rate) ** 2


def _vertex_samples(settings: Settings) -> int:
    return 2 if Repair.SECOND_SAMPLE in settings.repairs else 1


def _longest_segment(m: int, t: int) -> float:
    """E[max m_j] is at most the mean plus the root of the summed variances."""
    return float(m / t + sqrt(m * (1 - 1 / t)))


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
    each = log_pass_settings(m, settings)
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
        if i < p and triangles >= rounds.non_termination_bound(parameters):
            return total + overrun
    return total + (m if task.algorithm is Algorithm.LOGLOG_PASS else 0)


def most_space(task: Task, m: int) -> int:
    """No run holds more than the stream, or in a round the stream twice."""
    return 2 * m if task.algorithm in (Algorithm.P_PASS, Algorithm.LOGLOG_PASS) else m


def _saves_space(n: int, settings: Settings) -> bool:
    m, triangles = clique_edges(n), clique_triangles(n)
    return verified_space(n, m, int(triangles), triangles, settings) < float(m)


VERIFIED_SPACE = Statement(
    "Theorem A.1",
    "verified-space",
    line=45,
    says="The verified algorithm stores Õ((m + T)/(δε²√τ)) edges on average.",
    setting=verified.VerifiedRun,
    requires=lambda run: [*run.in_range, run.tau > 0],
    mean_of=lambda run: run.stored,
    at_most=lambda run: verified_space(run.n, run.m, run.triangles, run.tau, run.settings),
    begins=Condition("its sum is below m on K_n, with tau = T", _saves_space, clique_edges),
)

LOG_PASS_SPACE_BY_PASS = Statement(
    "Claim 3.3",
    "log-pass/space-by-pass",
    part_of=guessing.LOG_PASS,
    says="Up to the first true guess, each pass stores what Theorem A.1 allows for its guess.",
    setting=guessing.LogPassRun,
    requires=lambda run: run.in_range,
    mean_of=lambda run: run.stored_by_pass,
    at_most=lambda run: sum(log_pass_space_by_pass(run.n, run.m, run.triangles, run.settings)),
)

LOG_PASS_SPACE = Statement(
    "Claim 3.3",
    "log-pass/space",
    part_of=guessing.LOG_PASS,
    says="LogPass stores what those passes do, and the whole stream if it goes past them.",
    setting=guessing.LogPassRun,
    requires=lambda run: run.in_range,
    mean_of=lambda run: run.stored,
    at_most=lambda run: (
        sum(log_pass_space_by_pass(run.n, run.m, run.triangles, run.settings))
        * (2 if run.settings.confirms else 1)
        + run.delta * run.m
    ),
)

ROUND_SPACE = Statement(
    "Lemma 4.8",
    "round-space",
    line=254,
    says="A round stores its oracle's edges, and at most one segment of the light edges.",
    setting=rounds.Round,
    requires=lambda run: run.in_range,
    mean_of=lambda run: run.stored,
    at_most=lambda run: round_space(run.m, run.parameters),
    begins=rounds.ROUND_SAMPLES,
)

P_PASS_SPACE = Statement(
    "Lemma 4.9",
    "p-pass-space",
    line=285,
    says="p-Pass stores what its phases do, up to the first that should answer.",
    setting=one_sided.PPassRun,
    requires=lambda run: run.in_range,
    mean_of=lambda run: run.stored,
    at_most=lambda run: rounds_space(
        Task(Algorithm.P_PASS, run.settings, rounds=run.rounds), run.n, run.m, run.triangles
    ),
    begins=one_sided.FIRST_PASS_ANSWERS,
)

ONE_PASS_SPACE = Statement(
    "Lemma 4.9",
    "p-pass-space/first-pass",
    part_of=P_PASS_SPACE,
    says="OnePass stores at most one segment, or the sample of a lone one.",
    setting=guessing.OnePassRun,
    requires=lambda run: run.in_range,
    mean_of=lambda run: run.stored,
    at_most=lambda run: one_pass_space(run.n, run.m, run.triangles, run.settings),
)

LOGLOG_PASS_SPACE = Statement(
    "Theorem 4.9",
    "loglog-pass/space",
    part_of=one_sided.LOGLOG_PASS,
    says="LogLogPass stores what p-Pass does, and the whole stream if no round should answer.",
    setting=one_sided.LogLogPassRun,
    requires=lambda run: run.in_range,
    mean_of=lambda run: run.stored,
    at_most=lambda run: rounds_space(
        Task(Algorithm.LOGLOG_PASS, run.settings), run.n, run.m, run.triangles
    ),
)

SPACE_WITH_FEW_TRIANGLES = Statement(
    "Remark 4.2",
    "space-with-few-triangles",
    line=8,
    says="For T < m, the space bound has m in place of m + T.",
    setting=Given,
    requires=lambda run: [run.triangles > 0, run.triangles < run.m],
    holds=lambda run: (
        (run.m + run.triangles) / sqrt(run.triangles) <= 2 * run.m / sqrt(run.triangles)
    ),
    begins=NAMES_NO_CONSTANT,
)
