"""Streams that insert and delete edges, and leave a given graph."""

import numpy as np

from trispec.spec.stream import EdgeArray, Integers

# A tiny graph gets this many passing edges, so that most of its triangles come and go.
_FEW_PASSING = 6


def with_deletions(
    edges: EdgeArray, n: int, rng: np.random.Generator
) -> tuple[EdgeArray, Integers]:
    """The updates and their signs, in a random order in which only present edges are deleted.

    Some of the graph's own edges are deleted and come back, and some others only pass through.
    How many there are of each depends on the graph alone.
    """
    is_absent = np.triu(np.ones((n, n), bool), 1)
    is_absent[edges.min(axis=1), edges.max(axis=1)] = False
    passing = rng.permutation(np.argwhere(is_absent))[: max(_FEW_PASSING, len(edges) // 4)]
    returning, staying = np.split(rng.permutation(edges), [-(-len(edges) // 4)])
    rows, signs, times = [], [], []
    for group, its_signs in ((staying, [1]), (passing, [1, -1]), (returning, [1, -1, 1])):
        rows.append(np.repeat(group, len(its_signs), axis=0))
        signs.append(np.tile(its_signs, len(group)))
        times.append(np.sort(rng.random((len(group), len(its_signs))), axis=1).ravel())
    order = np.argsort(np.concatenate(times), kind="stable")
    return np.concatenate(rows)[order], np.concatenate(signs)[order]
