"""Edge lists: SNAP, KONECT, GraphChallenge, CSV and their like."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from trispec.errors import InputError
from trispec.graphs import doubts, konect
from trispec.graphs.columns import require_ends
from trispec.graphs.graph import Rows, columns_note
from trispec.graphs.ids import ranks_of, whole_number
from trispec.graphs.layout import Layout, layout_of
from trispec.graphs.options import Reading
from trispec.graphs.scanning import Scan, scanned
from trispec.graphs.sizes import starts_with_sizes
from trispec.graphs.text import Line, Text
from trispec.graphs.text_columns import all_columns
from trispec.plurals import count_of
from trispec.spec.stream import EdgeArray

_THOUSANDS = re.compile(r"[+-]?\d{1,3}[.,]000")
_ROUNDED = re.compile(r"[+-]?(\d[.,]?\d*[eE]\+?\d{2,3}|\d{16,}[.,]0*)")
_DECLARED_EDGES = re.compile(rb"^(?:# Nodes: \d+ Edges: (\d{1,18})|% (\d{1,18}) \d+ \d+ *$)", re.M)


def _fault(word: str, line: Line, is_one_row: bool) -> tuple[str, str]:
    """Why a word among numbers is no id, and the remedy. --names would hide most of these."""
    if _THOUSANDS.fullmatch(word) or doubts.SEVERAL_NUMBERS.fullmatch(word):
        remedy = "Save the file with one separator, and none inside a number."
        return "may have a thousands separator, or be several numbers", remedy
    if _ROUNDED.fullmatch(word):
        return "has lost digits", "Export the ids again, as text."
    remedy = "If ids may be any text, give --names."
    if word[0] in "([{" or word[-1] in ")]}":
        remedy = "Save each edge as its two ends, with no brackets."
    elif is_one_row and not re.search(r"\b\d", line.text):
        remedy = "No other row has a name. If it is a header, delete it."
    return "is no whole number", remedy


def _values(scan: Scan, text: Text) -> list[int]:
    """Of each word, by its code."""
    values = [whole_number(word) for word in scan.names.codes]
    has_plain = scan.has_integers or any(word.isdigit() for word in scan.names.codes)
    for word, value in zip(scan.names.codes, values, strict=True):
        if value is None or (has_plain and _THOUSANDS.fullmatch(word)):
            line = next(text.lines(scan.names.line_of(word)))
            cause, remedy = _fault(word, line, is_one_row=values.count(None) == 2)
            raise line.error(f"is not an edge, as {word[:40]!r} {cause}", remedy)
    return [value or 0 for value in values]


def _numbered(scan: Scan, values: list[int]) -> EdgeArray:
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


def _refuse_ragged_rows(scan: Scan) -> None:
    layout = scan.layout
    is_headed = layout.header and len(layout.header.fields) >= max(scan.widths, default=0)
    if len(scan.widths) > 1 and not (layout.columns_are_known or scan.has_fractions or is_headed):
        (usual, first), (width, odd) = sorted(scan.widths.items(), key=lambda x: x[1].number)[:2]
        remedy = "If each row is one edge, give --columns {},{}.".format(
            *(index + 1 for index in layout.columns)
        )
        if len({row.fields[0] for row in layout.rows}) == len(layout.rows):
            remedy = "If a row lists a vertex and its neighbours, give --format adjacency-list."
            remedy += " If it is one edge, give --columns with the two that hold its ends."
        elif first == layout.rows[0].line and all(len(x.fields) != usual for x in layout.rows[1:]):
            remedy = f"If the first gives the sizes, give --header {len(layout.skipped) + 1}."
        raise odd.error(f"has {width} fields, where line {first.number} has {usual}", remedy)


def _require_columns(text: Text, layout: Layout, reading: Reading) -> None:
    if layout.columns_are_known:
        return
    doubts.refuse_a_matrix(layout)
    try:
        require_ends(all_columns(text, layout, reading), layout.names, is_text=True)
    except InputError as error:
        if layout.separator != " " or layout.has_numbers or len(layout.rows[0].fields) < 4:
            raise
        raise InputError(f"{error} But if a name has a space in it, quote each name.") from None


def _scanned(text: Text, layout: Layout, reading: Reading) -> Scan:
    """With its columns shown to be the ends, and with no header among its rows."""
    if not (layout.has_numbers or reading.names):
        doubts.refuse_stuck_marks(layout)
    if layout.is_wide:
        _require_columns(text, layout, reading)
    scan = scanned(text, layout, reading)
    if scan.has_further_fields and not layout.is_wide:
        _require_columns(text, layout, reading)
    if not layout.rows:
        return scan
    codes = np.concatenate([pairs for is_codes, pairs in scan.pieces if is_codes])
    if late := doubts.late_headers(scan.names, codes, layout.rows[0].line.number):
        return scanned(text, layout, reading, [next(text.lines(number)).text for number in late])
    return scan


def _events(text: Text, layout: Layout, reading: Reading) -> EdgeArray:
    """The sign and the time of each row of a dynamic KONECT file. With no times, all are 0."""
    has_times = len(layout.rows[0].fields) > 3
    layout = replace(layout, columns=(2, 3 if has_times else 2), has_numbers=True)
    scan = scanned(text, layout, reading)
    return _numbered(scan, _values(scan, text)) * (1, has_times)


def read(text: Text, reading: Reading) -> Rows:
    layout = layout_of(text, reading)
    scan = _scanned(text, layout, reading)
    notes = list(_what_was_skipped(scan))
    if layout.has_numbers:
        pairs = _numbered(scan, _values(scan, text))
        scan.pieces.clear()
        if reading.header is None and starts_with_sizes(pairs, layout):
            top, *rest = layout.rows
            notes.append(f"Line {top.line.number} was taken as the sizes: {top.line.text!r}.")
            scan.widths = {k: x for k, x in scan.widths.items() if x.number != top.line.number}
            pairs, layout = pairs[1:], replace(layout, rows=rest, skipped=[*layout.skipped, top])
        _refuse_ragged_rows(scan)
    else:
        codes = np.concatenate([each for _, each in scan.pieces])
        doubts.refuse_mixed_ends(layout)
        _refuse_ragged_rows(scan)
        doubts.refuse_odd_names(scan.names, codes, layout, reading)
        pairs = scan.names.ranks()[codes]
    rows = konect.rows_of(pairs, text, partial(_events, text, layout, reading))
    return replace(rows, notes=[*notes, *rows.notes, *_miscount(text, len(pairs))])


def _what_was_skipped(scan: Scan) -> Iterator[str]:
    layout = scan.layout
    parts = [f"line {row.line.number} ({row.line.text.strip()[:40]!r})" for row in layout.skipped]
    parts = [count_of(len(parts), "leading line")] if len(parts) > 3 else parts
    parts += [count_of(count, what) for what, count in scan.left_out.items()]
    if not layout.rows:
        yield "It has no rows, and so is the empty graph."
    if parts:
        yield f"Skipped {', '.join(parts)}."
    yield from columns_note(layout.columns, max((len(x.fields) for x in layout.rows), default=0))


def _miscount(text: Text, rows: int) -> Iterator[str]:
    """Such comments are often a little wrong in public files, so this refuses nothing."""
    if match := _DECLARED_EDGES.search(text.data[:2000]):
        declared = int(match[1] or match[2])
        if rows < declared != 2 * rows:
            yield f"A comment declares {declared:,} edges, and it has {rows:,} rows. Is it whole?"
