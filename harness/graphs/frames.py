"""Tables in memory that have a header: DataFrames, Arrow tables and Parquet files."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trispec.errors import InputError
from trispec.graphs import headers, matrices
from trispec.graphs.arrays import integers, require_within, rows_of_array
from trispec.graphs.cells import MISSING_WORD, is_missing
from trispec.graphs.columns import require_ends
from trispec.graphs.graph import Rows, columns_note
from trispec.graphs.headers import Columns
from trispec.graphs.ids import NUMBER, ranks_of, whole_number
from trispec.graphs.options import Reading
from trispec.graphs.survey import pieces_of_columns
from trispec.graphs.unpacking import MOST_BYTES, too_large
from trispec.spec.stream import EdgeArray


@dataclass(frozen=True)
class Frame:
    labels: Sequence[object]
    columns: Sequence[NDArray[Any]]

    @property
    def header(self) -> list[str]:
        return [str(label).strip() for label in self.labels]


def _of_pandas(table: Any) -> Frame:
    """Its index follows its columns if it has a name or levels, or labels the rows of a matrix."""
    index, columns = table.index, [column.to_numpy() for _, column in table.items()]
    levels = [index.get_level_values(level).to_numpy() for level in range(index.nlevels)]
    names = ["level" if name is None else name for name in index.names]
    with_index = Frame([*table.columns, *names], [*columns, *levels])
    if index.names != [None] or _as_matrix(with_index):
        return with_index
    return Frame(list(table.columns), columns)


def frame_of(table: Any) -> Frame | None:
    """None if it is no table with named columns."""
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(table, pandas.DataFrame):
        return _of_pandas(table)
    if pandas and isinstance(table, pandas.Series) and table.index.nlevels > 1:
        return _of_pandas(table.to_frame("value"))
    if isinstance(table, np.ndarray) and table.dtype.names and table.ndim == 1:
        return Frame(table.dtype.names, [table[name] for name in table.dtype.names])
    if hasattr(table, "column_names") and hasattr(table, "columns"):  # Arrow's
        return Frame(table.column_names, list(map(np.asarray, table.columns)))
    if hasattr(table, "get_columns"):  # Polars'
        return Frame(table.columns, list(map(np.asarray, table.get_columns())))
    return None


def read_parquet(data: bytes) -> Frame:
    try:
        import pyarrow
        from pyarrow.parquet import ParquetFile
    except ImportError:
        raise InputError(
            "is a Parquet file. To read it, run: pip install 'trispec[parquet]'"
        ) from None
    try:
        file = ParquetFile(pyarrow.BufferReader(data))
        if 8 * file.metadata.num_rows * file.metadata.num_columns > MOST_BYTES:
            raise too_large()
        table = file.read(use_threads=False)
        return Frame(table.column_names, list(map(np.asarray, table.columns)))
    except (pyarrow.ArrowException, OSError, ValueError) as error:
        raise InputError(f"is a truncated or damaged Parquet file: {error}") from None


def _as_matrix(frame: Frame) -> Rows | None:
    """The labels of the rows stand first, or last where they were an index."""
    width = len(frame.columns)
    if len(frame.columns[0]) != width - 1:
        return None
    for index in (0, width - 1):
        above, others = frame.header, list(frame.columns)
        del above[index]
        beside = list(map(str, others.pop(index).tolist()))
        if matrices.are_labels(above, beside) and all(x.dtype.kind in "biuf" for x in others):
            return matrices.labelled(above, beside, np.column_stack(others))
    return None


def _ids(cells: list[Any], reading: Reading) -> list[Any]:
    """A text means what it would in a file, so "7" and 7 are one vertex."""
    for index, cell in enumerate(cells):
        is_word = isinstance(cell, str) and not reading.names
        if is_missing(cell) or (is_word and MISSING_WORD.fullmatch(cell.strip())):
            hint = " If it is a vertex, give --names." if is_word and cell.strip() else ""
            raise InputError(
                f"row {index // 2 + 1} has {cell!r}, which stands for a missing value.{hint}"
            )
        if isinstance(cell, float) and not reading.names:
            cells[index] = int(integers(np.array([cell]), index // 2)[0])
    words = {cell: cell.strip() for cell in cells if isinstance(cell, str)}
    numbers = {cell: whole_number(word) for cell, word in words.items()}
    if not reading.names and None not in numbers.values():
        return [numbers.get(cell, cell) for cell in cells]
    return [str(cell) if isinstance(cell, int) else words.get(cell, cell) for cell in cells]


def _pairs(ends: Sequence[NDArray[Any]], reading: Reading) -> EdgeArray:
    if all(column.dtype.kind in "iuf" for column in ends) and not reading.names:
        return np.column_stack([integers(column) for column in ends])
    cells = [
        cell for row in zip(*(column.tolist() for column in ends), strict=True) for cell in row
    ]
    try:
        return ranks_of(_ids(cells, reading)).reshape(-1, 2)
    except (TypeError, ValueError):
        raise InputError("has a list or a mapping where a vertex should be.") from None


def _refuse_an_edge_as_header(labels: Sequence[object], ends: Sequence[NDArray[Any]]) -> None:
    """pandas takes the first line of any file for its header."""
    words = [label.strip() for label in labels if isinstance(label, str)]
    if len(words) < 2:
        return
    u, v = (
        whole_number(word) if column.dtype.kind in "iuf" else word
        for word, column in zip(words, ends, strict=True)
    )
    if u is None or v is None:
        return
    first, second = ends
    is_vertex = all(map(NUMBER.fullmatch, words)) or any(
        np.isin(x.astype(str), words).any() for x in ends
    )
    if is_vertex and not ((first == u) & (second == v) | (first == v) & (second == u)).any():
        raise InputError(
            f"has columns called {words[0]!r} and {words[1]!r}, which could be its first edge. "
            "If they are, load the file with no header. If they are not, give --header 1."
        )


def rows_of_frame(frame: Frame, reading: Reading) -> Rows:
    header, width = frame.header, len(frame.columns)
    if width < 2:
        raise InputError("has fewer than two columns. Was it loaded with the wrong separator?")
    if reading.columns is None and (rows := _as_matrix(frame)):
        return matrices.noted_as_matrix(rows)
    columns: Columns | None = headers.chosen_ends(header, reading) or headers.settled_ends(header)
    is_square = len(frame.columns[0]) == width > 2 and not any(map(headers.is_attribute, header))
    if not columns and is_square and all(x.dtype.kind in "biuf" for x in frame.columns):
        return rows_of_array(np.column_stack(frame.columns), reading)
    if not columns:
        columns = require_ends(pieces_of_columns(frame.columns), header) if width > 2 else (0, 1)
    require_within(columns, width, reading)
    ends = [frame.columns[index] for index in columns]
    pairs = _pairs(ends, reading)
    is_by_name = any(isinstance(each, str) for each in reading.chosen_columns or ())
    if not (reading.header or is_by_name or headers.is_unnamed_index(header[0])):
        _refuse_an_edge_as_header([frame.labels[index] for index in columns], ends)
    return Rows(pairs, 0, columns_note(columns, width))
