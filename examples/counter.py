"""A counter in plain Python. Run: trispec check examples/counter.py:count --contract unbiased"""

import random
from collections import defaultdict
from typing import Any


def count(stream: Any, *, budget: int, seed: int) -> float:
    """Keep each edge with probability p, and count the kept paths that each new edge closes."""
    rng = random.Random(seed)
    p: float = min(1, budget / max(1, stream.m))
    neighbours: dict[int, set[int]] = defaultdict(set)
    closed = 0
    for u, v in stream.edges():
        closed += len(neighbours[u] & neighbours[v])
        if rng.random() < p:
            neighbours[u].add(v)
            neighbours[v].add(u)
    return closed / (p * p)
