"""The test's two error rates, computed exactly by following every sequence of scores."""

from collections import Counter
from copy import copy
from itertools import islice

import pytest

from trispec.oracles.verdicts.alpha import Allowance, divide
from trispec.oracles.verdicts.results import Verdict
from trispec.oracles.verdicts.sequential import MeanTest


def verdict_law(test, scores):
    """`scores` is the law of one score. Sequences with one total have one future."""
    verdicts, running = Counter(), {0.0: (test, 1.0)}
    while running:
        following = {}
        for state, chance in running.values():
            for score, weight in scores.items():
                after = copy(state)
                after.observe(score)
                if after.verdict:
                    verdicts[after.verdict] += chance * weight
                else:
                    so_far = following.get(after.total, (None, 0.0))[1]
                    following[after.total] = (after, so_far + chance * weight)
        running = following
    return verdicts


@pytest.mark.parametrize(
    ("allowed", "detects", "alpha", "miss"),
    [
        (0.1, 0.2, 1e-8, 1e-3),
        (0.1, 0.2, 0.05, 0.05),
        (0.02, 0.04, 0.01, 1e-3),
        (1e-16, 0.14, 1e-8, 1e-8),
        (0.5, 0.75, 1e-6, 1e-3),
    ],
)
def test_both_error_rates_are_within_what_is_claimed(allowed, detects, alpha, miss):
    at_the_edge = verdict_law(MeanTest(allowed, detects, alpha, miss), {1: allowed, 0: 1 - allowed})
    assert at_the_edge[Verdict.FAIL] + at_the_edge[Verdict.INCONCLUSIVE] <= alpha
    at_the_effect = verdict_law(
        MeanTest(allowed, detects, alpha, miss), {1: detects, 0: 1 - detects}
    )
    assert at_the_effect[Verdict.PASS] + at_the_effect[Verdict.INCONCLUSIVE] <= miss
    assert at_the_edge.total() == pytest.approx(1) == at_the_effect.total()


def test_the_rates_hold_for_scores_between_0_and_1():
    assert (
        verdict_law(MeanTest(0.25, 0.5, 0.01, 0.01), {0: 0.625, 0.5: 0.25, 1: 0.125})[Verdict.PASS]
        >= 0.99
    )
    assert (
        verdict_law(MeanTest(0.25, 0.5, 0.01, 0.01), {0: 0.25, 0.5: 0.5, 1: 0.25})[Verdict.FAIL]
        >= 0.99
    )


def test_a_mean_between_the_two_can_be_inconclusive():
    test = MeanTest(0.25, 0.75, 1e-6, 1e-6)
    while test.verdict is None:
        test.observe(0.5)
    assert (test.verdict, test.trials) == (Verdict.INCONCLUSIVE, test.most_trials)


@pytest.mark.parametrize("score", [-0.1, 1.1, float("nan")])
def test_a_score_out_of_range_would_void_the_guarantee(score):
    with pytest.raises(ValueError, match="score"):
        MeanTest(0.1, 0.2, 0.01, 0.01).observe(score)


def test_the_budget_is_divided_by_shares():
    assert divide(1e-6, [3, 0, 1]) == 2.5e-7


def test_every_trial_of_every_check_has_its_own_randomness():
    def seeds(check, seed):
        return list(islice(Allowance(check, seed, 0.1).search_seeds(), 3))

    assert seeds("a", 0) == seeds("a", 0)
    assert len({*seeds("a", 0), *seeds("b", 0), *seeds("a", 1), *seeds("a", -1)}) == 12
