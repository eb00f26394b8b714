"""Lemma 3.1: a segment of multinomial length is an independent sample of the edges."""

from collections.abc import Collection
from fractions import Fraction
from itertools import combinations, product
from math import factorial, prod

from trispec.spec.stream import Edge


def multinomial_law(m: int, t: int) -> dict[tuple[int, ...], Fraction]:
    """Mult(m; 1/t, …, 1/t)."""
    return {
        lengths: Fraction(factorial(m), prod(map(factorial, lengths)) * t**m)
        for lengths in product(range(m + 1), repeat=t)
        if sum(lengths) == m
    }


def segment_law(edges: Collection[Edge], p: Fraction) -> dict[frozenset[Edge], Fraction]:
    """Lemma 3.1: Pr[S_i = F] = p^k (1 − p)^(m − k) for every F of k edges."""
    m = len(edges)
    return {
        frozenset(subset): p**k * (1 - p) ** (m - k)
        for k in range(m + 1)
        for subset in combinations(edges, k)
    }
