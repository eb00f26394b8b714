"""A check's trials in a size fit for a report. No verdict rests on these."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

_BINS, _POINTS = 24, 40
# A few huge answers would squeeze the rest into one bin.
_SHOWN_UP_TO = 3.0

Band = tuple[float, float]


def spread_of(
    ratios: Sequence[float | None] | NDArray[np.float64], band: Band | None
) -> dict[str, Any]:
    """A histogram of X/T, where None is FAIL."""
    seen = np.array(ratios, float)
    seen = seen[~np.isnan(seen)]
    marks = np.array([1, *(band or ())], float)
    shown = seen[(seen >= 0) & (seen <= max(_SHOWN_UP_TO, 1.5 * marks.max()))]
    low, high = (pick(np.concatenate((shown, marks))) for pick in (np.min, np.max))
    margin = max(0.01, (high - low) / _BINS)
    ends = float(f"{max(0, low - margin):.4g}"), float(f"{high + margin:.4g}")
    return {
        "band": band and list(band),
        "range": list(ends),
        "counts": np.histogram(shown, _BINS, ends)[0].tolist(),
        "beyond": len(seen) - len(shown),
        "no_answer": len(ratios) - len(seen),
    }


def evidence_of(shares: ArrayLike, pass_at: float | None) -> dict[str, Any]:
    """`shares` is the evidence after each trial, on a scale where 1 fails the claim."""
    values = np.concatenate(([0], np.asarray(shares, float)))
    trials = np.unique(np.linspace(0, len(values) - 1, _POINTS).round().astype(int))
    return {
        "trials": trials.tolist(),
        "values": values[trials].round(3).tolist(),
        "pass_at": pass_at and round(pass_at, 3),
    }
