"""counter.py behind the line protocol, as a program in any language would speak it."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass

from counter import count


@dataclass
class Stream:
    m: int

    def edges(self) -> Iterator[tuple[int, int]]:
        print("pass", flush=True)
        for _ in range(self.m):
            u, v = sys.stdin.readline().split()
            yield int(u), int(v)


while line := sys.stdin.readline():
    given = dict(word.split("=") for word in line.split()[1:])
    estimate = count(Stream(int(given["m"])), budget=int(given["budget"]), seed=int(given["seed"]))
    print("answer", estimate, flush=True)
