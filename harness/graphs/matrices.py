"""Adjacency matrices, sparse or dense."""

from typing import Any

import numpy as np

from trispec.errors import InputError
from trispec.graphs.graph import Rows
from trispec.plurals import count_of


def zeros_note(count: int) -> list[str]:
    return [f"Skipped {count_of(count, 'stored zero')}, as a zero is no edge."] * bool(count)


def rows_of_matrix(matrix: Any) -> Rows:
    """An entry and its mirror image are one edge, and no duplicate."""
    from scipy.sparse import coo_array

    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"has the shape {matrix.shape}, and an adjacency matrix is square.")
    entries = coo_array(matrix != 0 if isinstance(matrix, np.ndarray) else matrix, copy=True)
    entries.sum_duplicates()
    pairs = np.column_stack(entries.coords).astype(np.int64)[entries.data != 0]
    once = np.unique(np.sort(pairs, axis=1), axis=0)
    return Rows(once, matrix.shape[0], zeros_note(entries.nnz - len(pairs)))
