"""Coins as named tables, which a program in any language can be given."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from hashlib import blake2b
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trispec.spec.stream import EdgeArray, Integers

_BITS = 16
# A coin is the midpoint of one of this many equal parts of [0, 1]. So a double holds it exactly,
# and its product with a number of colours too.
COIN_VALUES = 1 << _BITS


@dataclass(frozen=True)
class Tables:
    """Saved cases and vectors rest on these values, so they use no library's generator."""

    seed: int

    def uniforms(self, name: str, keys: Integers) -> NDArray[np.float64]:
        digest = blake2b(f"{self.seed} {name}".encode(), digest_size=8).digest()
        # SplitMix64, at the step that each key names.
        state: NDArray[Any] = keys.astype(np.uint64) * 0x9E3779B97F4A7C15 + int.from_bytes(digest)
        state = (state ^ (state >> 30)) * 0xBF58476D1CE4E5B9
        state = (state ^ (state >> 27)) * 0x94D049BB133111EB
        return ((state >> (64 - _BITS)).astype(np.float64) + 0.5) / COIN_VALUES

    def lengths(self, name: str, m: int, t: int) -> list[int]:
        """Each of m places picks one of t segments."""
        picks = (self.uniforms(name, np.arange(m)) * t).astype(np.int64)
        return [int(length) for length in np.bincount(picks, minlength=t)]


@dataclass(frozen=True)
class TableCoins:
    """The tables, as the model and the built-in algorithms take their coins."""

    tables: Tables
    scope: str = ""

    def fork(self, label: str) -> "TableCoins":
        return replace(self, scope=f"{self.scope}{label.replace(' ', '-')}/")

    def depths(self, vertices: Integers, rates: Sequence[Fraction]) -> Integers:
        coins = self.tables.uniforms(f"{self.scope}vertices", vertices)
        depths: Integers = (coins[..., None] < np.array(rates, np.float64)).sum(axis=-1)
        return depths

    def colours(self, vertices: Integers, count: int) -> Integers:
        return (self.tables.uniforms(f"{self.scope}colours", vertices) * count).astype(np.int64)

    def segment_lengths(self, m: int, t: int) -> list[int]:
        return self.tables.lengths(f"{self.scope}lengths", m, t)


@dataclass(frozen=True)
class PortCoins:
    """The tables, as a port takes them."""

    _tables: Tables
    _edges: EdgeArray

    def uniforms(self, name: str) -> dict[int, float]:
        """A coin for each vertex that has an edge."""
        vertices = np.unique(self._edges)
        coins = self._tables.uniforms(name, vertices)
        return dict(zip(vertices.tolist(), coins.tolist(), strict=True))

    def lengths(self, name: str, m: int, t: int) -> list[int]:
        if not (0 <= m <= len(self._edges) and 1 <= t <= COIN_VALUES):
            raise ValueError(f"{m} of {len(self._edges)} edges cannot be cut into {t} segments")
        return self._tables.lengths(name, m, t)
