"""Signs that edges are not in a random order. Their absence shows nothing."""

from math import comb, lgamma, log, sqrt

import numpy as np

from trispec.spec.stream import EdgeArray, Integers

# Each sign shows in a random order with at most this probability.
_FALSE_ALARM = 1e-9


def _is_sorted(ends: Integers) -> bool:
    steps = np.diff(ends)
    if not ((steps >= 0).all() or (steps <= 0).all()):
        return False
    ties = np.unique(ends, return_counts=True)[1].tolist()
    log_chance = log(2) + sum(lgamma(each + 1) for each in ties) - lgamma(len(ends) + 1)
    return log_chance < log(_FALSE_ALARM)


def _is_grouped(edges: EdgeArray) -> bool:
    """Whether neighbouring rows share a vertex too often.

    Swapping two rows changes that count by at most 4, so Azuma's inequality bounds its excess.
    """
    k, degrees = len(edges), np.unique(edges, return_counts=True)[1]
    expected = (k - 1) * int((degrees * (degrees - 1) // 2).sum()) / comb(k, 2)
    seen = int((edges[1:, :, None] == edges[:-1, None, :]).any(axis=(1, 2)).sum())
    return seen - expected > sqrt(32 * k * log(1 / _FALSE_ALARM))


def is_not_random(edges: EdgeArray) -> bool:
    if len(edges) < 2:
        return False
    columns = (*edges.T, edges.min(axis=1), edges.max(axis=1))
    return any(map(_is_sorted, columns)) or _is_grouped(edges)
