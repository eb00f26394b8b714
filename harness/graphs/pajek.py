"""Pajek. networkx's reader merges vertices that share a label, and misreads lists of edges."""

from array import array

from trispec.errors import InputError
from trispec.graphs.fields import split_leniently
from trispec.graphs.graph import Rows
from trispec.graphs.ids import as_pairs, numbers_on, whole_number
from trispec.graphs.text import Line, Text
from trispec.plurals import count_of

_OF_EDGES = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
# In a project file each of these has a *Vertices of its own.
_OF_VALUES = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


class _Network:
    def __init__(self, line: Line):
        sizes = numbers_on(line, line.text.split()[1:3], "a count of vertices")
        if not sizes:
            raise line.error("is not a count of vertices")
        self.n, self.first_mode = sizes[0], sum(sizes[1:])
        self.ends = array("q")
        self.listed: set[int] = set()
        self.labels: dict[str, int | None] = {}  # None where two vertices share one
        self.cells: list[bool] = []

    def add_vertex(self, line: Line, words: list[str]) -> None:
        [number] = numbers_on(line, words[:1], "a vertex")
        self.listed.add(number)
        if len(self.listed) > self.n:
            raise line.error(f"is past the {self.n:,} vertices that are declared")
        if len(words) > 1:
            self.labels[words[1]] = None if words[1] in self.labels else number

    def _vertex(self, line: Line, word: str) -> int:
        number = whole_number(word)
        number = self.labels.get(word) if number is None else number
        if number is None or not (number in self.listed or 1 <= number <= self.n):
            raise line.error(f"has {word[:40]!r}, which is no vertex from 1 to {self.n}")
        return number

    def add_edges(self, line: Line, words: list[str], is_list: bool) -> None:
        words = words[words[0].endswith(":") :]  # the number of a relation
        if len(words) < (1 if is_list else 2):
            raise line.error("is not an edge")
        u, *others = (self._vertex(line, word) for word in (words if is_list else words[:2]))
        for v in others:
            self.ends.extend((u, v))

    def add_cells(self, line: Line, words: list[str]) -> None:
        try:
            self.cells += [float(word) != 0 for word in words]
        except ValueError:
            raise line.error("is not a row of a matrix") from None

    def end_matrix(self, top: Line) -> None:
        height, width = self.first_mode or self.n, self.n - self.first_mode
        if len(self.cells) != height * width:
            raise top.error(f"needs {height * width:,} entries, and has {len(self.cells):,}")
        for row, column in (divmod(at, width) for at, cell in enumerate(self.cells) if cell):
            if self.first_mode or row <= column or not self.cells[column * width + row]:
                self.ends.extend((row + 1, self.first_mode + column + 1))
        self.cells = []


def read(text: Text) -> Rows:
    network: _Network | None = None
    section, top, skipped = "", Line(0, ""), 0
    for line in text.content():
        words = split_leniently(line.text, " ") or [""]
        if words[0].startswith("*"):
            if network and section == "*matrix":
                network.end_matrix(top)
            name, top = words[0].lower(), line
            if name == "*vertices" and section in _OF_VALUES:
                continue
            section = name
            if section == "*vertices":
                if network:
                    raise line.error("starts a second network", "Put each in a file of its own.")
                network = _Network(line)
            elif section not in ("*network", "*description", *_OF_EDGES, *_OF_VALUES):
                raise line.error("is no Pajek section that can be read")
        elif section in ("", "*network", "*description", *_OF_VALUES):
            skipped += 1
        elif network is None:
            raise line.error("comes before *Vertices")
        elif section == "*vertices":
            network.add_vertex(line, words)
        elif section == "*matrix":
            network.add_cells(line, words)
        else:
            network.add_edges(line, words, section.endswith("list"))
    if network is None:
        raise InputError("is a Pajek file with no *Vertices.")
    if section == "*matrix":
        network.end_matrix(top)
    notes = [f"Skipped {count_of(skipped, 'line')} outside the network."] if skipped else []
    return Rows(as_pairs(network.ends), network.n, notes)
