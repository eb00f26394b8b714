"""The claim that the mean of X/T is 1, tested on both sides.

The planned trials only screen: if the mean lies within a few standard errors of 1, it passes. If
not, the trials go on, doubling, until the suspicion fades or one of betting.py's tests refutes the
claim. So only those tests spend alpha, and only a suspect pays for the further trials.

A high mean is refuted by X ≥ 0 alone. A low one needs a bound on the spread, since a rare huge
answer can make up for any shortfall. Under a declared bound it fails. Under one taken from the
trials so far it is inconclusive, as no sample can rule out an answer rarer than it has seen.
"""

from array import array
from dataclasses import dataclass
from math import ceil, log, sqrt
from typing import NamedTuple

import numpy as np

from trispec.oracles.trials.loop import Test
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.betting import Floats, MeanIsNotAbove, MeanIsNotBelow

# X/T, the last printed place over T, and the reported share of the stream, or NaN.
# A plain tuple crosses between processes fastest.
Ratio = tuple[float, float, float]

# An unbiased mean is this many standard errors out in one screen of 2,000.
SUSPECT = 3.5
# A spread is assumed only after this many trials. They miss an answer that comes one time in 100
# with probability 2e-9.
LONG_PILOT = 2000
# What is assumed is this multiple of the spread seen.
_MARGIN = 2
# That of an answer off by T one time in 400, which the planned trials may not meet.
LEAST_SPREAD = 0.05
_FIRST_LOOK, _LEAST_GROWTH = 100, 1.1
# Trials for a suspect, as a multiple of those planned.
_MOST_GROWTH = 256


def are_exact(ratios: Floats, roundings: Floats) -> bool:
    return bool((abs(ratios - 1) <= roundings / 2).all())


@dataclass(frozen=True)
class Premises:
    """What is known of X/T before any trial."""

    may_be_negative: bool = False
    declared_spread: float = 0.0  # 0 where none applies
    # Spreads that a sample may hide: any sample, and one in which most answers are 0.
    hidden_spread: float = 0.0
    spread_of_rare_hits: float = 0.0


class MeanSoFar(NamedTuple):
    trials: int
    mean: float
    seen_spread: float
    spread: float  # at least what the sample may hide
    rounding: float

    @property
    def standard_error(self) -> float:
        return self.spread / sqrt(self.trials)

    @property
    def bias(self) -> float:
        """An answer may be rounded or cut short, and each side takes the harmless reading."""
        if self.mean > 1:
            return max(0, self.mean - 1 - self.rounding / 2)
        return min(0, self.mean - 1 + self.rounding)

    def least_bias(self, miss: float) -> float:
        """What the screen suspects except with chance `miss`, by the tail of a normal mean."""
        deviations = sqrt(-2 * log(miss))
        # A few trials may understate the spread by this much.
        spread = max(self.spread, self.seen_spread * (1 + deviations / sqrt(2 * self.trials)))
        return (SUSPECT + deviations) * spread / sqrt(self.trials) + self.rounding


@dataclass(frozen=True)
class Confirmation:
    """One round of fresh trials against a suspected side."""

    test: MeanIsNotBelow
    is_high: bool
    spread: float
    is_declared: bool

    def observe(self, ratio: float, rounding: float) -> None:
        self.test.observe(2 - ratio + rounding / 2 if self.is_high else ratio + rounding)


