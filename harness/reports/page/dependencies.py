"""The statements as a layered graph, with each above those that it rests on."""

from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import Any

import networkx as nx

NODE_WIDTH, NODE_HEIGHT = 108, 40
_STEP_X, _STEP_Y, _MOST_IN_A_ROW, _SWEEPS = 120, 72, 7, 8


def _rows(graph: "nx.DiGraph[str]") -> list[list[str]]:
    """A statement that rests on none stands just below its lowest user, to keep arrows short."""
    linked = graph.subgraph(node for node in graph if graph.degree(node))
    order = list(graph)
    layers = [sorted(each, key=order.index) for each in nx.topological_generations(linked)]
    layers.append([node for node in graph if node not in linked])
    return [
        layer[start : start + _MOST_IN_A_ROW]
        for layer in layers
        for start in range(0, len(layer), _MOST_IN_A_ROW)
    ]


def _places(graph: "nx.DiGraph[str]", rows: list[list[str]], width: int) -> dict[str, float]:
    """Each node moves to the mean of its neighbours, which undoes most crossings."""
    x: dict[str, float] = {}
    for _ in range(_SWEEPS):
        for row in rows:
            pull = {
                node: fmean([x[each] for each in nx.all_neighbors(graph, node) if each in x] or [0])
                for node in row
            }
            row.sort(key=pull.__getitem__)
            step = width / len(row)
            x |= {node: round(step * (index + 0.5), 1) for index, node in enumerate(row)}
    return x


def layout(statements: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    by_number = {each["statement"]: each for each in statements}
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(by_number)
    graph.add_edges_from(
        (number, below)
        for number, each in by_number.items()
        for below in each["rests_on"]
        if below in by_number
    )
    graph = nx.transitive_reduction(graph)
    rows = _rows(graph)
    width = _STEP_X * max(map(len, rows))
    x = _places(graph, rows, width)
    y = {node: _STEP_Y * index + 2 for index, row in enumerate(rows) for node in row}

    def arrow(above: str, below: str) -> str:
        start, end = y[above] + NODE_HEIGHT, y[below]
        middle = (start + end) / 2
        return f"M{x[above]},{start} C{x[above]},{middle} {x[below]},{middle} {x[below]},{end}"

    return {
        "width": width,
        "height": max(y.values()) + NODE_HEIGHT + 4,
        "nodes": [{**each, "x": x[number], "y": y[number]} for number, each in by_number.items()],
        "arrows": [arrow(*edge) for edge in sorted(graph.edges)],
    }
