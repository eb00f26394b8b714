"""Tables that parse as an edge list, and may mean something else."""

import re
from collections.abc import Sequence
from itertools import combinations

from trispec.errors import InputError
from trispec.graphs.fields import Quoted
from trispec.graphs.graph import distinct
from trispec.graphs.ids import NUMBER, Names, whole_number
from trispec.graphs.layout import Layout, Row
from trispec.graphs.options import Reading
from trispec.spec.stream import EdgeArray

SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|SPILL|VALUE)!)")
_MISSING = re.compile(
    rf"NA|N/A|NaN|nan|NULL|null|None|<NA>|\\N|[#%]|\{{\}}|{SPREADSHEET_ERROR.pattern}"
)
_NAME_THEM = "Name the columns of the vertices, as in --columns 1,2 or --columns 2,3."
_OR_A_LIST = f"{_NAME_THEM} Or give --format adjacency-list."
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


def _better_columns(layout: Layout) -> tuple[int, int] | None:
    """Two columns that hold the same ids, where the chosen two hardly share one."""
    width = min(len(layout.rows[0].fields), _COLUMNS_FOR_A_MATRIX)
    sets = {k: set(_column(layout.rows, k)) - {""} for k in (*range(width), *layout.columns)}
    first, second = (sets[k] for k in layout.columns)
    if 4 * len(first & second) >= min(len(first), len(second)):
        return None
    for a, b in combinations(range(width), 2):
        shared = len(sets[a] & sets[b])
        is_alike = shared > 1 and 3 * shared >= len(sets[a] | sets[b])
        if is_alike and {a, b} & set(layout.columns) and min(len(sets[a]), len(sets[b])) > 2:
            return a, b
    return None


def _has_stuck_marks(rows: Sequence[Row], columns: tuple[int, int]) -> bool:
    """As in (1, 2), or in a list that ends each row with a comma."""
    ends = [row.ends(columns) for row in rows]
    opens = all(u[:1] in "([{" and not re.search(r"[)\]}]", u) for u, _ in ends)
    return opens or (len(ends) > 1 and all(v.endswith((",", ";")) for _, v in ends[:-1]))


def refuse_other_tables(layout: Layout, reading: Reading) -> None:
    """Unless the columns are known, they are a guess, and these show it to be wrong."""
    rows = layout.rows
    if not rows:
        return
    top, width = rows[0].line, len(rows[0].fields)
    if not (layout.has_numbers or reading.names) and _has_stuck_marks(rows, layout.columns):
        raise top.error(
            "has a bracket or a mark stuck to a vertex",
            "Remove those, or quote each name. If they are part of the names, give --names.",
        )
    if layout.columns_are_known:
        return
    first, second = (set(_column(rows, index)) for index in layout.columns)
    further = [word for row in rows for word in row.fields[max(layout.columns) + 1 :]]
    are_vertices = 2 * sum(word in first | second for word in further) > len(further)
    is_square = width == len(rows) > 2 and first | second <= {"0", "1", "0.0", "1.0"}
    is_wide = width >= max(_COLUMNS_FOR_A_MATRIX, len(rows))
    if (is_square or is_wide) and all(map(NUMBER.fullmatch, rows[0].fields)):
        raise top.error(
            "looks like a row of a matrix",
            f"If it is one, give --format adjacency-matrix. If not: {_NAME_THEM}",
        )
    is_short = layout.header is not None and len(layout.header.fields) < width
    least = 2 if is_short else _ROWS_FOR_AN_INDEX - are_vertices
    if 0 in layout.columns and _is_numbered(rows, least):
        raise top.error("starts a first column that counts up", _OR_A_LIST)
    if better := _better_columns(layout):
        a, b = (each + 1 for each in better)
        raise top.error(
            f"may have its vertices in columns {a} and {b}", f"Choose, as in --columns {a},{b}."
        )
    if layout.has_numbers:
        return
    kinds = [{bool(NUMBER.fullmatch(word)) for word in column} for column in (first, second)]
    if kinds in ([{True}, {False}], [{False}, {True}]):
        raise top.error("pairs a number with a name", f"{_NAME_THEM} Or give --separator.")
    if are_vertices and not all(map(NUMBER.fullmatch, further)):
        raise top.error("may have a vertex in a further column", _OR_A_LIST)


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


def refuse_numbered_columns(rest: EdgeArray, layout: Layout) -> None:
    """pandas calls unnamed columns 0 and 1. That shows only if no edge has either vertex."""
    top = layout.rows[0]
    is_so = layout.separator == "," and top.fields == list(map(str, range(len(top.fields))))
    is_alone = is_so and not layout.skipped and len(rest) > 2 and rest.min() > 1
    if is_alone and len(distinct(rest)) < rest.size:
        raise top.line.error(
            "could be an edge or a header",
            "Give --header 1 if it is a header, or --header 0 if it is an edge.",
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
