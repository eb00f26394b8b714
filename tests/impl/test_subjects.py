"""The built-in subjects under other profiles, and the bounds in their contracts."""

from math import comb

import numpy as np
import pytest

from support import PRACTICAL_SETTINGS
from trispec import counters
from trispec.impl.mutants import CONTRACTS
from trispec.oracles.workloads import clique
from trispec.spec.guarantee import outcome_of
from trispec.spec.task import DEFAULT_ROUNDS, Algorithm, Task
from trispec.subjects.config import contract_from


def test_a_profile_is_chosen_by_its_name():
    graph, given = clique(200), {"eps": 0.25, "delta": 0.1, "seed": 0}
    stream = graph.shuffled(np.random.default_rng(0))
    assert counters.paper.one_pass(stream, **given).peak_edges == graph.m
    assert counters.one_pass(stream, **given).peak_edges < graph.m / 2
    assert not hasattr(counters, "unknown")


@pytest.mark.parametrize("n", [3, 10, 30, 100, 1000, 10**4, 10**6, 10**9])
def test_each_beta_covers_the_algorithms_own_bound(n):
    """Both bounds grow with m, so the clique is the worst case."""

    def promises(algorithm):
        task = Task(algorithm, PRACTICAL_SETTINGS, rounds=DEFAULT_ROUNDS)
        declared = contract_from(CONTRACTS[algorithm.name.lower()]).accuracy(n)
        return outcome_of(task, n, comb(n, 2), 0).promise, declared

    own, declared = promises(Algorithm.ONE_PASS)
    assert min(own.may_fail_below, comb(n, 3) + 1) <= declared.may_fail_below
    own, declared = promises(Algorithm.P_PASS)
    assert own.range_for(0)[1] <= declared.range_for(0)[1]
