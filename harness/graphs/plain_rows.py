"""The quick way through a block in which every line has the same few fields."""

import warnings
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from trispec.graphs.text import Block

INTEGER, FLOAT, WORD, IGNORED = "i8", "f8", "O", "S1"


def plain_rows(block: Block, separator: str, kinds: Sequence[str]) -> NDArray[np.void] | None:
    """With the fields "0", "1", …, each of its kind. None if any line needs a closer look."""
    if not block.data.isascii():
        return None
    try:
        # Before numpy 2.3, 1.5 is read as 1 with only a warning.
        with warnings.catch_warnings(action="error"):
            return np.loadtxt(
                block.data.decode().split("\n"),
                np.dtype([(str(index), kind) for index, kind in enumerate(kinds)]),
                comments=None,
                delimiter=None if separator == " " else separator,
                quotechar='"',
                ndmin=1,
            )
    except (ValueError, Warning):
        return None


def ends_inside_quotes(block: Block) -> bool:
    """Whether any line does. A quoted cell may then go on past the end of the block."""
    if b'"' not in block.data:
        return False
    characters = np.frombuffer(block.data + b"\n", np.uint8)
    is_open = np.logical_xor.accumulate(characters == ord('"'))
    return bool(is_open[characters == ord("\n")].any())
