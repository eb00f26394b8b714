"""The one source of an algorithm's randomness. The same coins must give the same run."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Protocol

import numpy as np

from trispec.spec.stream import Integers


class Coins(Protocol):
    """Vertices are independent of each other, and a question asked twice gets one answer."""

    def fork(self, label: str) -> "Coins":
        """Coins independent of these, and of those under any other label."""

    def depths(self, vertices: Integers, rates: Sequence[Fraction]) -> Integers:
        """How many of the nested samples hold each vertex. The rates do not increase."""

    def colours(self, vertices: Integers, count: int) -> Integers:
        """A uniform colour below `count` for each vertex."""

    def segment_lengths(self, m: int, t: int) -> list[int]:
        """A draw from Mult(m; 1/t, …, 1/t)."""


def vertex_samples(
    coins: Coins, vertices: Iterable[int], rates: Sequence[Fraction]
) -> list[set[int]]:
    """V_0 ⊇ V_1 ⊇ …, where V_i holds each vertex with probability rates[i]."""
    listed = np.array(sorted(vertices), dtype=np.int64)
    depths = coins.depths(listed, rates)
    return [set(listed[depths > level].tolist()) for level in range(len(rates))]


def colouring(coins: Coins, vertices: Iterable[int], count: int) -> dict[int, int]:
    listed = np.array(sorted(vertices), dtype=np.int64)
    return dict(zip(listed.tolist(), coins.colours(listed, count).tolist(), strict=True))
