"""Ground truth, by sparse matrix products. It shares no code with what it judges."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from trispec.spec.stream import EdgeArray, Integers

# Products are taken in blocks of about this many entries, which bounds their memory.
_BLOCK_ENTRIES = 1 << 22


def _oriented(edges: EdgeArray) -> tuple[Integers, Integers, int]:
    """Tails, heads and the number of vertices, with each edge pointing at its larger degree."""
    _, numbers, degrees = np.unique(edges, return_inverse=True, return_counts=True)
    ranks = np.argsort(np.argsort(degrees, kind="stable"))
    u, v = ranks[numbers.reshape(-1, 2)].T
    return np.minimum(u, v), np.maximum(u, v), len(degrees)


def _blocks(entries: Integers) -> Iterator[slice]:
    totals = np.cumsum(entries)
    cuts = np.searchsorted(totals, np.arange(_BLOCK_ENTRIES, entries.sum(), _BLOCK_ENTRIES))
    return (slice(start, end) for start, end in pairwise([0, *cuts, len(entries)]) if start < end)


def count_triangles(edges: EdgeArray) -> int:
    """T: the directed paths of two arcs whose ends are joined by a third."""
    from scipy.sparse import csr_array  # slow to load, and most workers need none

    tails, heads, count = _oriented(edges)
    arcs = csr_array((np.ones(len(edges), np.int64), (tails, heads)), shape=(count, count))
    paths_from = arcs @ np.diff(arcs.indptr).astype(np.int64)
    return sum(int(((arcs[rows] @ arcs) * arcs[rows]).sum()) for rows in _blocks(paths_from))


def triangles_on_each(edges: EdgeArray) -> Integers:
    """t_e, in the order of the edges. Each triangle is found from the arc opposite its sink."""
    from scipy.sparse import csr_array

    tails, heads, count = _oriented(edges)
    m = len(edges)
    # Entries number the edges from 1, as a sparse matrix drops a 0.
    numbered = csr_array((np.arange(1, m + 1), (tails, heads)), shape=(count, count))
    out_degrees = np.diff(numbered.indptr).astype(np.int64)
    counts = np.zeros(m, np.int64)
    for block in _blocks(out_degrees[tails] + out_degrees[heads]):
        from_tail, from_head = numbered[tails[block]], numbered[heads[block]]
        second, third = from_tail * from_head.sign(), from_head * from_tail.sign()
        counts[block] += np.diff(second.tocsr().indptr)
        counts += np.bincount(np.concatenate((second.data, third.data)) - 1, minlength=m)
    return counts
