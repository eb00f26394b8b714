"""A subject's exact law on a tiny stream: one call for every order and every fall of its coins."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import permutations
from math import fsum
from typing import Any

import numpy as np

from trispec.oracles.calls import SEED_LIMIT, Answer, Input, Variation, Violation
from trispec.oracles.chooser import Chooser
from trispec.oracles.trials.enumeration import Path
from trispec.oracles.trials.referee import LocalReferee

UNREPEATABLE = "the same coins gave another result, so it has further coins that cannot be seen"
_OUT_OF_REACH = "it runs in its own process, and asks for no coins by the line protocol"
# After a crash under a chooser, this many ordinary calls look for the same crash.
_CALLS_AFTER_A_CRASH = 200
# Some orders have more paths than the first, so a law may cost this much more than foreseen.
_OVERRUN = 2
# Past this, even the list of orders is too long.
_MOST_EDGES = 8


class NotEnumerable(Exception):
    """The message says why."""


class TooManyPaths(NotEnumerable):
    def __init__(self) -> None:
        super().__init__("there are too many paths for its trials")


@dataclass
class Law:
    # By an answer's value, its unit, its counts by vertex and their unit.
    chances: dict[tuple[Any, ...], float] = field(default_factory=lambda: defaultdict(float))

    def add(self, answer: Answer, chance: float) -> None:
        value, counts = answer.value, answer.by_vertex
        if type(value) is list:
            value = tuple(tuple(sorted(segment)) for segment in value)
        at_vertices = None if counts is None else frozenset(counts.items())
        self.chances[value, answer.unit, at_vertices, answer.vertex_unit] += chance

    def answers(self) -> list[tuple[Answer, float]]:
        found: list[tuple[Answer, float]] = []
        for outcome, chance in self.chances.items():
            value, unit, counts, vertex_unit = outcome
            by_vertex = None if counts is None else dict(counts)
            found.append(
                (Answer(value, unit, by_vertex=by_vertex, vertex_unit=vertex_unit), chance)
            )
        return found

    def of_values(self) -> dict[Any, float]:
        """Without the last digits of a float, which depend on the order of a sum."""
        chances: dict[Any, float] = defaultdict(float)
        for (value, *_), chance in self.chances.items():
            chances[float(f"{value:.9g}") if isinstance(value, float) else value] += chance
        return dict(chances)


def mixed(laws: Iterable[Law]) -> Law:
    """The law of one of these, drawn uniformly."""
    listed, whole = list(laws), Law()
    for law in listed:
        for outcome, chance in law.chances.items():
            whole.chances[outcome] += chance / len(listed)
    return whole


def moments(answers: Iterable[tuple[Answer, float]]) -> tuple[float, float]:
    """The mean and the variance."""
    values = [(answer.value, chance) for answer, chance in answers]
    mean = fsum(value * chance for value, chance in values)
    return mean, fsum((value - mean) ** 2 * chance for value, chance in values)


def orders_of(graph: Input) -> list[list[int]]:
    """All are equally likely. The insertions and deletions of one edge keep their order."""
    if graph.variation is Variation.FIXED:
        return [list(range(graph.m))]
    if graph.m > _MOST_EDGES:
        raise TooManyPaths
    orders = map(list, permutations(range(graph.m)))
    if graph.signs is None:
        return list(orders)
    edges = list(map(sorted, graph.edges.tolist()))
    ties = [(i, j) for j in range(graph.m) for i in range(j) if edges[i] == edges[j]]
    return [order for order in orders if all(order.index(i) < order.index(j) for i, j in ties)]


def in_order(graph: Input, order: list[int]) -> Input:
    return replace(
        graph,
        edges=graph.edges[order],
        signs=None if graph.signs is None else graph.signs[order],
        variation=Variation.FIXED,
        known_triangles=graph.triangles,
    )


class Enumerator:
    """Every call gets a new seed, so that whatever else depends on the seed shows."""

    def __init__(self, referee: LocalReferee, rng: np.random.Generator):
        self.referee, self.rng = referee, rng
        self.calls = self.work = self.choices = 0
        self._seeds: list[int] = []
        self._is_heeded = False

    def _seed(self) -> int:
        if not self._seeds:
            self._seeds = self.rng.integers(1, SEED_LIMIT - 1, size=1 << 10).tolist()
        return self._seeds.pop()

    def ask_plainly(self, given: Input) -> Answer:
        return self.referee.ask(replace(given, seed=self._seed()))

    def _ask(self, given: Input, path: Path, is_wary: bool) -> Answer:
        """`given` is a private copy, as a new one for each call would add a tenth to its time."""
        chooser = given.chooser = Chooser(path.turn, self.rng, is_wary)
        given.seed = self._seed()
        try:
            answer = self.referee.ask(given)
        except Violation as violation:
            self._look_for_a_real_crash(replace(given, chooser=None))
            said = str(violation).partition("\n")[0]
            reason = chooser.doubt or f"it does not work with stand-ins for its coins. {said}"
            raise NotEnumerable(reason) from None
        self.calls += 1
        self.work += chooser.work
        self.choices += chooser.choices
        self._is_heeded |= chooser.is_heeded
        if chooser.doubt or path.has_strayed:
            raise NotEnumerable(chooser.doubt or UNREPEATABLE)
        return answer

    def _look_for_a_real_crash(self, given: Input) -> None:
        with suppress(Violation):  # the crash may have left its state half changed
            self.ask_plainly(given)
        for _ in range(min(_CALLS_AFTER_A_CRASH, self.referee.traits.trials // 10)):
            self.ask_plainly(given)

    def with_shuffled_labels(self, graph: Input) -> Input:
        edges = np.sort(self.rng.permutation(graph.n)[graph.edges], axis=1)
        return replace(graph, edges=edges, known_triangles=graph.triangles)

    def with_new_labels(self, given: Input) -> Input:
        """Any below n, in the order of the old ones."""
        used, numbers = np.unique(given.edges, return_inverse=True)
        labels = np.sort(self.rng.choice(given.n, len(used), replace=False))
        return replace(given, edges=labels[numbers.reshape(-1, 2)])

    def _over_its_coins(self, given: Input, stop_at: float, is_wary: bool, relabel: bool) -> Law:
        law, given = Law(), replace(given)
        path: Path | None = Path()
        while path:
            answer = self._ask(self.with_new_labels(given) if relabel else given, path, is_wary)
            law.add(answer, path.chance())
            if (path := path.following()) and self.work > stop_at:
                raise TooManyPaths
        return law

    def by_order(
        self, graph: Input, most_work: float, is_wary: bool = False, relabel: bool = False
    ) -> Iterator[tuple[Input, Law]]:
        """Raises NotEnumerable. With `relabel`, each call has its own labels.

        `is_wary` holds for the first order alone, as it makes a call several times slower.
        """
        orders, began = orders_of(graph), self.work
        if len(orders) > most_work:
            raise TooManyPaths
        first = in_order(graph, orders[0])
        # What it imports or compiles on its first call must meet no stand-in.
        self.ask_plainly(first)
        law = self._over_its_coins(first, began + most_work / len(orders), is_wary, relabel)
        if not self._is_heeded:
            raise NotEnumerable(_OUT_OF_REACH)
        yield first, law
        for order in orders[1:]:
            given = in_order(graph, order)
            yield given, self._over_its_coins(given, began + _OVERRUN * most_work, False, relabel)

    def law(
        self, graph: Input, most_work: float, is_wary: bool = False, relabel: bool = False
    ) -> Law:
        return mixed(law for _, law in self.by_order(graph, most_work, is_wary, relabel))

    def seen_in_every_order(self, graph: Input, shuffle_labels: bool = False) -> Law:
        """From one ordinary call in each. That is its law only if it has no coins."""
        orders, seen = orders_of(graph), Law()
        for order in orders:
            given = in_order(self.with_shuffled_labels(graph) if shuffle_labels else graph, order)
            seen.add(self.ask_plainly(given), 1 / len(orders))
        return seen
