"""Adjacency matrices: sparse, dense, with labels, and as text."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trispec.errors import InputError
from trispec.graphs.fields import Row, filled_lines, rows_at_one_mark
from trispec.graphs.graph import Rows
from trispec.graphs.ids import NUMBER
from trispec.graphs.options import Reading
from trispec.graphs.text import Text
from trispec.plurals import count_of

# pandas numbers the rows and columns of a few edges just as it does those of a matrix.
_MOST_NUMBERED_EDGES = 4


def zeros_note(count: int) -> list[str]:
    return [f"Skipped {count_of(count, 'stored zero')}, as a zero is no edge."] if count else []


def rows_of_matrix(matrix: Any) -> Rows:
    """An entry and its mirror image are one edge, and no duplicate."""
    from scipy.sparse import coo_array

    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"has the shape {matrix.shape}, and an adjacency matrix is square.")
    if isinstance(matrix, np.ndarray):
        if matrix.dtype.kind not in "biufc" or np.isnan(matrix).any():
            raise InputError("is a matrix with an entry that is no number. Write 0 for no edge.")
        matrix = matrix != 0
    entries = coo_array(matrix, copy=True)
    entries.sum_duplicates()
    pairs = np.column_stack(entries.coords).astype(np.int64)[entries.data != 0]
    once = np.unique(np.sort(pairs, axis=1), axis=0)
    return Rows(once, matrix.shape[0], zeros_note(entries.nnz - len(pairs)))


def noted_as_matrix(rows: Rows) -> Rows:
    return replace(rows, notes=["It was taken as an adjacency matrix."])


def are_labels(above: Sequence[str], beside: Sequence[str]) -> bool:
    """Whether the rows and the columns are called the same."""
    return len(set(above)) == len(above) == len(beside) > 1 and set(above) == set(beside)


def labelled(above: Sequence[str], beside: Sequence[str], cells: NDArray[Any]) -> Rows | None:
    """None if it may as well be a few edges. The columns need not be in the order of the rows."""
    place = {label: index for index, label in enumerate(above)}
    cells = cells[:, [place[label] for label in beside]]
    may_be_edges = len(above) <= _MOST_NUMBERED_EDGES and all(map(NUMBER.fullmatch, above))
    if may_be_edges and (len(above) < 3 or cells.diagonal().any() or (cells != cells.T).any()):
        return None
    return rows_of_matrix(cells)


def _cells(rows: Sequence[Row], text: Text) -> NDArray[np.float32]:
    if len(rows) ** 2 > 2 * len(text.data):
        raise InputError(f"has too few numbers for a square matrix of {len(rows):,} rows.")
    cells = np.zeros((len(rows), len(rows)), np.float32)
    for index, (line, fields) in enumerate(rows):
        try:
            numbers = np.array([word.replace(",", ".") for word in fields], float)
            cells[index] = np.sign(numbers.reshape(len(rows)))
        except ValueError:
            raise line.error(f"is not a row of {len(rows):,} numbers") from None
    return cells


def labelled_text(text: Text, reading: Reading) -> Rows | None:
    """None unless the first row and the first column have the same labels."""
    lines = filled_lines(text, reading)
    if (top := next(lines, None)) is None:
        return None
    below = list(islice(lines, len(top.text) + 1))  # it has fewer labels than characters
    if not 1 < len(below) <= len(top.text):
        return None
    head, *rows = rows_at_one_mark([top, *below], reading)
    corner, above = head.fields[: -len(rows)], head.fields[-len(rows) :]
    beside = ["".join(row.fields[:1]) for row in rows]
    if len(corner) > 1 or any(map(NUMBER.fullmatch, corner)) or not are_labels(above, beside):
        return None
    # A spreadsheet leaves a zero blank, but a list of neighbours has names in its cells.
    padded = [[*fields[1:], *[""] * (len(rows) + 1 - len(fields))] for _, fields in rows]
    if not all(map(NUMBER.fullmatch, filter(None, padded[0]))):
        return None
    filled = [
        Row(row.line, [x or "0" for x in fields]) for row, fields in zip(rows, padded, strict=True)
    ]
    return labelled(above, beside, _cells(filled, text))


def read(text: Text, reading: Reading) -> Rows:
    if found := labelled_text(text, reading):
        return found
    rows = rows_at_one_mark(list(filled_lines(text, reading)), reading)
    if rows and len(rows[0].fields) == len(rows) - 1:
        top = rows[0].fields
        if top == list(map(str, range(len(top)))) or not any(map(NUMBER.fullmatch, top)):
            rows = rows[1:]  # only the columns have labels
    return rows_of_matrix(_cells(rows, text))
