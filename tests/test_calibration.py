"""The simulated runs agree with real ones, and the calibration's search sees bad constants."""

from dataclasses import replace
from fractions import Fraction
from importlib import import_module
from operator import attrgetter

import numpy as np
import pytest
from scipy.stats import binom, chi2

from support import ROOT, results_of, without_repairs
from trispec import impl
from trispec.impl.coins import HashCoins
from trispec.oracles.claims.hunt.exploring import error_in_range
from trispec.oracles.claims.paper.regressions import DEEP_REGRESSIONS, REGRESSIONS
from trispec.oracles.ports.tasks import task_from, told
from trispec.oracles.recipes import recipe_named
from trispec.spec.constants import PRACTICAL
from trispec.spec.contracts import Contract, Promise
from trispec.spec.parameters import most_colours
from trispec.spec.repairs import Repair
from trispec.spec.task import Algorithm, Task, settings_named


@pytest.fixture
def benchmark(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return import_module


@pytest.mark.parametrize(
    ("algorithm", "graph", "promise"),
    [
        (Algorithm.VERIFIED, "join(K1,I80,I120)", Promise.VERIFIED),
        (Algorithm.ONE_PASS, "join(K20,I560)", Promise.APPROXIMATE),
        (Algorithm.P_PASS, "K80", Promise.MIXED),
    ],
)
def test_simulated_errors_are_about_as_large_as_real_ones(algorithm, graph, promise, benchmark):
    """The margin is that of 200 normal errors, at one chance in a million."""
    task, recipe = Task(algorithm, settings_named(0.5, 0.1), Fraction(9600)), recipe_named(graph)
    workload, rng, contract = recipe.workload(), np.random.default_rng(0), Contract(promise, 0.5)
    runs = (impl.run(task, workload.shuffled(rng), HashCoins(seed)) for seed in range(200))
    answers = (float(run.estimate) for run in runs if run.estimate)
    real = [error_in_range(x, contract, workload.triangles, workload.n) for x in answers]
    simulated = benchmark("simulated_runs").simulated_errors(task, recipe, 10_000, rng)
    low, high = chi2.interval(1 - 1e-6, len(real))
    assert low < np.sum(np.square(real)) / np.nanmean(simulated[simulated != 0] ** 2) < high


@pytest.mark.parametrize(
    ("algorithm", "multiplier"),
    [
        (Algorithm.VERIFIED, "level"),
        (Algorithm.VERIFIED, "colour"),
        (Algorithm.ONE_PASS, "threshold"),
        (Algorithm.P_PASS, "oracle"),
    ],
)
def test_the_search_fails_a_small_multiplier_where_the_shipped_one_holds(
    algorithm, multiplier, benchmark
):
    calibrate, small = benchmark("calibrate"), replace(PRACTICAL, **{multiplier: 0.1})
    [(case, failures, trials)] = calibrate.worst_cases(algorithm, small, [0.1], 4000, 0)
    assert failures > 0.125 * trials
    errors = calibrate.simulated(algorithm, PRACTICAL, case, trials, np.random.default_rng(0))
    assert np.mean(np.abs(errors) > 1) < 0.1


@pytest.mark.parametrize("algorithm", [Algorithm.VERIFIED, Algorithm.LOG_PASS])
def test_a_small_delta_needs_the_allowance_for_skew(algorithm, benchmark):
    """On the hardest graph for three colours. A rate of δ would pass a bound once in a million."""
    calibrate, trials = benchmark("calibrate"), 400_000

    def failures(constants):
        case = list(calibrate.skewed_cases(algorithm, constants, 0.001))[3]
        errors = calibrate.simulated(algorithm, constants, case, trials, np.random.default_rng(0))
        return np.sum(np.abs(errors) > 1)

    low, high = binom.interval(1 - 1e-6, trials, 0.001)
    assert failures(PRACTICAL) < low < high < failures(replace(PRACTICAL, allows_for_skew=False))


@pytest.mark.parametrize(
    ("delta", "factor"), [(0.1, 1), (0.01, 1), (0.001, 10**0.2), (1e-6, 10**0.2)]
)
def test_a_port_is_told_the_colours_with_their_allowance(delta, factor):
    task = Task(Algorithm.VERIFIED, settings_named(0.5, delta), Fraction(10**9))
    assert told(task)["colour"] == pytest.approx(PRACTICAL.colour * factor)
    again = task_from(told(task))
    assert most_colours(again.tau, again.settings) == pytest.approx(
        most_colours(task.tau, task.settings)
    )


@pytest.mark.parametrize("regression", REGRESSIONS, ids=attrgetter("graph"))
def test_a_regression_check_fails_once_its_cause_is_back(regression):
    is_a_search = regression.algorithm is not Algorithm.VERIFIED
    repair = Repair.CONFIRMED if is_a_search else Repair.SECOND_SAMPLE
    [accuracy, _] = results_of(regression.experiment(), without_repairs(repair))
    assert accuracy.verdict == "fail"


@pytest.mark.parametrize(
    "regression",
    [x for x in DEEP_REGRESSIONS if not x.goes_on_when_whole],
    ids=attrgetter("graph"),
)
def test_a_rare_failure_comes_back_with_its_cause(regression, benchmark):
    """Simulated, as the real check takes minutes. A rate of δ passes a bound once in a million."""
    recipe, mended = recipe_named(regression.graph), regression.task.settings
    trials = round(400 / regression.delta)
    if mended.constants == PRACTICAL:
        broken = replace(mended, constants=replace(mended.constants, allows_for_skew=False))
    else:
        broken = replace(mended, repairs=mended.repairs - {Repair.CONFIRMED})

    def failures(settings):
        task, rng = replace(regression.task, settings=settings), np.random.default_rng(0)
        errors = benchmark("simulated_runs").simulated_errors(task, recipe, trials, rng)
        return np.sum(np.abs(errors) > 1)

    low, high = binom.interval(1 - 1e-6, trials, regression.delta)
    assert failures(mended) < low < high < failures(broken)


@pytest.mark.parametrize("graph", ["join(K22,I493)", "join(K23,I327)+join(K1,I3631)"])
def test_a_regression_check_that_counts_exactly_is_vacuous(graph):
    [regression] = [x for x in DEEP_REGRESSIONS if x.graph == graph]
    [accuracy, _] = results_of(regression.experiment())
    assert accuracy.verdict == "vacuous"


def test_every_regression_seeks_a_rate_above_its_delta():
    assert all(x.delta < x.failed for x in (*REGRESSIONS, *DEEP_REGRESSIONS))
