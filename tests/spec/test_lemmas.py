"""Each predicate on both sides of its boundary, and each bound at a worked value."""

from dataclasses import replace
from fractions import Fraction as F
from math import log2, sqrt

import pytest

from support import PAPER_SETTINGS, PRACTICAL_SETTINGS
from trispec.spec.constants import normal_sample_size
from trispec.spec.given import Given
from trispec.spec.guarantee import SPACE_PROMISED_IN, outcome_of
from trispec.spec.lemmas import (
    concentration,
    heavy_edges,
    rounds,
    space,
    verified,
    verified_samples,
)
from trispec.spec.lemmas.heavy_edges import Classified
from trispec.spec.lemmas.passes import possible_passes
from trispec.spec.parameters import first_pass_search, round_parameters
from trispec.spec.run import Exit, Run
from trispec.spec.task import Algorithm, Task

HALF = F(1, 2)
GIVEN = Given(50, 200, 100, PRACTICAL_SETTINGS)


def half(sampled, triangles, tau):
    return GIVEN.seen_as(concentration.Segment, t=2, sampled=sampled, triangles=triangles, tau=tau)


def verified_run(answer, tau):
    seen = {"answered": answer is not None, "estimate": answer or 0}
    return GIVEN.seen_as(verified.VerifiedRun, tau=tau, **seen)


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
    assert concentration.CONCENTRATION.event(half(sampled, triangles, tau)) is expected


def test_the_two_meanings_of_representative_part_below_the_threshold():
    senses = (concentration.CONCENTRATION.event, concentration.is_representative_in_section_3)
    assert [sense(half(110, 800, 8)) for sense in senses] == [True, True]
    assert [sense(half(0, 0, 800)) for sense in senses] == [True, False]


@pytest.mark.parametrize(
    ("edge", "sound"),
    [
        (Classified(40, 50, True), True),
        (Classified(40, 51, True), False),
        (Classified(40, 29, True), False),
        (Classified(20, 0, False), True),
        (Classified(21, 0, False), False),
    ],
)
def test_oracle_soundness(edge, sound):
    run = GIVEN.seen_as(heavy_edges.OracleRun, gamma=10, edges=[Classified(0, 0, False), edge])
    assert heavy_edges.ORACLE_GUARANTEES.event(run) is sound
    assert len(run.mistakes()) == (0 if sound else 1)


def test_the_printed_law_on_one_triangle():
    assert heavy_edges.printed_oracle_law(1, HALF) == {0: F(3, 8), 1: F(5, 8)}


def test_appendix_predicates():
    samples = GIVEN.seen_as(verified_samples.Samples, tau=F(400), light_triangles=10)
    assert verified_samples.MISSING_HEAVY_EDGES.event(replace(samples, missing=25))
    assert not verified_samples.MISSING_HEAVY_EDGES.event(replace(samples, missing=26))
    assert verified_samples.LIGHT_TRIANGLES.event(replace(samples, light_estimate=59))
    assert not verified_samples.LIGHT_TRIANGLES.event(replace(samples, light_estimate=60))
    assert verified.NOT_TOO_LARGE.event(verified_run(225, 400))
    assert not verified.NOT_TOO_LARGE.event(verified_run(226, 400))
    assert verified.PASSED_ITS_TEST.event(verified_run(75, 100))
    assert not verified.PASSED_ITS_TEST.event(verified_run(74, 100))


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
    assert verified.VERIFIED_ALGORITHM.event(verified_run(answer, tau)) is successful


PARAMETERS = round_parameters(10**4, 10**4, 1, PRACTICAL_SETTINGS)
BOUND = rounds.non_termination_bound(PARAMETERS)
GOOD = GIVEN.seen_as(
    rounds.Round,
    triangles=150,
    parameters=PARAMETERS,
    light_triangles=100,
    floor=50,
    runs=[verified_run(100, 100)],
    guess=200,
    ends_with_both=True,
    ends_with_heavy=False,
    output=150,
)
SILENT = {"ends_with_both": False}


@pytest.mark.parametrize(
    ("lemma", "fine", "broken"),
    [
        (rounds.ROUND_SUCCESS, {}, {"runs": [verified_run(126, 100)]}),
        (rounds.HEAVY_AND_LIGHT_EXIT, SILENT | {"output": 0}, {"output": 188}),
        (rounds.HEAVY_ONLY_EXIT, {"output": 0}, {"ends_with_heavy": True, "output": 112}),
        (rounds.GUESS_MATCHES_LIGHT, {"light_triangles": 100}, {"light_triangles": 99}),
        (rounds.GUESS_MATCHES_LIGHT, {"light_triangles": 400}, {"light_triangles": 401}),
        (rounds.FEW_LIGHT_TRIANGLES, SILENT | {"floor": 101}, SILENT | {"floor": 100}),
        (rounds.NON_TERMINATION, SILENT | {"triangles": BOUND - 1}, SILENT | {"triangles": BOUND}),
    ],
)
def test_round_lemmas(lemma, fine, broken):
    assert lemma.event(replace(GOOD, **fine))
    assert not lemma.event(replace(GOOD, **broken))


def promised(algorithm, answer, exit_=Exit.FIRST_PASS, triangles=100):
    task = Task(algorithm, PRACTICAL_SETTINGS)
    return outcome_of(task, 50, 200, triangles, Run(answer, 1, 0, exit_)).keeps_its_promise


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
    most = 125 + outcome_of(Task(Algorithm.P_PASS, PRACTICAL_SETTINGS), 50, 200, 100).beta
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
        (Algorithm.LOG_PASS, Exit.ESTIMATE, list(range(2, 13))),
        (Algorithm.LOG_PASS, Exit.ZERO, list(range(6, 13))),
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


@pytest.mark.parametrize("algorithm", SPACE_PROMISED_IN)
def test_under_the_papers_constants_no_space_bound_is_below_the_stream(algorithm):
    task = Task(algorithm, PAPER_SETTINGS, tau=F(10**7))
    assert SPACE_PROMISED_IN[algorithm].at_most(outcome_of(task, 400, 79_800, 10**7)) >= 79_800
