"""Each predicate on both sides of its boundary, and each bound at a worked value."""

from dataclasses import replace
from fractions import Fraction as F
from math import log2, sqrt

import pytest

from support import PAPER_SETTINGS, PRACTICAL_SETTINGS
from trispec.spec.constants import normal_sample_size
from trispec.spec.guarantee import additive_error, keeps_its_promise
from trispec.spec.lemmas import concentration, heavy_edges, rounds, space, verified
from trispec.spec.lemmas.heavy_edges import Classified
from trispec.spec.lemmas.light_triangles import light_estimate_is_close
from trispec.spec.lemmas.passes import possible_passes
from trispec.spec.parameters import first_pass_search, round_parameters
from trispec.spec.run import Exit, Run
from trispec.spec.task import Algorithm, Task

EPS, HALF = F(1, 4), F(1, 2)


@pytest.mark.parametrize(
    ("sampled", "triangles", "tau", "expected"),
    [
        (125, 800, 8, True),
        (126, 800, 8, False),
        (74, 800, 8, False),
        (0, 0, 800, True),
        (26, 0, 800, False),
    ],
)
def test_representative(sampled, triangles, tau, expected):
    assert concentration.is_representative(sampled, triangles, HALF, tau, EPS) is expected


def test_the_two_meanings_of_representative_part_below_the_threshold():
    senses = (concentration.is_representative, concentration.is_representative_in_section_3)
    assert [sense(110, 800, HALF, 8, EPS) for sense in senses] == [True, True]
    assert [sense(0, 0, HALF, 800, EPS) for sense in senses] == [True, False]


@pytest.mark.parametrize(
    ("edge", "sound"),
    [
        (Classified(40, 25, True), True),
        (Classified(40, 26, True), False),
        (Classified(40, 14, True), False),
        (Classified(20, 0, False), True),
        (Classified(21, 0, False), False),
    ],
)
def test_oracle_soundness(edge, sound):
    assert heavy_edges.oracle_is_sound([Classified(0, 0, False), edge], HALF, F(10), EPS) is sound


def test_the_printed_law_on_one_triangle():
    assert heavy_edges.printed_oracle_law(1, HALF) == {0: F(3, 8), 1: F(5, 8)}


def test_appendix_predicates():
    assert heavy_edges.few_heavy_edges_are_missing([20, 5], 100, EPS)
    assert not heavy_edges.few_heavy_edges_are_missing([20, 6], 100, EPS)
    assert light_estimate_is_close(F(59), 10, 100, F(400), EPS)
    assert not light_estimate_is_close(F(60), 10, 100, F(400), EPS)
    assert verified.is_not_too_large(F(225), 100, F(400), EPS)
    assert not verified.is_not_too_large(F(226), 100, F(400), EPS)
    assert verified.passed_its_test(F(75), F(100), EPS)
    assert not verified.passed_its_test(F(74), F(100), EPS)


@pytest.mark.parametrize(
    ("answer", "tau", "successful"),
    [
        (None, 101, True),
        (None, 100, False),
        (F(125), 500, True),
        (F(126), 500, False),
        (F(74), 1, False),
    ],
)
def test_successful_execution(answer, tau, successful):
    assert verified.is_successful(answer, 100, F(tau), EPS) is successful


PARAMETERS = round_parameters(10**4, 10**4, 1, PRACTICAL_SETTINGS)
BOUND = rounds.non_termination_bound(PARAMETERS)
GOOD = rounds.Round(
    PARAMETERS, 150, 100, F(50), (rounds.Segment(8, F(200), F(8)),), Exit.HEAVY_AND_LIGHT, F(150)
)


