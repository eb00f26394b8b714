"""Every cell of an edge list, for judging which of its columns are the ends."""

import re
from collections.abc import Iterator
from itertools import takewhile

from trispec.graphs.fields import Quoted, Row
from trispec.graphs.ids import NUMBER
from trispec.graphs.layout import Layout, without_comment
from trispec.graphs.options import Reading
from trispec.graphs.plain_rows import FLOAT, INTEGER, WORD, ends_inside_quotes, plain_rows
from trispec.graphs.scanning import Scan
from trispec.graphs.survey import Piece, pieces_of_rows
from trispec.graphs.text import Line, Text

_NEEDS_A_CLOSER_LOOK = re.compile(rb"[#%{']")


def _kind(word: str) -> str:
    if not NUMBER.fullmatch(word):
        return WORD
    return INTEGER if word.lstrip("+-").isdigit() else FLOAT


def _cells(row: Row, separator: str) -> list[str]:
    """Without a comment or networkx's attributes at its end."""
    if separator != " ":
        return row.fields
    rest = takewhile(lambda word: isinstance(word, Quoted) or word[0] not in "#%{", row.fields[2:])
    return [
        *(without_comment(word) if word[:1].isdigit() else word for word in row.fields[:2]),
        *rest,
    ]


def all_columns(text: Text, layout: Layout, reading: Reading) -> Iterator[Piece]:
    scan, kinds = Scan(layout, reading), list(map(_kind, layout.rows[-1].fields))

    def by_line(lines: Iterator[Line]) -> Iterator[Piece]:
        rows = map(scan.recut, scan.rows(lines)) if layout.has_numbers else scan.rows(lines)
        return pieces_of_rows(_cells(row, layout.separator) for row in rows)

    top = layout.rows[0]
    # A row such as `n n m` above narrower rows gives the sizes.
    is_sizes = len(top.fields) == 3 > len(kinds) and top.fields[0] == top.fields[1]
    for block in text.blocks(top.line.number + is_sizes):
        if ends_inside_quotes(block):
            yield from by_line(text.lines(block.first_line))
            break
        is_plain = not _NEEDS_A_CLOSER_LOOK.search(block.data)
        if is_plain and (table := plain_rows(block, layout.separator, kinds)) is not None:
            yield [table[str(index)] for index in range(len(kinds))]
        else:
            yield from by_line(block.lines())
