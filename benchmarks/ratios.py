"""Timing things side by side, and holding a ratio to its target."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from statistics import median
from time import perf_counter


@dataclass(frozen=True)
class Ratio:
    what: str
    value: float
    sides: str
    most: float = inf
    least: float = 0

    @property
    def is_met(self) -> bool:
        return self.least <= self.value <= self.most

    def __str__(self) -> str:
        bounds = [f"at least {self.least:g}"] * (self.least > 0)
        bounds += [f"at most {self.most:g}"] * (self.most < inf)
        verdict = f" [{' and '.join(bounds)}: {'met' if self.is_met else 'MISSED'}]" * bool(bounds)
        return f"{self.what}: {self.value:.2f}{verdict}  ({self.sides})"


def median_seconds(rounds: int, *calls: Callable[[], object]) -> list[float]:
    """The calls take turns, so that a drift in the machine's speed falls on all alike."""
    seconds: list[list[float]] = [[] for _ in calls]
    for _ in range(rounds):
        for own, call in zip(seconds, calls, strict=True):
            start = perf_counter()
            call()
            own.append(perf_counter() - start)
    return [median(own) for own in seconds]


def shown(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "us")
    return f"{seconds * scale:.3g} {unit}"
