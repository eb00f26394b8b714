"""Tiny runs, under constants so small that they still sample."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from operator import itemgetter
from random import Random
from typing import Any

from trispec.oracles.calls import Input, Variation
from trispec.oracles.ports.coins import TableCoins, Tables
from trispec.oracles.workloads import book, clique, union
from trispec.spec import model
from trispec.spec.constants import PAPER, PRACTICAL, Constants
from trispec.spec.parameters import two_sided_settings
from trispec.spec.repairs import AS_PRINTED, REPAIRED, Repair
from trispec.spec.run import Run, Trace
from trispec.spec.stream import Edge, as_array
from trispec.spec.task import Algorithm, Settings, Task
from trispec.spec.triangles import graph_of, triangle_count

_IN_ROUNDS = (Algorithm.P_PASS, Algorithm.LOGLOG_PASS)
# It chooses one of the options.
Pick = Callable[[Sequence[Any]], Any]


def seeded_pick(seed: int) -> Pick:
    """Python promises to keep the values of `random`, and of no other method."""
    draw = Random(seed).random
    return lambda options: options[int(draw() * len(options))]


@dataclass(frozen=True)
class TinyRun:
    task: Task
    n: int
    stream: tuple[Edge, ...]
    seed: int
    chunk_size: int

    def input(self) -> Input:
        edges, fixed = as_array(self.stream), Variation.FIXED
        return Input(self.n, edges, {}, self.seed, self.chunk_size, fixed, task=self.task)

    @property
    def coins(self) -> TableCoins:
        return TableCoins(Tables(self.seed))

    @cached_property
    def modelled(self) -> tuple[Run, Trace]:
        trace = Trace()
        return model.run(self.task, self.n, self.stream, self.coins, trace), trace

    def smaller(self) -> Iterator["TinyRun"]:
        """Without one vertex's edges, and then without one edge."""
        for vertex in reversed(Counter(end for edge in self.stream for end in edge)):
            yield replace(self, stream=tuple(edge for edge in self.stream if vertex not in edge))
        for lost in self.stream:
            yield replace(self, stream=tuple(edge for edge in self.stream if edge != lost))


def case_of(given: Input) -> TinyRun:
    assert given.task
    stream = tuple((u, v) for u, v in given.edges.tolist())
    return TinyRun(given.task, given.n, stream, given.seed, given.chunk_size)


def _shuffled(pick: Pick, pairs: list[Edge], step: int) -> tuple[Edge, ...]:
    ordered = [pairs.pop(pick(range(left))) for left in range(len(pairs), 0, -1)]
    return tuple(pick([(u * step, v * step), (v * step, u * step)]) for u, v in ordered)


def small_stream(pick: Pick, size: int, step: int) -> tuple[Edge, ...]:
    """A simple graph in any order and orientation, whose labels are multiples of `step`."""
    tenths, is_bipartite = pick([10, 8, 5]), pick(range(8)) == 7
    possible = [(u, v) for u, v in combinations(range(size), 2) if (u + v) % 2 or not is_bipartite]
    pairs = [pair for pair in possible if pick(range(10)) < tenths]
    return _shuffled(pick, pairs, step)


def _small_constants(
    pick: Pick, algorithm: Algorithm, given: Settings, n: int, m: int
) -> Constants:
    """The same formulas, with multipliers that bring their values down to this graph's."""
    unit = replace(given.constants, level=1, colour=1, oracle=1, threshold=1)
    in_rounds = algorithm in _IN_ROUNDS
    eps, delta = (two_sided_settings(given, 1) if in_rounds else given).eps, given.delta
    numerators = [0.875, 0.375, 1.25, 1.5, 1, 2, 3]
    # A search answers only if its threshold is a little below T, so aim at one of them.
    eta = pick([2 * n**0.5, 2 * n**0.25, n] if in_rounds else [n])
    threshold = pick([0.15, 0.3, 0.03, 0.003, 0.6]) * max(m, 1) ** 1.5
    return replace(
        unit,
        level=pick(numerators) / unit.level_numerator(eps, delta, n),
        colour=pick([1, 0.5, 0.25, 0.125]) * unit.colours(eps, delta, Fraction(1)),
        oracle=pick(numerators) / unit.oracle_numerator(eps, delta, n),
        threshold=threshold / unit.concentration_threshold(eps, delta, n, 2, eta),
        confirms=pick([False, True]),
    )


def case_with(
    pick: Pick, algorithm: Algorithm, settings: Settings, n: int, stream: tuple[Edge, ...]
) -> TinyRun:
    """`settings` has the formulas, whose multipliers are chosen here."""
    choose = pick
    # Rounds would seldom meet these two by chance.
    if algorithm in _IN_ROUNDS and pick(range(5)) == 0:
        # A heavy spine, and a light clique that answers. Each constant's first option suits it.
        stream, n = _shuffled(pick, union(clique(11), book(20)).edge_list(), 1), 600
        choose = itemgetter(0)
    elif algorithm is Algorithm.LOGLOG_PASS and pick(range(8)) == 0:
        # The largest n that gets a single round.
        stream, n = small_stream(pick, 4, 1), 4
    constants = _small_constants(choose, algorithm, settings, n, len(stream))
    settings = replace(settings, constants=constants)
    # At ε = 1/2, an exact count ties with the last of these.
    tau = Fraction(
        pick([16, 0.5, 1, 4, 7, 30, 64, 100, 2 * triangle_count(graph_of(stream)) or 16])
    )
    task = Task(algorithm, settings, tau, rounds=pick([1, 2, 3]))
    return TinyRun(task, n, stream, pick(range(100)), pick([99, 1, 2, 7]))


def any_case(algorithm: Algorithm, pick: Pick) -> TinyRun:
    """With either profile's formulas, any of the repairs, and odd labels too."""
    stream = small_stream(pick, pick([9, 11, 10, 7, 6, 4, 3, 2, 0]), pick([1, -3, 1 << 59]))
    n = len({vertex for edge in stream for vertex in edge}) + pick([200, 0, 20, 10_000])
    some = frozenset(repair for repair in Repair if pick([False, True]))
    shares = [Fraction(1), Fraction(4, 5)]
    profile = replace(
        pick([PRACTICAL, PAPER]),
        verified_share=pick(shares),
        segment_share=pick(shares),
        negligible_share=pick(shares),
    )
    eps = pick([Fraction(1, 2), Fraction(1, 4), Fraction(1, 20)])
    settings = Settings(eps, Fraction(1, 10), profile, pick([REPAIRED, AS_PRINTED, some]))
    return case_with(pick, algorithm, settings, n, stream)
