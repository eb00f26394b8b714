"""Edge lists: SNAP, KONECT, GraphChallenge, CSV and their like."""

import re
from array import array
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, takewhile

import numpy as np

from trispec.graphs import doubts
from trispec.graphs.fields import OpenQuote, Quoted, is_blank, split, split_leniently
from trispec.graphs.graph import Rows, counted
from trispec.graphs.headers import named_ends
from trispec.graphs.ids import NUMBER, Names, as_pairs, ranks_of, whole_number
from trispec.graphs.layout import Layout, Row, layout_of, without_comment
from trispec.graphs.options import SEPARATORS, Reading
from trispec.graphs.plain_rows import plain_rows
from trispec.graphs.text import Block, Line, Text
from trispec.spec.stream import EdgeArray

_MOST_LINES_IN_A_CELL = 200
_THOUSANDS = re.compile(r"[+-]?\d{1,3}[.,]000")
_DECLARED_EDGES = re.compile(rb"^(?:# Nodes: \d+ Edges: (\d{1,18})|% (\d{1,18}) \d+ \d+ *$)", re.M)


class _Scan:
    """The rows of a file, as ids or as codes of words, with a count of all other lines."""

    def __init__(self, layout: Layout, reading: Reading):
        self.layout, self.reading = layout, reading
        self.names = Names()
        self.pieces: list[tuple[bool, EdgeArray]] = []  # whether they are codes, and the pairs
        self.left_out: Counter[str] = Counter()
        self.widths: dict[int, Line] = {}  # the first line with each count of numbers
        self.has_fractions = False
        self._marks = reading.comment_marks
        self._header = layout.header and layout.header.fields

    def add_plain(self, block: Block) -> bool:
        layout = self.layout
        width = len(layout.rows[-1].fields)
        if (table := plain_rows(block, layout.separator, width, layout.columns)) is None:
            return False
        if width not in self.widths:
            self.widths[width] = next(line for line in block.lines() if line.text.strip())
        self.has_fractions |= width > 2 and bool((table["2"] != np.floor(table["2"])).any())
        self.pieces.append((False, np.column_stack([table[str(i)] for i in layout.columns])))
        return True

    def add(self, lines: Iterator[Line]) -> None:
        codes = array("q")
        for line in lines:
            if is_blank(line.text):
                continue
            if line.text.lstrip().startswith(self._marks):
                self._comment(line)
            elif (row := self._row(line, lines)).fields == self._header:
                self.left_out["repeated header"] += 1
            else:
                u, v = self._ends(row)
                codes.append(self.names.code(u, line.number))
                codes.append(self.names.code(v, line.number))
        self.pieces.append((True, as_pairs(codes)))

    def _comment(self, line: Line) -> None:
        self.left_out["comment line"] += 1
        if self.reading.comments is not None:
            return
        layout, text = self.layout, line.text.strip()
        if doubts.SPREADSHEET_ERROR.match(text):
            raise line.error("is not an edge", "A spreadsheet wrote an error in place of a vertex.")
        if not layout.has_numbers and re.match(r"[#%][^\W_]", text):
            widths = {len(row.fields) for row in layout.rows[:10]} or {2}
            cuts = [layout.separator] if layout.rows else SEPARATORS.values()
            rows = [split_leniently(text, separator) for separator in cuts]
            if any(len(each) in widths and not named_ends(each) for each in rows):
                raise line.error(
                    "could be a comment or an edge",
                    f"Give --comments '{text[0]}' if it is a comment, or else --comments none.",
                )

    def _row(self, line: Line, following: Iterator[Line]) -> Row:
        text = line.text
        for _ in range(_MOST_LINES_IN_A_CELL):
            try:
                return Row(line, split(text, self.layout.separator))
            except OpenQuote:
                if self.layout.separator == " " or (more := next(following, None)) is None:
                    break
                self.left_out["continued cell line"] += 1
                text += "\n" + more.text
        raise line.error("opens a quote that is not closed")

    def _ends(self, row: Row) -> list[str]:
        layout = self.layout
        if layout.has_numbers:
            row = self._recut(row)
            ends = [without_comment(each) for each in row.ends(layout.columns)]
        else:
            ends = [self._name(each) for each in row.ends(layout.columns)]
            if doubts.may_have_a_split_name(row, layout):
                raise row.line.error(
                    "has more than two words",
                    "Quote the names that have spaces, skip a title with --header, or give "
                    "--columns 1,2 to ignore the rest.",
                )
        if not all(ends) or "\n" in ends[0] + ends[1]:
            first, second = (each + 1 for each in layout.columns)
            raise row.line.error(
                "is not an edge",
                f"It needs a vertex in columns {first} and {second}. If the file is laid out "
                "otherwise, give --columns, --separator or --format.",
            )
        if layout.has_numbers or layout.separator == " ":
            further = list(takewhile(NUMBER.fullmatch, row.fields[2:]))
            self.widths.setdefault(2 + len(further), row.line)
            if further and not self.has_fractions:
                self.has_fractions = whole_number(further[0]) is None
        return ends

    def _recut(self, row: Row) -> Row:
        """Files that were joined may differ in their separators."""
        if all(row.ends(self.layout.columns)):
            return row
        width = len(self.layout.rows[0].fields)
        cuts = (split_leniently(row.line.text, each) for each in SEPARATORS.values())
        fitting = (each for each in cuts if len(each) == width and all(map(NUMBER.fullmatch, each)))
        return Row(row.line, next(fitting, row.fields))

    def _name(self, field: str) -> str:
        if self.reading.comments and not isinstance(field, Quoted):
            for mark in self._marks:
                field = field.partition(f" {mark}")[0].rstrip()
        return field


