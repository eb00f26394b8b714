"""Section 2.1: T, t_e, t_e^F and Δ_e."""

from __future__ import annotations

from collections.abc import Iterable

import networkx as nx

from trispec.spec.stream import Edge


def graph_of(edges: Iterable[Edge]) -> nx.Graph[int]:
    return nx.Graph(list(edges))


def apexes(graph: nx.Graph[int], edge: Edge) -> set[int]:
    """The third vertices of the triangles that `edge` forms with the graph's edges."""
    u, v = edge
    return set(graph[u]) & set(graph[v]) if u in graph and v in graph else set()


def triangles_on(graph: nx.Graph[int], edge: Edge) -> int:
    """t_e^F for the graph's edge set F, which need not hold e. On the whole graph this is t_e."""
    return len(apexes(graph, edge))


def triangle_count(graph: nx.Graph[int]) -> int:
    """T."""
    return sum(triangles_on(graph, edge) for edge in graph.edges) // 3


def most_triangles_on_an_edge(graph: nx.Graph[int]) -> int:
    """Δ_e, which is 0 where there is no edge."""
    return max((triangles_on(graph, edge) for edge in graph.edges), default=0)


def pairs_sharing_an_edge(graph: nx.Graph[int]) -> int:
    """Ordered pairs of triangles with a common edge: the source of every covariance here."""
    counts = (triangles_on(graph, edge) for edge in graph.edges)
    return sum(count * (count - 1) for count in counts)
