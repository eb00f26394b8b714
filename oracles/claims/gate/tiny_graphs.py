"""The streams on which exact laws are worked out. Each list starts with those that show most."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import combinations, count
from math import comb

import numpy as np

from trispec.oracles.calls import Input, Variation
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.workloads import Workload, book, clique, from_networkx, union
from trispec.spec.contracts import Contract
from trispec.spec.stream import EdgeArray

# networkx's atlas has every graph of up to 7 vertices, and so every connected one up to here.
ALL_UP_TO = 6
_RANDOM_ORDERS = 4


@cache
def _connected() -> list[Workload]:
    import networkx as nx

    atlas = (graph for graph in nx.graph_atlas_g() if 0 < len(graph.edges) <= ALL_UP_TO + 1)
    return [from_networkx("", graph) for graph in atlas if nx.is_connected(graph)]


def _unions(m: int, parts: list[Workload]) -> Iterator[list[Workload]]:
    if m == 0:
        yield []
    for place, part in enumerate(parts):
        if part.m <= m:
            yield from ([part, *rest] for rest in _unions(m - part.m, parts[place:]))


def _name_of(edges: EdgeArray) -> str:
    return " ".join(f"{u}-{v}" for u, v in edges.tolist())


@cache
def graphs_with(m: int) -> list[Workload]:
    """Up to isomorphism, with no isolated vertex. Past ALL_UP_TO, only those with triangles."""
    graphs = (union(*parts) for parts in _unions(m, _connected()))
    named = (x.named(_name_of(x.edges)) for x in graphs if x.triangles or m <= ALL_UP_TO)
    return sorted(named, key=lambda graph: (-graph.triangles, graph.n))


def as_input(graph: Workload) -> Input:
    return Input(graph.n, graph.edges, known_triangles=graph.triangles)


def plain_streams(*sizes: int) -> list[Input]:
    graphs = (graph for m in sizes for graph in graphs_with(m))
    return [as_input(graph) for graph in sorted(graphs, key=lambda graph: not graph.triangles)]


def _with_triangles() -> list[Workload]:
    return [graph for m in (3, 4, 5) for graph in graphs_with(m) if graph.triangles]


def with_duplicates() -> list[Input]:
    """One edge comes again, either way round, or one vertex has a loop."""
    streams = [
        replace(as_input(graph), edges=np.vstack((graph.edges, extra)))
        for graph in _with_triangles()
        for u, v in graph.edges[[0, -1]].tolist()
        for extra in ([u, v], [v, u], [u, u])
    ]
    return sorted(streams, key=lambda stream: stream.m)


def with_deletions() -> list[Input]:
    """One or two edges are deleted, and the first of them may come back."""
    streams = {}
    for graph in _with_triangles():
        degrees = np.bincount(graph.edges.ravel())
        for rows in (*combinations(range(graph.m), 1), *combinations(range(graph.m), 2)):
            deleted = graph.edges[list(rows)]
            alike = graph.name, *sorted(map(tuple, np.sort(degrees[deleted]).tolist()))
            for returning in (0, 1):
                edges = np.vstack((graph.edges, deleted, deleted[:returning]))
                signs = np.repeat([1, -1, 1], [graph.m, len(rows), returning])
                streams[alike, returning] = Input(graph.n, edges, signs=signs)
    fitting = (stream for stream in streams.values() if stream.m <= ALL_UP_TO + 1)
    return sorted(fitting, key=lambda stream: (stream.m, stream.n))


def single_orders(contract: Contract, rng: np.random.Generator) -> list[Input]:
    """Of graphs that have too many orders to take them all."""
    least = max(contract.min_budget + 2, contract.min_edges, ALL_UP_TO + 1)
    k = next(k for k in count(5) if comb(k, 2) >= least)
    graphs = [book(least // 2), clique(k), clique(k + 1)]
    streams = []
    for place in range(2 + _RANDOM_ORDERS):
        for graph in graphs:
            edges = graph.edges[:: (1, -1)[place]] if place < 2 else rng.permutation(graph.edges)
            streams.append(replace(as_input(graph), edges=edges, variation=Variation.FIXED))
    return streams


def at_every_budget(streams: Iterable[Input], referee: LocalReferee) -> Iterator[Input]:
    """The largest first, where a reservoir has the fewest paths."""
    contract = referee.contract
    for stream in streams:
        # With room for all, `whole-budget` asks for more than the mean.
        budgets = range(stream.m - contract.exact_when_whole, contract.min_budget - 1, -1)
        if "budget" not in referee.traits.takes:
            budgets = range(1 + max(stream.m, contract.min_budget))[-1:]
        for budget in budgets:
            yield replace(stream, options={"budget": budget, "tau": max(1, stream.triangles)})
