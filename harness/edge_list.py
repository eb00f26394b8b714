"""Reading an edge list. A misread graph gives a wrong verdict, so a doubtful file is refused."""

import codecs
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from trispec.errors import InputError
from trispec.oracles.workloads import Workload, counted
from trispec.spec.stream import as_array

MOST_BYTES = 1 << 28
_MOST_HEADER_LINES = 2  # a title and the column names

_ID = r"""["']?([+-]?[0-9]{1,40})(?:\.0)?["']?"""
# Two ids, and then perhaps more columns behind the same separator, or a comment.
_ROWS = {
    separator: re.compile(rf"{_ID}{pattern}{_ID}(?:{pattern}(.*)|\s*#.*)?")
    for separator, pattern in ((None, r"\s+"), (",", r"\s*,\s*"), (";", r"\s*;\s*"))
}
_NUMBER = re.compile(r"""["']?[+-]?[0-9.][0-9.,eE+-]*["']?""")
# It would pass for a comment, and its row would be lost.
_SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|SPILL|VALUE)!)")
_ENDPOINT_NAMES = {"source", "target", "from", "to", "src", "dst", "u", "v"}
_OTHER_FORMATS = {
    r"%%MatrixMarket": "a Matrix Market file",
    r"\*(network|vertices)\b": "a Pajek file",
    r"p\s+(edge|col|sp)\s+\d": "a DIMACS file",
    r"<(\?xml|graphml)": "an XML file",
    r"graph\s*(\[|$)": "a GML file",
    r"% bip\b": "a KONECT bipartite file, whose two columns number different vertices",
}
_ARCHIVES = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"PK\x03\x04")
_MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_EXPECTED = "An edge list has two integer vertex ids on each line."


@dataclass(frozen=True)
class GraphFile:
    path: Path
    workload: Workload
    self_loops: int
    duplicates: int
    header_lines: int


class _Row(NamedTuple):
    line: int
    u: int
    v: int
    numbers: int  # how many columns in a row hold a number


def read_edge_list(path: Path, name: str) -> GraphFile:
    try:
        rows, header_lines = _parse(_text(path))
        _refuse_ragged_rows(rows)
        _refuse_size_line(rows)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    # Sorted, so that the order and direction of the rows change nothing.
    ids = sorted({vertex for row in rows for vertex in (row.u, row.v)})
    number = {vertex: index for index, vertex in enumerate(ids)}
    pairs = [sorted((number[row.u], number[row.v])) for row in rows if row.u != row.v]
    edges = sorted({(u, v) for u, v in pairs})
    workload = counted(name, len(ids), as_array(edges))
    return GraphFile(path, workload, len(rows) - len(pairs), len(pairs) - len(edges), header_lines)


def _text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if data.startswith(_ARCHIVES):
        raise InputError("is compressed. Unpack it first.")
    if len(data) > MOST_BYTES:
        raise InputError(f"is larger than the limit of {MOST_BYTES >> 20} MiB.")
    marked = (encoding for mark, encoding in _MARKED_ENCODINGS.items() if data.startswith(mark))
    # Ids are ASCII, so a legacy code page can spoil only a comment or a further column.
    text = data.decode(next(marked, "utf-8-sig"), errors="replace")
    if "\0" in text:
        raise InputError(f"is binary, or UTF-16 with no byte-order mark. {_EXPECTED}")
    return text


def _parse(text: str) -> tuple[list[_Row], int]:
    """The rows, and how many header lines came before them."""
    rows: list[_Row] = []
    headers: list[tuple[int, str]] = []
    for number, raw in enumerate(
        text.replace("\r\n", "\n").replace("\r", "\n").split("\n"), start=1
    ):
        line = raw.strip()
        if not rows:
            _refuse_other_formats(number, line)
        if _SPREADSHEET_ERROR.match(line):
            raise _not_an_edge(number, line)
        if line.startswith(("#", "%")) or not line.strip(",; \t"):
            continue
        if row := _row(number, line):
            rows.append(row)
        elif rows:
            raise _not_an_edge(number, line)
        else:
            headers.append((number, line))
            _refuse_false_header(number, line)
            if len(headers) > _MOST_HEADER_LINES:
                raise _not_an_edge(*headers[0])
    if headers and not rows:
        raise _not_an_edge(*headers[0])
    return rows, len(headers)


def _row(number: int, line: str) -> _Row | None:
    for separator, pattern in _ROWS.items():
        if match := pattern.fullmatch(line):
            further = map(str.strip, (match[3] or "").split(separator))
            numbers = 2 + len(list(takewhile(_NUMBER.fullmatch, further)))
            return _Row(number, int(match[1]), int(match[2]), numbers)
    return None


def _not_an_edge(number: int, line: str) -> InputError:
    return InputError(f"line {number} is not an edge: {line[:60]!r}. {_EXPECTED}")


def _refuse_other_formats(number: int, line: str) -> None:
    for pattern, what in _OTHER_FORMATS.items():
        if re.match(pattern, line, re.IGNORECASE):
            raise InputError(f"line {number} marks it as {what}. {_EXPECTED}")


def _refuse_false_header(number: int, line: str) -> None:
    """A damaged first edge is no header, and a true header may put the ids in other columns."""
    fields = [field.strip("\"'").lower() for field in re.split(r"[,;\s]+", line.rstrip(",; \t"))]
    if any(_NUMBER.fullmatch(field) for field in fields[:2]):
        raise _not_an_edge(number, line)
    named = [index for index, field in enumerate(fields) if field in _ENDPOINT_NAMES]
    if not fields[0] or (len(named) == 2 and named != [0, 1]):
        raise InputError(
            f"the header on line {number} puts another column before the vertex ids: "
            f"{line[:60]!r}. They must be the first two."
        )


def _refuse_ragged_rows(rows: list[_Row]) -> None:
    if odd := next((row for row in rows if row.numbers != rows[0].numbers), None):
        raise InputError(
            f"line {odd.line} has {odd.numbers} numbers and line {rows[0].line} has "
            f"{rows[0].numbers}, as in an adjacency list or after a size line. {_EXPECTED}"
        )


def _refuse_size_line(rows: list[_Row]) -> None:
    if len(rows) < 2 or rows[0].v != len(rows) - 1:
        return
    ids = {vertex for row in rows[1:] for vertex in (row.u, row.v)}
    if rows[0].u >= len(ids):
        raise InputError(
            f"line {rows[0].line} could be an edge or the sizes n and m. If it is the sizes, put "
            "# before it. If it is an edge, move it further down."
        )


def read_graphs(paths: Sequence[Path]) -> list[GraphFile]:
    """Ids are made from names, so a name is marked as a file's and kept apart from the others."""
    names: list[str] = []
    for path in paths:
        name = f"file:{path.name}"
        while name in names:
            name += "'"
        names.append(name)
    return [read_edge_list(path, name) for path, name in zip(paths, names, strict=True)]
