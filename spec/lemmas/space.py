"""Bounds on the expected peak of stored edges, for the repaired algorithms.

No run can contradict an Õ, so these are the sums in the paper's proofs with their constants kept.
Two terms are added that the proofs pass over: the expected maximum of several phases is bounded
by their sum, and with probability δ a run goes past the phase that should have answered.
"""

from dataclasses import replace

from trispec.spec.arithmetic import (
    Truth,
    Value,
    all_of,
    any_of,
    called,
    either,
    exact,
    larger,
    smaller,
    sqrt,
    sum_over,
)
from trispec.spec.given import Given
from trispec.spec.lemmas import guessing, one_sided, rounds, verified
from trispec.spec.onset import NAMES_NO_CONSTANT, Condition, clique_edges, clique_triangles
from trispec.spec.parameters import (
    RoundParameters,
    Sampling,
    first_pass_search,
    guess_count,
    log_pass_guess,
    log_pass_settings,
    loglog_rounds,
    round_parameters,
    two_sided_settings,
    verified_parameters,
)
from trispec.spec.repairs import Repair
from trispec.spec.statements import Statement
from trispec.spec.task import Algorithm, Settings, Task


def _incident(rate: Value) -> Value:
    """The chance that an edge has a sampled end."""
    return 1 - (1 - rate) ** 2


def _has_two_samples(settings: Settings) -> bool:
    return Repair.SECOND_SAMPLE in settings.repairs


def _longest_segment(m: Value, t: Value) -> Value:
    """E[max m_j] is at most the mean plus the root of the summed variances."""
    return called("the longest segment", m / exact(t) + exact(sqrt(m * (1 - 1 / exact(t)))))


def level_space(m: Value, triangles: Value, sampling: Sampling, level: Value) -> Value:
    """The edges that are new in E_l, and those that it puts in P."""
    k, rate = sampling.prefix_length(level, m), sampling.rate_at(level)
    # A triangle puts an edge in P if its apex is sampled and just its other two edges are early.
    just_two = exact(3 * k * (k - 1) * (m - k)) / larger(m * (m - 1) * (m - 2), 1)
    new = k - sampling.prefix_before(level, m)
    return called("the space of level l", new * _incident(rate) + triangles * rate * just_two)


def verified_space(n: Value, m: Value, triangles: Value, tau: Value, settings: Settings) -> Value:
    """Theorems 3.1 and A.1: the union of the E_l, then P, and then S among the rest."""
    sampling = verified_parameters(n, tau, settings)
    if sampling.counts_exactly is True:  # the same as below, and quicker
        return m
    in_levels = sum_over(
        "l", 0, sampling.last_level, lambda level: level_space(m, triangles, sampling, level)
    )
    in_second = m * _incident(sampling.rate) if _has_two_samples(settings) else 0
    kept = called("kept", exact(smaller(m, in_levels + in_second)))
    is_whole = any_of(sampling.counts_exactly, m < 3)
    return called("the space of one run", either(is_whole, m, kept + (m - kept) / sampling.colours))


def is_reached(guess: Value, triangles: Value) -> Truth:
    """Whether the guess before this one, which was twice as large, was still above T."""
    return 2 * guess > triangles


def log_pass_space(run: Given) -> Value:
    """Claim 3.3: each pass up to the first with τ ≤ T, which should answer."""
    each = log_pass_settings(run.m, run.settings)

    def one_pass(i: Value) -> Value:
        guess = log_pass_guess(run.m, i)
        stored = verified_space(run.n, run.m, run.triangles, guess, each)
        return either(is_reached(guess, run.triangles), 1, 0) * stored

    return called("the space of the passes", sum_over("i", 1, guess_count(run.m), one_pass))


def one_pass_space(run: Given) -> Value:
    """The first pass in Lemma 4.9: at most one segment, or the sample of a lone one."""
    search, lowest = first_pass_search(run.n, run.m, run.settings)
    guess = search.segment_guess(search.guess(run.m, search.t, lowest))
    alone = verified_space(run.n, run.m, run.triangles, guess, search.settings)
    stored = either(search.t > 1, _longest_segment(run.m, search.t), alone)
    return called("the space of the first pass", stored)


def round_space(m: Value, parameters: RoundParameters) -> Value:
    """Lemma 4.8: O, and at most one segment of light edges."""
    missed = 1 - _incident(parameters.rate)
    if _has_two_samples(parameters.search.settings):
        missed = missed**2
    return called(
        "the space of round i", m * (1 - missed) + _longest_segment(m, parameters.search.t)
    )


def is_due(run: Given, i: Value) -> Truth:
    """Whether round i may be needed. Corollary 3.6 and Lemma 4.7 say which phase should answer."""
    first, _ = first_pass_search(run.n, run.m, run.settings)
    bound = rounds.non_termination_bound(round_parameters(run.n, run.m, i - 1, run.settings))
    is_left = all_of(run.triangles < first.threshold, any_of(i == 1, run.triangles < bound))
    return called("round i is due", is_left)


def rounds_space(run: Given, p: Value, last_pass: Value) -> Value:
    """Lemma 4.9 and Theorem 4.9. A run that goes past its phase holds at most the stream twice."""
    each = replace(run, settings=two_sided_settings(run.settings, p))

    def one_round(i: Value) -> Value:
        parameters = round_parameters(run.n, run.m, i, each.settings)
        return either(is_due(each, i), 1, 0) * round_space(run.m, parameters)

    skipped = sum_over("i", 1, p, lambda i: 1 - either(is_due(each, i), 1, 0))
    overrun = run.delta_and_rarely(2 * (p + 1), 2) * 2 * run.m
    in_rounds = called("the space of the rounds", sum_over("i", 1, p, one_round))
    return one_pass_space(each) + in_rounds + either(skipped >= 1, overrun, last_pass)


def most_space(task: Task, m: int) -> int:
    """No run holds more than the stream, or in a round the stream twice."""
    return 2 * m if task.algorithm in (Algorithm.P_PASS, Algorithm.LOGLOG_PASS) else m


def _saves_space(n: int, settings: Settings) -> bool:
    m, triangles = clique_edges(n), clique_triangles(n)
    return bool(verified_space(n, m, triangles, triangles, settings) < m)


VERIFIED_SPACE = Statement(
    "Theorem A.1",
    "verified-space",
    line=45,
    says="The verified algorithm stores the union of its levels, P, and one edge in C of the rest.",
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
    at_most=log_pass_space,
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
        log_pass_space(run) * (2 if run.settings.confirms else 1)
        + run.delta_and_rarely(6, 2) * run.m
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
    requires=lambda run: [*run.in_range, run.rounds >= 1],
    mean_of=lambda run: run.stored,
    at_most=lambda run: rounds_space(run, run.rounds, last_pass=0),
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
    at_most=one_pass_space,
)

LOGLOG_PASS_SPACE = Statement(
    "Theorem 4.9",
    "loglog-pass/space",
    part_of=one_sided.LOGLOG_PASS,
    says="LogLogPass stores what p-Pass does, and the whole stream if no round should answer.",
    setting=one_sided.LogLogPassRun,
    requires=lambda run: run.in_range,
    mean_of=lambda run: run.stored,
    at_most=lambda run: rounds_space(run, loglog_rounds(run.n), last_pass=run.m),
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
