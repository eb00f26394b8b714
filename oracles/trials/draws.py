"""A test's trials. Each one's input depends on the seed, the check and its own index alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from trispec.oracles.calls import SEED_LIMIT, Input, Variation
from trispec.oracles.verdicts.alpha import Allowance

ENDLESS = 1 << 62
# Making a generator costs more than a trial on a tiny graph, so a block of trials shares one.
_BLOCK_EDGES, _MOST_IN_A_BLOCK = 2048, 128


@dataclass(frozen=True)
class Draws:
    graphs: Sequence[Input]  # they take turns, a block of trials at a time
    allowance: Allowance
    # Fresh labels, and a generator for each trial. A stored baseline rests on these streams.
    is_pinned: bool = False

    @property
    def block_size(self) -> int:
        if self.is_pinned:
            return 1
        longest = max(1, *(graph.m for graph in self.graphs))
        return min(_MOST_IN_A_BLOCK, max(1, _BLOCK_EDGES // longest))

    def _block(self, number: int, size: int, relabel: bool) -> list[Input]:
        graph, rng = self.graphs[number % len(self.graphs)], self.allowance.generator(number)
        indices = range(number * size, (number + 1) * size)
        if size == 1 or graph.variation is not Variation.SHUFFLED:
            return [graph.drawn(rng, relabel, index) for index in indices]
        # As Input.drawn, for the whole block at once.
        orders = rng.permuted(np.tile(np.arange(graph.m), (size, 1)), axis=1)
        streams = graph.edges.take(orders, axis=0)
        if relabel:
            used = np.unique(graph.edges)
            labels = rng.permuted(np.tile(used, (size, 1)), axis=1)
            ends = labels[np.arange(size)[:, None, None], np.searchsorted(used, streams)]
            u, v = ends[..., 0], ends[..., 1]
            streams = np.stack((np.minimum(u, v), np.maximum(u, v)), axis=2)
        seeds = rng.integers(SEED_LIMIT, size=size).tolist()
        n, options, chunk_size = graph.n, graph.options, graph.chunk_size
        fixed, triangles, task = Variation.FIXED, graph.known_triangles, graph.task
        return [
            Input(n, edges, options, seed, chunk_size, fixed, triangles, index, task)
            for edges, seed, index in zip(streams, seeds, indices, strict=True)
        ]

    def between(self, start: int, stop: int, relabel: bool) -> Iterator[Input]:
        size = self.block_size
        for first in range(start - start % size, stop, size):
            block = self._block(first // size, size, relabel or self.is_pinned)
            yield from block[max(0, start - first) : stop - first]
