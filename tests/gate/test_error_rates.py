"""Each statistical test of the gate: false alarms at the edge of its null, misses at its effect.

α and the miss rate are large, so that errors are seen. A simulated rate is held to its claim by an
exact binomial test at 10⁻⁹. MeanTest, which the failure rates and fits use, is in test_sequential.
"""

from fractions import Fraction
from itertools import pairwise, repeat

import numpy as np
import pytest
from scipy.stats import binom

from trispec.oracles.calls import Answer, Input
from trispec.oracles.claims.gate import comparison, seeds
from trispec.oracles.trials.fits import FitTest
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.betting import MeanIsNotAbove, MeanIsNotBelow
from trispec.oracles.workloads import clique
from trispec.spec.contracts import Contract, Promise

RATE, RUNS, TRIALS = 0.1, 400, 200


def is_within(events, claimed):
    return binom.sf(sum(events) - 1, len(events), claimed) > 1e-9


def laws(mean, spread):
    """Non-negative, with this mean and standard deviation: two-valued, smooth and skewed."""
    top, shape = mean + spread**2 / mean, (mean / spread) ** 2
    rare = 1 / 50
    step = spread / (rare * (1 - rare)) ** 0.5
    return [
        lambda rng, size: top * (rng.random(size) < mean / top),
        lambda rng, size: rng.gamma(shape, mean / shape, size),
        lambda rng, size: mean + step * ((rng.random(size) < rare) - rare),
    ]


def refutations(make, law):
    found = []
    for draws in law(np.random.default_rng(0), (RUNS, TRIALS)).tolist():
        test = make()
        for ratio in draws:
            test.observe(ratio)
        found.append(test.refuted)
    return found


def above():
    return MeanIsNotAbove(RATE)


def below():
    return MeanIsNotBelow(RATE, RATE, TRIALS, 0.5)


@pytest.mark.parametrize("law", range(3))
@pytest.mark.parametrize(("make", "spread"), [(above, 0.5), (above, 4), (below, 0.5)])
def test_an_unbiased_mean_seldom_raises_an_alarm(make, spread, law):
    assert is_within(refutations(make, laws(1, spread)[law]), RATE)


@pytest.mark.parametrize("law", range(3))
@pytest.mark.parametrize(
    ("make", "bias"),
    [(above, above().least_bias(TRIALS, 0.5, RATE)), (below, -below().least_bias())],
)
def test_the_stated_bias_is_seldom_missed(make, bias, law):
    assert is_within([not each for each in refutations(make, laws(1 + bias, 0.5)[law])], RATE)


@pytest.mark.parametrize("law", range(3))
def test_settling_the_stakes_late_never_delays_the_verdict(law):
    for ratios in laws(1.2, 0.5)[law](np.random.default_rng(0), (20, TRIALS)).tolist():
        test = above()
        seen = [test.observe(ratio) or test.refuted for ratio in ratios]
        assert seen == np.logical_or.accumulate(test.path(ratios) >= 1).tolist()


def test_the_downward_side_does_need_its_bound_on_the_spread():
    assert not is_within(refutations(below, laws(1, 4)[2]), RATE)


@pytest.mark.parametrize("pairs", [30, 300, 1800])
def test_the_sign_test_exactly(pairs):
    alarms = [k for k in range(pairs + 1) if comparison.is_worse(k, pairs - k, RATE)]
    assert RATE / 3 < binom.pmf(alarms, pairs, 0.5).sum() <= RATE
    share = comparison.least_worse_share(pairs, RATE, RATE)
    assert (
        1 - binom.pmf(alarms, pairs, share).sum()
        <= RATE
        < 1 - binom.pmf(alarms, pairs, share - 0.01).sum()
    )


class Influenced:
    """A new order always changes its answer, and a new seed does at about this rate."""

    takes = names = frozenset({"seed"})
    trials, traces_memory = 100, False

    def __init__(self, rate):
        self.rate = rate

    def call(self, given, *_):
        order = hash(tuple(given.edges.ravel().tolist()))
        return Answer(order + given.seed * (order % 1000 < 1000 * self.rate))


@pytest.mark.parametrize(("rate", "wrong"), [(seeds.SEED_INFLUENCE, "fail"), (0, "pass")])
def test_the_seed_test(rate, wrong):
    referee, graph = (
        LocalReferee(Influenced(rate), Contract(Promise.UNBIASED)),
        Input(6, clique(6).edges),
    )
    verdicts = [
        seeds.seeds_differ(graph, referee, Allowance("", seed, RATE)).verdict
        for seed in range(RUNS)
    ]
    assert is_within([verdict == wrong for verdict in verdicts], RATE if rate else 0)
    assert "vacuous" not in verdicts


@pytest.mark.parametrize(("shift", "wrong"), [(0, "fail"), (0.2, "pass")])
def test_the_fit_to_a_law(shift, wrong):
    law = dict.fromkeys(range(3), Fraction(1, 3))
    ends = [0, 1 / 3 + shift, 2 / 3 + shift / 2, 1]

    def draw(rng):
        x = rng.random()
        return next(k for k, (_, end) in enumerate(pairwise(ends)) if x < end)

    draws = map(draw, repeat(np.random.default_rng(0)))
    tests = [FitTest(law, 0.2, Allowance("", 0, RATE, RATE)) for _ in range(RUNS)]
    verdicts = [test.result("").verdict for test in tests if any(map(test.observe, draws))]
    assert is_within([verdict == wrong for verdict in verdicts], RATE)
