"""Adjacency lists, in which a line has a vertex and then its neighbours, and Cytoscape's SIF."""

import re
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from trispec.graphs.fields import Quoted, Row, filled_lines, rows_at_one_mark, split_leniently
from trispec.graphs.graph import Rows
from trispec.graphs.ids import as_pairs, ranks_of, whole_number
from trispec.graphs.options import Reading
from trispec.graphs.text import Line, Text

_AFTER_A_VERTEX, _BETWEEN_NEIGHBOURS = "\t:;|, ", ";,| "
_BRACKETED = re.compile(r"\[(.*)\]|\((.*)\)|\{(.*)\}")
_STUCK_MARK = re.compile(r"^[(\[{]|:(\s|$)|[,;]$|\t")
_QUICK_LOOK = 200


def _vertex_and_rest(text: str, mark: str) -> list[str]:
    vertex, *rest = text.split(None, 1) if mark == " " else split_leniently(text, mark) or [""]
    if rest and (match := _BRACKETED.fullmatch(rest[0].strip())):
        rest[0] = Quoted(match[match.lastindex or 0])
    return [vertex, *rest]


def _two_level_cuts(lines: Sequence[Line], reading: Reading) -> Iterator[tuple[list[Row], str]]:
    """Each way to find one mark after a vertex and another between its neighbours.

    With the rows come the two marks.
    """
    for outer in reading.chosen_separator or _AFTER_A_VERTEX:
        cuts = [_vertex_and_rest(line.text, outer) for line in lines]
        if any(len(cut) > 2 for cut in cuts):
            continue
        vertices = "".join(cut[0] for cut in cuts)
        lists = [cut[1] for cut in cuts if len(cut) > 1]
        marks = (
            mark
            for mark in _BETWEEN_NEIGHBOURS
            if mark not in vertices
            and any(mark in x and (mark != outer or isinstance(x, Quoted)) for x in lists)
        )
        if inner := next(marks, None):
            fields = ([cut[0], *split_leniently("".join(cut[1:]), inner)] for cut in cuts)
            yield list(map(Row, lines, fields)), outer + inner


def _mostly_numbers(words: Sequence[str]) -> bool:
    return 2 * sum(whole_number(word) is not None for word in words) > len(words)


def _lists_vertices(rows: Sequence[Row]) -> bool:
    """Whether the longer lists hold numbers as the first column does, or mostly its names."""
    vertices = [row.fields[0] for row in rows]
    listed = {word for row in rows if len(row.fields) > 2 for word in row.fields[1:]}
    if _mostly_numbers(vertices):
        return bool(listed) and all(whole_number(word) is not None for word in listed)
    return 2 * len(listed.intersection(vertices)) >= len(listed) > 0


def _refuse_a_header(rows: Sequence[Row]) -> None:
    if len(rows) < 3 or len(rows[0].fields) < 2 or _mostly_numbers(rows[0].fields):
        return
    if {word for row in rows[1:] for word in row.fields}.isdisjoint(rows[0].fields):
        raise rows[0].line.error(
            "could be a header, as none of its names comes again",
            "Give --header 1 if it is one, or --header 0 if it is not.",
        )


def _edges(rows: Sequence[Row], reading: Reading) -> Rows:
    if reading.header is None:
        _refuse_a_header(rows)
    has_numbers = not reading.names and _mostly_numbers([x for row in rows for x in row.fields[:1]])
    codes: dict[int | str, int] = {}
    ends = array("q")
    for line, fields in rows:
        ids = [word if reading.names or (x := whole_number(word)) is None else x for word in fields]
        names = [word for word in ids if isinstance(word, str)]
        bare = [] if reading.names else [word for word in names if not isinstance(word, Quoted)]
        if (
            not (fields and all(fields))
            or (has_numbers and names)
            or any(map(_STUCK_MARK.search, bare))
        ):
            raise line.error("is not a vertex and its neighbours, with nothing else between them")
        u, *others = (codes.setdefault(each, len(codes)) for each in ids)
        for v in others:
            ends.extend((u, v))
    return Rows(ranks_of(list(codes))[as_pairs(ends)], len(codes))


def read_list(text: Text, reading: Reading) -> Rows:
    lines = list(filled_lines(text, reading))
    for rows, marks in _two_level_cuts(lines, reading):
        # A space or a comma may as well be part of a name.
        if _lists_vertices(rows) or (
            marks[0] == "\t" and marks[1] != " " and not reading.separator
        ):
            return _edges(rows, reading)
    return _edges(rows_at_one_mark(lines, reading), reading)


def _has_each_vertex_once(rows: Sequence[Row]) -> bool:
    return len({row.fields[0] for row in rows}) == len(rows)


def _refuse_a_table(rows: Sequence[Row]) -> None:
    """Rows of one length may be edges with weights, unless each edge is listed from both ends."""
    if len({len(row.fields) for row in rows}) > 1:
        return
    arcs = Counter(frozenset((row.fields[0], v)) for row in rows for v in row.fields[1:])
    if set(arcs.values()) != {2}:
        remedy = "If it is one edge, save the file with one separator."
        listed = {word for row in rows for word in row.fields[1:]}
        if 2 * sum(row.fields[0] in listed for row in rows) > len(rows):
            remedy += " If it is a vertex and its neighbours, give --format adjacency-list."
        raise rows[0].line.error("has two different separators", remedy)


def unmarked_list(text: Text, reading: Reading) -> Rows | None:
    """A list such as `0<TAB>1,2,3`, which its two marks tell from a table."""
    first = list(islice(filled_lines(text, reading), _QUICK_LOOK))
    if not any(_has_each_vertex_once(rows) for rows, _ in _two_level_cuts(first, reading)):
        return None
    for rows, _ in _two_level_cuts(list(filled_lines(text, reading)), reading):
        if _has_each_vertex_once(rows) and _lists_vertices(rows):
            _refuse_a_table(rows)
            return _edges(rows, reading)
    return None


def read_sif(text: Text, reading: Reading) -> Rows:
    """A vertex, a relation and its targets, cut at tabs if there is one and else at spaces."""
    separator = reading.chosen_separator or ("\t" if b"\t" in text.data else " ")
    rows = []
    for line in filled_lines(text, reading):
        fields = split_leniently(line.text, separator)
        if len(fields) == 2:
            raise line.error("is not a vertex, a relation and its targets")
        rows.append(Row(line, fields[:1] + fields[2:]))
    return _edges(rows, reading)
