"""Exact counting."""

from fractions import Fraction

import numpy as np

from trispec.impl import kernels
from trispec.impl.adjacency import compressed_rows
from trispec.impl.reading import as_rows, read_pass
from trispec.spec.run import Exit, Run
from trispec.spec.stream import EdgeArray, Stream


def count_triangles(edges: EdgeArray) -> int:
    """Each edge points at its end of higher degree, so no row is longer than √(2m)."""
    numbers, _, count = kernels.number_vertices(edges.ravel())
    ranks = np.empty(count, np.int64)
    ranks[np.argsort(np.bincount(numbers, minlength=count))] = np.arange(count)
    u, v = ranks[numbers].reshape(-1, 2).T
    if (u == v).any():
        raise ValueError("the stream has a self-loop, and the graph must be simple")
    arcs = np.column_stack((np.minimum(u, v), np.maximum(u, v)))
    starts, neighbours, _ = compressed_rows(arcs, count)
    return int(kernels.count_oriented_triangles(starts, neighbours))


class ExactCounter:
    """Keeps every edge that it is fed."""

    def __init__(self) -> None:
        self._kept = bytearray()

    def feed(self, chunk: EdgeArray) -> None:
        self._kept += chunk.tobytes()

    def finish(self) -> Run:
        edges = as_rows(self._kept)
        return Run(Fraction(count_triangles(edges)), 1, len(edges), Exit.EXACT_LAST_PASS)


def exact(stream: Stream) -> Run:
    counter = ExactCounter()
    for chunk in read_pass(stream):
        counter.feed(chunk)
    return counter.finish()
