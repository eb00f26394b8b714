"""A mean is tested on both sides by default, whether or not the subject's coins can be seen."""

from math import comb, nan
from random import Random

import numpy as np
import pytest
from gate.designs import count_then_sample, improved_reservoir, with_hidden_coins
from gate.in_process import last, results, verdicts
from scipy.stats import binom

from trispec.oracles.trials import means
from trispec.oracles.trials.means import Premises, UnbiasedTest
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.workloads import random_graph

pytestmark = pytest.mark.usefixtures("no_waiting_on_the_clock")
UNBIASED = {"contract": "unbiased"}


def scaled(design, factor):
    """`factor` takes a generator. It applies only where the counter samples."""

    def subject(stream, *, budget, seed):
        estimate = with_hidden_coins(design)(stream, budget=budget, seed=seed)
        return estimate * (factor(Random(f"{seed}")) if budget < stream.m else 1)

    return subject


@pytest.mark.parametrize("design", [count_then_sample, improved_reservoir])
@pytest.mark.parametrize(("factor", "verdict"), [(1.01, "fail"), (0.99, "inconclusive")])
def test_one_percent_either_way_is_caught_by_default(design, factor, verdict):
    assert (
        results(scaled(design, lambda _: factor), "mean/pooled", **UNBIASED)[0].verdict == verdict
    )


def test_a_low_mean_names_the_setting_that_makes_it_fail():
    low = scaled(count_then_sample, lambda _: 0.8)
    undeclared = last(low, "mean/books", **UNBIASED)
    assert undeclared.verdict == "inconclusive"
    bound = float(undeclared.detail.partition("--max-rsd ")[2].partition(")")[0])
    assert last(low, "mean/books", max_rsd=bound, **UNBIASED).verdict == "fail"


def test_a_suspect_that_outlasts_its_trials_is_told_to_get_more(monkeypatch):
    monkeypatch.setattr(means, "_MOST_GROWTH", 1)

    def high(stream, *, budget, seed):
        return comb(stream.n, 3) * Random(f"{seed}").uniform(1.02, 1.06)

    found = results(high, "mean/cliques", trials=100, **UNBIASED)[0]
    assert (found.verdict, "Raise trials" in found.detail) == ("inconclusive", True)
    assert "--max-rsd" not in found.detail


def test_a_declared_spread_does_not_weaken_the_stated_power():
    plain, declared = (
        last(improved_reservoir, "mean/large/clique(30)", **UNBIASED, **more)
        for more in ({}, {"max_rsd": 5})
    )
    assert plain.figures["least_bias_down"] == declared.figures["least_bias_down"] < 0.03
    low, high = plain.figures["mean_interval"]
    assert f"T ({low:.3f} to {high:.3f})" in plain.detail


@pytest.mark.parametrize(
    "factor",
    [
        lambda rng: 100 * (rng.random() < 0.01),
        lambda rng: 50.5 if rng.random() < 0.01 else 0.5,
        lambda rng: 0 if rng.random() < 0.01 else 1 / 0.99,
    ],
)
def test_a_correct_counter_with_a_rare_answer_passes(factor):
    """With so few trials planned, many screens meet no rare answer."""
    subject = scaled(improved_reservoir, factor)
    for seed in range(4):
        found = verdicts(subject, "mean/cliques", seed=seed, trials=100, **UNBIASED)
        assert found <= {"pass", "vacuous"}


@pytest.mark.parametrize(
    ("factor", "verdict"), [(0, "inconclusive"), (0.97, "inconclusive"), (1.03, "fail")]
)
def test_a_constant_wrong_answer_is_not_vacuous(factor, verdict):
    def constant(stream):
        return factor * comb(stream.n, 3)

    assert last(constant, "mean/cliques", trials=100, **UNBIASED).verdict == verdict


def test_an_answer_that_is_cut_to_a_whole_number_is_called_that():
    def cut(stream, *, budget, seed):
        return int(count_then_sample(stream, budget=budget, seed=seed))

    assert "rounding alone" in last(cut, "mean/cliques", **UNBIASED).detail


@pytest.mark.parametrize(
    ("true_rate", "graph"),
    [
        (lambda p: (round(1000 * p) + 1) / 1001, "clique(200)"),
        (lambda p: round(p + 1e-5, 3), "clique(300)"),
    ],
)
def test_a_coin_in_thousandths_shows_at_a_low_rate(true_rate, graph):
    def by_wedges(stream, *, budget, seed):
        """On a clique every wedge is closed."""
        p, edges = budget / stream.m, np.concatenate(list(stream.chunks()))
        kept = edges[np.random.default_rng(seed).random(stream.m) < true_rate(p)]
        degrees = np.bincount(kept.ravel())
        return degrees @ (degrees - 1) / 6 / p**2

    assert last(by_wedges, f"mean/low-rate/{graph}", **UNBIASED).verdict == "fail"


def test_a_users_graph_is_tried_at_their_budgets_and_in_its_own_order():
    own = [random_graph(30, 0.5, 0).named("file:mine")]
    settings = {"own": own, "budgets": [50, 0.5], "any_order": True, "trials": 1000, **UNBIASED}
    found = results(count_then_sample, "mean/files", **settings)
    half = round(own[0].m / 2)
    assert [(result.id, result.verdict) for result in found] == [
        (f"mean/{family}/file:mine,budget={budget}", "pass")
        for family in ("files", "files-in-order")
        for budget in (50, half)
    ]

    def forgets_sorted_starts(stream, *, budget, seed):
        is_sorted = next(iter(stream.chunks()))[:20].tolist() == own[0].edges[:20].tolist()
        return count_then_sample(stream, budget=budget, seed=seed) * (1 + is_sorted)

    found = results(forgets_sorted_starts, "mean/files", **settings)
    assert [result.verdict for result in found] == ["pass", "pass", "fail"]


RUNS, RATE = 150, 0.05


def outcomes(law, premises, planned=200):
    rng, tests = np.random.default_rng(0), []
    for _ in range(RUNS):
        tests.append(test := UnbiasedTest(Allowance("", 0, RATE, RATE), planned, 1e-9, premises))
        while not any(test.observe((ratio, 0.0, nan)) for ratio in law(rng).tolist()):
            pass
    return tests


def is_within(events, claimed):
    return binom.sf(sum(events) - 1, len(events), claimed) > 1e-9


@pytest.mark.parametrize(
    ("law", "premises"),
    [
        (lambda rng: rng.exponential(1, 200), Premises()),
        (lambda rng: rng.exponential(1, 200), Premises(declared_spread=1)),
        (lambda rng: 100.0 * (rng.random(200) < 0.01), Premises()),
        (lambda rng: rng.normal(1, 3, 200), Premises(may_be_negative=True)),
    ],
)
def test_an_unbiased_mean_is_seldom_accused(law, premises):
    assert is_within([test.accuses for test in outcomes(law, premises)], RATE / 10)


@pytest.mark.parametrize("side", [1, -1])
def test_the_stated_bias_is_seldom_missed(side):
    premises = Premises(declared_spread=0.4)
    stated = (
        outcomes(lambda rng: rng.gamma(16, 1 / 16, 200), premises)[0].summary().least_bias(RATE)
    )
    tests = outcomes(lambda rng: rng.gamma(16, 1 / 16, 200) * (1 + side * stated), premises)
    assert is_within([not test.is_refuted for test in tests], RATE)
