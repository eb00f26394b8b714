"""The model and the implementation share these numbers, so each is pinned to a worked value."""

from dataclasses import replace
from fractions import Fraction
from math import log

import pytest

from support import PAPER_SETTINGS, PRACTICAL_SETTINGS
from trispec.spec.constants import PAPER, PRACTICAL, normal_sample_size
from trispec.spec.parameters import (
    first_pass_search,
    log_pass_guesses,
    log_pass_settings,
    oracle_rate,
    round_count,
    round_parameters,
    two_sided_settings,
    verified_parameters,
)
from trispec.spec.repairs import AS_PRINTED, REPAIRED, Repair
from trispec.spec.task import Algorithm, Settings, Task

TENTH = Fraction(1, 10)
PRINTED = Settings(TENTH, TENTH, PAPER, AS_PRINTED)


def test_printed_levels_colours_and_test():
    parameters = verified_parameters(10**6, Fraction(2**40), PRINTED)
    assert parameters.prefixes == tuple(Fraction(2**i, 2**20) for i in range(21))
    assert parameters.rates[17] == 1
    assert float(parameters.rates[20]) == pytest.approx(10_000 * log(10**6) / 2**20)
    assert parameters.colours == 149  # 2^20/7000 = 149.8
    assert parameters.threshold == 2**20
    assert parameters.least_answer == Fraction(9, 10) * 2**40


def test_repaired_rates_use_a_third_of_eps_and_half_of_delta():
    parameters = verified_parameters(10**6, Fraction(2**60), replace(PRINTED, repairs=REPAIRED))
    assert float(parameters.rates[-1]) == pytest.approx(10 * 20 * 900 * log(10**6) / 2**30)
    assert parameters.colours == 2**30 // (14 * 20 * 900)
    assert parameters.least_answer == Fraction(9, 10) * 2**60


def test_the_last_level_sees_the_whole_stream_whatever_tau_is():
    parameters = verified_parameters(100, Fraction(36), PRINTED)
    assert parameters.prefixes == (Fraction(1, 6), Fraction(2, 6), Fraction(4, 6), 1)
    assert parameters.prefix_lengths(10) == [1, 3, 6, 10]
    assert verified_parameters(100, Fraction(1, 3), PRINTED).prefixes == (1,)


@pytest.mark.parametrize(
    ("tau", "colours", "samples_vertices"),
    [(1.9e8, 1, False), (2e8, 2, False), (1.9e10, 19, False), (2e10, 20, True)],
)
def test_where_the_papers_constants_begin_to_sample(tau, colours, samples_vertices):
    parameters = verified_parameters(10**6, Fraction(tau), PRINTED)
    assert (parameters.colours, parameters.rates[-1] < 1) == (colours, samples_vertices)


def test_oracle_rate_on_the_witness_book():
    assert float(oracle_rate(200_002, Fraction(200_002), PAPER_SETTINGS)) ** 2 == pytest.approx(
        0.1419, abs=1e-4
    )


@pytest.mark.parametrize(("m", "guesses"), [(0, []), (1, []), (4, [4, 2, 1])])
def test_log_pass_guesses(m, guesses):
    assert log_pass_guesses(m) == guesses


def test_the_last_log_pass_guess_is_just_at_or_below_one():
    assert all(Fraction(1, 2) < log_pass_guesses(m)[-1] <= 1 for m in range(2, 500))


def test_t_is_the_smallest_that_reaches_the_threshold():
    def printed_threshold(t):
        return PAPER.threshold * 100 * (10**9 * log(10**9) * t + log(10**9) ** 3 * t**5)

    search, lowest = first_pass_search(10**9, 10**14, PRINTED)
    assert 10**21 / 2**search.t <= printed_threshold(search.t) == pytest.approx(search.threshold)
    assert 10**21 / 2 ** (search.t - 1) > printed_threshold(search.t - 1)
    assert search.guesses(10**14, lowest) == [
        Fraction(10**21, 2**j) for j in range(1, search.t + 1)
    ]
    assert search.segment_guess(Fraction(1000)) == Fraction(900, search.t**3)


