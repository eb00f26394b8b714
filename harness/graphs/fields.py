"""The lines of a table, cut into their fields."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple

from trispec.graphs.options import SEPARATORS, Reading
from trispec.graphs.text import Line, Text

BLANKS = " \t\f\v"
_WORD = re.compile(rf"[^{BLANKS}]+")
_IN_DOUBLE = r'"(?P<double>(?:[^"]++|"")*+)"'
_WITH_BACKSLASHES = r'"(?P<double>(?:[^"]++|""|(?<=\\)")*)"'  # as R writes between blanks
_IN_SINGLE = r"'(?P<single>[^']*+)'"


class OpenQuote(Exception):
    """A quoted field does not end on this line."""


class Quoted(str):
    """A field that stood in quotes, and so is no comment."""


class Row(NamedTuple):
    line: Line
    fields: list[str]

    def ends(self, columns: tuple[int, int]) -> list[str]:
        return [self.fields[each] if each < len(self.fields) else "" for each in columns]


@cache
def _field(separator: str) -> re.Pattern[str]:
    if separator == " ":
        pad, stop, end, double = "", BLANKS, rf"[{BLANKS}]+", _WITH_BACKSLASHES
    else:
        pad, double = f"[{BLANKS.replace(separator, '')}]*+", _IN_DOUBLE
        stop = end = re.escape(separator)
    return re.compile(
        rf"{pad}(?:(?:{double}|{_IN_SINGLE}){pad}|(?P<bare>[^{stop}]*+))(?P<end>{end}|\Z)"
    )


def _with_quotes(text: str, separator: str) -> list[str]:
    fields: list[str] = []
    for match in _field(separator).finditer(text):
        if match["double"] is not None:
            fields.append(Quoted(match["double"].replace('""', '"').strip()))
        elif match["single"] is not None:
            fields.append(Quoted(match["single"].strip()))
        elif match["bare"].startswith('"') and match["bare"].count('"') % 2:
            raise OpenQuote
        else:
            fields.append(match["bare"].strip())
        if not match["end"]:
            break
        if separator == " " and len(fields) > 2 and match["bare"] in ("#", "%"):
            break  # a quote in a comment opens nothing
    return fields


def split(text: str, separator: str) -> list[str]:
    """Without the empty fields at its end. A space stands for any run of blanks."""
    if '"' in text or "'" in text:
        fields = _with_quotes(text.strip(BLANKS) if separator == " " else text, separator)
    elif separator == " ":
        return text.split() if text.isascii() else _WORD.findall(text)
    else:
        fields = [field.strip() for field in text.split(separator)]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def split_leniently(text: str, separator: str) -> list[str]:
    try:
        return split(text, separator)
    except OpenQuote:
        return split(text.replace('"', ""), separator)


def is_blank(text: str) -> bool:
    """A spreadsheet writes an empty row as its separators."""
    return not text.strip(BLANKS + ',;"')


def filled_lines(text: Text, reading: Reading) -> Iterator[Line]:
    """Those that are not comments, blank, or skipped by --header."""
    lines = (line for line in text.content(reading.comment_marks) if not is_blank(line.text))
    return islice(lines, min(reading.header or 0, len(text.data)), None)


def rows_at_one_mark(lines: Sequence[Line], reading: Reading) -> list[Row]:
    """For lists and matrices, whose separator is the first that their first lines have."""
    present = (x for x in SEPARATORS.values() if any(x in line.text for line in lines[:100]))
    separator = reading.chosen_separator or next(present, " ")
    return [Row(line, split_leniently(line.text, separator)) for line in lines]
