"""Sequential tests that the mean of X/T is 1, where X has no upper bound.

Each side multiplies a stake by a factor whose mean is at most 1 if X is unbiased. By Ville's
inequality the stake ever reaches 1/alpha with probability at most alpha. By Markov's inequality on
its inverse, a test of N trials misses with probability at most E[1/factor]^N/alpha.
"""

from collections.abc import Callable, Sequence
from math import exp, inf, log, log1p, sqrt

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
_BETS = (0.75, *(2.0**-k for k in range(1, 10)))


def _least_bias(inverse_mean: Callable[[float], float], needed: float) -> float:
    """The least bias, in steps of 1%, at which E[1/factor] is at most e^-needed."""
    biases = (1e-4 * 1.01**step for step in range(1000))
    return next((bias for bias in biases if inverse_mean(bias) <= exp(-needed)), inf)


def _log_factors(ratios: Sequence[float] | Floats) -> Floats:
    factors: Floats = np.log1p(np.outer(_BETS, np.asarray(ratios) - 1))
    return factors


class MeanIsNotAbove:
    """Assumes only that X ≥ 0. The factor is 1 + λ(x − 1), for several λ that share alpha."""

    def __init__(self, alpha: float):
        self._goal = log(len(_BETS) / alpha)
        self._log_stakes = np.zeros(len(_BETS))
        # Ratios wait here for as long as they could not have raised any stake to the goal.
        self._unsettled: list[float] = []
        self._headroom = self._goal
        self.refuted = False

    def observe(self, ratio: float) -> None:
        self._unsettled.append(ratio)
        if ratio > 1:
            self._headroom -= _BETS[0] * (ratio - 1)
            if self._headroom <= 0:
                self._log_stakes += _log_factors(self._unsettled).sum(axis=1)
                self._unsettled, self._headroom = [], self._goal - float(self._log_stakes.max())
                self.refuted |= self._headroom <= 0

    def path(self, ratios: Sequence[float] | Floats) -> Floats:
        """The best stake after each of these, as a share of the goal."""
        shares: Floats = _log_factors(ratios).cumsum(axis=1).max(axis=0) / self._goal
        return shares

    def least_bias(self, trials: int, spread: float, miss: float) -> float:
        """What `trials` catch except with chance `miss`, if X/T has this standard deviation."""

        def inverse_mean(bias: float) -> float:
            # 1/factor has a negative third derivative, so its mean is largest on {0, top}.
            mean = 1 + bias
            top = mean + spread**2 / mean
            return min(
                (1 - mean / top) / (1 - bet) + mean / top / (1 + bet * (top - 1)) for bet in _BETS
            )

        return _least_bias(inverse_mean, (self._goal - log(miss)) / trials)


class MeanIsNotBelow:
    """Assumes that X/T has a standard deviation of at most `spread`.

    The factor is e^ψ(λ(1 − x))/(1 + λ²·spread²/2) with Catoni's ψ, for which e^±ψ(u) is at most
    1 ± u + u²/2. λ is the best one for the number of trials.
    """

    def __init__(self, alpha: float, miss: float, trials: int, spread: float):
        self._goal, self._spread = -log(alpha), spread
        self._needed = -log(alpha * miss) / trials
        self._bet = sqrt(self._needed) / spread
        self._price = log1p((self._bet * spread) ** 2 / 2)
        self._log_stake = 0.0
        self._path: list[float] = []
        self.refuted = False

    def observe(self, ratio: float) -> None:
        u = self._bet * (1 - ratio)
        size = log1p(abs(u) + u * u / 2)
        self._log_stake += (size if u > 0 else -size) - self._price
        self._path.append(self._log_stake)
        self.refuted |= self._log_stake >= self._goal

    def path(self) -> Floats:
        return np.array(self._path) / self._goal

    def least_bias(self) -> float:
        def inverse_mean(bias: float) -> float:
            return exp(self._price) * (
                1 - self._bet * bias + self._bet**2 * (self._spread**2 + bias**2) / 2
            )

        bias = _least_bias(inverse_mean, self._needed)
        return bias if bias <= 1 else inf
