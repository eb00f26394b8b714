"""Correct unbiased counters of different designs, and a way to hide their coins.

Each keeps at most `budget` edges on average, and is exact once the budget holds the stream.
"""

import heapq
import random
from collections import defaultdict
from hashlib import blake2b
from math import ceil, comb, sqrt

import numpy as np


def triangles_in(edges):
    neighbours, closed = defaultdict(set), 0
    for u, v in edges:
        closed += len(neighbours[u] & neighbours[v])
        neighbours[u].add(v)
        neighbours[v].add(u)
    return closed


def count_then_sample(stream, *, budget, seed):
    """Each edge closes the kept paths, and is then kept with probability p."""
    rng = random.Random(seed)
    p = min(1, budget / max(1, stream.m))
    neighbours, closed = defaultdict(set), 0
    for u, v in stream.edges():
        closed += len(neighbours[u] & neighbours[v])
        if rng.random() < p:
            neighbours[u].add(v)
            neighbours[v].add(u)
    return closed / p**2


def sample_then_count(stream, *, budget, seed):
    """The triangles of an independent sample. It draws from the global generator."""
    random.seed(seed)
    p = min(1, budget / max(1, stream.m))
    return triangles_in(edge for edge in stream.edges() if random.random() < p) / p**3


def plain_reservoir(stream, *, budget, seed):
    """The triangles of a uniform sample of `budget` edges, as in TRIÈST's base estimator."""
    rng = random.Random(seed)
    kept, seen = [], 0
    for edge in stream.edges():
        seen += 1
        if len(kept) < budget:
            kept.append(edge)
        elif rng.random() < budget / seen:
            kept[rng.randrange(budget)] = edge
    return triangles_in(kept) * max(1, comb(seen, 3) / comb(budget, 3))


def improved_reservoir(stream, *, budget, seed):
    """Each edge is counted against the reservoir, as in TRIÈST's improved estimator."""
    rng = random.Random(seed)
    kept, neighbours, estimate = [], defaultdict(set), 0.0
    for seen, (u, v) in enumerate(stream.edges()):
        if u in neighbours and v in neighbours:
            weight = max(1, seen * (seen - 1) / (budget * (budget - 1)))
            estimate += weight * len(neighbours[u] & neighbours[v])
        if seen < budget:
            kept.append((u, v))
        elif (slot := rng.randint(0, seen)) < budget:
            a, b = kept[slot]
            neighbours[a].discard(b)
            neighbours[b].discard(a)
            kept[slot] = u, v
        else:
            continue
        neighbours[u].add(v)
        neighbours[v].add(u)
    return estimate


def colourful(stream, *, budget, seed):
    """Keeps the edges whose ends have one colour."""
    rng = random.Random(seed)
    colours = max(1, ceil(stream.m / budget))
    colour = defaultdict(lambda: int(rng.random() * colours))
    return triangles_in((u, v) for u, v in stream.edges() if colour[u] == colour[v]) * colours**2


def vertex_sample(stream, *, budget, seed):
    """Keeps the edges between sampled vertices."""
    rng = random.Random(seed)
    p = sqrt(min(1, budget / max(1, stream.m)))
    is_kept = defaultdict(lambda: rng.random() < p)
    return triangles_in((u, v) for u, v in stream.edges() if is_kept[u] and is_kept[v]) / p**3


def prefix(stream, *, budget, seed):
    """The start of a random order is a uniform sample, so this one needs no coins."""
    kept = [edge for place, edge in enumerate(stream.edges()) if place < budget]
    return triangles_in(kept) * max(1, comb(stream.m, 3) / comb(budget, 3))


def priority(stream, *, budget, seed):
    """Keeps the edges of least priority. Its weights are continuous, so it has no finite law."""
    rng = random.Random(seed)
    heap, neighbours, threshold, estimate = [], defaultdict(set), 1.0, 0.0
    for u, v in stream.edges():
        estimate += len(neighbours[u] & neighbours[v]) / threshold**2
        heapq.heappush(heap, (-rng.random(), u, v))
        neighbours[u].add(v)
        neighbours[v].add(u)
        if len(heap) > budget:
            negated, a, b = heapq.heappop(heap)
            threshold = min(threshold, -negated)
            neighbours[a].discard(b)
            neighbours[b].discard(a)
    return estimate


def masked_chunks(stream, *, budget, seed):
    """An independent sample, drawn by numpy a chunk at a time."""
    rng = np.random.default_rng(seed)
    p = min(1, budget / max(1, stream.m))
    kept = (chunk[rng.random(len(chunk)) < p] for chunk in stream.chunks())
    return triangles_in(edge for chunk in kept for edge in chunk.tolist()) / p**3


DESIGNS = {
    design.__name__: design
    for design in (
        count_then_sample,
        sample_then_count,
        plain_reservoir,
        improved_reservoir,
        colourful,
        vertex_sample,
        prefix,
        priority,
        masked_chunks,
    )
}


def with_hidden_coins(design):
    """The same counter, seeded by a hash of the seed, which no exact law can follow."""

    def hidden(stream, *, budget, seed):
        digest = blake2b(str(seed).encode(), digest_size=4).digest()
        return design(stream, budget=budget, seed=int.from_bytes(digest))

    return hidden
