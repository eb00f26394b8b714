"""nauty's graph6 and sparse6, in which a character holds six bits and a line holds a graph.

networkx's sparse6 reader makes every vertex first, and nine bytes can declare 2^36 of them.
"""

import re
from array import array

import numpy as np
from numpy.typing import NDArray

from trispec.errors import InputError
from trispec.graphs.graph import Rows
from trispec.graphs.ids import as_pairs
from trispec.graphs.text import Text

_LINE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)")
Bits = NDArray[np.uint8]


def _bits(characters: str) -> Bits:
    values = np.frombuffer(characters.encode(), np.uint8) - np.uint8(63)
    return np.unpackbits(values[:, None], axis=1)[:, 2:].ravel()


def _size(characters: str) -> int:
    digits = characters[{1: 0, 4: 1, 8: 2}[len(characters)] :]
    return int("".join(map(str, _bits(digits))), 2)


def _graph6_characters(n: int) -> int:
    return -(-n * (n - 1) // 12)


def format_of(line: str) -> str | None:
    """Of a file with this first line."""
    if header := re.match(r">>(graph6|sparse6)<<", line):
        return header[1]
    if not (match := _LINE.fullmatch(line.strip())):
        return None
    if match[1]:
        return "sparse6"
    return "graph6" if 0 < len(match[3]) == _graph6_characters(_size(match[2])) else None


def _dense(n: int, characters: str) -> Rows:
    """The bits are the upper triangle of the matrix, column by column."""
    if len(characters) != (needed := _graph6_characters(n)):
        raise InputError(
            f"declares {n:,} vertices, which in graph6 take {needed:,} characters, and it has "
            f"{len(characters):,}."
        )
    places = np.flatnonzero(_bits(characters)[: n * (n - 1) // 2])
    starts = np.arange(n) * np.arange(-1, n - 1) // 2
    later = np.searchsorted(starts, places, side="right") - 1
    return Rows(np.column_stack((places - starts[later], later)), n)


def _sparse(n: int, characters: str) -> Rows:
    """A record has a bit that steps to the next vertex, and a neighbour or a vertex to jump to."""
    width, bits = max(1, (n - 1).bit_length()), _bits(characters)
    records = bits[: len(bits) - len(bits) % (width + 1)].reshape(-1, width + 1)
    numbers = records[:, 1:] @ (1 << np.arange(width)[::-1])
    ends, vertex = array("q"), 0
    for step, number in zip(records[:, 0].tolist(), numbers.tolist(), strict=True):
        vertex += step
        if number > vertex:
            vertex = number
        elif vertex < n:  # the rest is padding
            ends.extend((number, vertex))
    return Rows(as_pairs(ends), n)


def read(text: Text) -> Rows:
    lines = text.content()
    if (line := next(lines, None)) is None:
        raise InputError("holds no graph.")
    if not (match := _LINE.fullmatch(line.text.strip())):
        raise line.error("is neither graph6 nor sparse6")
    if second := next(lines, None):
        raise second.error("starts a second graph", "Put each in a file of its own.")
    return (_sparse if match[1] else _dense)(_size(match[2]), match[3])
