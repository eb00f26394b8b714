"""GraphML, through expat.

networkx's reader expands nested entities, and silently keeps only the first graph.
"""

import re
from array import array
from xml.parsers import expat

from trispec.errors import InputError
from trispec.graphs.graph import Rows
from trispec.graphs.ids import Names, as_pairs
from trispec.graphs.text import BLOCK_BYTES, Text, is_utf8

MOST_ENTITY_CHARACTERS = 256
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")


def _as_utf8(data: bytes) -> bytes:
    """A file that was saved again often keeps a declaration that is no longer true."""
    if data.isascii() or is_utf8(data):
        return data
    declared = _DECLARED_ENCODING.match(data)
    try:
        return data.decode(declared[1].decode() if declared else "latin-1").encode()
    except (LookupError, ValueError):
        return data.decode("latin-1").encode()


class _Reader:
    def __init__(self, lines_before: int) -> None:
        self.parser = expat.ParserCreate("utf-8")
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = lambda _: self._path.pop()
        self.parser.EntityDeclHandler = self._entity
        self.names, self.ends = Names(), array("q")
        self.nodes: set[str] = set()
        self.graphs = 0
        self._path: list[str] = []
        self._lines_before = lines_before

    def error(self, cause: str) -> InputError:
        return InputError(f"line {self.parser.CurrentLineNumber + self._lines_before} {cause}.")

    def _entity(self, name: str, _: bool, value: str | None, *__: object) -> None:
        if value is None or re.search("[&%<]", value) or len(value) > MOST_ENTITY_CHARACTERS:
            raise self.error(
                f"declares the XML entity {name[:40]!r}. Only entities of plain text, up to "
                f"{MOST_ENTITY_CHARACTERS} characters, are expanded"
            )

    def _code(self, attributes: dict[str, str], tag: str, name: str) -> int:
        if name not in attributes:
            raise self.error(f"has <{tag}> with no {name}")
        return self.names.code(attributes[name], self.parser.CurrentLineNumber)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag, parent = name.rpartition(":")[2], self._path[-1] if self._path else None
        # What lies in <data> is some program's own, whatever it is called.
        self._path.append("data" if parent == "data" else tag)
        if parent is None and tag != "graphml":
            raise self.error(f"starts <{tag[:40]}>, so this is XML or HTML and not GraphML")
        if (parent, tag) == ("graphml", "graph"):
            self.graphs += 1
            if self.graphs > 1:
                raise self.error("starts a second graph. Put each in a file of its own")
        elif parent != "data" and tag in ("hyperedge", "locator"):
            raise self.error(f"has <{tag}>, which is no part of a plain graph")
        elif parent != "data" and tag == "node":
            self._code(attributes, tag, "id")
            if attributes["id"] in self.nodes:
                raise self.error("has a node whose id another node has")
            self.nodes.add(attributes["id"])
        elif parent != "data" and tag == "edge":
            self.ends.extend(self._code(attributes, tag, end) for end in ("source", "target"))


def read(text: Text) -> Rows:
    whole = _as_utf8(text.data)
    data = whole.lstrip()
    reader = _Reader(whole.count(b"\n", 0, len(whole) - len(data)))
    # expat scans an unfinished token again with each piece, so the pieces are few.
    step = max(BLOCK_BYTES, len(data) // 50)
    try:
        for start in range(0, len(data), step):
            reader.parser.Parse(data[start : start + step])
            text.progress(start, len(data), "reading")
        reader.parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise reader.error(f"is damaged or cut short: {expat.ErrorString(error.code)}") from None
    if not reader.graphs:
        raise reader.error("ends with no <graph>")
    ranks = reader.names.ranks()
    return Rows(ranks[as_pairs(reader.ends)], int(ranks.max(initial=-1)) + 1)
