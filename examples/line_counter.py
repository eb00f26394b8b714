"""counter.py behind the line protocol, as a program in any language would speak it.

It asks for its coins, so trispec can work out its mean exactly. A program may also toss its own,
from the seed, and read all the edges at once by printing "pass".
"""

import sys
from collections import defaultdict

BATCH = 1000


def ask(request: str, count: int) -> list[str]:
    print(f"ask {request} {count}", flush=True)
    return [sys.stdin.readline().strip() for _ in range(count)]


def count(m: int, budget: int) -> float:
    p = min(1, budget / max(1, m))
    neighbours: dict[str, set[str]] = defaultdict(set)
    closed = 0
    for start in range(0, m, BATCH):
        size = min(BATCH, m - start)
        for edge, coin in zip(ask("edges", size), ask(f"coin {p}", size), strict=True):
            u, v = edge.split()
            closed += len(neighbours[u] & neighbours[v])
            if coin == "1":
                neighbours[u].add(v)
                neighbours[v].add(u)
    return closed / (p * p)


while line := sys.stdin.readline():
    given = dict(word.split("=") for word in line.split()[1:])
    print("answer", count(int(given["m"]), int(given["budget"])), flush=True)
