"""Vertex ids: whole numbers however they are written, and names."""

import re
import unicodedata
from array import array
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal

import numpy as np

from trispec.errors import InputError
from trispec.graphs.text import Line
from trispec.spec.stream import EdgeArray, Integers

NUMBER = re.compile(r"[+-]?(\d+([.,]\d{3})*([.,]\d*)?|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_WHOLE = re.compile(r"([+-]?\d{1,100})", re.ASCII)
_DECIMAL = re.compile(r"[+-]?\d{1,100}([.,]\d{0,100})?([eE][+-]?\d{1,3})?", re.ASCII)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# From here a spreadsheet shows only the first digits of a number.
ROUNDED_FROM = 10**11
_EXACT_FLOATS = 1 << 53


def whole_number(word: str) -> int | None:
    """7, 7.0 and 7e0 are one id. A form that may have lost digits is none."""
    if _WHOLE.fullmatch(word):
        return int(word)
    if not _DECIMAL.fullmatch(word):
        return None
    value = Decimal(word.replace(",", "."))
    limit = ROUNDED_FROM if int(value.as_tuple().exponent) > 0 else _EXACT_FLOATS
    return int(value) if abs(value) < limit and value == int(value) else None


def numbers_on(line: Line, words: Iterable[str], what: str) -> list[int]:
    """For the formats whose numbers count vertices, and so fit in 63 bits."""
    found = []
    for word in words:
        is_plain = word.isascii() and word.isdigit() and len(word) < 19
        value = int(word) if is_plain else whole_number(word)
        if value is None or not 0 <= value < 1 << 63:
            raise line.error(f"is not {what}")
        found.append(value)
    return found


def require_vertices(line: Line, vertices: Sequence[int], n: int) -> None:
    if vertices and not 1 <= min(vertices) <= max(vertices) <= n:
        raise line.error(f"has a vertex outside 1 to {n}")


def as_pairs(ends: "array[int]") -> EdgeArray:
    return np.array(ends, np.int64).reshape(-1, 2)


def ranks_of(ids: Sequence[Hashable]) -> Integers:
    """In sorted order where they have one, so that the order of the rows changes nothing."""
    try:
        ordered = sorted(set(ids))  # type: ignore[type-var]
    except TypeError:
        ordered = list(dict.fromkeys(ids))
    rank = {each: index for index, each in enumerate(ordered)}
    return np.array([rank[each] for each in ids], np.int64)


def _plain(name: str) -> str:
    trimmed = name.strip("\udca0")  # a no-break space in most code pages
    return trimmed if trimmed.isascii() else unicodedata.normalize("NFC", name)


class Names:
    """Numbers names as they come, and remembers the line on which each first stood."""

    def __init__(self) -> None:
        self.codes: dict[str, int] = {}
        self.first_lines = array("q")

    def code(self, name: str, line: int) -> int:
        if (code := self.codes.get(name)) is None:
            code = self.codes[name] = len(self.codes)
            self.first_lines.append(line)
        return code

    def line_of(self, name: str) -> int:
        return self.first_lines[self.codes[name]]

    def ranks(self) -> Integers:
        """By code. A letter and its accent are one name, whether composed or not."""
        accented = [name for name in self.codes if not name.isascii()]
        for name in accented:
            self._refuse_two_encodings(name)
        strays = list(filter(_STRAY_BYTE.search, accented))
        # A few names in a legacy code page are valid UTF-8 by chance, but not most.
        if 0 < 2 * len(strays) <= len(accented):
            raise InputError(
                f"line {self.line_of(strays[0])} has a byte that is not UTF-8, unlike the other "
                f"names: {strays[0][:40]!r}. Save the file in one encoding."
            )
        return ranks_of(list(map(_plain, self.codes)))

    def _refuse_two_encodings(self, name: str) -> None:
        legacy = name.encode("cp1252", "ignore").decode(errors="surrogateescape")
        if legacy != name and len(legacy) == len(name) and legacy in self.codes:
            raise InputError(
                f"line {self.line_of(name)} has {name!r} in UTF-8, and line "
                f"{self.line_of(legacy)} has it in a legacy code page. Save the file in one."
            )
