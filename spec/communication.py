"""Definition 5.1: the random partition model, and one-way protocols in it."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, TypeVar

from trispec.spec.lemmas.segmentation import segment_law
from trispec.spec.stream import Edge

Share = frozenset[Edge]
Public = TypeVar("Public", bound=Hashable)


@dataclass(frozen=True)
class OneWayProtocol(Generic[Public]):
    public: Mapping[Public, Fraction]  # the law of R
    message: Callable[[Share, Public], bytes]  # M(S_A, R)
    output: Callable[[bytes, Share, Public], int]  # out(M, S_B, R)


def partition_law(graph: Share, p: Fraction) -> dict[tuple[Share, Share], Fraction]:
    """(S_A, S_B): each edge goes to Alice with probability p, and otherwise to Bob."""
    return {(alices, graph - alices): chance for alices, chance in segment_law(graph, p).items()}


def error_on(protocol: OneWayProtocol[Public], graph: Share, value: int, p: Fraction) -> Fraction:
    """The chance, over σ and R, that Bob does not output the value. err(P, f) is its maximum."""
    wrong = (
        chance * weight
        for (alices, bobs), chance in partition_law(graph, p).items()
        for r, weight in protocol.public.items()
        if protocol.output(protocol.message(alices, r), bobs, r) != value
    )
    return sum(wrong, Fraction(0))


def cost(protocol: OneWayProtocol[Public], graphs: Iterable[Share]) -> int:
    """cost_K(P): the longest message, in bits, under any graph of K, any partition and any R."""
    shares = {alices for graph in graphs for alices, _ in partition_law(graph, Fraction(1, 2))}
    return max(8 * len(protocol.message(alices, r)) for alices in shares for r in protocol.public)
