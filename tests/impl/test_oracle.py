"""The kernels on rows long enough to gallop through, which the same-coins cases are not."""

from fractions import Fraction

import numpy as np
import pytest

from trispec.impl.coins import HashCoins
from trispec.impl.exact import count_triangles
from trispec.impl.oracle import build_oracle
from trispec.oracles.workloads import book, clique, power_law, split
from trispec.spec.coins import vertex_samples
from trispec.spec.model.sampling import ModelOracle, VertexSample, second_sample
from trispec.spec.repairs import AS_PRINTED, REPAIRED

WORKLOADS = [power_law(400, 4, 0), book(500), split(5, 200), clique(25)]


@pytest.mark.parametrize("workload", WORKLOADS, ids=lambda workload: workload.name)
@pytest.mark.parametrize("repairs", [REPAIRED, AS_PRINTED], ids=["repaired", "printed"])
def test_the_oracle_is_the_models(workload, repairs):
    rate, gamma, coins, edges = Fraction(1, 2), Fraction(7), HashCoins(3), workload.edges
    seen = build_oracle(
        workload.shuffled(np.random.default_rng(0)).chunks(), rate, gamma, repairs, coins
    )
    [vertices] = vertex_samples(coins, range(workload.n), [rate])
    second = second_sample(workload.edge_list(), rate, repairs, coins)
    expected = ModelOracle(
        VertexSample(workload.edge_list(), vertices, repairs), rate, gamma, second
    )
    heavy = expected.are_heavy(edges)
    assert heavy.any()
    assert seen.sampled_triangles(edges).tolist() == expected.sampled_triangles(edges).tolist()
    assert seen.are_heavy(edges).tolist() == heavy.tolist()
    assert seen.heavy_estimate(edges[heavy]) == expected.heavy_estimate(edges[heavy])


@pytest.mark.parametrize("workload", WORKLOADS, ids=lambda workload: workload.name)
def test_exact_counts(workload):
    assert count_triangles(workload.edges) == workload.triangles


def test_the_heavy_estimate_is_right_above_2_to_the_31():
    spine, pages = book(70_000).edges[:1], 70_000
    oracle = build_oracle([book(pages).edges], Fraction(1), Fraction(pages), REPAIRED, HashCoins(0))
    assert oracle.heavy_estimate(np.repeat(spine, 31_000, axis=0)) == 31_000 * pages > 2**31
