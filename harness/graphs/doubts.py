"""Tables that parse as an edge list, and may mean something else."""

import re
from collections.abc import Sequence

from trispec.errors import InputError
from trispec.graphs.fields import Quoted
from trispec.graphs.graph import distinct
from trispec.graphs.ids import NUMBER, Names, whole_number
from trispec.graphs.layout import Layout, Row
from trispec.graphs.options import Reading
from trispec.spec.stream import EdgeArray

SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|SPILL|VALUE)!)")
_MISSING = re.compile(rf"NA|N/A|NaN|nan|NULL|null|None|<NA>|\\N|[#%]|{SPREADSHEET_ERROR.pattern}")
_NAME_THEM = "Name the columns of the vertices, as in --columns 1,2 or --columns 2,3."
# In fewer rows than these, the pattern is common by chance.
_ROWS_FOR_AN_INDEX, _ROWS_FOR_SIZES, _COLUMNS_FOR_A_MATRIX = 4, 10, 8


def _column(rows: Sequence[Row], index: int) -> list[str]:
    return [row.fields[index] if index < len(row.fields) else "" for row in rows]


def _is_numbered(rows: Sequence[Row], least: int) -> bool:
    first, second = ([whole_number(x) for x in _column(rows, index)] for index in (0, 1))
    third = _column(rows, 2)
    counts_up = any(first == list(range(start, start + len(rows))) for start in (0, 1))
    could_be_ids = all(
        word and (whole_number(word) is None) == (second[0] is None) and word[0] not in "{#%"
        for word in third
    )
    is_a_path = second[:-1] == first[1:]
    varies = len(set(third)) > 1
    return len(rows) >= least and counts_up and could_be_ids and varies and not is_a_path


def refuse_other_tables(layout: Layout) -> None:
    """Unless the columns are known, the first two are taken, and these show that to be wrong."""
    rows = layout.rows
    if layout.columns_are_known or not rows:
        return
    top, width = rows[0].line, len(rows[0].fields)
    first, second, third = (set(_column(rows, index)) for index in range(3))
    is_short = layout.header is not None and len(layout.header.fields) < width
    if _is_numbered(rows, 2 if is_short else _ROWS_FOR_AN_INDEX):
        raise top.error(
            "starts a first column that counts up, as a row number or an adjacency list does",
            _NAME_THEM,
        )
    is_square = width == len(rows) > 2 and first | second <= {"0", "1", "0.0", "1.0"}
    is_wide = width >= max(_COLUMNS_FOR_A_MATRIX, len(rows))
    if (is_square or is_wide) and all(map(NUMBER.fullmatch, rows[0].fields)):
        raise top.error("looks like a row of a matrix, and not an edge", _NAME_THEM)
    if layout.has_numbers:
        return
    kinds = [{bool(NUMBER.fullmatch(word)) for word in column} for column in (first, second)]
    if kinds in ([{True}, {False}], [{False}, {True}]):
        raise top.error("pairs a number with a name", f"{_NAME_THEM} Or give --separator.")
    if not first & second and (first | second) & third - {""}:
        raise top.error("may have a vertex in its third column", _NAME_THEM)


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
        if not reading.names and _MISSING.fullmatch(name):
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
    if reading.header is not None or not len(codes):
        return
    count = len(layout.skipped)
    if layout.header and reading.columns is None:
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


def is_size_line(row: Row, rest: EdgeArray, layout: Layout) -> bool:
    """Whether the first row gives n and m. Raises InputError if it could as well be an edge."""
    sizes = [whole_number(word) or 0 for word in row.fields]
    is_odd_width = len(layout.rows) > 1 and len(layout.rows[1].fields) != len(sizes)
    if len(sizes) == 3 and sizes[0] == sizes[1] and (is_odd_width or sizes[2] == len(rest)):
        sizes = sizes[1:]  # rows, columns and entries
    elif len(sizes) == 3 and is_odd_width:
        sizes = sizes[:2]
    if len(sizes) != 2 or not len(rest):
        return False
    rows, largest = len(rest), int(rest.max())
    lengths = (rows, 2 * rows, rows / 2)
    if not (set(sizes) & {*lengths, largest, largest + 1}):
        return False
    vertices = len(distinct(rest))
    orders = (vertices, largest, largest + 1)

    is_doubtful = sizes[1] == rows and sizes[0] >= vertices
    for n, m in (sizes, sizes[::-1]):
        is_no_vertex = m > max(n, largest) + 1
        if m in lengths and n >= vertices and (is_odd_width or (n in orders and is_no_vertex)):
            return True
        if rows >= _ROWS_FOR_SIZES:
            is_doubtful |= (m in lengths and n in orders) or (n in orders and m > 2 * largest)
    if is_doubtful:
        count = len(layout.skipped)
        raise row.line.error(
            "could be an edge or the sizes n and m",
            f"Give --header {count + 1} if it is the sizes, or --header {count} if it is an edge.",
        )
    return False
