"""A .npy file as a stream that is never held whole.

Checking it and shuffling it both need to bring distant rows together. They go through a temporary
file, in pieces of about √m rows times a constant.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from math import isqrt
from pathlib import Path
from tempfile import TemporaryFile

import numpy as np

from trispec.graphs.arrays import edge_columns, load_npy, view_of
from trispec.graphs.graph import Summary, columns_note, distinct, hashes
from trispec.graphs.options import Reading
from trispec.graphs.reading import is_plain_npy, naming
from trispec.progress import Progress
from trispec.spec.stream import EdgeArray, Integers

# Up to this many rows a file is simply read.
PIECE_ROWS = 1 << 15


@dataclass(frozen=True)
class EdgeSource:
    """Edges that are fetched a piece at a time."""

    m: int
    rows: Callable[[int, int], EdgeArray]  # from a start to an end

    @property
    def piece_rows(self) -> int:
        return max(PIECE_ROWS, 16 * isqrt(self.m))

    @property
    def groups(self) -> int:
        return -(-self.m // self.piece_rows)

    def pieces(self, progress: Progress, doing: str) -> Iterator[EdgeArray]:
        for start in range(0, self.m, self.piece_rows):
            progress(start, self.m, doing)
            yield self.rows(start, min(self.m, start + self.piece_rows))


def _regrouped(
    pieces: Iterator[Integers], groups: int, group_of: Callable[[Integers], Integers]
) -> Iterator[Integers]:
    """The rows of each group in turn."""
    with TemporaryFile() as file:
        offsets, width = [], 0
        for piece in pieces:
            labels, width = group_of(piece), piece.shape[1]
            sizes = np.bincount(labels + 1, minlength=groups + 1) * 8 * width
            offsets.append(file.tell() + np.cumsum(sizes))
            small = labels.astype(np.min_scalar_type(groups))  # which numpy sorts in linear time
            file.write(piece.take(np.argsort(small, kind="stable"), axis=0).tobytes())
        for group in range(groups):
            found = bytearray()
            for starts in offsets:
                file.seek(starts[group])
                found += file.read(starts[group + 1] - starts[group])
            yield np.frombuffer(found, np.int64).reshape(-1, width)


def _is_simple(edges: EdgeSource, progress: Progress) -> bool:
    def smaller_end_first(piece: EdgeArray) -> EdgeArray:
        return np.column_stack((np.minimum(*piece.T), np.maximum(*piece.T)))

    pieces = map(smaller_end_first, edges.pieces(progress, "looking for duplicates"))
    for group in _regrouped(pieces, edges.groups, lambda rows: hashes(rows) % edges.groups):
        if (group[:, 0] == group[:, 1]).any():
            return False
        hashes_differ = len(distinct(hashes(group))) == len(group)
        if not hashes_differ and len(np.unique(group, axis=0)) < len(group):
            return False
    return True


def _vertex_count(edges: EdgeSource, progress: Progress) -> int:
    pieces = (distinct(piece)[:, None] for piece in edges.pieces(progress, "counting vertices"))
    groups = _regrouped(pieces, edges.groups, lambda rows: hashes(rows) % edges.groups)
    return sum(len(distinct(group)) for group in groups)


def open_clean_npy(
    path: Path, reading: Reading, progress: Progress
) -> tuple[Summary, EdgeSource] | None:
    """None unless it is a long array of integers with no self-loop and no duplicate."""
    if reading.chosen_format not in (None, "npy") or not is_plain_npy(path):
        return None

    with naming(path):
        table = load_npy(path)
        if table.dtype.kind not in "iu" or table.size <= 2 * PIECE_ROWS:
            return None
        if (columns := edge_columns(table, reading)) is None:
            return None
        m, notes = len(view_of(table, columns, reading)), columns_note(columns, min(table.shape))
        del table

        def rows(start: int, end: int) -> EdgeArray:
            # Mapped anew each time, so that the pages read do not stay with this process.
            return np.array(
                view_of(load_npy(path), columns, reading)[start:end], np.int64, order="C"
            )

        edges = EdgeSource(m, rows)
        if m <= PIECE_ROWS or not _is_simple(edges, progress):
            return None
        return Summary(str(path), "npy", _vertex_count(edges, progress), m, notes=notes), edges


def shuffled_on_disk(
    edges: EdgeSource, rng: np.random.Generator, files: ExitStack, progress: Progress
) -> EdgeSource:
    """Each row draws a group, and each group is shuffled. That makes every order equally likely."""
    file = files.enter_context(TemporaryFile())  # noqa: SIM115
    pieces = edges.pieces(progress, "shuffling")
    for group in _regrouped(
        pieces, edges.groups, lambda x: rng.integers(edges.groups, size=len(x))
    ):
        file.write(group.take(rng.permutation(len(group)), axis=0).tobytes())

    def rows(start: int, end: int) -> EdgeArray:
        file.seek(16 * start)
        return np.frombuffer(bytearray(file.read(16 * (end - start))), np.int64).reshape(-1, 2)

    return EdgeSource(edges.m, rows)
