"""The quick way through a block in which every line is the same few numbers."""

import warnings

import numpy as np
from numpy.typing import NDArray

from trispec.graphs.text import Block


def plain_rows(
    block: Block, separator: str, width: int, columns: tuple[int, int]
) -> NDArray[np.void] | None:
    """Fields "0", "1", …, with integers in `columns`. None if any line needs a closer look."""
    if not block.data.isascii() or max(columns) >= width:
        return None
    fields = [(str(index), np.int64 if index in columns else np.float64) for index in range(width)]
    try:
        # Before numpy 2.3, 1.5 is read as 1 with only a warning.
        with warnings.catch_warnings(action="error"):
            return np.loadtxt(
                block.data.decode().split("\n"),
                np.dtype(fields),
                comments=None,
                delimiter=None if separator == " " else separator,
                ndmin=1,
            )
    except (ValueError, Warning):
        return None