def _values(scan: _Scan, text: Text) -> list[int]:
    """Of each word, by its code."""
    values = [whole_number(word) for word in scan.names.codes]
    has_plain = not all(is_codes for is_codes, _ in scan.pieces) or any(
        word.isdigit() for word in scan.names.codes
    )
    for word, value in zip(scan.names.codes, values, strict=True):
        if value is None or (has_plain and _THOUSANDS.fullmatch(word)):
            cause = "is no whole number" if value is None else "may have a thousands separator"
            if value is None and NUMBER.fullmatch(word):
                cause += ", or has lost digits"
            raise next(text.lines(scan.names.line_of(word))).error(
                f"is not an edge, as {word[:40]!r} {cause}",
                "If ids may be any text, give --names. If they are elsewhere, give --columns.",
            )
    return [value or 0 for value in values]


def _numbered(scan: _Scan, values: list[int]) -> EdgeArray:
    plain = [pairs for is_codes, pairs in scan.pieces if not is_codes]
    if all(abs(value) < 1 << 63 for value in values):
        table = np.array(values, np.int64)
        return np.concatenate([table[each] if is_codes else each for is_codes, each in scan.pieces])
    small = np.unique(np.concatenate([np.empty((0, 2), np.int64), *plain]))
    ranks = ranks_of([*values, *small.tolist()])
    return np.concatenate(
        [
            ranks[each if is_codes else len(values) + np.searchsorted(small, each)]
            for is_codes, each in scan.pieces
        ]
    )


def _refuse_ragged_rows(scan: _Scan) -> None:
    layout = scan.layout
    is_headed = layout.header and len(layout.header.fields) >= max(scan.widths, default=0)
    if len(scan.widths) > 1 and not (layout.columns_are_known or scan.has_fractions or is_headed):
        (usual, first), (width, odd) = sorted(scan.widths.items(), key=lambda x: x[1].number)[:2]
        raise odd.error(
            f"has {width} fields, where line {first.number} has {usual}",
            "Give --columns 1,2 to ignore further columns, --header to skip a size line, or "
            "--format metis for an adjacency list.",
        )


