"""A counter as people write one: a class, with its own names and the global generator.

It follows TRIÈST-IMPR (De Stefani, Epasto, Riondato and Upfal).
Run: trispec check examples/triest.py:Triest --contract unbiased --argument 'M={budget}'
"""

import random
from collections import defaultdict


class Triest:
    def __init__(self, M: int):
        self.M = M
        self.seen = 0
        self.sample: list[tuple[int, int]] = []
        self.neighbours: dict[int, set[int]] = defaultdict(set)
        self.estimate = 0.0
        self.local: dict[int, float] = defaultdict(float)

    def add_edge(self, u: int, v: int) -> None:
        # One over the chance that two given earlier edges are both in the sample.
        weight = max(1, self.seen * (self.seen - 1) / (self.M * (self.M - 1)))
        for w in self.neighbours[u] & self.neighbours[v]:
            self.estimate += weight
            for corner in (u, v, w):
                self.local[corner] += weight
        self.seen += 1
        if self.seen <= self.M:
            self.sample.append((u, v))
        elif (slot := random.randrange(self.seen)) < self.M:
            a, b = self.sample[slot]
            self.neighbours[a].remove(b)
            self.neighbours[b].remove(a)
            self.sample[slot] = u, v
        else:
            return
        self.neighbours[u].add(v)
        self.neighbours[v].add(u)
