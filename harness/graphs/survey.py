"""What each column of a table holds, from one pass over all its rows in bounded memory."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trispec.graphs.cells import FIRST_NAME, LAST_FRACTION, MISSING, keys_of
from trispec.graphs.graph import hashes
from trispec.spec.stream import Integers

Piece = Sequence[NDArray[Any] | Sequence[object]]  # some rows, column by column

MOST_COLUMNS = 64
PIECE_ROWS = 1 << 15
MOST_VALUES = 1 << 15
_ALL_HASHES = (1 << 63) - 1


class Column:
    """Its distinct values, and how often each comes.

    Past MOST_VALUES it keeps those with a small hash. All columns use one hash, so their samples
    overlap as they themselves do.
    """

    def __init__(self) -> None:
        self.cells = 0  # that are not empty
        self.values, self.counts = np.empty(0, np.int64), np.empty(0, np.int64)
        self.largest_hash = _ALL_HASHES
        self._waiting: list[Integers] = []

    def add(self, keys: Integers) -> None:
        keys = keys[keys != MISSING]
        self.cells += len(keys)
        self._waiting.append(keys[hashes(keys[:, None]) <= self.largest_hash])
        if sum(map(len, self._waiting)) > MOST_VALUES:
            self.merge()

    def merge(self) -> None:
        new, counts = np.unique(
            np.concatenate([self.values[:0], *self._waiting]), return_counts=True
        )
        self._waiting.clear()
        self.values, places = np.unique(np.concatenate((self.values, new)), return_inverse=True)
        self.counts = np.bincount(places, np.concatenate((self.counts, counts))).astype(np.int64)
        while len(self.values) > MOST_VALUES:
            self.largest_hash //= 2
            self.values, self.counts = self.sample(self.largest_hash)

    def sample(self, largest_hash: int) -> tuple[Integers, Integers]:
        is_kept = hashes(self.values[:, None]) <= largest_hash
        return self.values[is_kept], self.counts[is_kept]

    @property
    def size(self) -> float:
        """How many distinct values it has."""
        return len(self.values) * _ALL_HASHES / self.largest_hash

    @property
    def has_names(self) -> bool:
        return 2 * int((self.values >= FIRST_NAME).sum()) > len(self.values)

    @property
    def fractions(self) -> float:
        """Their share of its distinct values."""
        return int((self.values <= LAST_FRACTION).sum()) / max(1, len(self.values))

    @property
    def is_key(self) -> bool:
        """Whether hardly a value comes twice, as in a column of row numbers."""
        return int(self.counts.sum()) <= 1.05 * len(self.values)

    @property
    def is_signs(self) -> bool:
        """Whether it has two or three of -1, 0 and 1, and nothing else."""
        return len(self.values) > 1 and bool(self.values[0] >= -1 and self.values[-1] <= 1)

    def spans(self, other: "Column") -> bool:
        """Whether all but a quarter of the other's values, and two more, lie in its range."""
        outside = (other.values < self.values[0]) | (other.values > self.values[-1])
        return int(outside.sum()) <= 2 + len(other.values) / 4


@dataclass(frozen=True)
class Pair:
    """Two columns side by side."""

    first: Column
    second: Column
    shared: float  # how many distinct values are in both
    overlap: float  # those, as a share of the values in either
    loops: int  # rows with one value in both
    loops_by_chance: float  # as many as two unrelated columns with these values would have


class Survey:
    def __init__(self, pieces: Iterable[Piece]):
        self.rows = self.width = 0
        self.columns: list[Column] = []
        self.lengths: set[int] = set()  # of the rows, in cells that are not empty
        self._loops = np.zeros((MOST_COLUMNS, MOST_COLUMNS), np.int64)
        for piece in pieces:
            self._add(piece)
        for column in self.columns:
            column.merge()
        self.pairs = {each: self._pair(*each) for each in combinations(range(len(self.columns)), 2)}

    def _add(self, piece: Piece) -> None:
        self.width = max(self.width, len(piece))
        keys = np.array([keys_of(cells) for cells in piece[:MOST_COLUMNS]])
        is_filled = keys != MISSING
        self.rows += keys.shape[1]
        self.lengths.update(np.flatnonzero(np.bincount(is_filled.sum(axis=0))).tolist())
        self.columns += [Column() for _ in range(len(self.columns), len(keys))]
        for index, own in enumerate(keys):
            self.columns[index].add(own)
            loops = (keys[index + 1 :] == own) & is_filled[index]
            self._loops[index, index + 1 : len(keys)] += loops.sum(axis=1)

    def _pair(self, a: int, b: int) -> Pair:
        first, second = self.columns[a], self.columns[b]
        largest_hash = min(first.largest_hash, second.largest_hash)
        (left, left_counts), (right, right_counts) = (
            column.sample(largest_hash) for column in (first, second)
        )
        both, i, j = np.intersect1d(left, right, assume_unique=True, return_indices=True)
        scale = _ALL_HASHES / largest_hash
        overlap = len(both) / max(1, len(left) + len(right) - len(both))
        by_chance = scale * float(left_counts[i] @ (right_counts[j] / self.rows))
        return Pair(first, second, scale * len(both), overlap, int(self._loops[a, b]), by_chance)


def pieces_of_rows(rows: Iterable[Sequence[object]]) -> Iterator[Piece]:
    """One cell past MOST_COLUMNS is enough to show that a row is wider."""
    cut = (row[: MOST_COLUMNS + 1] for row in rows if len(row))
    while some := list(islice(cut, PIECE_ROWS)):
        yield list(zip_longest(*some))


def pieces_of_columns(columns: Sequence[NDArray[Any]]) -> Iterator[Piece]:
    for start in range(0, len(columns[0]), PIECE_ROWS):
        yield [column[start : start + PIECE_ROWS] for column in columns]
