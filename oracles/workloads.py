"""Graphs with known answers. T is a closed form where there is one, and ground truth otherwise."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache, cached_property
from math import comb
from random import Random
from typing import TYPE_CHECKING, Any

import numpy as np

from trispec.oracles import truth
from trispec.oracles.stream import CountingStream
from trispec.spec.stream import Edge, EdgeArray, Flags, Integers, as_array

if TYPE_CHECKING:  # a worker needs no networkx, which is slow to load
    import networkx as nx


@dataclass(frozen=True, eq=False)
class Workload:
    """A simple graph on the vertices 0, …, n − 1."""

    name: str
    n: int
    edges: EdgeArray
    triangles: int

    # So that what a worker has counted on it stays counted.
    is_sent_once = True

    @property
    def m(self) -> int:
        return len(self.edges)

    @cached_property
    def triangles_on_each(self) -> Integers:
        return truth.triangles_on_each(self.edges)

    @cached_property
    def triangles_by_edge(self) -> dict[Edge, int]:
        """t_e, with each edge's smaller end first."""
        edges = ((u, v) for u, v in np.sort(self.edges, axis=1).tolist())
        return dict(zip(edges, self.triangles_on_each.tolist(), strict=True))

    @cached_property
    def _light_counts(self) -> dict[bytes, int]:
        return {}

    def light_triangles(self, heavy: Flags) -> int:
        """T_L. It is remembered, since most trials of an oracle find the same heavy edges."""
        key = np.packbits(heavy).tobytes()
        if key not in self._light_counts:
            self._light_counts[key] = truth.count_triangles(self.edges[~heavy])
        return self._light_counts[key]

    def edge_list(self) -> list[Edge]:
        return [(u, v) for u, v in self.edges.tolist()]

    def shuffled(self, rng: np.random.Generator) -> CountingStream:
        return CountingStream(self.edges.take(rng.permutation(self.m), axis=0), self.n)

    def padded(self, n: int) -> Workload:
        """Isolated vertices raise γ and τ* at no cost in edges: that is how a round gets p < 1."""
        return replace(self, name=f"{self.name},n={n}", n=n) if n > self.n else self

    def named(self, name: str) -> Workload:
        return replace(self, name=name)


def _between(left: range, right: range) -> EdgeArray:
    return np.column_stack((np.repeat(left, len(right)), np.tile(right, len(left)))).astype(
        np.int64
    )


def empty(n: int) -> Workload:
    return Workload(f"empty({n})", n, as_array([]), 0)


def clique(k: int) -> Workload:
    return Workload(f"clique({k})", k, np.column_stack(np.triu_indices(k, 1)), comb(k, 3))


def bipartite(a: int, b: int) -> Workload:
    return Workload(f"bipartite({a},{b})", a + b, _between(range(a), range(a, a + b)), 0)


def split(k: int, outside: int) -> Workload:
    """A k-clique joined to every one of the other vertices. Its edges share all their apexes."""
    edges = np.concatenate((clique(k).edges, bipartite(k, outside).edges))
    return Workload(f"split({k},{outside})", k + outside, edges, comb(k, 3) + comb(k, 2) * outside)


def book(pages: int) -> Workload:
    """Triangles on one shared edge, the spine, which comes first."""
    return split(2, pages).named(f"book({pages})")


def friendship(k: int) -> Workload:
    """Triangles that share one vertex, the hub, and no edge."""
    pairs = np.arange(1, 2 * k + 1).reshape(-1, 2)
    edges = np.concatenate((bipartite(1, 2 * k).edges, pairs))
    return Workload(f"friendship({k})", 2 * k + 1, edges, k)


def cone(k: int) -> Workload:
    """One vertex joined to all of K_{k,k}: two edges of every triangle have t_e = √T."""
    edges = np.concatenate((bipartite(k, k).edges, _between(range(2 * k, 2 * k + 1), range(2 * k))))
    return Workload(f"cone({k})", 2 * k + 1, edges, k * k)


def copies(count: int, part: Workload) -> Workload:
    edges = (part.edges + part.n * np.arange(count)[:, None, None]).reshape(-1, 2)
    return Workload(f"{count}x{part.name}", count * part.n, edges, count * part.triangles)


def union(*parts: Workload) -> Workload:
    offsets = np.cumsum([0, *(part.n for part in parts)])
    return Workload(
        "+".join(part.name for part in parts),
        int(offsets[-1]),
        np.concatenate([part.edges + offset for part, offset in zip(parts, offsets, strict=False)]),
        sum(part.triangles for part in parts),
    )


def counted(name: str, n: int, edges: EdgeArray) -> Workload:
    return Workload(name, n, edges, truth.count_triangles(edges))


def from_networkx(name: str, graph: nx.Graph[Any]) -> Workload:
    number = {vertex: index for index, vertex in enumerate(graph)}
    return counted(name, len(graph), as_array([(number[u], number[v]) for u, v in graph.edges()]))


@cache
def random_graph(n: int, density: float, seed: int) -> Workload:
    pairs, rng = clique(n).edges, Random(seed)
    kept = [rng.random() < density for _ in range(len(pairs))]
    return counted(f"random({n},{density})", n, pairs[kept])


@cache
def power_law(n: int, edges_per_vertex: int, seed: int) -> Workload:
    """Holme and Kim's preferential attachment, with a triangle closed at most steps.

    networkx's generator lists a hub's neighbours at each step, which takes seconds.
    """
    rng, ends = Random(seed), list(range(edges_per_vertex))
    neighbours: list[list[int]] = [[] for _ in range(n)]
    for new in range(edges_per_vertex, n):
        chosen = {last := ends[int(rng.random() * len(ends))]}
        while len(chosen) < edges_per_vertex:
            near = neighbours[last] if neighbours[last] and rng.random() < 0.8 else ends
            chosen.add(other := near[int(rng.random() * len(near))])
            last = other if near is ends else last
        for old in sorted(chosen):
            neighbours[old].append(new)
            neighbours[new].append(old)
            ends += old, new
    edges = np.array(ends[edges_per_vertex:], np.int64).reshape(-1, 2)
    return counted(f"power-law({n},{edges_per_vertex})", n, edges)


def shipped_with_networkx() -> list[Workload]:
    import networkx as nx

    return [
        from_networkx("karate-club", nx.karate_club_graph()),
        from_networkx("les-miserables", nx.les_miserables_graph()),
        from_networkx("florentine-families", nx.florentine_families_graph()),
        from_networkx("southern-women", nx.davis_southern_women_graph()),
    ]
