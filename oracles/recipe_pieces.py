"""The connected graphs that a recipe is made of."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, combinations, combinations_with_replacement
from math import comb
from typing import NamedTuple

import numpy as np

from trispec.oracles import workloads
from trispec.oracles.workloads import Workload

Join = tuple[int, int]  # the places of two parts, the lower first


class Counts(NamedTuple):
    n: int
    m: int
    triangles: int
    pairs: int  # ordered pairs of triangles that share an edge


class Part(NamedTuple):
    size: int
    is_clique: bool  # or else an independent set

    @property
    def name(self) -> str:
        return f"{'K' if self.is_clique else 'I'}{self.size}"


@dataclass(frozen=True)
class Parts:
    """Cliques and independent sets. Two that are joined have every edge between them."""

    parts: tuple[Part, ...]
    joins: frozenset[Join]

    def are_adjacent(self, i: int, j: int) -> bool:
        return self.parts[i].is_clique if i == j else (min(i, j), max(i, j)) in self.joins

    @property
    def is_complete(self) -> bool:
        return len(self.joins) == comb(len(self.parts), 2)

    @property
    def name(self) -> str:
        listed = ",".join(part.name for part in self.parts)
        if self.is_complete:
            return f"join({listed})" if self.joins else listed
        return f"parts({listed};{','.join(f'{i + 1}-{j + 1}' for i, j in sorted(self.joins))})"

    def edges_between(self, i: int, j: int) -> int:
        a, b = self.parts[i].size, self.parts[j].size
        return (comb(a, 2) if i == j else a * b) if self.are_adjacent(i, j) else 0

    @property
    def m(self) -> int:
        """Quicker than all the counts."""
        places = combinations_with_replacement(range(len(self.parts)), 2)
        return sum(self.edges_between(i, j) for i, j in places)

    @cached_property
    def edge_kinds(self) -> dict[Join, tuple[int, int]]:
        """For the parts of an edge's ends: how many such edges there are, and their t_e."""
        kinds = {}
        for i, j in combinations_with_replacement(range(len(self.parts)), 2):
            if edges := self.edges_between(i, j):
                apexes = (self.parts[k].size - (i, j).count(k) for k in self.common(i, j))
                kinds[i, j] = edges, sum(apexes)
        return kinds

    def common(self, i: int, j: int) -> list[int]:
        """The parts that hold the third vertices of an edge between parts i and j."""
        places = range(len(self.parts))
        return [k for k in places if self.are_adjacent(i, k) and self.are_adjacent(j, k)]

    @cached_property
    def counts(self) -> Counts:
        kinds = self.edge_kinds.values()
        return Counts(
            sum(part.size for part in self.parts),
            self.m,
            sum(edges * t for edges, t in kinds) // 3,
            sum(edges * t * (t - 1) for edges, t in kinds),
        )

    def workload(self) -> Workload:
        starts = list(accumulate((part.size for part in self.parts), initial=0))
        edges = [workloads.empty(0).edges]
        for i, j in self.edge_kinds:
            a, b = self.parts[i].size, self.parts[j].size
            if i == j:
                edges.append(workloads.clique(a).edges + starts[i])
            else:
                edges.append(workloads.bipartite(a, b).edges + np.array([starts[i], starts[j] - a]))
        return Workload(self.name, starts[-1], np.concatenate(edges), self.counts.triangles)

    def without(self, place: int) -> "Parts":
        parts = self.parts[:place] + self.parts[place + 1 :]
        kept = ((i - (i > place), j - (j > place)) for i, j in self.joins if place not in (i, j))
        return Parts(parts, frozenset(kept))

    def with_part(self, place: int, part: Part) -> "Parts":
        return Parts((*self.parts[:place], part, *self.parts[place + 1 :]), self.joins)


def tidied(parts: Sequence[Part], joins: Iterable[Join]) -> Parts:
    """The same graph, with any two parts merged that are alike to the rest and to each other."""
    graph = Parts(
        tuple(Part(size, clique or size == 1) for size, clique in parts), frozenset(joins)
    )
    for i, j in combinations(range(len(parts)), 2):
        pair, are_joined = (graph.parts[i], graph.parts[j]), graph.are_adjacent(i, j)
        others = (k for k in range(len(parts)) if k not in (i, j))
        if all(part.size == 1 or part.is_clique == are_joined for part in pair) and all(
            graph.are_adjacent(i, k) == graph.are_adjacent(j, k) for k in others
        ):
            merged = graph.with_part(i, Part(pair[0].size + pair[1].size, are_joined)).without(j)
            return tidied(merged.parts, merged.joins)
    return graph


def _counts_of(graph: Workload) -> Counts:
    on_each = graph.triangles_on_each.astype(float)
    return Counts(graph.n, graph.m, graph.triangles, int(on_each @ (on_each - 1)))


@dataclass(frozen=True)
class RandomGraph:
    """Its seed is fixed, so that a name always means one graph."""

    is_power_law: bool
    n: int
    density: float  # the chance of an edge, or for a power law the edges that each vertex brings

    @property
    def name(self) -> str:
        return f"{'power-law' if self.is_power_law else 'random'}({self.n},{self.density:g})"

    @property
    def counts(self) -> Counts:
        return _counts_of(self.workload())

    def workload(self) -> Workload:
        if self.is_power_law:
            return workloads.power_law(self.n, int(self.density), 0)
        return workloads.random_graph(self.n, self.density, 0)


@dataclass(frozen=True)
class OwnGraph:
    graph: Workload

    @property
    def name(self) -> str:
        return self.graph.name

    @property
    def counts(self) -> Counts:
        return _counts_of(self.graph)

    def workload(self) -> Workload:
        return self.graph


Piece = Parts | RandomGraph | OwnGraph
