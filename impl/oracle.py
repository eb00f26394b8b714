"""The heavy/light oracle: the edges at sampled vertices, asked about any other edge."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from math import ceil

import numpy as np

from trispec.impl import kernels
from trispec.impl.adjacency import Wedges
from trispec.impl.reading import collect
from trispec.spec.coins import Coins
from trispec.spec.repairs import Repair
from trispec.spec.stream import EdgeArray, Flags, Integers


class HeavyOracle:
    """`counted_ends` are those of a second sample, which counts the heavy edges' triangles."""

    def __init__(
        self,
        edges: EdgeArray,
        sampled_ends: Flags,
        counted_ends: Flags | None,
        rate: Fraction,
        threshold: Fraction,
        repairs: frozenset[Repair],
    ):
        self.edges = edges
        self.rate = rate
        self.threshold = threshold
        self._sampled_ends, self._counted_ends = sampled_ends, counted_ends
        self._third_vertex = Repair.THIRD_VERTEX in repairs

    # The indexes wait for a question, as an oracle that holds every edge is never asked one.
    def _index(self, ends: Flags) -> Wedges:
        one_level = np.zeros(len(self.edges), np.int64)
        return Wedges(self.edges, ends.astype(np.int64), one_level, self._third_vertex)

    @cached_property
    def _wedges(self) -> Wedges:
        return self._index(self._sampled_ends)

    @cached_property
    def _counted(self) -> Wedges:
        return self._wedges if self._counted_ends is None else self._index(self._counted_ends)

    def are_heavy(self, edges: EdgeArray) -> Flags:
        return self._wedges.closed_at_least(edges, ceil(self.rate * self.threshold))

    def sampled_triangles(self, edges: EdgeArray) -> Integers:
        unmarked = self._wedges.arc_marks(np.zeros(len(self.edges), np.bool_))
        return self._wedges.closed_by_marks(edges, unmarked)[:, 0]

    def heavy_estimate(self, heavy_edges: EdgeArray) -> Fraction:
        if not len(heavy_edges):
            return Fraction(0)
        totals = self._counted.closed_by_marks(heavy_edges, self._heavy_arcs).sum(axis=0)
        weights = (Fraction(int(total), 1 + others) for others, total in enumerate(totals))
        return sum(weights, Fraction(0)) / self.rate

    @cached_property
    def _heavy_arcs(self) -> Flags:
        return self._counted.arc_marks(self.are_heavy(self.edges))


def have_end_in_level(depths: Integers, level: int) -> Flags:
    return kernels.either_end(depths > level)


def ends_in_second_sample(
    edges: EdgeArray, rate: Fraction, repairs: frozenset[Repair], coins: Coins
) -> Flags | None:
    if Repair.SECOND_SAMPLE not in repairs:
        return None
    return coins.fork("second sample").depths(edges, [rate]) > 0


def with_second_sample(kept: Flags, counted_ends: Flags | None) -> Flags:
    return kept if counted_ends is None else kept | kernels.either_end(counted_ends)


def build_oracle(
    chunks: Iterable[EdgeArray],
    rate: Fraction,
    threshold: Fraction,
    repairs: frozenset[Repair],
    coins: Coins,
) -> HeavyOracle:
    """Pass 3i − 1."""

    def kept(chunk: EdgeArray) -> EdgeArray:
        in_first = have_end_in_level(coins.depths(chunk, [rate]), 0)
        counted = ends_in_second_sample(chunk, rate, repairs, coins)
        return chunk.compress(with_second_sample(in_first, counted), axis=0)

    edges = collect(map(kept, chunks))
    counted = ends_in_second_sample(edges, rate, repairs, coins)
    return HeavyOracle(edges, coins.depths(edges, [rate]) > 0, counted, rate, threshold, repairs)
