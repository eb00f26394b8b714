"""The verified algorithm, in one pass."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import pairwise

import numpy as np

from trispec.impl.adjacency import Wedges
from trispec.impl.colourful import are_monochrome, colourful_estimate
from trispec.impl.exact import count_triangles
from trispec.impl.oracle import HeavyOracle, have_end_in_level
from trispec.impl.reading import collect
from trispec.impl.segmenter import cut
from trispec.spec.coins import Coins
from trispec.spec.parameters import VerifiedParameters, verified_parameters
from trispec.spec.repairs import Repair
from trispec.spec.run import Exit, Run, SampleRecord, Trace, VerifiedRecord
from trispec.spec.stream import EdgeArray, Integers
from trispec.spec.task import Settings


def verified(
    chunks: Iterable[EdgeArray],
    n: int,
    m: int,
    tau: Fraction,
    settings: Settings,
    coins: Coins,
    trace: Trace | None,
) -> Run:
    parameters = verified_parameters(n, tau, settings)
    if parameters.counts_exactly:
        record, stored = None, m
        estimate = Fraction(count_triangles(collect(chunks)))
    else:
        sample = _Sample(parameters, settings.repairs, coins)
        lengths = [end - start for start, end in pairwise([0, *parameters.prefix_lengths(m)])]
        for level, stretch in enumerate(cut(chunks, lengths)):
            sample.read_stretch(level, stretch)
        record, stored = sample.post_process(with_levels=trace is not None), len(sample.edges)
        estimate = record.light_estimate + record.heavy_estimate
    answer = estimate if estimate >= parameters.least_answer else None
    if trace is not None:
        trace.append(VerifiedRecord(m, tau, answer, stored, record))
    return Run(answer, 1, stored, Exit.FAIL if answer is None else Exit.ESTIMATE)


class _Sample:
    """The union of the E_i, P and S, with each edge held once.

    Stretch i is the part of the stream between the ends of prefixes i − 1 and i. An edge from it
    can be in E_i and later levels, and it enters P by closing a path in an earlier one.
    """

    def __init__(self, parameters: VerifiedParameters, repairs: frozenset[Repair], coins: Coins):
        self._parameters = parameters
        self._repairs = repairs
        self._coins = coins
        self.edges: EdgeArray = np.empty((0, 2), np.int64)
        self._stretches = np.empty(0, np.int64)
        self._is_candidate = np.empty(0, np.bool_)

    def read_stretch(self, level: int, chunks: Iterable[EdgeArray]) -> None:
        rows = collect(self._kept_rows(level, chunks), width=3)
        self.edges = np.concatenate((self.edges, rows[:, :2]))
        self._stretches = np.concatenate((self._stretches, np.full(len(rows), level)))
        self._is_candidate = np.concatenate((self._is_candidate, rows[:, 2] > 0))

    def _kept_rows(self, level: int, chunks: Iterable[EdgeArray]) -> Iterator[Integers]:
        """Rows (u, v, whether in P)."""
        rates, colours = self._parameters.rates, self._parameters.colours
        if Repair.KEEP_EARLY_EDGES in self._repairs and rates[level] == 1:
            for chunk in chunks:
                yield np.column_stack((chunk, np.ones(len(chunk), np.int64)))
            return
        third_vertex = Repair.THIRD_VERTEX in self._repairs
        earlier = Wedges(self.edges, self._depths(self.edges), self._stretches, third_vertex)
        for chunk in chunks:
            is_candidate = earlier.closed_at_least(chunk, 1)
            in_level = have_end_in_level(self._depths(chunk), level)
            keep = is_candidate | in_level | are_monochrome(chunk, colours, self._coins)
            yield np.column_stack((chunk.compress(keep, axis=0), is_candidate[keep]))

    def _depths(self, edges: EdgeArray) -> Integers:
        return self._coins.depths(edges, self._parameters.rates)

    def post_process(self, with_levels: bool) -> SampleRecord:
        parameters, edges = self._parameters, self.edges
        depths, last = self._depths(edges), len(parameters.rates) - 1
        in_oracle = have_end_in_level(depths, last)
        oracle = HeavyOracle(
            edges.compress(in_oracle, axis=0),
            depths.compress(in_oracle, axis=0) > last,
            parameters.rates[last],
            parameters.threshold,
            self._repairs,
        )
        candidates = edges.compress(self._is_candidate, axis=0)
        monochrome = edges.compress(are_monochrome(edges, parameters.colours, self._coins), axis=0)
        light = monochrome[~oracle.are_heavy(monochrome)]
        levels = (
            edges[have_end_in_level(depths, level) & (self._stretches <= level)]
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
