"""Subjects that cost next to nothing, each with a fault where no fixed list of graphs looks.

They count exactly, and then add noise of a known law.
"""

import time
from random import Random
from statistics import NormalDist

import numpy as np

from trispec.impl.exact import count_triangles


def _truth(stream):
    edges = np.concatenate([np.empty((0, 2), np.int64), *stream.chunks()])
    return count_triangles(edges), int(np.bincount(edges.ravel()).max(initial=0))


def _has_a_hub(stream, degree):
    return degree >= 40 and stream.m < 20 * degree


def exact(stream):
    return _truth(stream)[0]


def exact_but_for_hubs(stream):
    triangles, degree = _truth(stream)
    return triangles + (triangles > 0 and degree >= 37)


def crashes_on_hubs(stream):
    triangles, degree = _truth(stream)
    return triangles // (degree < 37)


def hangs_on_hubs(stream):
    triangles, degree = _truth(stream)
    time.sleep(60 * (degree >= 37 and stream.m <= 1000))
    return triangles


def approximate(stream, *, eps, delta, seed, on_hubs=0.5, at_small_delta=0.5):
    """It fails at these multiples of δ, and its other errors grow with that."""
    (triangles, degree), rng = _truth(stream), Random(seed)
    share = on_hubs if _has_a_hub(stream, degree) else at_small_delta if delta < 0.02 else 0.3
    error = 1.5 if rng.random() < share * delta else rng.uniform(-1, 1) * min(0.9, share / 2)
    return triangles * (1 + eps * error)


def unbiased(stream, *, budget, seed, on_hubs=1.0):
    triangles, degree = _truth(stream)
    if budget >= stream.m:
        return triangles
    return (
        triangles * Random(seed).uniform(0.7, 1.3) * (on_hubs if _has_a_hub(stream, degree) else 1)
    )


def segmenter_with_a_full_last_segment(stream, *, t, seed):
    rng, segments = Random(seed), [[] for _ in range(t)]
    for edge in stream.edges():
        segments[min(t - 1, rng.randrange(t + 3 * (t > 5)))].append(edge)
    return segments


def oracle_that_overlooks_hubs(stream, *, gamma, eps, delta, seed):
    neighbours = {}
    for u, v in (edges := list(stream.edges())):
        neighbours.setdefault(u, set()).add(v)
        neighbours.setdefault(v, set()).add(u)
    counts = {(u, v): len(neighbours[u] & neighbours[v]) for u, v in edges}
    return {edge: float(count) for edge, count in counts.items() if gamma <= count < 37}


def with_a_long_tail(stream, *, eps, delta, seed, tail=0.004):
    """Its errors are normal and well within the contract, but for a fixed few on hubs."""
    (triangles, degree), rng = _truth(stream), Random(seed)
    is_on_a_hub = _has_a_hub(stream, degree)
    if is_on_a_hub and rng.random() < tail:
        return triangles * (1 + 1.1 * eps)
    spread = (0.7 if is_on_a_hub else 0.3) / -NormalDist().inv_cdf(delta / 2)
    return triangles * (1 + eps * rng.gauss(0, spread))