def _scanned(text: Text, layout: Layout, reading: Reading) -> _Scan:
    """The first row is a piece of its own, as it may turn out to be the sizes."""
    scan = _Scan(layout, reading)
    start = layout.rows[0].line.number if layout.rows else len(text.data) + 1
    skipped = {row.line.number for row in layout.skipped}
    scan.add(line for line in islice(text.lines(), start - 1) if line.number not in skipped)
    if not layout.rows:
        return scan
    # A quoted cell may go on past the end of a block.
    if not layout.has_numbers or text.data.count(b'"') > sum(
        line.text.count('"') for line in islice(text.lines(), start - 1)
    ):
        scan.add(text.lines(start))
        return scan
    scan.add(iter([layout.rows[0].line]))
    for block in text.blocks(start + 1):
        if not scan.add_plain(block):
            scan.add(block.lines())
    return scan


def _starts_with_sizes(pairs: EdgeArray, layout: Layout, reading: Reading) -> bool:
    """Raises InputError for a lone number above the rows that is neither n nor m."""
    if reading.header is not None or not layout.has_numbers:
        return False
    for row in layout.skipped:
        if len(row.fields) == 1 and (size := whole_number(row.fields[0])) is not None:
            if size != len(pairs) and size < len(np.unique(pairs)):
                raise row.line.error(
                    "is neither an edge nor a size", f"Skip it with --header {len(layout.skipped)}."
                )
            return False
    return doubts.is_size_line(layout.rows[0], pairs[1:], layout)


def read(text: Text, reading: Reading) -> Rows:
    layout = layout_of(text, reading)
    scan = _scanned(text, layout, reading)
    notes = []
    if layout.has_numbers:
        pairs = _numbered(scan, _values(scan, text))
        scan.pieces.clear()
        if _starts_with_sizes(pairs, layout, reading):
            top, *rest = layout.rows
            notes.append(f"Line {top.line.number} was taken as the sizes: {top.line.text!r}.")
            scan.widths = {k: x for k, x in scan.widths.items() if x.number != top.line.number}
            pairs, layout = pairs[1:], replace(layout, rows=rest)
        doubts.refuse_other_tables(layout)
        _refuse_ragged_rows(scan)
    else:
        codes = np.concatenate([each for _, each in scan.pieces])
        doubts.refuse_other_tables(layout)
        _refuse_ragged_rows(scan)
        doubts.refuse_odd_names(scan.names, codes, layout, reading)
        pairs = scan.names.ranks()[codes]

    if re.match(rb"%\s*bip\b", text.data):
        notes.append("It is a KONECT bipartite file, so its two columns are different vertices.")
        left, right = (np.unique(column, return_inverse=True)[1] for column in pairs.T)
        pairs = np.column_stack((2 * left, 2 * right + 1))
    return Rows(pairs, 0, [*_what_was_skipped(scan), *notes, *_miscount(text, len(pairs))])


def _what_was_skipped(scan: _Scan) -> Iterator[str]:
    layout = scan.layout
    parts = [f"line {row.line.number} ({row.line.text.strip()[:40]!r})" for row in layout.skipped]
    parts = [counted(len(parts), "leading line")] if len(parts) > 3 else parts
    parts += [counted(count, what) for what, count in scan.left_out.items()]
    if not layout.rows:
        yield "It has no rows, and so is the empty graph."
    if parts:
        yield f"Skipped {', '.join(parts)}."
    if sorted(layout.columns) != [0, 1]:
        yield f"The vertices are in columns {layout.columns[0] + 1} and {layout.columns[1] + 1}."


def _miscount(text: Text, rows: int) -> Iterator[str]:
    """Such comments are often a little wrong in public files, so this refuses nothing."""
    if match := _DECLARED_EDGES.search(text.data[:2000]):
        declared = int(match[1] or match[2])
        if rows < declared != 2 * rows:
            yield f"A comment declares {declared:,} edges, and it has {rows:,} rows. Is it whole?"
