"""The format that a text declares by its opening or its name."""

import re
from collections.abc import Collection
from itertools import islice

from trispec.errors import InputError
from trispec.graphs import graph6
from trispec.graphs.text import Text

# What the first lines that are no comments look like.
_OPENINGS = {
    "graphml": r"\s*<(\?xml|!|(\w+:)?graphml|html)",
    "pajek": r"(.*\n){0,3}?\s*\*(network|vertices)\b",
    "dimacs": r"\s*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+",
    "gml": r"(\s*[a-z]\w*\s+(\"[^\"]*\"|[\d.]+))*\s*graph\s*\[",
}
_UNSUPPORTED = {
    "JSON": r"\s*(\{\s*(\"|\n)|\[\s*[\[{])",
    "Graphviz's DOT": r"\s*(/\*.*\*/\s*|//.*\s*)?(strict\s+)?(di)?graph\b[^\n{]*\s*\{",
    "GDF": r"nodedef>",
    "GEXF": r"(\s*<[?!][^>]*>)*\s*<gexf\b",
    "UCINET's DL": r"(?i)\s*dl[\s,]+(n[rcm]?\s*=?\s*\d+|format\s*=)",
    "LEDA": r"\s*LEDA\.GRAPH\b",
    "digraph6": r">>digraph6<<|&[?-~]+(\n|\Z)",
}
_SUFFIXES = {".g6": "graph6", ".s6": "sparse6"}
_LGL_LINES = 5_000  # with no second vertex in these, the first line is taken for a comment


def _is_lgl(text: Text) -> bool:
    """A line `# vertex` and then its neighbours, which with weights would pass for edges."""
    vertices, neighbours, has_weights = set[str](), set[str](), False
    for line in text.lines():
        if words := line.text.split():
            is_vertex = words[0] == "#" and len(words) == 2
            if len(words) > 2 or re.search("[,;|]", line.text) or not (vertices or is_vertex):
                return False
            if is_vertex:
                vertices.add(words[1])
            else:
                neighbours.add(words[0])
                has_weights |= len(words) == 2
            if has_weights and line.number > _LGL_LINES and len(vertices) < 2:
                return False
    is_listed = len(vertices) > 1 and not vertices.isdisjoint(neighbours)
    return bool(neighbours) and (is_listed or not has_weights)


def _unsupported(name: str) -> InputError:
    return InputError(
        f"is {name}, a format that is not supported. Save the graph as GraphML or as an edge list."
    )


def marked_format(text: Text, suffixes: Collection[str]) -> str | None:
    """Raises InputError for a format that is known and cannot be read."""
    if re.match(rb"(\s*[%#].*\n)*?\s*%+ ?matrixmarket", text.data[:4000], re.IGNORECASE):
        return "matrix-market"
    lines = (line.text for line in text.content() if not re.match(r"\s*[cC](\s|$)", line.text))
    first = list(islice(lines, 10))
    opening = "\n".join(line[:300] for line in first)
    if opening.startswith("version https://git-lfs"):
        raise InputError("is a Git LFS pointer, and not the file itself.")
    for name, pattern in _UNSUPPORTED.items():
        if re.match(pattern, opening):
            raise _unsupported(name)
    for name, pattern in _OPENINGS.items():
        if re.match(pattern, opening, re.IGNORECASE):
            return name
    if ".lgl" in suffixes or _is_lgl(text):
        raise _unsupported("LGL")
    if first and all(map(graph6.format_of, first)):
        return graph6.format_of(first[0])
    return next((name for suffix, name in _SUFFIXES.items() if suffix in suffixes), None)
