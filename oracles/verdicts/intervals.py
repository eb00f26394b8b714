"""An interval for a rate that holds wherever a sequential test stopped."""

from math import log

from scipy.optimize import brentq
from scipy.special import betaln, xlog1py, xlogy


def rate_interval(failures: int, trials: int, miss: float) -> tuple[float, float]:
    """It holds the true rate except with probability `miss`, at every number of trials at once.

    The likelihood averaged over Jeffreys's prior, over that of the true rate, is a martingale. By
    Ville's inequality it ever reaches 1/miss with probability at most `miss`.
    """
    successes, seen = trials - failures, failures / trials
    averaged = betaln(failures + 0.5, successes + 0.5) - betaln(0.5, 0.5)

    def excess(rate: float) -> float:
        return float(averaged - xlogy(failures, rate) - xlog1py(successes, -rate) + log(miss))

    low = brentq(excess, 1e-300, seen) if failures else 0
    high = brentq(excess, seen, 1 - 1e-15) if successes else 1
    return float(low), float(high)
