"""Arrays of edges, from Python or from a .npy file."""

import io
from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trispec.errors import InputError
from trispec.graphs.graph import Rows
from trispec.graphs.ids import ranks_of
from trispec.graphs.matrices import rows_of_matrix
from trispec.graphs.options import Reading


def load_npy(source: Path | bytes) -> NDArray[Any]:
    """A file is mapped, and not read. Nothing is unpickled."""
    try:
        if isinstance(source, Path):
            return np.lib.format.open_memmap(source, mode="r")
        return np.lib.format.read_array(io.BytesIO(source), allow_pickle=False)
    except (ValueError, TypeError, OverflowError, SyntaxError, TokenError, MemoryError) as error:
        raise InputError(f"is a truncated or unreadable .npy file: {error}") from None


def edge_columns(table: NDArray[Any], reading: Reading) -> NDArray[Any] | None:
    """An (m, 2) view. None for an adjacency matrix of zeros and ones."""
    if table.shape in ((0,), (2, 0)):
        return np.empty((0, 2), np.int64)
    if table.ndim != 2 or (table.shape[1] < 2 and table.shape[0] != 2):
        raise InputError(f"has the shape {table.shape}, and an array of edges has (m, 2).")
    height, width = table.shape
    if (chosen := reading.chosen_columns) is not None:
        columns = sorted(each for each in chosen if isinstance(each, int) and each < width)
        if len(columns) != 2:
            raise InputError(f"--columns {reading.columns}: it has the columns 1 to {width}.")
        return table[:, columns[0] : columns[1] + 1 : columns[1] - columns[0]]
    if height == 2 and width not in (2, 3):
        return table.T  # as PyTorch Geometric holds them
    if height == width > 2 and table.dtype.kind in "biuf" and np.isin(table, (0, 1)).all():
        return None
    if width > 2 and (height in (2, width) or width > max(3, height)):
        raise InputError(
            f"has the shape {table.shape}, so its rows may not be edges. If they are, give "
            "--columns 1,2. If not, make it an (m, 2) array or a sparse matrix."
        )
    return table[:, :2]


def _integers(pairs: NDArray[Any]) -> NDArray[np.int64]:
    kind = pairs.dtype.kind
    if kind == "f":
        exact = 2.0 ** (np.finfo(pairs.dtype).nmant + 1)
        bad = np.flatnonzero(~((pairs == np.floor(pairs)) & (abs(pairs) < exact)).all(axis=1))
        if len(bad):
            raise InputError(
                f"row {bad[0] + 1} is {pairs[bad[0]].tolist()}, and an id must be a whole number "
                f"that {pairs.dtype} holds exactly. If ids are in other columns, give --columns."
            )
    elif kind in "US":
        return ranks_of(pairs.ravel().tolist()).reshape(-1, 2)
    elif kind not in "iu":
        raise InputError(f"holds {pairs.dtype}, and an id is a whole number or a name.")
    # Unsigned ids past 2^63 wrap round, and stay distinct.
    return np.asarray(pairs).astype(np.int64, copy=False)


def rows_of_array(table: NDArray[Any], reading: Reading) -> Rows:
    if (pairs := edge_columns(table, reading)) is None:
        rows = rows_of_matrix(np.asarray(table))
        return Rows(rows.pairs, rows.vertices, ["It was taken as an adjacency matrix."])
    return Rows(_integers(pairs))
