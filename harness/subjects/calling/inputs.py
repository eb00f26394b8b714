"""A call's edges, in each form that a subject may ask for."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from importlib import import_module
from itertools import chain, repeat
from pathlib import Path
from typing import Any

from .errors import Unfit
from .settings import Calling, Spelling, placeholders

# Edges become Python objects this many at a time, which adds about 20 kB to measured memory.
_BLOCK = 256


class EdgeStream:
    """What a subject reads. It counts the passes itself."""

    __slots__ = ("_ends", "_signs", "chunk_size", "m", "n", "passes")

    def __init__(self, ends: Any, signs: Any, n: int, chunk_size: int):
        """`ends` is u, v, u, v, … It and `signs` are arrays of numpy or of the standard library."""
        self._ends, self._signs, self.chunk_size = ends, signs, chunk_size
        self.n, self.m, self.passes = n, len(ends) // 2, 0

    def _begin_unsigned_pass(self, method: str) -> None:
        if self._signs is not None and -1 in self._signs:
            raise Unfit(
                f"it reads stream.{method}(), which cannot show a deletion. Under deletions, read "
                "stream.updates(), which yields (u, v, +1 or -1)."
            )
        self.passes += 1

    def _blocks(self, values: Any, width: int) -> Iterator[int]:
        size = width * _BLOCK
        if len(values) <= size:
            return iter(values.tolist())
        starts = range(0, len(values), size)
        return chain.from_iterable(values[start : start + size].tolist() for start in starts)

    def edges(self) -> Iterator[tuple[int, int]]:
        """One pass, an edge at a time."""
        self._begin_unsigned_pass("edges")
        ends = self._blocks(self._ends, 2)
        return zip(ends, ends)

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return self.edges()

    def updates(self) -> Iterator[tuple[int, int, int]]:
        """One pass, with +1 for an insertion and -1 for a deletion."""
        self.passes += 1
        ends = self._blocks(self._ends, 2)
        return zip(ends, ends, repeat(1) if self._signs is None else self._blocks(self._signs, 1))

    def chunks(self) -> Iterator[Any]:
        """One pass, as (k, 2) arrays, or as lists of pairs where there is no numpy."""
        self._begin_unsigned_pass("chunks")
        size = 2 * self.chunk_size
        return (_rows(self._ends[start : start + size]) for start in range(0, 2 * self.m, size))


class ChunkedStream(EdgeStream):
    """A baseline of version 1 was charged for a chunk's worth of objects. So is its rival."""

    def edges(self) -> Iterator[tuple[int, int]]:
        return ((u, v) for chunk in self.chunks() for u, v in _listed(chunk))


def _listed(chunk: Any) -> Any:
    return chunk if isinstance(chunk, list) else chunk.tolist()


def _rows(ends: Any) -> Any:
    """A copy, so that a subject cannot change what the next pass or the ground truth sees."""
    if numpy := sys.modules.get("numpy"):
        return numpy.array(ends, "int64").reshape(-1, 2)
    return list(zip(ends[::2], ends[1::2]))


def spelled_updates(stream: EdgeStream, spelling: Spelling) -> Iterator[tuple[int, int, Any]]:
    inserted, deleted = spelling.signs
    return ((u, v, inserted if sign > 0 else deleted) for u, v, sign in stream.updates())


def require_a_sign_in(spelling: Spelling) -> None:
    if "sign" not in placeholders(spelling.line):
        raise Unfit(
            'deletions is set, but its lines cannot show one. Set line = "{u} {v} {sign}", or '
            "whichever form it reads."
        )


def edge_lines(stream: EdgeStream, spelling: Spelling) -> str:
    line = (spelling.line + "\n").format
    numbered = enumerate(spelled_updates(stream, spelling), start=spelling.first_id)
    return "".join(line(u=u, v=v, sign=sign, index=index) for index, (u, v, sign) in numbered)


def file_text(stream: EdgeStream, spelling: Spelling, values: Mapping[str, Any]) -> str:
    header = "" if spelling.header is None else spelling.header.format_map(values) + "\n"
    return header + edge_lines(stream, spelling)


def _library(name: str, form: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        raise Unfit(f'input_as = "{form}" needs {name}, which {sys.executable} lacks.') from None


def built_whole(
    form: str, stream: EdgeStream, calling: Calling, values: Mapping[str, Any], is_signed: bool
) -> Any:
    """A list, an array, a graph or a file's path."""
    if form == "path":
        if is_signed:
            require_a_sign_in(calling)
        path = Path(values["scratch"], "edges.txt")
        path.unlink(missing_ok=True)  # some file systems flush a file that is overwritten
        path.write_text(file_text(stream, calling, values), encoding="utf-8")
        return str(path)
    rows = list(spelled_updates(stream, calling) if is_signed else stream.edges())
    if form == "array":
        return _library("numpy", form).array(rows, "int64").reshape(-1, 3 if is_signed else 2)
    if form == "networkx":
        graph = _library("networkx", form).Graph()
        graph.add_nodes_from(range(calling.first_id, calling.first_id + stream.n))
        graph.add_edges_from(rows)
        return graph
    return rows
