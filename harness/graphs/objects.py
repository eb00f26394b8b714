"""Graphs that are already in Python."""

import sys
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from trispec.errors import InputError
from trispec.graphs import headers
from trispec.graphs.arrays import rows_of_array
from trispec.graphs.cells import is_missing
from trispec.graphs.columns import require_ends
from trispec.graphs.frames import frame_of, rows_of_frame
from trispec.graphs.graph import Rows, columns_note
from trispec.graphs.headers import Columns
from trispec.graphs.ids import ranks_of
from trispec.graphs.matrices import rows_of_matrix
from trispec.graphs.options import Reading
from trispec.graphs.survey import pieces_of_rows
from trispec.spec.stream import as_array

_ROW = (list, tuple, np.ndarray)


def _ends(number: int, pair: Any, columns: Columns) -> list[Hashable]:
    try:
        listed = [] if isinstance(pair, str | bytes | Mapping) else list(pair)
        ends = [listed[index] for index in columns]
        # 0.5 is more likely a weight than a vertex.
        if not any(is_missing(x) or (isinstance(x, float) and x % 1) for x in set(ends)):
            return ends
    except (TypeError, IndexError):
        pass
    raise InputError(f"item {number} is not a pair of vertices: {repr(pair)[:60]}.")


def _are_whole_numbers(rows: list[Any]) -> bool:
    return all(isinstance(x, Real) and not x % 1 for row in rows for x in row)


def _may_be_no_edges(rows: list[Any], reading: Reading) -> bool:
    """Whether they may be a matrix, or all the sources and then all the targets."""
    if not all(isinstance(row, _ROW) and len(row) == len(rows[0]) for row in rows):
        return False
    if reading.chosen_format == "adjacency-matrix" or len(rows[0]) > max(3, len(rows) - 1):
        return all(isinstance(x, Real | str) for row in rows for x in row)
    if not (1 < len(rows) <= len(rows[0]) and _are_whole_numbers(rows)):
        return False
    # Three weighted edges are common, and seldom symmetric.
    return len(rows) == 2 or np.ptp(rows) <= 1 or np.array_equal(rows, np.transpose(rows))


def _rows_of_pairs(pairs: Iterable[Any], reading: Reading) -> Rows:
    listed = list(pairs)
    header = getattr(listed[0], "_fields", ()) if listed else ()  # of a named tuple
    widths = {len(row) for row in listed if isinstance(row, _ROW)}
    width = max(widths, default=0)
    columns = headers.chosen_ends(header, reading) or headers.settled_ends(header)
    if columns is None and width > 2:
        if not header and _may_be_no_edges(listed, reading):
            return rows_of_array(np.array(listed), reading)
        rows = [tuple(row) for row in listed if isinstance(row, _ROW)]
        columns = require_ends(pieces_of_rows(rows), header)
        if len(widths) > 1 and _are_whole_numbers(rows):
            raise InputError(
                "has rows of different lengths, as an adjacency list does. If each is one edge, "
                "give --columns with the two that hold its ends."
            )
    columns = columns or (0, 1)
    ends = [end for number, pair in enumerate(listed, 1) for end in _ends(number, pair, columns)]
    return Rows(ranks_of(ends).reshape(-1, 2), 0, columns_note(columns, width))


def _is_a(graph: object, module: str, name: str) -> bool:
    """A library that is not loaded has made no object."""
    return isinstance(graph, getattr(sys.modules.get(module), name, ()))


def _of_a_library(graph: Any) -> tuple[Rows, str] | None:
    if _is_a(graph, "networkx", "Graph"):
        rank = dict(zip(graph, ranks_of(list(graph)).tolist(), strict=True))
        pairs = as_array([(rank[u], rank[v]) for u, v in graph.edges()])
        return Rows(pairs, len(graph)), "networkx"
    if _is_a(graph, "igraph", "Graph"):
        return Rows(as_array(graph.get_edgelist()), graph.vcount()), "igraph"
    if _is_a(graph, "networkit", "Graph"):
        return Rows(as_array(list(graph.iterEdges())), graph.numberOfNodes()), "networkit"
    if _is_a(graph, "scipy.sparse", "sparray") or _is_a(graph, "scipy.sparse", "spmatrix"):
        return rows_of_matrix(graph), "sparse-matrix"
    return None


def rows_of_object(graph: Any, reading: Reading) -> tuple[Rows, str]:
    """With what kind of thing it is."""
    if found := _of_a_library(graph):
        return found
    if frame := frame_of(graph):
        return rows_of_frame(frame, reading), "table"
    if hasattr(graph, "__array__"):
        if np.ma.is_masked(graph):
            raise InputError("has masked entries. Leave those rows out.")
        if (table := np.asarray(graph)).dtype != object:
            return rows_of_array(table, reading), "array"
        graph = table.tolist()
    # networkx's edge views are mappings too, from pairs.
    if isinstance(graph, bytes | dict) or not isinstance(graph, Iterable):
        raise InputError(
            "must be a path, an array, a table, pairs, a sparse matrix, or a graph of networkx, "
            f"igraph or NetworKit, not {type(graph).__name__}."
        )
    if type(graph).__module__ == "networkx.classes.reportviews" and reading.columns is None:
        reading = replace(reading, columns="1,2")  # a key or a weight can only come after the ends
    return _rows_of_pairs(graph, reading), "pairs"
