"""One call of a subject: what it is given, and what comes back."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import Any, NamedTuple, Protocol, runtime_checkable

import numpy as np

from trispec.oracles import truth
from trispec.oracles.chooser import Chooser
from trispec.oracles.stream import CountingStream
from trispec.oracles.updates import with_deletions
from trispec.spec.coins import Coins
from trispec.spec.contracts import Contract
from trispec.spec.run import Run, Trace
from trispec.spec.stream import EdgeArray, Integers
from trispec.spec.task import Task

# Many programs read their seed as a signed 32-bit integer.
SEED_LIMIT = 1 << 31


class Variation(StrEnum):
    """How each trial's stream is drawn from a graph. All but the first are in random order."""

    FIXED = "fixed"
    SHUFFLED = "shuffled"
    RELABELLED = "relabelled"
    FLIPPED = "flipped"
    DUPLICATES = "duplicates"
    DELETIONS = "deletions"


@dataclass(eq=False)
class Input:
    """It is never changed. It is not frozen, as one is made for every trial."""

    n: int
    edges: EdgeArray
    options: Mapping[str, int] = field(default_factory=dict)  # budget and tau, t, or gamma
    seed: int = 0
    chunk_size: int = 1 << 12
    variation: Variation = Variation.SHUFFLED
    known_triangles: int | None = None
    index: int = 0  # of its trial
    # For a subject that runs the paper's algorithms.
    task: Task | None = None
    coins: Coins | None = None  # in place of those that it would make from the seed
    is_traced: bool = False
    signs: Integers | None = None  # +1 or -1 for each row of the edges; None is all insertions
    chooser: Chooser | None = None  # tosses its coins, while an exact law is worked out

    @property
    def m(self) -> int:
        """The stream's length, deletions included."""
        return len(self.edges)

    def final_edges(self) -> EdgeArray:
        """Of the simple graph that the stream leaves: those inserted more often than deleted."""
        edges, rows = np.unique(np.sort(self.edges, axis=1), axis=0, return_inverse=True)
        copies = np.bincount(rows.ravel(), self.signs, len(edges))
        final: EdgeArray = edges[(copies > 0) & (edges[:, 0] != edges[:, 1])]
        return final

    @property
    def triangles(self) -> int:
        """Of the final graph. A cached property would take a lock in every trial."""
        return self._counted if self.known_triangles is None else self.known_triangles

    @cached_property
    def _counted(self) -> int:
        return truth.count_triangles(self.final_edges())

    def stream(self) -> CountingStream:
        return CountingStream(self.edges, self.n, self.chunk_size)

    def _budget_for(self, length: int) -> int:
        """The same share of a stream of another length."""
        budget = self.options["budget"]
        return -(-budget * length // self.m) if self.m else budget + length

    def induced(self, n: int) -> "Input":
        """On the first n vertices, with the budget and the guess scaled to it."""
        edges, options = self.edges[self.edges.max(axis=1) < n], dict(self.options)
        if "budget" in options:
            options["budget"] = self._budget_for(len(edges))
        if "tau" in options:
            options["tau"] = ceil(options["tau"] * (len(edges) / max(1, self.m)) ** 1.5) or 1
        return replace(self, n=n, edges=edges, options=options, known_triangles=None)

    def drawn(self, rng: np.random.Generator, relabel: bool = False, index: int = 0) -> "Input":
        """One trial's input. `relabel` shuffles the labels in use among their vertices."""
        edges, options, variation = self.edges, self.options, self.variation
        if self.signs is not None and variation is not Variation.FIXED:
            raise ValueError("a shuffle could put a deletion before its insertion")
        if variation is Variation.DUPLICATES and self.m:
            extra = edges[rng.integers(self.m, size=(3, 1 + self.m // 8))]
            edges = np.concatenate((edges, extra[0], extra[1][:, ::-1], extra[2][:, [0, 0]]))
            options = {**options, "budget": self._budget_for(len(edges))}
        if variation is Variation.RELABELLED or (relabel and variation is not Variation.FIXED):
            used, numbers = np.unique(edges, return_inverse=True)
            anywhere = variation is Variation.RELABELLED
            labels = rng.choice(self.n if anywhere else used, len(used), replace=False)
            edges = labels[numbers.reshape(-1, 2)]
            edges.sort(axis=1)
        if variation is Variation.FLIPPED:
            edges = np.where(rng.random((len(edges), 1)) < 0.5, edges, edges[:, ::-1])
        signs = self.signs
        if variation is Variation.DELETIONS:
            edges, signs = with_deletions(edges, self.n, rng)
            options = {**options, "budget": self._budget_for(len(edges))}
        elif variation is not Variation.FIXED:
            edges = edges.take(rng.permutation(len(edges)), axis=0)
        return Input(
            self.n,
            edges,
            options,
            int(rng.integers(SEED_LIMIT)),
            self.chunk_size,
            Variation.FIXED,
            self.known_triangles,
            index,
            self.task,
            signs=signs,
        )

    def summary(self) -> str:
        settings = "".join(f", {name} = {value}" for name, value in self.options.items())
        shown = [f"{u}-{v}" for u, v in self.edges[:16].tolist()]
        if self.signs is not None:
            signed = zip(shown, self.signs, strict=False)
            shown = [edge if sign > 0 else f"delete({edge})" for edge, sign in signed]
        edges = " ".join(shown)
        if self.m > 16:
            edges += " ..."
        return f"n = {self.n}, m = {self.m}{settings}, seed = {self.seed}, edges: {edges or 'none'}"


class Answer(NamedTuple):
    # An estimate or None for FAIL; for a part of the algorithm, what reading_parts.py reads.
    value: Any
    unit: float = 0.0  # of the last place that was printed, or the float's own error
    passes: int | None = None  # counted by the harness
    reported_edges: int | None = None  # by the subject itself
    memory_bytes: int | None = None  # measured by the harness
    origin: str = ""  # where it was read from, if that was a guess
    run: Run | None = None  # of one of the paper's algorithms, in its own words
    trace: Trace | None = None
    by_vertex: Mapping[int, float] | None = None  # a vertex that is left out has the estimate 0
    vertex_unit: float = 0.0  # as `unit`, for the coarsest of those
    memory_error: int = 0  # by how many bytes the measured memory may be off

    def is_between(self, low: Any, high: Any) -> bool:
        return self.value is not None and bool(
            low - self.unit / 2 <= self.value <= high + self.unit / 2
        )

    def agrees_with(self, other: "Answer") -> bool:
        if isinstance(self.value, float) and isinstance(other.value, float):
            return abs(self.value - other.value) <= (self.unit + other.unit) / 4
        return bool(self.value == other.value)

    def __str__(self) -> str:
        if self.value is None:
            return "FAIL"
        is_rounded = isinstance(self.value, float | Fraction)
        text = f"{float(self.value):.12g}" if is_rounded else str(self.value)[:200]
        return f"{text} ({self.origin})" if self.origin else text


class SubjectError(Exception):
    """The subject crashed or answered nonsense. The message holds its own words."""


class Subject(Protocol):
    @property
    def takes(self) -> frozenset[str]:
        """Which of eps, delta, seed, tau, budget, t and gamma it is given."""

    @property
    def names(self) -> frozenset[str]:
        """Those that it asks for by name, and does not merely get with all the others."""

    @property
    def trials(self) -> int:
        """How many calls a test of the mean can afford on a tiny graph."""

    @property
    def traces_memory(self) -> bool:
        """Whether measured memory is what it allocated, and not a whole process's."""

    def call(self, given: Input, contract: Contract, measure: bool) -> Answer: ...


@runtime_checkable
class Timed(Protocol):
    def cpu_seconds(self) -> float:
        """What the subject has used so far. Only a difference means anything."""


@dataclass(eq=False)
class Violation(Exception):
    """One case refutes the claim. With `given`, the test called `test` repeats it on that input."""

    message: str
    given: Input | None = None
    test: str = "answers"
    is_crash: bool = False  # the subject gave no proper answer
    hung: bool = False
    advice: str = ""  # a setting that may be what the user meant, or what the fault depends on

    def __str__(self) -> str:
        return self.message

    def __reduce__(self) -> tuple[object, ...]:
        return Violation, tuple(getattr(self, each.name) for each in fields(self))


def require(holds: bool, seen: str) -> None:
    if not holds:
        raise Violation(seen)
