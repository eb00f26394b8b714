"""GML.

networkx's reader rejects text that is not ASCII, and a repeated edge unless the file declares a
multigraph.
"""

import re
from array import array
from collections.abc import Iterator

from trispec.errors import InputError
from trispec.graphs.graph import Rows
from trispec.graphs.ids import as_pairs, ranks_of, whole_number
from trispec.graphs.text import Text

_TOKEN = re.compile(rb'#[^\n]*|"(?:[^"\\]++|\\"(?![ \t]*[\n\]])|\\)*+"|[\[\]"]|[^\s\[\]"]+')
_WANTED = {b"node": (b"id",), b"edge": (b"source", b"target")}


def _error(text: Text, at: int, cause: str) -> InputError:
    number = text.data.count(b"\n", 0, at) + 1
    return InputError(f"line {number} {cause}.")


def _id(value: bytes) -> int | bytes:
    plain = value.strip(b'"')
    number = whole_number(plain.decode("latin-1"))
    return plain if number is None else number


def _records(text: Text) -> Iterator[tuple[int, list[int | bytes]]]:
    """Where each node and edge of the graph ends, with its id or its two ends."""
    path: list[bytes] = []
    key, graphs = None, 0
    found: dict[bytes, bytes] = {}
    for match in _TOKEN.finditer(text.data):
        token, at = match[0], match.start()
        if token.startswith(b"#") and key is None:
            continue
        if token == b'"':
            raise _error(text, at, "opens a quote that is not closed")
        wanted = _WANTED.get(path[1], ()) if len(path) == 2 and path[0] == b"graph" else ()
        if key is not None and token == b"[":
            path.append(key)
            graphs += path == [b"graph"]
            if graphs > 1:
                raise _error(text, at, "starts a second graph. Put each in a file of its own")
        elif key is not None and token != b"]":
            if key in wanted and found.setdefault(key, token) != token:
                raise _error(text, at, f"gives a second {key.decode()}")
        elif key is None and token == b"]" and path:
            if missing := [each for each in wanted if each not in found]:
                raise _error(text, at, f"ends a record that has no {missing[0].decode()}")
            if wanted:
                yield at, [_id(found.pop(each)) for each in wanted]
                text.progress(at, len(text.data), "reading")
            path.pop()
        elif key is None and (token[:1].isalpha() or token[0] == 95 or token[0] > 127):
            key = token.lower()
            continue
        else:
            shown = token[:40].decode(errors="replace")
            raise _error(text, at, f"has {shown!r} where GML has a key or its value")
        key = None
    if path or key or not graphs:
        cause = "ends inside a record, so the file is cut short" if graphs else "ends with no graph"
        raise _error(text, len(text.data.rstrip()), cause)


def read(text: Text) -> Rows:
    codes: dict[int | bytes, int] = {}
    nodes: set[int | bytes] = set()
    first_used: dict[int | bytes, int] = {}
    ends = array("q")
    for at, ids in _records(text):
        numbers = [codes.setdefault(each, len(codes)) for each in ids]
        if len(ids) == 2:
            ends.extend(numbers)
            first_used.update((each, at) for each in ids if each not in nodes)
        elif ids[0] in nodes:
            raise _error(text, at, "ends a node whose id another node has")
        else:
            nodes.add(ids[0])
    for vertex, at in first_used.items():
        if nodes and vertex not in nodes:
            raise _error(text, at, "ends an edge to a node that is not in the file")
    return Rows(ranks_of(list(codes))[as_pairs(ends)], len(codes))
