"""Colourful sampling: keep the edges whose two ends drew one colour."""

from collections.abc import Iterable
from fractions import Fraction

from trispec.impl.exact import count_triangles
from trispec.impl.reading import collect
from trispec.spec.coins import Coins
from trispec.spec.stream import EdgeArray, Flags


def are_monochrome(edges: EdgeArray, colours: int, coins: Coins) -> Flags:
    drawn = coins.colours(edges, colours)
    same: Flags = drawn[:, 0] == drawn[:, 1]
    return same


def colourful_estimate(monochrome: EdgeArray, colours: int) -> Fraction:
    """A triangle is kept with probability 1/C²."""
    return Fraction(count_triangles(monochrome) * colours**2)


def sample_colourfully(chunks: Iterable[EdgeArray], colours: int, coins: Coins) -> Fraction:
    """The estimate on its own, with every edge taken as light."""
    kept = collect(
        chunk.compress(are_monochrome(chunk, colours, coins), axis=0) for chunk in chunks
    )
    return colourful_estimate(kept, colours)
