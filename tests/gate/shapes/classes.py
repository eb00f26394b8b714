"""Correct counters that are classes. They need only the standard library."""

import random
from collections import defaultdict
from math import comb


class FromAFile:
    """It counts the triangles in a reservoir, and scales that up."""

    def __init__(self, file, M, verbose=False):
        self.file, self.M = file, M
        self.t, self.sample = 0, []

    def offer(self, edge):
        self.t += 1
        if self.t <= self.M:
            self.sample.append(edge)
        elif random.random() < self.M / self.t:
            self.sample[random.randrange(self.M)] = edge

    def run(self):
        with open(self.file) as lines:  # noqa: PTH123
            for line in lines:
                self.offer(line.split())
        neighbours = defaultdict(set)
        for u, v in self.sample:
            neighbours[u].add(v)
            neighbours[v].add(u)
        found = sum(len(neighbours[u] & neighbours[v]) for u, v in self.sample) // 3
        return found * max(1, comb(self.t, 3) / comb(self.M, 3))


class Dynamic:
    """An update counts the kept paths that it closes or opens."""

    def __init__(self, p):
        self.p, self.paths = p, 0
        self.neighbours = defaultdict(set)

    def add_edge(self, u, v):
        self.paths += len(self.neighbours[u] & self.neighbours[v])
        if random.random() < self.p:
            self.neighbours[u].add(v)
            self.neighbours[v].add(u)

    def remove_edge(self, u, v):
        self.paths -= len(self.neighbours[u] & self.neighbours[v])
        self.neighbours[u].discard(v)
        self.neighbours[v].discard(u)

    def get_estimate(self):
        return self.paths / self.p**2
