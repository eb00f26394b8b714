"""A cell of a table as one 64-bit key, so that columns of any types can be compared.

A whole number is its own key. Names lie above all of those, and fractions below.
"""

import re
from collections.abc import Hashable, Sequence
from numbers import Integral, Real
from typing import Any
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from trispec.graphs.ids import NUMBER, whole_number
from trispec.spec.stream import Integers

FIRST_NAME, LAST_FRACTION, MISSING = 1 << 62, -(1 << 62), -(1 << 63)
_LOW_BITS = (1 << 61) - 1
SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|SPILL|VALUE)!)")
MISSING_WORD = re.compile(
    rf"|NA|N/A|NaN|nan|NULL|null|None|<NA>|\\N|[#%]|{SPREADSHEET_ERROR.pattern}"
)


def is_missing(cell: object) -> bool:
    """NaN and NaT are unequal to themselves, and pandas' NA is neither equal nor unequal."""
    try:
        return cell is None or bool(cell != cell)
    except TypeError:
        return True


def _key_of_number(number: int) -> int:
    return number if -_LOW_BITS <= number <= _LOW_BITS else FIRST_NAME + (number & _LOW_BITS)


def _checksum(text: str) -> int:
    """Python's own hash of a text changes from run to run."""
    return crc32(text.encode(errors="replace"))


def _key_of_word(word: str) -> int:
    if word[:1] in "0123456789+-.":  # which spares most names three patterns
        if (number := whole_number(word)) is not None:
            return _key_of_number(number)
        if NUMBER.fullmatch(word):
            return LAST_FRACTION - _checksum(word)
    return MISSING if MISSING_WORD.fullmatch(word) else FIRST_NAME + _checksum(word)


def _key(cell: Any) -> int:
    if isinstance(cell, str):
        return _key_of_word(cell.strip())
    if is_missing(cell):
        return MISSING
    if isinstance(cell, Integral):
        return _key_of_number(int(cell))
    return _key_of_word(str(cell)) if isinstance(cell, Real) else FIRST_NAME + _checksum(repr(cell))


def keys_of(cells: NDArray[Any] | Sequence[object]) -> Integers:
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "iu":
        numbers = cells.astype(np.int64)
        is_small = (numbers >= -_LOW_BITS) & (numbers <= _LOW_BITS)
        return np.where(is_small, numbers, FIRST_NAME + (numbers & _LOW_BITS))
    if isinstance(cells, np.ndarray) and cells.dtype.kind == "f":
        floats = cells.astype(np.float64)
        keys = np.where(
            np.isnan(floats), MISSING, LAST_FRACTION - (floats.view(np.int64) & _LOW_BITS)
        )
        is_whole = (floats == np.floor(floats)) & (abs(floats) <= _LOW_BITS)
        keys[is_whole] = floats[is_whole]
        return keys
    listed = cells.tolist() if isinstance(cells, np.ndarray) else cells
    try:
        known = {cell: _key(cell) for cell in set(listed)}
    except TypeError:  # such as networkx's dictionary of attributes, which is no vertex
        return np.array([_key(x) if isinstance(x, Hashable) else MISSING for x in listed], np.int64)
    return np.fromiter(map(known.__getitem__, listed), np.int64, len(listed))
