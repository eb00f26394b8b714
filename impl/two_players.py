"""Theorem 5.4's protocol on real algorithms: Alice begins the pass, and Bob ends it."""

import pickle
from collections.abc import Iterable

import numpy as np

from trispec.impl.exact import ExactCounter
from trispec.impl.verified import VerifiedCounter
from trispec.spec.coins import Coins
from trispec.spec.run import Run
from trispec.spec.stream import EdgeArray
from trispec.spec.task import Algorithm, Task
from trispec.spec.triangle_testing import Gadget


def with_gadget(edges: EdgeArray, n: int, tau_2: int, kind: Gadget) -> EdgeArray:
    """G ⊔ J, for a graph on the vertices below n. The edge that J lacks comes last."""
    pages = np.repeat(np.arange(n + 2, n + 2 + tau_2), 2)
    parts = [edges, np.column_stack((pages, np.tile([n, n + 1], tau_2)))]
    if kind is not Gadget.J:
        first = n if kind is Gadget.J_PLUS else n + 2 + tau_2
        parts.append(np.array([[first, first + 1]]))
    return np.concatenate(parts, dtype=np.int64)


def deal(edges: EdgeArray, p: float, rng: np.random.Generator) -> tuple[EdgeArray, EdgeArray]:
    """Alice gets each edge with probability p, and each player shuffles their own."""
    is_alices = rng.random(len(edges)) < p
    alices, bobs = (rng.permutation(np.flatnonzero(own)) for own in (is_alices, ~is_alices))
    return edges.take(alices, axis=0), edges.take(bobs, axis=0)


def alice(task: Task, n: int, m: int, chunks: Iterable[EdgeArray], coins: Coins) -> bytes:
    """The algorithm's whole memory, once it has read her edges."""
    counter: ExactCounter | VerifiedCounter
    match task.algorithm:
        case Algorithm.EXACT:
            counter = ExactCounter()
        case Algorithm.VERIFIED:
            counter = VerifiedCounter(n, m, task.tau, task.settings, coins)
        case _:
            raise ValueError(f"Alice can run exact or verified, not {task.algorithm}")
    for chunk in chunks:
        counter.feed(chunk)
    return pickle.dumps(counter)


def bob(message: bytes, chunks: Iterable[EdgeArray]) -> Run:
    """The message is unpickled, so it must come from `alice` and never from a file."""
    counter: ExactCounter | VerifiedCounter = pickle.loads(message)
    for chunk in chunks:
        counter.feed(chunk)
    return counter.finish()
