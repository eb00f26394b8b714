"""Lemma 3.1: a segment of multinomial length is an independent sample of the edges."""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, product
from math import factorial, prod

from trispec.spec.arithmetic import Truth, Value, either
from trispec.spec.model.sampling import segments
from trispec.spec.statements import Statement
from trispec.spec.stream import Edge


@dataclass(frozen=True)
class Subset:
    """Cut m edges in random order into segments of multinomial lengths. Fix a set F of edges."""

    m: Value
    p: Value  # one over the number of segments
    size: Value  # of F
    is_the_segment: Truth = False  # one segment, chosen beforehand, is exactly F


SEGMENTATION = Statement(
    "Lemma 3.1",
    "segmentation",
    line=54,
    says="A segment of a random-order stream holds every edge independently with probability p.",
    setting=Subset,
    requires=lambda run: [run.p > 0, run.p <= 1],
    mean_of=lambda run: either(run.is_the_segment, 1, 0),
    equals=lambda run: run.p**run.size * (1 - run.p) ** (run.m - run.size),
    code=(segments,),
)


def multinomial_law(m: int, t: int) -> dict[tuple[int, ...], Fraction]:
    """Mult(m; 1/t, …, 1/t)."""
    return {
        lengths: Fraction(factorial(m), prod(map(factorial, lengths)) * t**m)
        for lengths in product(range(m + 1), repeat=t)
        if sum(lengths) == m
    }


def segment_law(edges: Collection[Edge], p: Fraction) -> dict[frozenset[Edge], Fraction]:
    """Pr[S_i = F] for every F, as Lemma 3.1 gives it."""
    assert SEGMENTATION.equals
    return {
        frozenset(subset): SEGMENTATION.equals(Subset(len(edges), p, size))
        for size in range(len(edges) + 1)
        for subset in combinations(edges, size)
    }
