"""Lemma 5.1 and Theorem 5.4: each turns one protocol or algorithm into another protocol.

Running them checks the reductions. It does not prove the Ω bound, which rests on Theorem 5.3.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction

from trispec.spec.communication import OneWayProtocol, Public, Share, partition_law
from trispec.spec.stream import Edge, random_order_law
from trispec.spec.triangle_testing import decode

Ranking = tuple[Edge, ...]


def without_tolerance(
    tolerant: OneWayProtocol[Public], j: Share, p: Fraction
) -> OneWayProtocol[tuple[Public, tuple[Share, Share]]]:
    """Lemma 5.1's P′ for TriTest: deal the gadget J by public coins, and run P on G ⊔ J."""
    return OneWayProtocol(
        public={
            (r, dealt): weight * chance
            for r, weight in tolerant.public.items()
            for dealt, chance in partition_law(j, p).items()
        },
        message=lambda alices, r: tolerant.message(alices | r[1][0], r[0]),
        output=lambda message, bobs, r: tolerant.output(message, bobs | r[1][1], r[0]),
    )


@dataclass(frozen=True)
class OnePassAlgorithm:
    """Its memory is bytes, and it is told nothing about the stream beforehand."""

    start: bytes
    read: Callable[[bytes, Sequence[Edge]], bytes]
    estimate: Callable[[bytes], Fraction]


def in_order(share: Share, ranking: Ranking) -> Ranking:
    """A uniform ranking of all pairs orders two disjoint shares uniformly and independently."""
    return tuple(edge for edge in ranking if edge in share)


def from_algorithm(
    algorithm: OnePassAlgorithm, pairs: Collection[Edge], tau_1: int, tau_2: int
) -> OneWayProtocol[Ranking]:
    """Theorem 5.4's protocol for TolTriTest: Alice sends the memory, and Bob goes on from it."""

    def message(alices: Share, ranking: Ranking) -> bytes:
        return algorithm.read(algorithm.start, in_order(alices, ranking))

    def output(memory: bytes, bobs: Share, ranking: Ranking) -> int:
        return decode(
            algorithm.estimate(algorithm.read(memory, in_order(bobs, ranking))), tau_1, tau_2
        )

    return OneWayProtocol(random_order_law(pairs), message, output)
