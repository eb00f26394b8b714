"""The paper's Õ bounds on space, with every logarithm and constant written out.

Beyond the verified algorithm they are bounds on the runs that go well, which is what the paper's
proofs give. space.py bounds all runs, more weakly, and its bounds are those that checks can test.
"""

from dataclasses import replace

from trispec.spec.arithmetic import Value, called, either, ln, sum_over
from trispec.spec.given import AlgorithmRun, Given
from trispec.spec.lemmas import guessing, one_sided, rounds, space, verified
from trispec.spec.parameters import (
    RoundParameters,
    Search,
    first_pass_search,
    guess_count,
    log_pass_settings,
    loglog_rounds,
    round_parameters,
    two_sided_settings,
    verified_parameters,
)
from trispec.spec.statements import Statement


def rate(run: Given, tau: Value) -> Value:
    """The paper's s(m, τ). K is Õ(1/(δε²))."""
    sampling = verified_parameters(run.n, tau, run.settings)
    falling = called("f", (ln(sampling.threshold) + 2) / sampling.threshold)
    return called("s", 2 + 6 * sampling.numerator * falling * (run.m + run.triangles))


def search_rate(run: Given, search: Search, least_guess: Value) -> Value:
    """Each of t segments, at the least guess that is made."""
    tau = (1 - search.settings.eps) * least_guess / search.t**3
    return search.t * rate(replace(run, settings=search.settings), tau)


def first_pass_rate(run: Given) -> Value:
    search, _ = first_pass_search(run.n, run.m, run.settings)
    return search_rate(run, search, run.triangles / 2)


def round_rate(run: Given, parameters: RoundParameters) -> Value:
    """Either the light triangles are εT/2, or the heavy estimate keeps the guesses that high."""
    least_guess = parameters.negligible * run.triangles / 2
    return 8 * run.m * parameters.rate + search_rate(run, parameters.search, least_guess)


def rounds_rate(run: Given, p: Value) -> Value:
    """Round i is due only if T is Õ(γ²/ε³), so its oracle's rate is Õ(1/(ε^3.5·√T))."""
    each = replace(run, settings=two_sided_settings(run.settings, p))

    def one_round(i: Value) -> Value:
        parameters = round_parameters(run.n, run.m, i, each.settings)
        return either(space.is_due(each, i), 1, 0) * round_rate(each, parameters)

    return first_pass_rate(each) + sum_over("i", 1, p, one_round)


def _with_a_last_pass(run: Given) -> Value:
    """The last round is due only if T is Õ(1/ε³)."""
    p = loglog_rounds(run.n)
    each = replace(run, settings=two_sided_settings(run.settings, p))
    return rounds_rate(run, p) + either(space.is_due(each, p), 1, 0) * run.m


def _if_it_goes_well(run: AlgorithmRun | rounds.Round) -> Value:
    return either(run.goes_well, 1, 0) * run.stored


VERIFIED_RATE = Statement(
    "Theorem 3.1",
    "verified-algorithm/space",
    part_of=verified.VERIFIED_ALGORITHM,
    says="It stores Õ((m + T)/(δε²√τ)) edges on average.",
    setting=verified.VerifiedRun,
    requires=lambda run: [*run.in_range, run.tau > 0],
    mean_of=lambda run: run.stored,
    at_most=lambda run: rate(run, run.tau),
)

LOG_PASS_RATE = Statement(
    "Claim 3.3",
    "log-pass/space-on-success",
    part_of=guessing.LOG_PASS,
    says="The runs that go well store Õ((m + T)/(δε²√T)) edges on average.",
    setting=guessing.LogPassRun,
    requires=lambda run: run.in_range,
    mean_of=_if_it_goes_well,
    at_most=lambda run: (
        guess_count(run.m)
        * rate(replace(run, settings=log_pass_settings(run.m, run.settings)), run.triangles / 2)
    ),
)

ROUND_RATE = Statement(
    "Lemma 4.8",
    "round-space/space-on-success",
    part_of=space.ROUND_SPACE,
    says="A round that goes well stores its oracle, and Õ((m + T)/(δε^2.5·√T)) edges on average.",
    setting=rounds.Round,
    requires=lambda run: run.in_range,
    mean_of=_if_it_goes_well,
    at_most=lambda run: round_rate(run, run.parameters),
)

P_PASS_RATE = Statement(
    "Lemma 4.9",
    "p-pass-space/space-on-success",
    part_of=space.P_PASS_SPACE,
    says="The runs that go well store Õ((m + T)/(δε^3.5·√T)) edges on average.",
    setting=one_sided.PPassRun,
    requires=lambda run: [*run.in_range, run.rounds >= 1],
    mean_of=_if_it_goes_well,
    at_most=lambda run: rounds_rate(run, run.rounds),
)

MAIN_RATE = replace(P_PASS_RATE, number="Theorem 4.1", id="p-pass/space", part_of=one_sided.P_PASS)

LOGLOG_PASS_RATE = Statement(
    "Theorem 4.9",
    "loglog-pass/space-on-success",
    part_of=one_sided.LOGLOG_PASS,
    says=P_PASS_RATE.says,
    setting=one_sided.LogLogPassRun,
    requires=lambda run: run.in_range,
    mean_of=_if_it_goes_well,
    at_most=_with_a_last_pass,
)
