"""The statements as a layered graph, with each above those that it rests on."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from statistics import fmean
from typing import Any

import networkx as nx
import numpy as np
from scipy.optimize import isotonic_regression

NODE_WIDTH, NODE_HEIGHT = 104, 38
_GAP, _STEP_Y, _MOST_IN_A_ROW, _SWEEPS = 12, 74, 6, 24

# A statement's number, or the place at which a long arrow passes a row.
Point = str | tuple[str, int]


def _levels(graph: "nx.DiGraph[str]") -> dict[str, int]:
    """From 0 at the top. Those with no arrow get rows of their own below."""
    linked = graph.subgraph(node for node in graph if graph.degree(node))
    layers = list(nx.topological_generations(linked))
    level = {node: index for index, layer in enumerate(layers) for node in layer}
    for node in (node for layer in reversed(layers) for node in layer):
        if graph.out_degree(node) > graph.in_degree(node):  # so moving down shortens the arrows
            level[node] = min(level[below] for below in graph[node]) - 1
    alone = (node for node in graph if node not in level)
    return level | {node: len(layers) + k // _MOST_IN_A_ROW for k, node in enumerate(alone)}


def _places(links: "nx.Graph[Point]", rows: list[list[Point]]) -> dict[Point, float]:
    """Each point moves to the mean of its neighbours, as far as the others in its row allow."""
    x: dict[Point, float] = {}
    for sweep in range(_SWEEPS):
        for row in rows[:: -1 if sweep % 2 else 1]:
            pull = {p: fmean([x[each] for each in links[p] if each in x] or [0]) for p in row}
            row.sort(key=pull.__getitem__)
            widths = np.array([_GAP + NODE_WIDTH * isinstance(each, str) for each in row])
            packed = np.cumsum(widths) - widths / 2
            shifts = isotonic_regression(np.array([pull[each] for each in row]) - packed).x
            x |= zip(row, (packed + shifts).tolist(), strict=True)
    left = min(x.values()) - NODE_WIDTH / 2 - 2
    return {point: round(place - left) for point, place in x.items()}


def layout(statements: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    by_number = {each["statement"]: each for each in statements}
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(by_number)
    for number, each in by_number.items():
        graph.add_edges_from((number, below) for below in each["rests_on"] if below in by_number)
    graph = nx.transitive_reduction(graph)
    level: dict[Point, int] = dict(sorted(_levels(graph).items()))
    links: nx.Graph[Point] = nx.empty_graph(list(level))
    for above, below in sorted(graph.edges):
        # Arrows to one statement share their way.
        passing = {(below, row): row for row in range(level[above] + 1, level[below])}
        level.update(passing.items())
        links.add_edges_from(pairwise([above, *passing, below]))
    rows = [[p for p in level if level[p] == row] for row in sorted(set(level.values()))]
    x, y = _places(links, rows), {point: _STEP_Y * row + 2 for point, row in level.items()}

    def arrow(above: Point, below: Point) -> dict[str, Any]:
        start, middle = y[above] + NODE_HEIGHT, (y[above] + NODE_HEIGHT + y[below]) / 2
        path = (
            f"M{x[above]},{start}C{x[above]},{middle} {x[below]},{middle - 6} {x[below]},{y[below]}"
        )
        ends = isinstance(below, str)
        return {"path": path if ends else f"{path}v{NODE_HEIGHT}", "ends": ends}

    return {
        "width": max(x.values()) + NODE_WIDTH // 2 + 2,
        "height": max(y.values()) + NODE_HEIGHT + 2,
        "nodes": [{**each, "x": x[number], "y": y[number]} for number, each in by_number.items()],
        "arrows": [arrow(*sorted(link, key=level.__getitem__)) for link in links.edges],
    }
