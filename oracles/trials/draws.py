"""The inputs of a test's trials. Each depends on the seed, the check and its own index alone."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from trispec.oracles.trials.calls import SEED_LIMIT, Input, Variation
from trispec.oracles.verdicts.alpha import Allowance

# Making a generator costs more than a trial on a tiny graph, so a block of trials shares one.
_BLOCK_EDGES, _MOST_IN_A_BLOCK = 2048, 128


@dataclass(frozen=True)
class Draws:
    graph: Input
    allowance: Allowance
    relabel: bool

    def _block(self, rng: np.random.Generator, size: int) -> list[Input]:
        graph = self.graph
        if size == 1 or graph.variation is not Variation.SHUFFLED:
            return [graph.drawn(rng, self.relabel) for _ in range(size)]
        # As Input.drawn, for the whole block at once.
        orders = rng.permuted(np.tile(np.arange(graph.m), (size, 1)), axis=1)
        streams = graph.edges.take(orders, axis=0)
        if self.relabel:
            used = np.unique(graph.edges)
            labels = rng.permuted(np.tile(used, (size, 1)), axis=1)
            ends = labels[np.arange(size)[:, None, None], np.searchsorted(used, streams)]
            u, v = ends[..., 0], ends[..., 1]
            streams = np.stack((np.minimum(u, v), np.maximum(u, v)), axis=2)
        n, options, rest = graph.n, graph.options, (graph.chunk_size, Variation.FIXED)
        return [
            Input(n, edges, options, seed, *rest, graph.known_triangles)
            for edges, seed in zip(
                streams, rng.integers(SEED_LIMIT, size=size).tolist(), strict=True
            )
        ]

    def blocks(self, start: int, stop: int) -> Iterator[tuple[int, list[Input]]]:
        """The trials from start to stop, in runs that each come with their first index."""
        size = min(_MOST_IN_A_BLOCK, max(1, _BLOCK_EDGES // max(1, self.graph.m)))
        for first in range(start - start % size, stop, size):
            inputs = self._block(self.allowance.generator(first // size), size)
            yield max(start, first), inputs[max(0, start - first) : stop - first]

    def at(self, index: int) -> Input:
        return next(self.blocks(index, index + 1))[1][0]
