from collections import defaultdict

from .coins import toss


def count(stream, budget):
    p, neighbours, closed = min(1, budget / max(1, stream.m)), defaultdict(set), 0
    for u, v in stream:
        closed += len(neighbours[u] & neighbours[v])
        if toss(p):
            neighbours[u].add(v)
            neighbours[v].add(u)
    return closed / p**2
