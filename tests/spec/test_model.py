"""The model on graphs small enough to work by hand, as printed and repaired."""

from dataclasses import replace
from fractions import Fraction as F

import pytest

from support import PAPER_SETTINGS
from trispec.oracles.trials.enumeration import EnumeratedCoins, enumerate_law
from trispec.oracles.workloads import book, clique, empty
from trispec.spec import model
from trispec.spec.model.sampling import heavy_weight
from trispec.spec.repairs import AS_PRINTED, IMPROVEMENTS, REPAIRED, Repair
from trispec.spec.run import Exit
from trispec.spec.stream import random_order_law
from trispec.spec.task import Algorithm, Task
from trispec.spec.triangles import apexes, graph_of


def runs(algorithm, workload, repairs, tau=1):
    task = Task(algorithm, replace(PAPER_SETTINGS, repairs=frozenset(repairs)), tau=F(tau))
    orders = random_order_law(workload.edge_list())
    return enumerate_law(
        lambda path: model.run(task, workload.n, path.choose(orders), EnumeratedCoins(path), [])
    )[0]


def answers(*arguments, **keywords):
    return {run.estimate for run in runs(*arguments, **keywords)}


def test_as_printed_one_triangle_is_lost():
    assert answers(Algorithm.VERIFIED, clique(3), AS_PRINTED) == {None}
    assert answers(Algorithm.LOG_PASS, clique(3), AS_PRINTED) == {0}


@pytest.mark.parametrize(
    "repairs", [REPAIRED, {Repair.EXACT_WHEN_WHOLE}, {Repair.KEEP_EARLY_EDGES}]
)
def test_either_repair_finds_it(repairs):
    assert answers(Algorithm.VERIFIED, clique(3), repairs) == {1}
    assert answers(Algorithm.LOG_PASS, clique(3), repairs) == {1}


@pytest.mark.parametrize("workload", [empty(0), empty(4), clique(2)], ids=lambda w: w.name)
def test_no_edges_and_one_edge(workload):
    assert answers(Algorithm.VERIFIED, workload, REPAIRED) == {None}
    assert answers(Algorithm.ONE_PASS, workload, REPAIRED) == {0}
    assert answers(Algorithm.ONE_PASS, workload, REPAIRED - IMPROVEMENTS) == {None}
    assert answers(Algorithm.LOG_PASS, workload, REPAIRED) == {0}
    assert answers(Algorithm.LOGLOG_PASS, workload, REPAIRED) == {0}


def test_the_last_passes():
    [mixed] = runs(Algorithm.P_PASS, book(2), REPAIRED - IMPROVEMENTS)
    [exact] = runs(Algorithm.LOGLOG_PASS, book(2), REPAIRED - IMPROVEMENTS)
    assert (mixed.exit, mixed.passes) == (Exit.MIXED_BOUND, 4)
    assert (exact.exit, exact.passes, exact.estimate) == (Exit.EXACT_LAST_PASS, 5, 2)


def test_a_triangle_with_k_heavy_edges_weighs_one_kth_on_each():
    k4 = graph_of(clique(4).edge_list())
    assert heavy_weight((0, 1), apexes(k4, (0, 1)), lambda _: True) == F(2, 3)
    assert heavy_weight((0, 1), apexes(k4, (0, 1)), lambda edge: edge == (0, 2)) == F(3, 2)
