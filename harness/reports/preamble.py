"""What every command's output starts with."""

from collections.abc import Iterator, Mapping
from functools import cache
from importlib.metadata import version
from typing import Any

from trispec.graphs.graph import Summary
from trispec.plurals import count_of

SCHEMA = 1


@cache
def _version() -> str:
    """Finding it reads files, which would be much of the time of a small `trispec.count`."""
    return version("trispec")


def preamble(command: str, seed: int | None, settings: Mapping[str, Any]) -> dict[str, Any]:
    """The fields that repeat a run."""
    return {
        "schema": SCHEMA,
        "version": _version(),
        "command": command,
        "seed": seed,
        "settings": settings,
    }


def graph_lines(graph: Summary, triangles: int | None = None) -> Iterator[str]:
    total = "" if triangles is None else f", T = {triangles}"
    yield (
        f"{graph.source}: n = {graph.n}, m = {graph.m}{total} ({graph.format}; "
        f"{count_of(graph.self_loops, 'self-loop')} dropped, "
        f"{count_of(graph.duplicates, 'duplicate')} merged)"
    )
    yield from graph.notes
