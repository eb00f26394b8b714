"""METIS: a line `n m [fmt [ncon]]`, and then each vertex's neighbours on a line of its own."""

from array import array

import numpy as np

from trispec.errors import InputError
from trispec.graphs.graph import Rows, distinct
from trispec.graphs.ids import numbers_on, require_vertices
from trispec.graphs.text import Line, Text

_SIZES = "a METIS size line"


def _sizes(text: Text) -> tuple[Line, int, int, int, int]:
    """The line, n, m, how many numbers come before the neighbours, and the step between them."""
    if (line := next(text.content(), None)) is None:
        raise InputError("is a METIS file with no size line.")
    numbers = numbers_on(line, line.text.split(), _SIZES)
    if not 2 <= len(numbers) <= 4:
        raise line.error(f"is not {_SIZES}")
    n, m, flags, weights = (*numbers, *(0, 1)[len(numbers) - 2 :])
    if flags not in (0, 1, 10, 11, 100, 101, 110, 111) or (weights > 1 and not flags // 10 % 10):
        raise line.error(f"is not {_SIZES}")
    return line, n, m, flags // 100 + flags // 10 % 10 * max(1, weights), 1 + flags % 10


def could_be_metis(text: Text) -> bool:
    """A quick look, so that a long edge list is not read twice."""
    try:
        _, n, m, _, _ = _sizes(text)
    except InputError:
        return False
    lines = text.data.count(b"\n") - text.data.count(b"%") - text.data.count(b"#")
    return 0 < 4 * m <= len(text.data) and lines <= 2 * n + 100


def read(text: Text) -> Rows:
    top, n, m, before, step = _sizes(text)
    neighbours, degrees, places, line_numbers = array("q"), array("q"), array("q"), array("q")
    lines = (x for x in text.lines(top.number + 1) if not x.text.lstrip().startswith(("%", "#")))
    for place, line in enumerate(lines):
        if not (words := line.text.split()):
            continue
        if len(places) == n:
            raise line.error(f"is past the {n:,} vertices that line {top.number} declares")
        if len(words) < before or (len(words) - before) % step:
            raise line.error(f"lacks a weight that line {top.number} declares")
        require_vertices(line, row := numbers_on(line, words[before::step], "a METIS row"), n)
        neighbours.extend(row)
        degrees.append(len(row))
        places.append(place + 1)
        line_numbers.append(line.number)

    # A blank line is an isolated vertex, unless every vertex has a line without it.
    owners = np.arange(1, n + 1) if len(places) == n else np.array(places, np.int64)
    arcs = np.column_stack((np.repeat(owners, degrees), np.array(neighbours, np.int64)))
    loops = int((arcs[:, 0] == arcs[:, 1]).sum())
    if 2 * m not in (len(arcs), len(arcs) + loops, len(arcs) - loops):
        raise top.error(f"declares {m:,} edges, and the rows hold {len(arcs) / 2:,.10g}")
    ids = distinct(arcs)
    u, v = np.searchsorted(ids, arcs).T
    lonely = np.flatnonzero(~np.isin(v * len(ids) + u, u * len(ids) + v, kind="sort"))
    if len(lonely):
        owner, other = arcs[lonely[0]]
        number = line_numbers[int(np.searchsorted(owners, owner))]
        raise next(text.lines(number)).error(
            f"joins vertex {owner} to {other}, whose line does not list it",
            "In METIS a blank line is a vertex with no neighbours.",
        )
    return Rows(arcs[arcs[:, 0] <= arcs[:, 1]], n)


def is_all_pairs(text: Text) -> bool:
    return all(len(line.text.split()) == 2 for line in text.content())
