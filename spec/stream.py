"""Section 2.1: the insert-only, random-order stream of a simple graph."""

from collections.abc import Collection, Iterator
from fractions import Fraction
from itertools import permutations
from math import factorial
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

Edge = tuple[int, int]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
EdgeArray = NDArray[np.int64]  # shape (k, 2)


class Stream(Protocol):
    """All that an algorithm may know: n, m, and the edges, in the same order in every pass."""

    @property
    def n(self) -> int: ...

    @property
    def m(self) -> int: ...

    def chunks(self) -> Iterator[EdgeArray]:
        """One pass, a few edges at a time."""


def random_order_law(edges: Collection[Edge]) -> dict[tuple[Edge, ...], Fraction]:
    """Every order of the edges is equally likely."""
    return dict.fromkeys(permutations(edges), Fraction(1, factorial(len(edges))))


def as_array(edges: Collection[Edge] | EdgeArray) -> EdgeArray:
    rows = edges if isinstance(edges, np.ndarray) else list(edges)
    return np.asarray(rows, dtype=np.int64).reshape(-1, 2)
