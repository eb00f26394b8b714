"""A run has one false-alarm budget, alpha. It is divided among the checks before any trial."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from hashlib import blake2b
from itertools import count

import numpy as np

ALPHA = 1e-6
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

    def search_seeds(self) -> Iterator[int]:
        return (int(rng.integers(1 << 63)) for rng in self.generators())


def divide(alpha: float, shares: Iterable[int]) -> float:
    """One share. By the union bound, some check raises a false alarm with chance at most alpha."""
    return alpha / max(1, sum(shares))
