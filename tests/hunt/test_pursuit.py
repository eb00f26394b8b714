"""A hunt does not end in OK while it holds evidence against the claim."""

from itertools import count
from math import comb, nan

import numpy as np
import pytest
from scipy.stats import norm

from trispec.oracles.claims.hunt.cases import Case, Find
from trispec.oracles.claims.hunt.closeness import RateTally
from trispec.oracles.claims.hunt.legwork import Legwork
from trispec.oracles.claims.hunt.pursuit import Pursuit
from trispec.oracles.claims.hunt.space import Space
from trispec.oracles.claims.hunt.work import ON_ARRAYS
from trispec.oracles.recipes import recipe_named
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.spec.contracts import Contract, Promise
from trispec.subjects.functions import FunctionSubject


def failing_evenly(rate, seeds=None):
    """On cliques. Its failures are evenly spaced, so no test of it rests on chance."""
    calls = count(1)

    def subject(stream, *, seed):
        call = next(calls)
        if seeds is not None:
            seeds.append(seed)
        is_wrong = int(call * rate) > int((call - 1) * rate)
        return comb(stream.n, 3) * (2 if is_wrong else 1 + call % 2 / 100)

    return subject


def with_no_work_left(subject):
    contract = Contract(Promise.APPROXIMATE)
    referee = LocalReferee(FunctionSubject(subject, "subject"), contract)
    space = Space(contract, frozenset(), most_edges=1000)
    return Legwork(referee, space, ON_ARRAYS, 1e6, Allowance("hunt", 0, 1e-7), 60, spent=2e6)


def seen(legwork, case, failures, trials):
    candidate = legwork.search.candidate(case)
    candidate.rung = 9
    candidate.tally.add([1.5] * failures + [0.1] * (trials - failures))


@pytest.mark.parametrize(
    ("rate", "verdict", "detects"), [(0.13, "fail", 0.125), (0.05, "pass", 0.2)]
)
def test_a_suspect_that_passes_while_failing_too_often_gets_the_sharpest_test(
    rate, verdict, detects
):
    legwork = with_no_work_left(failing_evenly(rate))
    seen(legwork, Case(recipe_named("K5")), 3000, 10_000)
    [result] = Pursuit(legwork).results()
    assert (result.verdict, result.rates.detects) == (verdict, detects)


@pytest.mark.parametrize(("failures", "is_tested"), [(30, True), (20, False)])
def test_a_lead_that_is_still_over_when_the_work_ends_is_tested(failures, is_tested):
    legwork, lead = with_no_work_left(failing_evenly(0.02)), Case(recipe_named("K5"), delta=0.01)
    seen(legwork, lead, failures, 2000)
    seen(legwork, Case(recipe_named("K6")), 190, 2000)
    failed = [x.workload for x in Pursuit(legwork).results() if x.verdict == "fail"]
    assert failed == ([lead.name] if is_tested else [])


def test_a_lead_that_passes_does_not_clear_the_next():
    sound, faulty = failing_evenly(0), failing_evenly(0.02)

    def subject(stream, *, seed):
        return (faulty if stream.n == 7 else sound)(stream, seed=seed)

    legwork = with_no_work_left(subject)
    leads = [Case(recipe_named(graph), delta=0.01) for graph in ("K5", "K7")]
    seen(legwork, leads[0], 32, 2000)
    seen(legwork, leads[1], 30, 2000)
    seen(legwork, Case(recipe_named("K6")), 190, 2000)
    verdicts = [(x.workload, x.verdict) for x in Pursuit(legwork).results()]
    assert verdicts == [(leads[0].name, "pass"), (leads[1].name, "fail")]


def test_a_second_test_of_one_case_has_other_trials():
    seeds = []
    legwork, find = with_no_work_left(failing_evenly(0, seeds)), Find(Case(recipe_named("K5")))
    first, second = legwork.judged(find), legwork.judged(find)
    assert (first.id, len(set(seeds))) == (second.id, first.trials + second.trials)


@pytest.mark.parametrize("share_answered", [0.02, 0.5, 0.9, 1])
def test_answers_that_are_the_top_of_a_normal_law_tell_its_spread(share_answered):
    errors = norm.ppf(np.arange(0.5, 100_000) / 100_000, scale=0.2)
    errors[: round((1 - share_answered) * len(errors))] = nan
    tally = RateTally(0.001)
    tally.add(errors)
    assert tally.error_at_delta() == pytest.approx(norm.isf(0.0005, scale=0.2), abs=1e-3)
