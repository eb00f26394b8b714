"""Subjects for timing the gate. A worker imports them, so they import next to nothing."""

from time import perf_counter


def ten_milliseconds(stream: object, *, seed: int) -> float:
    end = perf_counter() + 0.01
    while perf_counter() < end:
        pass
    return seed % 3 / 2


def trivial(stream: object, *, seed: int) -> int:
    return 19 + seed % 3