class UnbiasedTest(Test[Ratio]):
    """The screen ends after the `planned` trials, or once it would see a bias of `target`."""

    def __init__(self, allowance: Allowance, planned: int, target: float, premises: Premises):
        self._target = target
        self._planned, self._premises, self._miss = planned, premises, allowance.miss
        # Half of alpha goes to the high side, and each confirmation takes half of what is left.
        self._unspent = allowance.alpha / 2
        self._above = None if premises.may_be_negative else MeanIsNotAbove(allowance.alpha / 2)
        self._next_look = min(_FIRST_LOOK, planned)
        self._most_for_a_suspect = _MOST_GROWTH * max(planned, _FIRST_LOOK)
        self._trials, self._seen = 0, array("d")
        self.confirmation: Confirmation | None = None
        self.is_negative = self.ran_out = self._is_suspected = False

    def observe(self, outcome: Ratio) -> bool:
        self._trials += 1
        self._seen.extend(outcome)
        ratio, rounding, _ = outcome
        if self._above:
            if ratio < -rounding:
                self.is_negative = True
                return True
            self._above.observe(ratio - rounding / 2 if 2 * ratio > rounding else 0.0)
            if self._above.refuted:
                return True
        if self.confirmation:
            self.confirmation.observe(ratio, rounding)
            if self.confirmation.test.refuted:
                return True
        return self._trials >= self._next_look and self._look()

    @property
    def is_refuted(self) -> bool:
        """With no assumption but the user's own."""
        confirmation = self.confirmation
        is_confirmed = confirmation and confirmation.is_declared and confirmation.test.refuted
        return bool(is_confirmed or (self._above and self._above.refuted))

    @property
    def accuses(self) -> bool:
        return (
            self.is_refuted
            or self.ran_out
            or bool(self.confirmation and self.confirmation.test.refuted)
        )

    @property
    def is_always_exact(self) -> bool:
        ratios, roundings, _ = self.columns()
        return are_exact(ratios, roundings)

    def columns(self) -> Floats:
        """One for each part of a Ratio."""
        return np.array(self._seen).reshape(-1, 3).T

    def summary(self) -> MeanSoFar:
        ratios, roundings, _ = self.columns()
        seen, premises = float(ratios.std()), self._premises
        spread = max(seen, LEAST_SPREAD, premises.hidden_spread)
        if np.mean(ratios == 0) > 1 / 2:
            spread = max(spread, premises.spread_of_rare_hits)
        return MeanSoFar(len(ratios), float(ratios.mean()), seen, spread, float(roundings.mean()))

    def evidence(self) -> Floats:
        """After each trial, on a scale where 1 refutes the claim."""
        ratios, roundings, _ = self.columns()
        path: Floats = np.zeros(len(ratios))
        if self._above:
            path = self._above.path(np.maximum(0, ratios - roundings / 2))
        if self.confirmation and len(last := self.confirmation.test.path()):
            path[-len(last) :] = np.maximum(path[-len(last) :], last)
        return path

    def _look(self) -> bool:
        if self.is_always_exact:
            return True
        seen = self.summary()
        too_blunt_by = seen.least_bias(self._miss) / self._target
        if seen.trials < self._planned and too_blunt_by > 1 and not self._is_suspected:
            growth = min(2, max(_LEAST_GROWTH, too_blunt_by**2))
            self._next_look = min(ceil(growth * seen.trials), self._planned)
            return False
        if abs(seen.bias) < SUSPECT * seen.standard_error:
            return True
        self._is_suspected = True
        self.ran_out = seen.trials >= self._most_for_a_suspect
        self._next_look = 2 * seen.trials
        if seen.trials < LONG_PILOT:
            self._next_look = min(self._next_look, LONG_PILOT)
        if seen.bias < 0 or not self._above:
            self.confirmation = self._confirmation(seen)
        return self.ran_out

    def _confirmation(self, seen: MeanSoFar) -> Confirmation | None:
        declared = self._premises.declared_spread
        needed = -4 * log(self._unspent) * (declared / seen.bias) ** 2  # by Catoni's test
        if seen.seen_spread <= declared and 0 < needed < self._most_for_a_suspect:
            spread, is_declared = declared, True
        elif seen.trials >= LONG_PILOT:
            spread, is_declared = _MARGIN * seen.spread, False
        else:
            return None
        self._unspent /= 2
        test = MeanIsNotBelow(self._unspent, self._miss, self._next_look - seen.trials, spread)
        return Confirmation(test, seen.bias > 0, spread, is_declared)
