"""A test's trials, one after another. Where they are run changes nothing about them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

import numpy as np

from trispec.oracles.verdicts.alpha import Allowance

Outcome = TypeVar("Outcome", covariant=True)
Value = TypeVar("Value")
ENDLESS = 1 << 62


class Trials(Protocol[Outcome]):
    def __call__(self, start: int, stop: int) -> Iterator[Outcome]:
        """The outcomes of the trials with these indices."""


class Runner(Protocol):
    def __call__(self, trials: Trials[Value], most: int = ENDLESS) -> Iterator[Value]:
        """In index order, since taking the quickest first would bias a sequential test."""


def here(trials: Trials[Value], most: int = ENDLESS) -> Iterator[Value]:
    return trials(0, most)


@dataclass(frozen=True)
class Seeded(Generic[Value]):
    trial: Callable[[np.random.Generator], Value]
    allowance: Allowance

    def __call__(self, start: int, stop: int) -> Iterator[Value]:
        return map(self.trial, map(self.allowance.generator, range(start, stop)))
