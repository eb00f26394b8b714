"""`trispec.count` beside its peers, and the paper's algorithms."""

import random
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

import igraph
import networkit
import networkx as nx
import numpy as np
from ratios import Ratio, median_seconds, shown

import trispec
from trispec import impl
from trispec.graphs.reading import read_graph
from trispec.impl.coins import HashCoins
from trispec.oracles.workloads import Workload, book, counted
from trispec.spec.run import Run
from trispec.spec.stream import EdgeArray
from trispec.spec.task import Algorithm, Settings, Task


def power_law_edges(m: int, mean_degree: int = 20) -> EdgeArray:
    """Degrees with exponent 2.3. Neither the labels nor the order follow degree."""
    random.seed(0)  # igraph draws from this
    rng, n = np.random.default_rng(0), 2 * m // mean_degree
    edges = np.array(igraph.Graph.Static_Power_Law(n, m, 2.3).get_edgelist())
    return rng.permutation(n).take(edges[rng.permutation(m)])


def real(path: Path) -> Workload:
    graph = read_graph(path)
    return counted(path.stem, graph.summary.n, graph.edges)


def _beside_peers(name: str, edges: EdgeArray, rounds: int) -> Ratio:
    networkit.setNumberOfThreads(1)
    in_igraph = igraph.Graph(edges=edges)
    in_networkx: nx.Graph[int] = nx.Graph(edges.tolist())
    in_networkit = networkit.GraphFromCoo(tuple(np.ascontiguousarray(edges.T, np.uint64)))
    in_networkit.indexEdges()
    found: list[Any] = []
    [networkx] = median_seconds(1, lambda: found.append(nx.triangles(in_networkx)))
    if sum(found[0].values()) / 3 != trispec.count(edges).estimate:
        raise AssertionError(f"networkx and trispec disagree on {name}")
    ours, by_igraph, *by_networkit = median_seconds(
        rounds,
        partial(trispec.count, edges),
        in_igraph.transitivity_undirected,
        lambda: networkit.sparsification.TriangleEdgeScore(in_networkit).run(),
        lambda: networkit.centrality.LocalClusteringCoefficient(in_networkit, True).run(),
    )
    peers = {"igraph": by_igraph, "NetworKit": min(by_networkit), "networkx": networkx}
    sides = ", ".join(f"{who} {shown(each)}" for who, each in {"trispec": ours, **peers}.items())
    return Ratio(f"{name}, over the fastest peer", ours / min(peers.values()), sides, most=0.6)


def exact(graphs: list[Path]) -> Iterator[Ratio]:
    for path in graphs[:2]:
        yield _beside_peers(path.stem, read_graph(path).edges, 21)
    yield _beside_peers("power law, 360,000 edges", power_law_edges(360_000, 24), 21)
    yield _beside_peers("power law, 5 million edges", power_law_edges(5_000_000), 3)


def trial(task: Task, graph: Workload, rng: np.random.Generator) -> Run:
    return impl.run(task, graph.shuffled(rng), HashCoins(int(rng.integers(1 << 62))))


def _loglog_pass(graph: Workload, eps: str) -> tuple[float, str]:
    task = Task(Algorithm.LOGLOG_PASS, Settings(Fraction(eps), Fraction(1, 10)))
    rng, runs = np.random.default_rng(0), []
    ours, theirs = median_seconds(
        41,
        lambda: runs.append(trial(task, graph, rng)),
        igraph.Graph(edges=graph.edges).transitivity_undirected,
    )
    exits = ", ".join(f"{k} at '{name}'" for name, k in Counter(x.exit for x in runs).items())
    return ours / theirs, f"{shown(ours)} and {shown(theirs)}; {exits}"


def one_trial(graphs: list[Path]) -> Iterator[Ratio]:
    """On this graph the first pass answers only from an ε of about 0.7."""
    for graph in map(real, graphs[:1]):
        yield Ratio("LogLogPass at eps 0.7, over igraph", *_loglog_pass(graph, "0.7"), most=2)
        yield Ratio("LogLogPass at eps 0.25, over igraph", *_loglog_pass(graph, "0.25"))


def books(_: list[Path]) -> Iterator[Ratio]:
    settings, rng = Settings(Fraction(1, 4), Fraction(1, 10)), np.random.default_rng(0)
    small, large = median_seconds(
        7,
        *(
            partial(trial, Task(Algorithm.VERIFIED, settings, Fraction(pages)), book(pages), rng)
            for pages in (100_000, 1_000_000)
        ),
    )
    sides = f"{shown(large)} and {shown(small)}"
    yield Ratio("verified on 10^6 pages, over 10^5", large / small, sides, most=15)
