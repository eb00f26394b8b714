"""The door through which a program is judged. Nothing here imports what it judges."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction

from trispec.spec.coins import Coins
from trispec.spec.repairs import Repair
from trispec.spec.run import Oracle, Run, Trace
from trispec.spec.stream import EdgeArray, Stream
from trispec.spec.task import Task

Chunks = Iterable[EdgeArray]


@dataclass(frozen=True)
class Implementation:
    run: Callable[[Task, Stream, Coins, Trace | None], Run]
    # seed
    coins: Callable[[int], Coins]
    # chunks, m, t, coins: the length and chunks of each segment
    segments: Callable[[Chunks, int, int, Coins], Iterable[tuple[int, Chunks]]]
    # chunks, p, γ, repairs, coins
    oracle: Callable[[Chunks, Fraction, Fraction, frozenset[Repair], Coins], Oracle]
    # chunks, C, coins
    colourful_estimate: Callable[[Chunks, int, Coins], Fraction]
