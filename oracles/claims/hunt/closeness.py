"""How close a case's exploring trials come to breaking the contract. No verdict rests on this.

Closeness is 0 where every answer is exact, and 1 on the border of what the contract allows.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import ceil, log, sqrt
from statistics import NormalDist

import numpy as np
from scipy.special import bdtr, bdtrc, rel_entr

from trispec.oracles.claims.gate.edge_sampling import spread_at
from trispec.oracles.claims.hunt.cases import Case
from trispec.oracles.trials.means import LEAST_SPREAD
from trispec.oracles.verdicts.betting import Floats
from trispec.spec.contracts import Contract

FARTHEST = 3.0
# Below this δ, a case's usual trials are too few to meet a failure.
RARE = 0.02
# Exploring looks at thousands of cases, so a suspect must be this unlikely under the contract.
_SUSPECT_CHANCE, _SUSPECT_DEVIATIONS = 1e-3, 4.5
# With this many failures seen or allowed, their count weighs as much as the errors' spread.
_TELLING_FAILURES = 12


def _quantile(rate: float) -> float:
    """How many deviations out a normal error lies at this rate."""
    return -NormalDist().inv_cdf(rate / 2)


def _share_of_variance(share: float) -> float:
    """What lies in this share of a normal law's values, taken from the top."""
    cut = NormalDist().inv_cdf(1 - share)
    return share + cut * NormalDist().pdf(cut)


class Tally(ABC):
    def __init__(self) -> None:
        self.trials = 0
        self.closeness, self.is_suspect = 0.0, False
        self._sum = self._squares = 0.0

    def add(self, errors: Sequence[float] | Floats) -> None:
        self.trials += len(errors)
        self._sum += float(np.sum(errors))
        self._squares += float(np.dot(errors, errors))
        self.closeness = min(FARTHEST, self._closeness())
        self.is_suspect = self._is_suspect()

    @property
    def mean(self) -> float:
        return self._sum / self.trials

    @property
    def spread(self) -> float:
        return sqrt(max(0, self._squares / self.trials - self.mean**2))

    @property
    def has_erred(self) -> bool:
        return self._squares > 0

    def is_as_wide_as(self, other: "Tally") -> bool:
        """In the spread of its errors, give or take two standard errors."""
        return self.spread * (1 + sqrt(2 / self.trials)) >= other.spread

    @abstractmethod
    def _closeness(self) -> float: ...

    @property
    @abstractmethod
    def noise(self) -> float:
        """About the standard error of the closeness."""

    @abstractmethod
    def _is_suspect(self) -> bool: ...

    @abstractmethod
    def trials_to_suspect(self) -> int:
        """About how many a suspect like this one needs to become one."""

    def trials_to_convict(self) -> float:
        """A verdict takes a few times the evidence that a suspicion does."""
        return 3 * self.trials_to_suspect()

    @abstractmethod
    def may_be_suspect_at(self, trials: int) -> bool:
        """Whether, with some luck, it would be after this many trials."""


class RateTally(Tally):
    """An error is a multiple of what is allowed, so one beyond ±1 is a failure.

    A few trials show no failure rate, but they show the errors' spread, and so the error that a
    normal law exceeds at rate δ. As failures become countable, their count takes over. NaN is a
    FAIL that the contract allows.
    """

    def __init__(self, delta: float):
        super().__init__()
        self.delta, self.failures, self._declined = delta, 0, 0

    def add(self, errors: Sequence[float] | Floats) -> None:
        self.failures += int(np.count_nonzero(np.abs(errors) > 1))
        self._declined += int(np.count_nonzero(np.isnan(errors)))
        super().add(np.clip(np.nan_to_num(errors), -FARTHEST, FARTHEST))

    def error_at_delta(self) -> float:
        """What normal errors of this spread exceed at the rate δ."""
        if not self._declined:
            return abs(self.mean) + _quantile(self.delta) * self.spread
        # A counter says FAIL when its estimate is low, so its answers are the top of a wider law.
        seen = _share_of_variance(1 - self._declined / self.trials)
        return _quantile(self.delta) * sqrt(self._squares / self.trials / seen)

    def _closeness(self) -> float:
        if not self.has_erred:
            return 0
        by_count = _quantile(self.delta) / _quantile((self.failures + 0.2) / (self.trials + 1))
        counted = self.failures + self.delta * self.trials
        weight = counted / (counted + _TELLING_FAILURES)
        return (1 - weight) * self.error_at_delta() + weight * by_count

    @property
    def noise(self) -> float:
        return self.closeness / sqrt(self.trials)

    def _is_suspect(self) -> bool:
        return self.failures >= 4 and self.chance_if_right < _SUSPECT_CHANCE

    @property
    def chance_if_right(self) -> float:
        """Of so many failures or more, at the rate δ."""
        return float(bdtrc(self.failures - 1, self.trials, self.delta))

    def trials_to_suspect(self) -> int:
        # Less one deviation, as it was picked for its high rate.
        rate = self.failures / self.trials
        rate -= sqrt(rate * (1 - rate) / self.trials)
        evidence = rel_entr(rate, self.delta) + rel_entr(1 - rate, 1 - self.delta)
        return ceil(-log(_SUSPECT_CHANCE) / evidence)

    def may_be_suspect_at(self, trials: int) -> bool:
        needed = self.delta + _quantile(2 * _SUSPECT_CHANCE) * sqrt(self.delta / trials)
        return self.has_erred and bool(bdtr(self.failures, self.trials, min(1, needed)) > 0.15)


class BiasTally(Tally):
    """The errors should have mean 0. Closeness is how far out theirs lies, where 1 is suspect."""

    def __init__(self, hidden_spread: float, declared_spread: float = 0):
        super().__init__()
        self._hidden_spread, self._declared_spread = hidden_spread, declared_spread

    def _closeness(self) -> float:
        # A sample that has met no rare large answer has a low mean, and too small a spread.
        spread = max(self.spread, LEAST_SPREAD, self._hidden_spread if self.mean < 0 else 0)
        deviations = abs(self.mean) * sqrt(self.trials) / spread
        return deviations / _SUSPECT_DEVIATIONS

    @property
    def noise(self) -> float:
        return 1 / _SUSPECT_DEVIATIONS

    def _is_suspect(self) -> bool:
        return self.closeness >= 1 and self.trials >= 30

    def trials_to_suspect(self) -> int:
        return ceil(2 * self.trials / self.closeness**2)

    def trials_to_convict(self) -> float:
        """A low mean is convicted under the declared spread, and not the one that is seen."""
        if_low = (2 * _SUSPECT_DEVIATIONS * self._declared_spread / self.mean) ** 2
        return max(super().trials_to_convict(), if_low if self.mean < 0 else 0)

    def may_be_suspect_at(self, trials: int) -> bool:
        return (self.closeness + self.noise) * sqrt(trials / self.trials) >= 1


def tally_for(case: Case, own: Contract) -> Tally:
    if case.test(own) in ("accuracy", "oracle"):
        return RateTally(case.contract(own).delta)
    _, m, triangles, pairs = case.recipe.counts
    if case.budget and triangles:
        return BiasTally(spread_at(triangles, pairs, case.budget / m) / 2, own.max_rsd or 0)
    return BiasTally(1 if case.t else 0, own.max_rsd or 0)