def test_as_printed_the_last_guess_can_be_below_half_the_threshold():
    """Claim 3.4's proof says that it cannot, which is why the repaired guesses are floored."""
    n, m = 10**9, 10**12
    search, lowest = first_pass_search(n, m, PRINTED)
    assert search.t > 1
    assert search.guesses(m, lowest)[-1] < search.threshold / 2
    search, lowest = first_pass_search(
        n, m, replace(PRINTED, repairs=frozenset({Repair.FLOORED_GUESSES}))
    )
    assert search.guesses(m, lowest)[-1] == search.threshold


def test_a_round():
    settings = replace(PRINTED, repairs=REPAIRED)
    parameters = round_parameters(2**128, 10**20, 2, settings)
    t, ln = parameters.search.t, log(2**128)
    assert parameters.threshold == 2**32
    assert float(parameters.rate) == pytest.approx(50 * 3600 * ln / 2**32)
    assert parameters.search.threshold == pytest.approx(
        PAPER.threshold * 3600 * (2**33 * ln * t + ln**3 * t**5)
    )
    assert parameters.negligible == Fraction(1, 60)
    assert (parameters.search.settings.eps, parameters.search.settings.delta) == (
        Fraction(1, 60),
        TENTH / t,
    )


@pytest.mark.parametrize(("n", "rounds"), [(0, 1), (4, 1), (5, 2), (16, 2), (17, 3), (65537, 5)])
def test_loglog_rounds(n, rounds):
    assert round_count(Task(Algorithm.LOGLOG_PASS, PRINTED), n) == rounds


def test_one_sided_answers_need_a_smaller_eps():
    assert two_sided_settings(PRACTICAL_SETTINGS, 3).eps == Fraction(1, 9)
    assert two_sided_settings(PAPER_SETTINGS, 3).delta == Fraction(1, 40)
    assert two_sided_settings(PRINTED, 3) == PRINTED


def test_only_an_answer_that_is_not_confirmed_pays_for_an_overshoot():
    coarse, tau = replace(PRACTICAL_SETTINGS, eps=Fraction(1, 2)), Fraction(1000**2)
    assert verified_parameters(9, tau, coarse).colours == 20  # 500/(2 · 1.125 · 10.82) = 20.5
    assert verified_parameters(9, tau, log_pass_settings(99, coarse)).colours == 30


@pytest.mark.parametrize("m", [0, 3, 10**4, 10**7])
def test_a_confirmed_search_has_two_segments_at_its_lowest_guess(m):
    search, lowest = first_pass_search(5000, m, PRACTICAL_SETTINGS)
    assert search.guesses(m, lowest)[-2:] == [search.threshold] * 2


def test_practical_formulas():
    size = normal_sample_size(Fraction(1, 4), TENTH)
    assert size == pytest.approx(16 * 1.6449**2, rel=1e-4)
    assert normal_sample_size(Fraction(1, 4), Fraction(1, 2)) == size
    assert PRACTICAL.concentration_threshold(Fraction(1, 4), TENTH, 99, 2, 50) == pytest.approx(
        PRACTICAL.threshold * (108 + 6 * (2 * size) ** 0.5) * size * 16 / 9
    )


@pytest.mark.parametrize(
    ("build", "name"),
    [
        (lambda: Settings(Fraction(0), TENTH), "eps"),
        (lambda: Settings(TENTH, Fraction(1)), "delta"),
        (lambda: Task(Algorithm.VERIFIED, PRINTED, tau=Fraction(0)), "tau"),
        (lambda: Task(Algorithm.P_PASS, PRINTED, rounds=0), "rounds"),
    ],
)
def test_values_out_of_range_are_refused_by_name(build, name):
    with pytest.raises(ValueError, match=name):
        build()
