"""Arrays of edges, from Python or from a .npy file."""

import io
from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trispec.errors import InputError
from trispec.graphs.columns import require_ends
from trispec.graphs.graph import Rows, columns_note
from trispec.graphs.headers import Columns, chosen_ends
from trispec.graphs.ids import ranks_of
from trispec.graphs.matrices import noted_as_matrix, rows_of_matrix
from trispec.graphs.options import Reading
from trispec.graphs.survey import pieces_of_columns
from trispec.spec.stream import as_array


def load_npy(source: Path | bytes) -> NDArray[Any]:
    """A file is mapped, and not read. Nothing is unpickled."""
    try:
        if isinstance(source, Path):
            return np.lib.format.open_memmap(source, mode="r")
        return np.lib.format.read_array(io.BytesIO(source), allow_pickle=False)
    except (ValueError, TypeError, OverflowError, SyntaxError, TokenError, MemoryError) as error:
        raise InputError(f"is a truncated or unreadable .npy file: {error}") from None


def require_within(columns: Columns, width: int, reading: Reading) -> None:
    if max(columns) >= width:
        raise InputError(f"--columns {reading.columns}: it has the columns 1 to {width}.")


def _is_transposed(table: NDArray[Any], reading: Reading) -> bool:
    """As PyTorch Geometric holds edges."""
    return len(table) == 2 and table.shape[1] not in (2, 3) and reading.columns is None


def edge_columns(table: NDArray[Any], reading: Reading) -> Columns | None:
    """None for an adjacency matrix."""
    if reading.chosen_format == "adjacency-matrix":
        return None
    if table.ndim != 2 or (table.shape[1] < 2 and table.shape[0] != 2):
        raise InputError(f"has the shape {table.shape}, and an array of edges has (m, 2).")
    height, width = table.shape
    if chosen := chosen_ends((), reading):
        require_within(chosen, width, reading)
        return chosen
    if width == 2 or _is_transposed(table, reading):
        return 0, 1
    if height == width and table.dtype.kind in "biuf" and np.isin(table, (0, 1)).all():
        return None
    if height in (2, width) or (height and width > max(3, height)):
        other = "If each column is an edge, transpose it."
        if height == width:
            other = "If it is a matrix of weights, give --format adjacency-matrix."
        raise InputError(
            f"has the shape {table.shape}, so its rows may not be edges. {other} If each row is "
            "an edge, give --columns with the two that hold its ends."
        )
    return require_ends(pieces_of_columns(list(table.T)))


def view_of(table: NDArray[Any], columns: Columns, reading: Reading) -> NDArray[Any]:
    """Its shape is (m, 2), and nothing is copied."""
    first, second = sorted(columns)
    edges = table.T if _is_transposed(table, reading) else table
    return edges[:, first : second + 1 : second - first]


def integers(ids: NDArray[Any], rows_before: int = 0) -> NDArray[np.int64]:
    """Of a column, or of a row for each edge."""
    if ids.dtype.kind == "f":
        exact = 2.0 ** (np.finfo(ids.dtype).nmant + 1)
        if len(bad := np.nonzero(~((ids == np.floor(ids)) & (abs(ids) < exact)))[0]):
            raise InputError(
                f"row {rows_before + bad[0] + 1} has {ids[bad[0]].tolist()}, and an id must be a "
                f"whole number that {ids.dtype} holds exactly."
            )
    elif ids.dtype.kind not in "iu":
        raise InputError(f"holds {ids.dtype}, and an id is a whole number or a name.")
    # Unsigned ids past 2^63 wrap round, and stay distinct.
    return np.asarray(ids).astype(np.int64, copy=False)


def rows_of_array(table: NDArray[Any], reading: Reading) -> Rows:
    if table.shape == (0,):
        return Rows(as_array([]))
    if (columns := edge_columns(table, reading)) is None:
        return noted_as_matrix(rows_of_matrix(np.asarray(table)))
    ends = view_of(table, columns, reading)
    is_text = ends.dtype.kind in "US"
    pairs = ranks_of(ends.ravel().tolist()).reshape(-1, 2) if is_text else integers(ends)
    return Rows(pairs, 0, columns_note(columns, table.size // max(1, len(pairs))))
