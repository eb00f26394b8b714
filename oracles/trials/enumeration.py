"""Exact laws: run an experiment once for every order and every fall of its coins."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from math import prod
from operator import getitem
from typing import Any, TypeVar

import numpy as np

from trispec.spec.lemmas.segmentation import multinomial_law
from trispec.spec.stream import Integers

Outcome = TypeVar("Outcome", bound=Hashable)
Image = TypeVar("Image", bound=Hashable)


class Path:
    """One way through an experiment's choices: the given turns, and then always the first."""

    def __init__(self, turns: Sequence[int] = (), forks: Sequence[Sequence[Any]] = ()):
        self._turns = list(turns)
        self._forks = list(forks)  # the chances at each turn, as fractions or as floats
        self._depth = 0
        self._has_met_another_fork = False

    def turn(self, chances: Sequence[Any]) -> int:
        depth = self._depth
        self._depth += 1
        if depth == len(self._turns):
            self._turns.append(0)
            self._forks.append(chances)
        elif chances != self._forks[depth]:
            self._has_met_another_fork = True
            return 0
        return self._turns[depth]

    def choose(self, law: Mapping[Outcome, Fraction]) -> Outcome:
        possible = [outcome for outcome, chance in law.items() if chance]
        return possible[self.turn([law[outcome] for outcome in possible])]

    @property
    def has_strayed(self) -> bool:
        """Whether the same turns led elsewhere than in the run before."""
        return self._has_met_another_fork or self._depth < len(self._turns)

    def chance(self) -> Any:
        return prod(map(getitem, self._forks, self._turns))

    def following(self) -> "Path | None":
        for depth in reversed(range(len(self._turns))):
            if self._turns[depth] + 1 < len(self._forks[depth]):
                turns = [*self._turns[:depth], self._turns[depth] + 1]
                return Path(turns, self._forks[: depth + 1])
        return None


class EnumeratedCoins:
    """Coins that make a choice on the path when first asked, and then repeat it."""

    def __init__(self, path: Path):
        self._path = path
        self._known: dict[Hashable, Any] = {}

    def _once(self, question: Hashable, law: Mapping[Outcome, Fraction]) -> Outcome:
        if question not in self._known:
            self._known[question] = self._path.choose(law)
        answer: Outcome = self._known[question]
        return answer

    def _each(self, kind: str, vertices: Integers, law: Mapping[int, Fraction]) -> Integers:
        drawn = [self._once((kind, vertex), law) for vertex in vertices.ravel().tolist()]
        return np.array(drawn, np.int64).reshape(vertices.shape)

    def fork(self, label: str) -> "EnumeratedCoins":
        forked: EnumeratedCoins = self._known.setdefault(label, EnumeratedCoins(self._path))
        return forked

    def depths(self, vertices: Integers, rates: Sequence[Fraction]) -> Integers:
        bounds = [Fraction(1), *rates, Fraction(0)]
        return self._each("depth", vertices, dict(enumerate(a - b for a, b in pairwise(bounds))))

    def colours(self, vertices: Integers, count: int) -> Integers:
        return self._each("colour", vertices, dict.fromkeys(range(count), Fraction(1, count)))

    def segment_lengths(self, m: int, t: int) -> list[int]:
        return list(self._once(("lengths",), multinomial_law(m, t)))


def enumerate_law(experiment: Callable[[Path], Outcome]) -> tuple[dict[Outcome, Fraction], int]:
    """The law of the experiment's outcome, and how many runs it took."""
    law: dict[Outcome, Fraction] = defaultdict(Fraction)
    path: Path | None = Path()
    runs = 0
    while path is not None:
        outcome = experiment(path)
        assert not path.has_strayed
        law[outcome] += path.chance()
        path, runs = path.following(), runs + 1
    return dict(law), runs


def image(law: Mapping[Outcome, Fraction], of: Callable[[Outcome], Image]) -> dict[Image, Fraction]:
    mapped: dict[Image, Fraction] = defaultdict(Fraction)
    for outcome, chance in law.items():
        mapped[of(outcome)] += chance
    return dict(mapped)


def mean_and_variance(law: Mapping[Fraction, Fraction]) -> tuple[Fraction, Fraction]:
    mean = sum((value * chance for value, chance in law.items()), Fraction(0))
    return mean, sum(((value - mean) ** 2 * chance for value, chance in law.items()), Fraction(0))
