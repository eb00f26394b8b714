"""What a hunt tried, and how close it came. docs/reference/json.md describes the fields."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from trispec.oracles.verdicts.results import Verdict


@dataclass(frozen=True)
class Tried:
    case: str
    order: int  # in which it was first tried, from 1
    n: int
    m: int
    triangles: int
    trials: int
    closeness: float
    verdict: Verdict | None  # of its fresh trials, if it had any


@dataclass(frozen=True)
class NearestMiss:
    id: str
    in_words: str
    measure: str  # "failure rate" or "mean of X/T"
    seen: float
    interval: tuple[float, float]
    claimed: float
    trials: int

    @property
    def nearness(self) -> float:
        if self.measure == "failure rate":
            return self.seen / self.claimed
        return abs(self.seen - self.claimed) / (self.interval[1] - self.interval[0])


@dataclass(frozen=True)
class HuntRecord:
    subject: str
    cases: int
    trials: int
    work: float  # as a multiple of what effort 1 allows
    largest: dict[str, int]  # n, m and triangles, each of any graph that was tried
    inexact: dict[str, Any]  # how many cases had an inexact answer, and their range of ε and δ
    tried: Sequence[Tried]
    nearest_miss: NearestMiss | None
    left_out: Sequence[str]
