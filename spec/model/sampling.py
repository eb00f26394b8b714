"""The three ways in which the paper samples: by segment, by vertex and by colour."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

import numpy as np

from trispec.spec.coins import Coins, colouring, vertex_samples
from trispec.spec.repairs import Repair
from trispec.spec.stream import Edge, EdgeArray, Flags, Integers
from trispec.spec.triangles import apexes, graph_of, triangle_count


def segments(stream: Sequence[Edge], t: int, coins: Coins) -> list[Sequence[Edge]]:
    """⟨S_1 | … | S_t⟩, with multinomial lengths."""
    ends = accumulate(coins.segment_lengths(len(stream), t), initial=0)
    return [stream[start:end] for start, end in pairwise(ends)]


class VertexSample:
    """The edges incident to the sampled vertices, and the triangles that they reveal."""

    def __init__(self, edges: Iterable[Edge], sampled: set[int], repairs: frozenset[Repair]):
        self.edges = {(u, v) for u, v in edges if u in sampled or v in sampled}
        self._graph = graph_of(self.edges)
        self._may_be_apex = sampled if Repair.THIRD_VERTEX in repairs else set(self._graph)

    def apexes(self, edge: Edge) -> set[int]:
        """The third vertices of the triangles that t_e^O counts."""
        return apexes(self._graph, edge) & self._may_be_apex


def second_sample(
    stream: Sequence[Edge], rate: Fraction, repairs: frozenset[Repair], coins: Coins
) -> VertexSample | None:
    """The sample that counts the heavy edges' triangles, where the oracle's own does not."""
    if Repair.SECOND_SAMPLE not in repairs:
        return None
    [vertices] = vertex_samples(coins.fork("second sample"), graph_of(stream), [rate])
    return VertexSample(stream, vertices, repairs)


def heavy_weight(edge: Edge, third: Iterable[int], is_heavy: Callable[[Edge], bool]) -> Fraction:
    """t_{e,0} + t_{e,1}/2 + t_{e,2}/3: a triangle with k heavy edges weighs 1/k on each."""
    u, v = edge
    return sum((Fraction(1, 1 + is_heavy((u, w)) + is_heavy((v, w))) for w in third), Fraction(0))


class ModelOracle:
    """Lemma 4.2: an edge is light if t_e^O < pγ, and heavy otherwise."""

    def __init__(
        self,
        sample: VertexSample,
        rate: Fraction,
        threshold: Fraction,
        second: VertexSample | None = None,
    ):
        self._sample = sample
        self._counted = second or sample
        self.edges = sample.edges | self._counted.edges
        self.rate = rate
        self.threshold = threshold

    def is_heavy(self, edge: Edge) -> bool:
        return len(self._sample.apexes(edge)) >= self.rate * self.threshold

    def sampled_triangles(self, edges: EdgeArray) -> Integers:
        return np.array([len(self._sample.apexes(edge)) for edge in edges.tolist()], np.int64)

    def are_heavy(self, edges: EdgeArray) -> Flags:
        return np.array([self.is_heavy(edge) for edge in edges.tolist()], np.bool_)

    def heavy_estimate(self, heavy_edges: EdgeArray) -> Fraction:
        weights = (
            heavy_weight(edge, self._counted.apexes(edge), self.is_heavy)
            for edge in heavy_edges.tolist()
        )
        return sum(weights, Fraction(0)) / self.rate


def monochrome_edges(stream: Sequence[Edge], colours: int, coins: Coins) -> set[Edge]:
    """S."""
    colour = colouring(coins, graph_of(stream), colours)
    return {(u, v) for u, v in stream if colour[u] == colour[v]}


def colourful_estimate(monochrome: Iterable[Edge], colours: int) -> Fraction:
    """T̃_0·C²."""
    return Fraction(triangle_count(graph_of(monochrome)) * colours**2)
