"""One pass over the lines of an edge list."""

import re
from array import array
from collections import Counter, deque
from collections.abc import Collection, Iterator
from itertools import chain, islice, takewhile

import numpy as np

from trispec.graphs import doubts
from trispec.graphs.cells import SPREADSHEET_ERROR
from trispec.graphs.fields import OpenQuote, Quoted, Row, is_blank, split, split_leniently
from trispec.graphs.headers import named_pairs
from trispec.graphs.ids import NUMBER, ROUNDED_FROM, Names, as_pairs, whole_number
from trispec.graphs.layout import Layout, recut, without_comment
from trispec.graphs.options import SEPARATORS, Reading
from trispec.graphs.plain_rows import FLOAT, IGNORED, INTEGER, ends_inside_quotes, plain_rows
from trispec.graphs.text import Block, Line, Text
from trispec.spec.stream import EdgeArray

_MOST_LINES_IN_A_CELL = 200


class Scan:
    """The rows of a file, as ids or as codes of words, with a count of all other lines."""

    def __init__(self, layout: Layout, reading: Reading, late_headers: Collection[str] = ()):
        self.layout, self.reading = layout, reading
        self.names = Names()
        self.pieces: list[tuple[bool, EdgeArray]] = []  # whether they are codes, and the pairs
        self.left_out: Counter[str] = Counter()
        self.widths: dict[int, Line] = {}  # the first line with each count of numbers
        self.has_fractions = self.has_integers = self.has_further_fields = False
        self._put_back: deque[Line] = deque()  # read ahead for a quote that did not close
        self._marks = reading.comment_marks
        headers = [*late_headers, *([layout.header.line.text] if layout.header else [])]
        self._headers = {header.strip().lower() for header in headers}

    def add_plain(self, block: Block) -> bool:
        """Takes the block if all of it is like the last row of the sample."""
        layout, model = self.layout, self.layout.rows[-1]
        is_dotted = any("." in each for each in model.ends(layout.columns))
        kinds = [FLOAT if NUMBER.fullmatch(each) else IGNORED for each in model.fields]
        has_comments = any(mark.encode() in block.data for mark in self._marks)
        if max(layout.columns) >= len(kinds) or has_comments:
            return False
        for column in layout.columns:
            kinds[column] = FLOAT if is_dotted else INTEGER
        if (table := plain_rows(block, layout.separator, kinds)) is None:
            return False
        pairs = np.column_stack([table[str(column)] for column in layout.columns])
        if is_dotted:
            is_whole = (pairs == np.floor(pairs)) & (abs(pairs) < ROUNDED_FROM)
            if not is_whole.all() or re.search(rb"\.000\b", block.data):
                return False
        else:
            self.has_integers = True
        width = 2 + len(list(takewhile(IGNORED.__ne__, kinds[2:])))
        if width not in self.widths:
            self.widths[width] = next(line for line in block.lines() if line.text.strip())
        self.has_fractions |= width > 2 and bool((table["2"] != np.floor(table["2"])).any())
        self.pieces.append((False, pairs.astype(np.int64, copy=False)))
        return True

    def rows(self, lines: Iterator[Line]) -> Iterator[Row]:
        while line := self._next_line(lines):
            if is_blank(line.text):
                continue
            if line.text.lstrip().startswith(self._marks):
                self._comment(line)
            elif self._headers and line.text.strip().lower() in self._headers:
                self.left_out["repeated header"] += 1
            else:
                yield self._row(line, lines)

    def add(self, lines: Iterator[Line]) -> None:
        codes = array("q")
        for row in self.rows(lines):
            u, v = self._ends(row)
            codes.append(self.names.code(u, row.line.number))
            codes.append(self.names.code(v, row.line.number))
        self.pieces.append((True, as_pairs(codes)))

    def _comment(self, line: Line) -> None:
        self.left_out["comment line"] += 1
        if self.reading.comments is not None:
            return
        layout, text = self.layout, line.text.strip()
        if SPREADSHEET_ERROR.match(text):
            raise line.error("is not an edge", "A spreadsheet wrote an error in place of a vertex.")
        if not layout.has_numbers and re.match(r"[#%][^\s#%=*-]", text):
            widths = {len(row.fields) for row in layout.rows[:10]} or {2}
            cuts = [layout.separator] if layout.rows else SEPARATORS.values()
            rows = [split_leniently(text, separator) for separator in cuts]
            if any(len(each) in widths and not named_pairs(each) for each in rows):
                raise line.error(
                    "could be a comment or an edge",
                    f"Give --comments '{text[0]}' if it is a comment, or else --comments none.",
                )

    def _row(self, line: Line, following: Iterator[Line]) -> Row:
        separator, text, taken = self.layout.separator, line.text, list[Line]()
        while len(taken) < _MOST_LINES_IN_A_CELL:
            try:
                row = Row(line, split(text, separator))
            except OpenQuote:
                if separator == " " or (more := self._next_line(following)) is None:
                    break
                taken.append(more)
                text += "\n" + more.text
            else:
                if taken:
                    self.left_out["continued cell line"] += len(taken)
                return row
        if self.reading.columns is None:
            raise line.error(
                "opens a quote that is not closed", "To ignore it, name the vertices' --columns."
            )
        self._put_back.extendleft(reversed(taken))
        return Row(line, split_leniently(line.text, separator))

    def _next_line(self, lines: Iterator[Line]) -> Line | None:
        return self._put_back.popleft() if self._put_back else next(lines, None)

    def _ends(self, row: Row) -> list[str]:
        layout = self.layout
        first, second = layout.columns[0] + 1, layout.columns[1] + 1
        if layout.has_numbers:
            row = self.recut(row)
            ends = [without_comment(each) for each in row.ends(layout.columns)]
        else:
            ends = [self._name(each) for each in row.ends(layout.columns)]
            if doubts.may_have_a_split_name(row, layout):
                raise row.line.error(
                    "has more than two words",
                    "Quote the names that have spaces, or skip a title with --header. If the other "
                    f"words are no vertices, give --columns {first},{second}.",
                )
        if not all(ends) or "\n" in ends[0] + ends[1]:
            remedy = f"It needs a vertex in columns {first} and {second}."
            if len(row.fields) == 1 and not layout.is_wide:
                remedy += " If it is a vertex with no neighbours, give --format adjacency-list."
            raise row.line.error("is not an edge", remedy)
        self.has_further_fields |= len(row.fields) > 2
        if layout.has_numbers or layout.separator == " ":
            further = list(takewhile(NUMBER.fullmatch, row.fields[2:]))
            self.widths.setdefault(2 + len(further), row.line)
            if further and not self.has_fractions:
                self.has_fractions = whole_number(further[0]) is None
        return ends

    def recut(self, row: Row) -> Row:
        if all(row.ends(self.layout.columns)):
            return row
        other = recut(row)
        return other if len(other.fields) == len(self.layout.rows[0].fields) else row

    def _name(self, field: str) -> str:
        if self.reading.comments and not isinstance(field, Quoted):
            for mark in self._marks:
                field = field.partition(f" {mark}")[0].rstrip()
        return field


def scanned(
    text: Text, layout: Layout, reading: Reading, late_headers: Collection[str] = ()
) -> Scan:
    """The first row is read on its own, as it may turn out to be the sizes."""
    scan = Scan(layout, reading, late_headers)
    start = layout.rows[0].line.number if layout.rows else len(text.data) + 1
    skipped = {row.line.number for row in layout.skipped}
    scan.add(line for line in islice(text.lines(), start - 1) if line.number not in skipped)
    if not layout.rows:
        return scan
    first = Block(start, layout.rows[0].line.text.encode(errors="surrogateescape"))
    for block in chain([first], text.blocks(start + 1)):
        if not layout.has_numbers or ends_inside_quotes(block):
            scan.add(text.lines(block.first_line))
            break
        if block is first or not scan.add_plain(block):
            scan.add(block.lines())
    return scan
