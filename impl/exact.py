"""Exact counting."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from trispec.impl import kernels
from trispec.impl.adjacency import NOT_SIMPLE, numbered
from trispec.impl.reading import as_rows, read_pass
from trispec.spec.run import Exit, Run
from trispec.spec.stream import EdgeArray, Stream


class Census(NamedTuple):
    """Of the simple graph that is left when self-loops are dropped and repeated edges merged."""

    triangles: int
    vertices: int
    edges: int
    self_loops: int


def census(pairs: EdgeArray) -> Census:
    """Each edge points at its end of higher degree, so no row is longer than √(2·len(pairs))."""
    numbers, _, count = numbered(pairs.ravel())
    degrees = kernels.degrees_of(numbers, count)
    vertices, ranks = np.arange(count, dtype=np.uint32), np.empty(count, np.uint32)
    ranks[kernels.grouped(degrees, vertices, int(degrees.max()) + 1)[1]] = vertices
    starts, neighbours = kernels.grouped(*kernels.oriented(numbers.reshape(-1, 2), ranks), count)
    self_loops = kernels.simplify_rows(starts, neighbours)
    triangles = kernels.count_oriented_triangles(starts, neighbours)
    return Census(triangles, int(np.count_nonzero(degrees)), int(starts[-1]), self_loops)


def count_triangles(edges: EdgeArray) -> int:
    found = census(edges)
    if found.edges < len(edges):
        raise ValueError(NOT_SIMPLE)
    return found.triangles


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
