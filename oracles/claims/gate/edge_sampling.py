"""Plain edge sampling, as the yardstick for the budget that a subject is given."""

from bisect import bisect_left
from math import comb, perm, sqrt
from weakref import finalize

import numpy as np

from trispec.oracles import truth
from trispec.oracles.calls import Input
from trispec.spec.contracts import Contract, Promise
from trispec.spec.parameters import two_sided_eps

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


def spread_at(triangles: int, pairs: int, p: float) -> float:
    p = min(1, p)
    return sqrt(triangles * (p**-3 - 1) + pairs * (1 / p - 1)) / triangles


def reference_spread(graph: Input, p: float) -> float:
    """The relative standard deviation of T_p/p³, where each edge is kept with probability p."""
    return spread_at(graph.triangles, _pairs_sharing_an_edge(graph), p)


def shared_edge_spread(graph: Input, p: float) -> float:
    """The part of that which comes from triangles that stand or fall with one edge."""
    return sqrt(_pairs_sharing_an_edge(graph) * (1 / min(1, p) - 1)) / graph.triangles


def _least_budget(triangles: int, pairs: int, m: int, contract: Contract) -> int:
    """The least at which Chebyshev's inequality gives plain edge sampling the contract."""
    eps = two_sided_eps(contract.eps) if contract.promise is Promise.MIXED else contract.eps
    budgets, enough = range(1, m + 1), eps * sqrt(contract.delta)
    least = 1 + bisect_left(
        budgets, True, key=lambda k: spread_at(triangles, pairs, k / m) <= enough
    )
    return max(least, contract.min_budget)


def sufficient_budget(graph: Input, contract: Contract) -> int:
    if not graph.triangles:
        return max(graph.m // 2, contract.min_budget)
    return _least_budget(graph.triangles, _pairs_sharing_an_edge(graph), graph.m, contract)


def sufficient_at_a_vertex(k: int, contract: Contract) -> int:
    """For the count at one vertex of K_k."""
    return _least_budget(comb(k - 1, 2), perm(k - 1, 3), comb(k, 2), contract)
