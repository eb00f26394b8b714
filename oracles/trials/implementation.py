"""The door through which a program is judged. Nothing here imports what it judges."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from trispec.spec.coins import Coins
from trispec.spec.repairs import Repair
from trispec.spec.run import Oracle, Run, Trace
from trispec.spec.stream import EdgeArray, Stream
from trispec.spec.task import Task
from trispec.spec.triangle_testing import Gadget

Chunks = Iterable[EdgeArray]


@dataclass(frozen=True)
class TwoPlayers:
    """Section 5's reductions."""

    # edges, n, τ_2, which gadget: the disjoint union
    with_gadget: Callable[[EdgeArray, int, int, Gadget], EdgeArray]
    # edges, p: Alice's edges and Bob's, each in the order in which they are read
    deal: Callable[[EdgeArray, float, np.random.Generator], tuple[EdgeArray, EdgeArray]]
    # task, the n and m that the algorithm is told, Alice's chunks, coins: her message
    alice: Callable[[Task, int, int, Chunks, Coins], bytes]
    # the message, Bob's chunks
    bob: Callable[[bytes, Chunks], Run]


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
    two_players: TwoPlayers
