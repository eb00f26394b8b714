"""Correct counters, each in a shape that people publish. None knows of trispec."""

import csv
import random
from collections import Counter, defaultdict
from math import comb

import numpy as np


def _triangles(edges):
    neighbours, found = defaultdict(set), 0
    for u, v in edges:
        found += len(neighbours[u] & neighbours[v])
        neighbours[u].add(v)
        neighbours[v].add(u)
    return found


def sparsified(edges, p):
    kept = [edges[i] for i in range(len(edges)) if random.random() < p]
    return _triangles(kept) / p**3


def coloured(pairs, share):
    """It keeps the edges whose ends have one colour."""
    shades = max(1, round(1 / share))
    colour = np.random.randint(shades, size=pairs.max(initial=0) + 1)
    kept = (edge for edge in pairs if colour[edge[0]] == colour[edge[1]])
    return _triangles(kept) * shades**2


def of_a_graph(G):
    return sum(len(set(G[u]) & set(G[v])) for u, v in G.edges) // 3


def of_a_table(filename):
    with open(filename, newline="") as file:  # noqa: PTH123
        return _triangles((row["source"], row["target"]) for row in csv.DictReader(file))


def by_wedges(G, samples, rng_seed):
    rng, centres = random.Random(rng_seed), list(G)
    wedges = [comb(G.degree[v], 2) for v in centres]
    if not any(wedges):
        return 0
    chosen = rng.choices(centres, weights=wedges, k=samples)
    closed = sum(G.has_edge(*rng.sample(list(G[v]), 2)) for v in chosen)
    return closed / samples * sum(wedges) / 3


def sketched(stream, seed):
    """With a random sign for each vertex, only a triangle survives in the mean of the cube."""
    signs = np.random.default_rng(seed).choice([-1, 1], (stream.n, 16))
    sums = sum(((signs[u] * signs[v]).sum(axis=0) for u, v in (c.T for c in stream.chunks())), 0)
    return np.mean(sums**3) / 6


def at_each_vertex(edges, p):
    neighbours, counts = defaultdict(set), Counter()
    for u, v in edges:
        for w in neighbours[u] & neighbours[v]:
            for corner in (u, v, w):
                counts[corner] += 1 / p**2
        if random.random() < p:
            neighbours[u].add(v)
            neighbours[v].add(u)
    return counts
