"""DIMACS: a line `p edge n m`, and then `e u v` or `a u v w`. PACE leaves the letter out."""

from array import array

from trispec.errors import InputError
from trispec.graphs.graph import Rows, simplified
from trispec.graphs.ids import as_pairs, numbers_on, require_vertices
from trispec.graphs.text import Line, Text
from trispec.plurals import count_of

# Weights, coordinates and parameters of a vertex or a generator.
_NO_EDGES = ("n", "v", "d", "x")


def read(text: Text) -> Rows:
    problem: Line | None = None
    n = m = others = 0
    ends = array("q")
    for line in text.content(("c", "C", "#", "%")):
        words = line.text.split()
        kind = words[0].lower()
        if kind == "p" and problem is None and len(words) >= 4 and words[1].lower() != "cnf":
            problem, (n, m) = line, numbers_on(line, words[2:4], "a DIMACS problem line")
        elif problem is None:
            raise line.error("comes before a problem line such as 'p edge 5 4'")
        elif kind in _NO_EDGES:
            others += 1
        else:
            pair = numbers_on(line, words[1:3] if kind in ("e", "a") else words, "a DIMACS edge")
            if len(pair) != 2:
                raise line.error("is not a DIMACS edge")
            require_vertices(line, pair, n)
            ends.extend(pair)
    if problem is None:
        raise InputError("is a DIMACS file with no problem line.")

    notes = [f"Skipped {count_of(others, 'line')} about vertices."] if others else []
    rows = Rows(as_pairs(ends), n, notes)
    # Public files differ in whether they list, and whether they count, both directions.
    if m != len(rows.pairs) and m != simplified(rows, "", "").summary.m:
        if m != 2 * len(rows.pairs):
            raise problem.error(
                f"declares {m:,} edges, and the file has {len(rows.pairs):,}",
                "If it is whole, correct that line.",
            )
        notes.append(f"Line {problem.number} declares twice the edges that it has.")
    return rows
