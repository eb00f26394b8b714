"""What an algorithm returns, and the intermediate sets that it shows when traced."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import Protocol

from trispec.spec.stream import Edge, EdgeArray, Flags, Integers


class Exit(StrEnum):
    """The line of the algorithm at which a run stopped."""

    FAIL = "FAIL"
    ESTIMATE = "estimate"  # the verified algorithm, alone or in LogPass
    ZERO = "zero"  # LogPass, after every guess has failed
    FIRST_PASS = "first pass"
    HEAVY_AND_LIGHT = "heavy + light"
    HEAVY_ONLY = "heavy only"
    MIXED_BOUND = "mixed bound"
    EXACT_LAST_PASS = "exact last pass"
    WHOLE_STREAM = "whole stream"  # it came to hold every edge, and counted them


@dataclass(frozen=True)
class Run:
    estimate: Fraction | None  # None is FAIL
    passes: int
    peak_edges: int  # an edge held by both a round's oracle and a segment's sample counts twice
    exit: Exit
    # From a verified run that counted every edge of its input. FAIL does not hide it.
    exact_count: Fraction | None = None


Edges = Collection[Edge] | EdgeArray


class Oracle(Protocol):
    """Lemma 4.2's heavy/light oracle."""

    @property
    def rate(self) -> Fraction:
        """p."""

    @property
    def threshold(self) -> Fraction:
        """γ."""

    @property
    def edges(self) -> Edges:
        """O, with the second sample's edges where one is drawn."""

    def sampled_triangles(self, edges: EdgeArray) -> Integers:
        """t_e^O of each edge."""

    def are_heavy(self, edges: EdgeArray) -> Flags: ...

    def heavy_estimate(self, heavy_edges: EdgeArray) -> Fraction:
        """(1/p) Σ (t_{e,0}^O + t_{e,1}^O/2 + t_{e,2}^O/3) over the given edges."""


@dataclass(frozen=True)
class SampleRecord:
    """The sets of one run of the verified algorithm, and the two terms of its X."""

    levels: tuple[Edges, ...]  # E_0, E_1, …
    candidates: Edges  # P
    monochrome: Edges  # S
    oracle: Oracle
    light_estimate: Fraction
    heavy_estimate: Fraction


@dataclass(frozen=True)
class VerifiedRecord:
    length: int
    tau: Fraction
    answer: Fraction | None
    stored: int
    sample: SampleRecord | None  # None where it counted exactly


@dataclass(frozen=True)
class RoundRecord:
    """Comes before the records of the round's segments."""

    oracle: Oracle
    light_edges: int  # m_L
    heavy_estimate: Fraction
    floor: Fraction  # τ*


Trace = list[VerifiedRecord | RoundRecord]
