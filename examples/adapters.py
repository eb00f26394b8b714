"""Libraries' exact counters as subjects."""

from typing import Any


def with_networkx(stream: Any) -> int:
    import networkx as nx

    on_each_vertex: Any = nx.triangles(nx.Graph(list(stream.edges())))
    return int(sum(on_each_vertex.values())) // 3


def with_igraph(stream: Any) -> int:
    import igraph

    graph = igraph.Graph(n=stream.n, edges=list(stream.edges())).simplify()
    return len(graph.list_triangles())
