"""Exact counting."""

from fractions import Fraction

import numpy as np

from trispec.impl import kernels
from trispec.impl.adjacency import NOT_SIMPLE, numbered
from trispec.impl.reading import as_rows, read_pass
from trispec.spec.run import Exit, Run
from trispec.spec.stream import EdgeArray, Stream


def count_triangles(edges: EdgeArray) -> int:
    """Each edge points at its end of higher degree, so no row is longer than √(2m)."""
    numbers, _, count = numbered(edges.ravel())
    degrees = np.bincount(numbers, minlength=count).astype(np.uint32)
    vertices, ranks = np.arange(count, dtype=np.uint32), np.empty(count, np.uint32)
    ranks[kernels.grouped(degrees, vertices, int(degrees.max()) + 1)[1]] = vertices
    tails, heads = kernels.oriented(numbers.reshape(-1, 2), ranks)
    triangles = kernels.count_oriented_triangles(*kernels.grouped(tails, heads, count))
    if triangles < 0:
        raise ValueError(NOT_SIMPLE)
    return triangles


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
