"""Tables that parse as an edge list, and may mean something else."""

import re

import numpy as np

from trispec.errors import InputError
from trispec.graphs.cells import MISSING_WORD
from trispec.graphs.fields import Quoted, Row
from trispec.graphs.headers import could_be_a_vertex, named_pairs
from trispec.graphs.ids import NUMBER, Names
from trispec.graphs.layout import Layout
from trispec.graphs.options import Reading
from trispec.spec.stream import EdgeArray

# With fewer columns than these, a few edges often make a square.
_COLUMNS_FOR_A_MATRIX = 8
SEVERAL_NUMBERS = re.compile(r"[\d.]+([\s,;:|]+[\d.]+)+")


def refuse_stuck_marks(layout: Layout) -> None:
    """As in (1, 2), in networkx's `1 {}`, or in a list that ends each row with a comma."""
    ends = [row.ends(layout.columns) for row in layout.rows]
    if not ends or all(isinstance(word, Quoted) for word in ends[0]):
        return
    opens = all(re.fullmatch(r"[(\[{][^)\]}]*", u) for u, _ in ends)
    has_attributes = any(v.startswith(("{}", "{'")) for _, v in ends)
    has_commas = len(ends) > 1 and all(v.endswith((",", ";")) for _, v in ends[:-1])
    if opens or has_attributes or has_commas:
        raise layout.rows[0].line.error(
            "starts rows with a bracket or a mark stuck to a vertex",
            "Remove those, or quote each name.",
        )


def refuse_a_matrix(layout: Layout) -> None:
    rows = [row.fields for row in layout.rows]
    width = len(rows[0])
    if width < 3 or not all(len(row) == width and NUMBER.fullmatch(row[-1]) for row in rows):
        return
    if rows[0] == list(map(str, range(width))) and len(rows) == width + 1:
        rows = rows[1:]  # as pandas numbers the columns
    is_binary = {word for row in rows for word in row} <= {"0", "1", "0.0", "1.0"}
    is_square = width == len(rows)
    is_symmetric = is_square and rows == list(map(list, zip(*rows, strict=True)))
    has_no_loops = is_symmetric and len({row[index] for index, row in enumerate(rows)}) == 1
    is_so = (
        width >= max(_COLUMNS_FOR_A_MATRIX, len(rows)) or (is_square and is_binary) or has_no_loops
    )
    if is_so and all(map(NUMBER.fullmatch, rows[0])):
        raise layout.rows[0].line.error(
            "looks like a row of a matrix",
            "If it is one, give --format adjacency-matrix. If it is an edge, give --columns with "
            "the two that hold its ends.",
        )


def refuse_mixed_ends(layout: Layout) -> None:
    if layout.columns_are_known:
        return
    ends = [row.ends(layout.columns) for row in layout.rows]
    kinds = {(bool(NUMBER.fullmatch(u)), bool(NUMBER.fullmatch(v))) for u, v in ends}
    if kinds in ({(True, False)}, {(False, True)}):
        first, second = (index + 1 for index in layout.columns)
        remedy = f"If both are vertices, give --columns {first},{second}."
        if any(SEVERAL_NUMBERS.fullmatch(word) for word in ends[0]):
            remedy = "Save the file with one separator."
        raise layout.rows[0].line.error("pairs a number with a name", remedy)


def _shape(name: str) -> str:
    return "x" if len(name) == 1 else name.rstrip("0123456789")


def late_headers(names: Names, codes: EdgeArray, first_row: int) -> list[int]:
    """The lines below the first row on which a header first stands, as sort or cat leaves it.

    Its two names read like those of columns, and neither comes without the other.
    """
    degrees = np.bincount(codes.ravel(), minlength=len(names.codes))
    together = np.bincount(codes[codes[:, 1] == codes[:, 0] + 1, 0], minlength=len(degrees))
    words, lines = list(names.codes), []
    for code in np.flatnonzero((together == degrees) & (together == np.roll(degrees, -1))).tolist():
        pair, line = words[code : code + 2], names.first_lines[code]
        if line > first_row and not NUMBER.fullmatch(pair[0]) and named_pairs(pair):
            others = (_shape(word) for word in words if word not in pair)
            if not (could_be_a_vertex(pair[0]) and _shape(pair[0]) in others):
                lines.append(line)
    return lines


def may_have_a_split_name(row: Row, layout: Layout) -> bool:
    """Between blanks, a further word may be a label or the rest of a name."""
    if layout.separator != " " or layout.columns_are_known or len(row.fields) < 3:
        return False
    third = row.fields[2]
    if all(isinstance(each, Quoted) for each in row.fields[:2]) or third.startswith(("{", "#")):
        return False
    return not NUMBER.fullmatch(third) or (
        bool(NUMBER.fullmatch(row.fields[1]))
        and (len(row.fields) > 3 and not NUMBER.fullmatch(row.fields[0]))
    )


def refuse_odd_names(names: Names, codes: EdgeArray, layout: Layout, reading: Reading) -> None:
    for name in names.codes:
        place = f"line {names.line_of(name)}"
        if not reading.names and MISSING_WORD.fullmatch(name):
            raise InputError(
                f"{place} has {name!r}, which stands for a missing value. If it is a vertex, "
                "give --names."
            )
        before, mark, _ = name.partition(" #")
        if mark and reading.comments is None and before.rstrip() in names.codes:
            raise InputError(
                f"{place} has {name[:60]!r}, which is a name or ends in a comment. Choose with "
                "--comments none or --comments '#'."
            )
    *_, label, total = ("", "", *names.codes)
    if not reading.names and label.lower() in ("total", "sum") and NUMBER.fullmatch(total):
        raise InputError(
            f"line {names.line_of(label)} looks like a total. If it is an edge, give --names."
        )
    if reading.header is not None or not len(codes):
        return
    count = len(layout.skipped)
    is_chosen = any(isinstance(each, str) for each in reading.chosen_columns or ())
    if layout.header and not is_chosen:
        if any(name in names.codes for name in layout.header.ends(layout.columns)):
            raise layout.header.line.error(
                "could be a header, but its names are vertices too",
                f"Give --header {count} if it is one, or --header {count - 1} if it is an edge.",
            )
    elif not layout.header and len(codes) > 1 and codes[1:].min() > codes[0].max():
        raise layout.rows[0].line.error(
            "could be a header, as neither name comes again",
            f"Give --header {count + 1} if it is one, or --header {count} if it is an edge.",
        )
