"""A check, and its share of the run's one false-alarm budget."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from hashlib import blake2b
from itertools import count
from typing import TYPE_CHECKING, Protocol

import numpy as np

from trispec.oracles.verdicts.results import CheckResult, WitnessResult
from trispec.spec.statements import Statement

if TYPE_CHECKING:
    from trispec.oracles.trials.seeded import Runner

MISS = 1e-3


@dataclass(frozen=True)
class Allowance:
    """What a check is given before it sees any data."""

    check: str
    seed: int
    alpha: float  # for each of its shares
    miss: float = MISS

    def generator(self, index: int) -> np.random.Generator:
        """A trial's randomness depends on the run's seed, the check and its own index alone."""
        name = f"{self.seed} {self.check}".encode(errors="backslashreplace")
        entropy = int.from_bytes(blake2b(name, digest_size=16).digest())
        return np.random.default_rng([entropy, index])

    def generators(self) -> Iterator[np.random.Generator]:
        return map(self.generator, count())


def draw_seed(rng: np.random.Generator) -> int:
    return int(rng.integers(1 << 63))


@dataclass(frozen=True)
class Check:
    id: str
    run: Callable[[Allowance], Sequence[CheckResult | WitnessResult]]
    shares: int = 0  # one for each of its verdicts that chance could spoil
    cost: float = 0  # only orders the work, largest first
    about: tuple[tuple[Statement, str], ...] = ()  # each statement that it tests, and how
    # The same as `run`, with its trials handed to a runner. None if it is all one piece.
    run_with: "Callable[[Allowance, Runner], Sequence[CheckResult]] | None" = None


class Sharing(Protocol):
    @property
    def shares(self) -> int: ...


def divide(alpha: float, checks: Iterable[Sharing]) -> float:
    """One share. By the union bound, some check raises a false alarm with chance at most alpha."""
    return alpha / max(1, sum(check.shares for check in checks))
