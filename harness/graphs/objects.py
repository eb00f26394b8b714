"""Graphs that are already in Python."""

import sys
from collections.abc import Hashable, Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from trispec.errors import InputError
from trispec.graphs.arrays import rows_of_array
from trispec.graphs.graph import Rows
from trispec.graphs.ids import ranks_of
from trispec.graphs.matrices import rows_of_matrix
from trispec.graphs.options import Reading


def _ends(number: int, pair: Any, columns: list[int]) -> list[Hashable]:
    try:
        listed = [] if isinstance(pair, str | bytes | Mapping) else list(pair)
        ends = [listed[index] for index in columns]
        # NaN is unequal to itself, and 0.5 is more likely a weight than a vertex.
        if all(x is not None and not (isinstance(x, float) and x % 1) for x in set(ends)):
            return ends
    except (TypeError, IndexError):
        pass
    raise InputError(f"item {number} is not a pair of vertices: {repr(pair)[:60]}.")


def _are_all_ids(rows: list[Any]) -> bool:
    """Or else there is a weight or a mapping, which shows that each row is an edge."""
    if not all(isinstance(row, list | tuple | np.ndarray) for row in rows):
        return False
    if len(rows[0]) > max(3, len(rows) - 1):
        return all(isinstance(x, Real | str) for row in rows for x in row)
    return all(isinstance(x, Real) and not x % 1 for row in rows for x in row)


def _rows_of_pairs(pairs: Iterable[Any], reading: Reading) -> Rows:
    columns = [each for each in reading.chosen_columns or (0, 1) if isinstance(each, int)]
    if len(columns) != 2:
        raise InputError("has no header, so give its columns by number.")
    listed = list(pairs)
    widths = {len(each) for each in listed if isinstance(each, list | tuple | np.ndarray)}
    if max(widths, default=0) > 2 and reading.columns is None and _are_all_ids(listed):
        if len(widths) > 1:
            raise InputError(
                "has rows of different lengths, as an adjacency list does. If each is one edge, "
                "give columns='1,2'."
            )
        # They may be a matrix, or all the sources and then all the targets.
        is_three_weighted = len(listed) == max(widths) == 3 and np.ptp(listed) > 1
        if len(listed) <= max(widths) and not is_three_weighted:
            return rows_of_array(np.array(listed), reading)
    ends = [end for number, pair in enumerate(listed, 1) for end in _ends(number, pair, columns)]
    return Rows(ranks_of(ends).reshape(-1, 2))


def rows_of_object(graph: Any, reading: Reading) -> tuple[Rows, str]:
    """With what kind of thing it is. A library that is not loaded has made no object."""
    networkx, sparse = sys.modules.get("networkx"), sys.modules.get("scipy.sparse")
    if networkx and isinstance(graph, networkx.Graph):
        rank = dict(zip(graph, ranks_of(list(graph)).tolist(), strict=True))
        pairs = np.array([(rank[u], rank[v]) for u, v in graph.edges()], np.int64)
        return Rows(pairs.reshape(-1, 2), len(graph)), "networkx"
    if sparse and sparse.issparse(graph):
        return rows_of_matrix(graph), "sparse-matrix"
    if hasattr(graph, "__array__"):
        if np.ma.is_masked(graph):
            raise InputError("has masked entries. Leave those rows out.")
        if (table := np.asarray(graph)).dtype != object:
            return rows_of_array(table, reading), "array"
        graph = table.tolist()
    # networkx's edge views are mappings too, from pairs.
    if isinstance(graph, bytes | dict) or not isinstance(graph, Iterable):
        raise InputError(
            "must be a path, an array, pairs, a networkx graph or a sparse matrix, not "
            f"{type(graph).__name__}."
        )
    return _rows_of_pairs(graph, reading), "pairs"
