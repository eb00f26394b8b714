"""The heavy/light oracle: the edges at sampled vertices, asked about any other edge."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from math import ceil

import numpy as np

from trispec.impl.adjacency import Wedges
from trispec.impl.reading import collect
from trispec.spec.coins import Coins
from trispec.spec.repairs import Repair
from trispec.spec.stream import EdgeArray, Flags, Integers


class HeavyOracle:
    def __init__(
        self,
        edges: EdgeArray,
        sampled_ends: Flags,
        rate: Fraction,
        threshold: Fraction,
        repairs: frozenset[Repair],
    ):
        self.edges = edges
        self.rate = rate
        self.threshold = threshold
        one_level = np.zeros(len(edges), np.int64)
        depths = sampled_ends.astype(np.int64)
        self._wedges = Wedges(edges, depths, one_level, Repair.THIRD_VERTEX in repairs)

    def are_heavy(self, edges: EdgeArray) -> Flags:
        return self._wedges.closed_at_least(edges, ceil(self.rate * self.threshold))

    def sampled_triangles(self, edges: EdgeArray) -> Integers:
        counts: Integers = self._wedges.closed_by_marks(edges, self._heavy_arcs).sum(axis=1)
        return counts

    def heavy_estimate(self, heavy_edges: EdgeArray) -> Fraction:
        if not len(heavy_edges):
            return Fraction(0)
        totals = self._wedges.closed_by_marks(heavy_edges, self._heavy_arcs).sum(axis=0)
        weights = (Fraction(int(total), 1 + others) for others, total in enumerate(totals))
        return sum(weights, Fraction(0)) / self.rate

    @cached_property
    def _heavy_arcs(self) -> Flags:
        return self._wedges.arc_marks(self.are_heavy(self.edges))


def have_end_in_level(depths: Integers, level: int) -> Flags:
    return np.maximum(depths[:, 0], depths[:, 1]) > level


def build_oracle(
    chunks: Iterable[EdgeArray],
    rate: Fraction,
    threshold: Fraction,
    repairs: frozenset[Repair],
    coins: Coins,
) -> HeavyOracle:
    """Pass 3i − 1."""
    edges = collect(
        chunk.compress(have_end_in_level(coins.depths(chunk, [rate]), 0), axis=0)
        for chunk in chunks
    )
    return HeavyOracle(edges, coins.depths(edges, [rate]) > 0, rate, threshold, repairs)
