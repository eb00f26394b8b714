"""The baseline: a uniform reservoir of edges, with each arriving edge counted against it.

This is the improved estimator of De Stefani, Epasto, Riondato and Upfal's TRIÈST. It is unbiased
in any order, for a budget of at least 2.
"""

from collections import defaultdict
from fractions import Fraction
from random import Random

from trispec.impl.reading import read_pass
from trispec.spec.run import Exit, Run
from trispec.spec.stream import Edge, Stream


def count_with_reservoir(stream: Stream, budget: int, seed: int) -> Run:
    if budget < 2:
        raise ValueError(f"budget must be at least 2, not {budget}")
    rng = Random(seed)
    kept: list[Edge] = []
    neighbours: dict[int, set[int]] = defaultdict(set)
    # The estimate is total/pairs, in whole numbers so that no rounding builds up.
    seen, total, pairs = 0, 0, budget * (budget - 1)
    for chunk in read_pass(stream):
        for u, v in chunk.tolist():
            if u in neighbours and v in neighbours:
                # Two earlier edges are both kept with probability pairs/(seen·(seen − 1)).
                total += len(neighbours[u] & neighbours[v]) * max(pairs, seen * (seen - 1))
            seen += 1
            if len(kept) < budget:
                kept.append((u, v))
            elif (slot := rng.randrange(seen)) < budget:
                _forget(neighbours, *kept[slot])
                kept[slot] = u, v
            else:
                continue
            neighbours[u].add(v)
            neighbours[v].add(u)
    return Run(Fraction(total, pairs), 1, len(kept), Exit.ESTIMATE)


def _forget(neighbours: dict[int, set[int]], u: int, v: int) -> None:
    for end, other in ((u, v), (v, u)):
        neighbours[end].discard(other)
        if not neighbours[end]:
            del neighbours[end]
