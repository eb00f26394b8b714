"""Edge lists: SNAP, KONECT, GraphChallenge, CSV and their like."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from trispec.graphs import doubts
from trispec.graphs.graph import Rows
from trispec.graphs.ids import NUMBER, ranks_of, whole_number
from trispec.graphs.layout import Layout, layout_of
from trispec.graphs.options import Reading
from trispec.graphs.scanning import Scan, scanned
from trispec.graphs.text import Text
from trispec.plurals import count_of
from trispec.spec.stream import EdgeArray

_THOUSANDS = re.compile(r"[+-]?\d{1,3}[.,]000")
_DECLARED_EDGES = re.compile(rb"^(?:# Nodes: \d+ Edges: (\d{1,18})|% (\d{1,18}) \d+ \d+ *$)", re.M)


def _values(scan: Scan, text: Text) -> list[int]:
    """Of each word, by its code."""
    values = [whole_number(word) for word in scan.names.codes]
    has_plain = scan.has_integers or any(word.isdigit() for word in scan.names.codes)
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
        raise odd.error(
            f"has {width} fields, where line {first.number} has {usual}",
            "Give --columns 1,2 to ignore further columns, --header to skip a size line, or "
            "--format adjacency-list or metis.",
        )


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
    doubts.refuse_numbered_columns(pairs[1:], layout)
    return doubts.is_size_line(layout.rows[0], pairs[1:], layout)


def read(text: Text, reading: Reading) -> Rows:
    layout = layout_of(text, reading)
    scan = scanned(text, layout, reading)
    notes = []
    if layout.has_numbers:
        pairs = _numbered(scan, _values(scan, text))
        scan.pieces.clear()
        if _starts_with_sizes(pairs, layout, reading):
            top, *rest = layout.rows
            notes.append(f"Line {top.line.number} was taken as the sizes: {top.line.text!r}.")
            scan.widths = {k: x for k, x in scan.widths.items() if x.number != top.line.number}
            pairs, layout = pairs[1:], replace(layout, rows=rest)
        doubts.refuse_other_tables(layout, reading)
        _refuse_ragged_rows(scan)
    else:
        codes = np.concatenate([each for _, each in scan.pieces])
        doubts.refuse_other_tables(layout, reading)
        _refuse_ragged_rows(scan)
        doubts.refuse_odd_names(scan.names, codes, layout, reading)
        pairs = scan.names.ranks()[codes]

    if re.match(rb"%\s*bip\b", text.data):
        notes.append("It is a KONECT bipartite file, so its two columns are different vertices.")
        left, right = (np.unique(column, return_inverse=True)[1] for column in pairs.T)
        pairs = np.column_stack((2 * left, 2 * right + 1))
    return Rows(pairs, 0, [*_what_was_skipped(scan), *notes, *_miscount(text, len(pairs))])


def _what_was_skipped(scan: Scan) -> Iterator[str]:
    layout = scan.layout
    parts = [f"line {row.line.number} ({row.line.text.strip()[:40]!r})" for row in layout.skipped]
    parts = [count_of(len(parts), "leading line")] if len(parts) > 3 else parts
    parts += [count_of(count, what) for what, count in scan.left_out.items()]
    if not layout.rows:
        yield "It has no rows, and so is the empty graph."
    if parts:
        yield f"Skipped {', '.join(parts)}."
    if any(len(row.fields) > 2 for row in layout.rows):
        first, second = (each + 1 for each in layout.columns)
        yield f"Took columns {first} and {second} as the vertices, and ignored the others."


def _miscount(text: Text, rows: int) -> Iterator[str]:
    """Such comments are often a little wrong in public files, so this refuses nothing."""
    if match := _DECLARED_EDGES.search(text.data[:2000]):
        declared = int(match[1] or match[2])
        if rows < declared != 2 * rows:
            yield f"A comment declares {declared:,} edges, and it has {rows:,} rows. Is it whole?"
