"""Whether one program's squared errors are larger than another's, from paired trials.

A sign test forgets how large a difference is, and this one weighs it. Each square is capped, and
Z is the new one less the old, over the cap. If the new mean is no larger, E[1 + λZ] ≤ 1, so by
Markov's inequality the product of these over independent pairs reaches 1/alpha with probability at
most alpha. That assumes nothing about the errors' law.
"""

from bisect import bisect_left
from collections.abc import Sequence
from math import log
from typing import NamedTuple

import numpy as np

from trispec.oracles.verdicts.betting import Floats

# The cap, over the mean square: an error counts in full up to three standard deviations.
CAP = 9
# The first pairs of each graph only set its cap.
_PILOT_SHARE, _LARGEST_PILOT = 1 / 10, 300
_BETS = np.array([0.9, *(0.6 * 0.7**k for k in range(11))])
_INCREASES = [0.01 * 1.05**step for step in range(142)]  # from 1% to ten times


class Squares(NamedTuple):
    """One graph's squared errors past its pilot, in units of its cap."""

    old: Floats
    new: Floats

    def differences(self) -> Floats:
        return np.minimum(1, self.new) - np.minimum(1, self.old)


def squares_of(pairs: Sequence[tuple[float, float]]) -> Squares:
    squares = np.array(pairs, float).reshape(-1, 2) ** 2
    pilot = min(_LARGEST_PILOT, max(1, round(_PILOT_SHARE * len(pairs))))
    cap = CAP * squares[:pilot].mean() or 1
    return Squares(*(squares[pilot:] / cap).T)


def _log_stakes(differences: Floats) -> Floats:
    stakes: Floats = np.log1p(np.outer(_BETS, differences)).sum(axis=1)
    return stakes


def have_grown(graphs: Sequence[Squares], alpha: float) -> bool:
    stakes = _log_stakes(np.concatenate([graph.differences() for graph in graphs]))
    return bool(stakes.max() >= log(len(_BETS) / alpha))


def have_shrunk(graphs: Sequence[Squares], alpha: float) -> bool:
    return have_grown([Squares(graph.new, graph.old) for graph in graphs], alpha)


def least_growth(graphs: Sequence[Squares], alpha: float, miss: float) -> float | None:
    """The least relative rise in the old squares that is caught except with chance `miss`.

    It takes the old errors seen as their law, and the new ones as independent of them. The bound
    is Markov's inequality on the inverse of the stake.
    """

    def is_caught(increase: float) -> bool:
        log_inverse = np.zeros(len(_BETS))
        for old, _ in graphs:
            differences = Squares(old, (1 + increase) * np.roll(old, 1)).differences()
            log_inverse += len(old) * np.log((1 / (1 + np.outer(_BETS, differences))).mean(axis=1))
        return bool(log_inverse.min() + log(len(_BETS) / alpha) <= log(miss))

    place = bisect_left(_INCREASES, True, key=is_caught)
    return _INCREASES[place] if place < len(_INCREASES) else None
