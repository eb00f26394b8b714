"""Plain edge sampling, as the yardstick for the budget that a subject is given."""

from bisect import bisect_left
from math import sqrt
from weakref import finalize

import numpy as np

from trispec.oracles import truth
from trispec.oracles.calls import Input
from trispec.spec.contracts import Contract

# Up to here a dense product is far quicker than the sparse one.
_DENSE_VERTICES = 1000


# By the id of an edge array, for as long as that lives. Many inputs share one.
_counted: dict[int, int] = {}


def _pairs_sharing_an_edge(graph: Input) -> int:
    if (key := id(graph.edges)) not in _counted:
        _counted[key] = _count_pairs(graph)
        finalize(graph.edges, _counted.pop, key, None)
    return _counted[key]


def _count_pairs(graph: Input) -> int:
    if graph.n <= _DENSE_VERTICES:
        u, v = graph.edges.T
        adjacency = np.zeros((graph.n, graph.n))
        adjacency[u, v] = adjacency[v, u] = 1
        counts = (adjacency @ adjacency)[u, v]
    else:
        counts = truth.triangles_on_each(graph.edges).astype(float)
    return int(counts @ (counts - 1))


def reference_spread(graph: Input, p: float) -> float:
    """The relative standard deviation of T_p/p³, where each edge is kept with probability p."""
    p, triangles = min(1, p), graph.triangles
    return sqrt(triangles * (p**-3 - 1) + _pairs_sharing_an_edge(graph) * (1 / p - 1)) / triangles


def sufficient_budget(graph: Input, contract: Contract, eps: float) -> int:
    """The least at which Chebyshev's inequality gives plain edge sampling (ε, δ)."""
    least = graph.m // 2
    if graph.triangles:
        budgets, enough = range(1, graph.m + 1), eps * sqrt(contract.delta)
        least = 1 + bisect_left(
            budgets, True, key=lambda k: reference_spread(graph, k / graph.m) <= enough
        )
    return max(least, contract.min_budget)
