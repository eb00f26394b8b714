"""From the rows that a reader found to a simple graph."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from trispec.spec.stream import EdgeArray, Flags, Integers

_MULTIPLIERS = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F], np.uint64)


@dataclass(frozen=True)
class Rows:
    pairs: EdgeArray  # in the file's order, with any integers as ids
    vertices: int = 0  # where the file declares them, isolated ones included
    notes: Sequence[str] = ()  # whatever else was left out or decided


@dataclass(frozen=True)
class Summary:
    """What was read, and what was left out."""

    source: str
    format: str
    n: int
    m: int
    self_loops: int = 0
    duplicates: int = 0
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Graph:
    summary: Summary
    edges: EdgeArray  # on the vertices 0, …, n − 1, with the smaller end first


def starts_a_run(ordered: Integers) -> Flags:
    flags = np.ones(len(ordered), np.bool_)
    flags[1:] = ordered[1:] != ordered[:-1]
    return flags


def distinct(values: Integers) -> Integers:
    """In increasing order."""
    ordered = np.sort(values, axis=None)
    return ordered[starts_a_run(ordered)]


def hashes(rows: Integers) -> Integers:
    """Of rows of one or two numbers. None is negative."""
    words = np.zeros(len(rows), np.uint64)
    for column, multiplier in zip(rows.T, _MULTIPLIERS, strict=False):
        words = (words ^ column.astype(np.uint64)) * multiplier
        words ^= words >> np.uint64(32)
    return (words >> np.uint64(1)).astype(np.int64)


def columns_note(columns: tuple[int, int], width: int) -> list[str]:
    first, second = (index + 1 for index in columns)
    note = f"Took columns {first} and {second} as the vertices, and ignored the others."
    return [note] if width > 2 else []


def _ranked(pairs: EdgeArray) -> tuple[EdgeArray, int]:
    """Each id's rank, so that the order and direction of the rows change nothing."""
    if not len(pairs):
        return pairs, 0
    least, most = int(pairs.min()), int(pairs.max())
    if most - least > 2 * pairs.size:
        ids, ranks = np.unique(pairs, return_inverse=True)
        return ranks.reshape(-1, 2), len(ids)
    shifted = pairs - least if least else pairs
    is_used = np.zeros(most - least + 1, np.bool_)
    is_used[shifted] = True
    if is_used.all():
        return shifted, len(is_used)
    return (np.cumsum(is_used) - 1)[shifted], int(is_used.sum())


def summary_of(
    rows: Rows, source: str, format_: str, vertices: int, m: int, self_loops: int
) -> Summary:
    """`vertices` counts those that stand in the rows."""
    n, duplicates = max(vertices, rows.vertices), len(rows.pairs) - self_loops - m
    return Summary(source, format_, n, m, self_loops, duplicates, rows.notes)


def simplified(rows: Rows, source: str, format_: str, keep_order: bool = False) -> Graph:
    """The edges are sorted, or with `keep_order` each stands where it first stood."""
    pairs, count = _ranked(rows.pairs)
    u, v = pairs.T
    keys = np.minimum(u, v)
    keys *= count
    keys += np.maximum(u, v)
    keys = keys[u != v]
    self_loops = len(pairs) - len(keys)
    del pairs, u, v
    keys = keys[np.sort(np.unique(keys, return_index=True)[1])] if keep_order else distinct(keys)
    edges = np.empty((len(keys), 2), np.int64)
    np.divmod(keys, max(1, count), out=(edges[:, 0], edges[:, 1]))
    return Graph(summary_of(rows, source, format_, count, len(edges), self_loops), edges)
