"""Hypothesis strategies for small graphs and their streams.

Every integer drawn here is below 100. Hypothesis mixes in larger literals from whichever modules
happen to be imported, and a seed would then not repeat its cases.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from hypothesis import strategies as st

from trispec.spec.stream import Edge
from trispec.spec.triangles import graph_of, triangle_count


class Example(NamedTuple):
    """Edges on the vertices 0, …, n − 1, with the triangles of the simple graph that they make."""

    n: int
    edges: Sequence[Edge]
    triangles: int


@st.composite
def graphs(draw: st.DrawFn, *, max_vertices: int = 9, max_edges: int | None = None) -> Example:
    """A simple graph, with each edge as (smaller, larger) and the edges sorted."""
    n = draw(st.integers(1, max_vertices))
    tenths = draw(st.sampled_from([5, 8, 10, 2]))
    edges = [pair for pair in combinations(range(n), 2) if draw(st.integers(1, 10)) > 10 - tenths]
    edges = edges[:max_edges]
    return Example(n, edges, triangle_count(graph_of(edges)))


@st.composite
def streams(
    draw: st.DrawFn,
    *,
    max_vertices: int = 9,
    max_edges: int | None = None,
    flipped: bool = True,
    relabelled: bool = False,
    duplicates: bool = False,
) -> Example:
    """A graph in any order. `relabelled` spreads its vertices among isolated ones."""
    n, edges, triangles = draw(graphs(max_vertices=max_vertices, max_edges=max_edges))
    if relabelled:
        labels = draw(st.permutations(range(n + draw(st.integers(0, max_vertices)))))
        n, edges = (
            len(labels),
            [(min(labels[u], labels[v]), max(labels[u], labels[v])) for u, v in edges],
        )
    if duplicates:
        extra = st.sampled_from([*edges, *((u, u) for u in range(n))])
        edges = [*edges, *draw(st.lists(extra, min_size=1, max_size=6))]
    ordered = draw(st.permutations(edges))
    return Example(
        n, [(v, u) if flipped and draw(st.booleans()) else (u, v) for u, v in ordered], triangles
    )