@pytest.mark.parametrize(
    ("lemma", "fine", "broken"),
    [
        (rounds.every_segment_succeeded, {}, {"segments": (rounds.Segment(8, F(200), F(11)),)}),
        (
            lambda r: rounds.heavy_and_light_exit_is_right(r, EPS),
            {"exit": None, "output": 0},
            {"output": 188},
        ),
        (
            lambda r: rounds.heavy_only_exit_is_right(r, EPS),
            {"output": 0},
            {"exit": Exit.HEAVY_ONLY, "output": 112},
        ),
        (rounds.guess_matches_light_triangles, {"light_triangles": 100}, {"light_triangles": 99}),
        (rounds.guess_matches_light_triangles, {"light_triangles": 400}, {"light_triangles": 401}),
        (
            rounds.silence_means_few_light_triangles,
            {"exit": None, "floor": 101},
            {"exit": None, "floor": 100},
        ),
        (
            rounds.non_termination_means_few_triangles,
            {"exit": None, "triangles": BOUND - 1},
            {"exit": None, "triangles": BOUND},
        ),
    ],
)
def test_round_lemmas(lemma, fine, broken):
    assert lemma(replace(GOOD, **fine))
    assert not lemma(replace(GOOD, **broken))


def promised(algorithm, answer, exit_=Exit.FIRST_PASS, triangles=100):
    return keeps_its_promise(
        Task(algorithm, PRACTICAL_SETTINGS), 50, 200, triangles, Run(answer, 1, 0, exit_)
    )


@pytest.mark.parametrize("algorithm", [Algorithm.P_PASS, Algorithm.LOGLOG_PASS])
def test_an_early_exit_is_one_sided_with_no_additive_error(algorithm):
    assert [promised(algorithm, x) for x in (None, 99, 100, 125, 126)] == [
        False,
        False,
        True,
        True,
        False,
    ]


def test_only_the_mixed_exit_has_an_additive_error():
    most = 125 + additive_error(Task(Algorithm.P_PASS, PRACTICAL_SETTINGS), 50, 200)
    assert promised(Algorithm.P_PASS, most, Exit.MIXED_BOUND)
    assert not promised(Algorithm.P_PASS, most + 1, Exit.MIXED_BOUND)


def test_one_pass_may_fail_only_below_its_threshold():
    threshold = first_pass_search(50, 200, PRACTICAL_SETTINGS)[0].threshold
    assert promised(Algorithm.ONE_PASS, None, triangles=int(threshold) - 1)
    assert not promised(Algorithm.ONE_PASS, None, triangles=int(threshold) + 1)


@pytest.mark.parametrize(
    ("algorithm", "exit_", "passes"),
    [
        (Algorithm.VERIFIED, Exit.FAIL, [1]),
        (Algorithm.LOG_PASS, Exit.ESTIMATE, [1, 2, 3, 4, 5, 6]),
        (Algorithm.LOG_PASS, Exit.ZERO, [6]),
        (Algorithm.P_PASS, Exit.HEAVY_ONLY, [4, 7, 10]),
        (Algorithm.P_PASS, Exit.MIXED_BOUND, [10]),
        (Algorithm.P_PASS, Exit.EXACT_LAST_PASS, []),
        (Algorithm.LOGLOG_PASS, Exit.EXACT_LAST_PASS, [8]),
    ],
)
def test_pass_counts(algorithm, exit_, passes):
    assert (
        list(possible_passes(Task(algorithm, PRACTICAL_SETTINGS, rounds=3), 16, 16, exit_))
        == passes
    )


@pytest.mark.parametrize("power", [6, 8, 10, 12, 14])
def test_the_explicit_space_bound_has_the_order_that_theorem_3_1_states(power):
    m = tau = 10**power
    settings = PRACTICAL_SETTINGS
    scale = normal_sample_size(settings.eps, settings.delta) * 2 * m / sqrt(tau)
    assert scale < space.verified_space(m, m, tau, F(tau), settings) < scale * log2(tau)


@pytest.mark.parametrize("algorithm", Algorithm)
def test_under_the_papers_constants_no_space_bound_is_below_the_stream(algorithm):
    task = Task(algorithm, PAPER_SETTINGS, tau=F(10**7))
    assert space.expected_space(task, 400, 79_800, 10**7) >= 79_800
