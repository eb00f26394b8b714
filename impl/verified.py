"""The verified algorithm, in one pass."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

import numpy as np

from trispec.impl.adjacency import Wedges
from trispec.impl.colourful import are_monochrome, colourful_estimate
from trispec.impl.exact import ExactCounter, count_triangles
from trispec.impl.oracle import (
    HeavyOracle,
    ends_in_second_sample,
    have_end_in_level,
    with_second_sample,
)
from trispec.impl.reading import as_rows
from trispec.spec.coins import Coins
from trispec.spec.parameters import VerifiedParameters, verified_parameters
from trispec.spec.repairs import Repair
from trispec.spec.run import Exit, Run, SampleRecord, Trace, VerifiedRecord
from trispec.spec.stream import EdgeArray, Flags, Integers
from trispec.spec.task import Settings

# Their exact arithmetic would be a third of a run on a small graph, and trials repeat it.
_parameters_for = lru_cache(maxsize=64)(verified_parameters)
_prefix_lengths = lru_cache(maxsize=64)(VerifiedParameters.prefix_lengths)


def verified(
    chunks: Iterable[EdgeArray],
    n: int,
    m: int,
    tau: Fraction,
    settings: Settings,
    coins: Coins,
    trace: Trace | None,
) -> Run:
    counter = VerifiedCounter(n, m, tau, settings, coins)
    for chunk in chunks:
        counter.feed(chunk)
    return counter.finish(trace)


class VerifiedCounter:
    """It is fed the pass a chunk at a time, and can be pickled between any two chunks."""

    def __init__(self, n: int, m: int, tau: Fraction, settings: Settings, coins: Coins):
        parameters = _parameters_for(n, tau, settings)
        self._m, self._tau, self._least_answer = m, tau, parameters.least_answer
        self._stops_when_whole = settings.stops_when_whole
        self._fed = 0
        self._kept = (
            ExactCounter()
            if parameters.counts_exactly
            else _Sample(parameters, m, settings.repairs, coins)
        )

    def feed(self, chunk: EdgeArray) -> None:
        self._fed += len(chunk)
        if self._fed > self._m:
            raise ValueError(f"the pass has more than the m = {self._m} edges it was to have")
        self._kept.feed(chunk)

    def finish(self, trace: Trace | None = None) -> Run:
        if self._fed < self._m:
            raise ValueError(f"the pass ended after {self._fed} of its m = {self._m} edges")
        record, exact_count, stored = None, None, self._m
        if isinstance(self._kept, ExactCounter):
            estimate = exact_count = Fraction(self._kept.finish().estimate or 0)
        else:
            edges = self._kept.close()
            stored = len(edges)
            if self._stops_when_whole and stored == self._m:
                estimate = exact_count = Fraction(count_triangles(edges))
                record = None if trace is None else self._kept.post_process(with_levels=True)
            else:
                record = self._kept.post_process(with_levels=trace is not None)
                estimate = record.light_estimate + record.heavy_estimate
        answer = estimate if estimate >= self._least_answer else None
        if trace is not None:
            trace.append(VerifiedRecord(self._m, self._tau, answer, stored, record))
        return Run(answer, 1, stored, Exit.FAIL if answer is None else Exit.ESTIMATE, exact_count)


class _Sample:
    """The union of the E_i, P and S, with each edge held once.

    Stretch i is the part of the stream between the ends of prefixes i − 1 and i. An edge from it
    can be in E_i and later levels, and it enters P by closing a path in an earlier one.
    """

    def __init__(
        self, parameters: VerifiedParameters, m: int, repairs: frozenset[Repair], coins: Coins
    ):
        self._parameters = parameters
        self._ends = _prefix_lengths(parameters, m)
        self._repairs = repairs
        self._coins = coins
        self._position = self._level = 0
        # The kept edges, whether each is in P, and how many came from each stretch so far.
        self._edges, self._is_candidate = bytearray(), bytearray()
        self._kept_by_stretch = [0] * len(self._ends)
        self._earlier: Wedges | None = None

    def __getstate__(self) -> dict[str, object]:
        # The index is rebuilt from the edges.
        return vars(self) | {"_earlier": None}

    @property
    def edges(self) -> EdgeArray:
        """No more can be fed while this is held."""
        return as_rows(self._edges)

    def _stretches(self) -> Integers:
        return np.arange(len(self._ends)).repeat(self._kept_by_stretch)

    def feed(self, chunk: EdgeArray) -> None:
        while len(chunk):
            while self._position == self._ends[self._level]:
                self._level, self._earlier = self._level + 1, None
            room = self._ends[self._level] - self._position
            piece, chunk = chunk[:room], chunk[room:]
            kept, is_candidate = self._kept_of(piece)
            self._edges += kept.tobytes()
            self._is_candidate += is_candidate.tobytes()
            self._kept_by_stretch[self._level] += len(kept)
            self._position += len(piece)

    def _index_of_earlier_stretches(self) -> Wedges:
        count = sum(self._kept_by_stretch[: self._level])
        edges, third_vertex = self.edges[:count], Repair.THIRD_VERTEX in self._repairs
        return Wedges(edges, self._depths(edges), self._stretches()[:count], third_vertex)

    def _kept_of(self, piece: EdgeArray) -> tuple[EdgeArray, Flags]:
        """The edges to keep, and whether each is in P."""
        level, parameters = self._level, self._parameters
        if Repair.KEEP_EARLY_EDGES in self._repairs and parameters.rates[level] == 1:
            return piece, np.ones(len(piece), np.bool_)
        if self._earlier is None:
            self._earlier = self._index_of_earlier_stretches()
        is_candidate = self._earlier.closed_at_least(piece, 1)
        in_level = with_second_sample(
            have_end_in_level(self._depths(piece), level), self._counted_ends(piece)
        )
        keep = is_candidate | in_level | are_monochrome(piece, parameters.colours, self._coins)
        return piece.compress(keep, axis=0), is_candidate.compress(keep)

    def _counted_ends(self, edges: EdgeArray) -> Flags | None:
        return ends_in_second_sample(edges, self._parameters.rates[-1], self._repairs, self._coins)

    def _depths(self, edges: EdgeArray) -> Integers:
        return self._coins.depths(edges, self._parameters.rates)

    def close(self) -> EdgeArray:
        """Ends the pass, and gives all that was kept."""
        self._earlier = None
        return self.edges

    def post_process(self, with_levels: bool) -> SampleRecord:
        parameters, edges = self._parameters, self.edges
        depths, last = self._depths(edges), len(parameters.rates) - 1
        counted = self._counted_ends(edges)
        in_oracle = with_second_sample(have_end_in_level(depths, last), counted)
        oracle = HeavyOracle(
            edges.compress(in_oracle, axis=0),
            depths.compress(in_oracle, axis=0) > last,
            None if counted is None else counted.compress(in_oracle, axis=0),
            parameters.rates[last],
            parameters.threshold,
            self._repairs,
        )
        candidates = edges.compress(np.frombuffer(self._is_candidate, np.bool_), axis=0)
        monochrome = edges.compress(are_monochrome(edges, parameters.colours, self._coins), axis=0)
        light = monochrome[~oracle.are_heavy(monochrome)]
        levels = (
            edges[have_end_in_level(depths, level) & (self._stretches() <= level)]
            for level in range(last + 1)
        )
        return SampleRecord(
            levels=tuple(levels) if with_levels else (),
            candidates=candidates,
            monochrome=monochrome,
            oracle=oracle,
            light_estimate=colourful_estimate(light, parameters.colours),
            heavy_estimate=oracle.heavy_estimate(candidates[oracle.are_heavy(candidates)]),
        )
