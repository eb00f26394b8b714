"""One pass over the lines of an edge list."""

import re
from array import array
from collections import Counter, deque
from collections.abc import Iterator
from itertools import chain, islice, takewhile

import numpy as np

from trispec.graphs import doubts
from trispec.graphs.fields import OpenQuote, Quoted, is_blank, split, split_leniently
from trispec.graphs.headers import named_ends
from trispec.graphs.ids import NUMBER, ROUNDED_FROM, Names, as_pairs, whole_number
from trispec.graphs.layout import Layout, Row, recut, without_comment
from trispec.graphs.options import SEPARATORS, Reading
from trispec.graphs.plain_rows import FLOAT, IGNORED, INTEGER, ends_inside_quotes, plain_rows
from trispec.graphs.text import Block, Line, Text
from trispec.spec.stream import EdgeArray

_MOST_LINES_IN_A_CELL = 200


class Scan:
    """The rows of a file, as ids or as codes of words, with a count of all other lines."""

    def __init__(self, layout: Layout, reading: Reading):
        self.layout, self.reading = layout, reading
        self.names = Names()
        self.pieces: list[tuple[bool, EdgeArray]] = []  # whether they are codes, and the pairs
        self.left_out: Counter[str] = Counter()
        self.widths: dict[int, Line] = {}  # the first line with each count of numbers
        self.has_fractions = self.has_integers = False
        self._put_back: deque[Line] = deque()  # read ahead for a quote that did not close
        self._marks = reading.comment_marks
        self._header = layout.header and layout.header.line.text.strip().lower()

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

    def add(self, lines: Iterator[Line]) -> None:
        codes = array("q")
        for line in self._with_those_put_back(lines):
            if is_blank(line.text):
                continue
            if line.text.lstrip().startswith(self._marks):
                self._comment(line)
            elif line.text.strip().lower() == self._header:
                self.left_out["repeated header"] += 1
            else:
                u, v = self._ends(self._row(line, self._with_those_put_back(lines)))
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
        if not layout.has_numbers and re.match(r"[#%][^\s#%=*-]", text):
            widths = {len(row.fields) for row in layout.rows[:10]} or {2}
            cuts = [layout.separator] if layout.rows else SEPARATORS.values()
            rows = [split_leniently(text, separator) for separator in cuts]
            if any(len(each) in widths and not named_ends(each) for each in rows):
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
                if separator == " " or (more := next(following, None)) is None:
                    break
                taken.append(more)
                text += "\n" + more.text
            else:
                self.left_out.update(["continued cell line"] * len(taken))
                return row
        if self.reading.columns is None:
            raise line.error(
                "opens a quote that is not closed", "To ignore it, name the vertices' --columns."
            )
        self._put_back.extendleft(reversed(taken))
        return Row(line, split_leniently(line.text, separator))

    def _with_those_put_back(self, lines: Iterator[Line]) -> Iterator[Line]:
        while line := (self._put_back.popleft() if self._put_back else next(lines, None)):
            yield line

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
                "otherwise, give --columns or --separator. "
                "--format adjacency-list allows a lone vertex.",
            )
        if layout.has_numbers or layout.separator == " ":
            further = list(takewhile(NUMBER.fullmatch, row.fields[2:]))
            self.widths.setdefault(2 + len(further), row.line)
            if further and not self.has_fractions:
                self.has_fractions = whole_number(further[0]) is None
        return ends

    def _recut(self, row: Row) -> Row:
        if all(row.ends(self.layout.columns)):
            return row
        other = recut(row)
        return other if len(other.fields) == len(self.layout.rows[0].fields) else row

    def _name(self, field: str) -> str:
        if self.reading.comments and not isinstance(field, Quoted):
            for mark in self._marks:
                field = field.partition(f" {mark}")[0].rstrip()
        return field


def scanned(text: Text, layout: Layout, reading: Reading) -> Scan:
    """The first row is read on its own, as it may turn out to be the sizes."""
    scan = Scan(layout, reading)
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
