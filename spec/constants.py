"""The three profiles of constants: the paper's, ones calibrated by experiment, and `proved`."""

import math
from dataclasses import replace
from fractions import Fraction
from statistics import NormalDist

from trispec.spec.arithmetic import Value, called, exact, larger, ln, sqrt
from trispec.spec.profile import Constants as Constants
from trispec.spec.proved import PROVED


def _ln(n: Value) -> Value:
    # A triangle needs three vertices, and the floor keeps every rate positive.
    return called("ln n", ln(larger(n, 3)))


class PaperConstants(Constants):
    name = "paper"
    has_rare_events = True
    most_eps, most_delta, most_sample_delta = Fraction(1, 3), Fraction(2, 5), Fraction(1, 5)

    def level_numerator(self, eps: Value, delta: Value, n: Value) -> Value:
        return self.level * _ln(n) / (delta * eps**2)

    def colours(self, eps: Value, delta: Value, tau: Value) -> Value:
        return delta * eps**2 * sqrt(tau) / self.colour

    def oracle_numerator(self, eps: Value, delta: Value, n: Value) -> Value:
        return self.oracle * _ln(n) / eps**2

    def concentration_threshold(
        self, eps: Value, delta: Value, n: Value, t: Value, eta: Value
    ) -> Value:
        return self.threshold * (eta * _ln(n) * t + _ln(n) ** 3 * t**5) / eps**2

    def delta_of_each(self, delta: Value, runs: Value) -> Value:
        return delta / runs

    def delta_for_all_edges(self, delta: Value, m: int) -> Value:
        # The ln n in the rates already pays for the union bound.
        return delta

    def high_probability_failure(self, delta: Value, times: Value, n: Value, power: int) -> Value:
        return exact(times) / n**power

    def failure(self, delta: Value, times: Value, n: Value, power: int) -> Value:
        return delta + self.high_probability_failure(delta, times, n, power)


def normal_sample_size(eps: Fraction, delta: Fraction) -> float:
    """z²/ε²: a normal estimate with one over this as relative variance meets (ε, δ).

    Past δ = 0.1 the samples would be too small to be near normal, so they shrink no further.
    """
    return (NormalDist().inv_cdf(min(float(delta), 0.1) / 2) / float(eps)) ** 2


# Below this δ the colours are fewer, by a factor that grows to 1.58 at a tenth of it.
_SKEWED_BELOW, _MOST_RARITY, _POWER_OF_RARITY = Fraction(1, 100), 10, 0.2


class PracticalConstants(Constants):
    """Each formula follows the variance of its estimate. None of them is proved."""

    name = "practical"

    def level_numerator(self, eps: Fraction, delta: Fraction, n: int) -> float:
        return self.level * normal_sample_size(eps, delta)

    def colours(self, eps: Fraction, delta: Fraction, tau: Fraction) -> Value:
        # The variance grows as 1 + τ/T, and an overshoot passes the FAIL test from as low as
        # T = (1 − ε)τ/(1 + ε).
        return (1 - eps) * sqrt(tau) / (self.colour_at(delta) * normal_sample_size(eps, delta))

    def colour_at(self, delta: Fraction) -> float:
        # With few colours, most of a small clique may get the same one. The estimate is then far
        # too high, and that is more likely than a normal law would have it.
        if not self.allows_for_skew or delta >= _SKEWED_BELOW:
            return self.colour
        rarity = min(float(_SKEWED_BELOW / delta), _MOST_RARITY)
        return self.colour * math.pow(rarity, _POWER_OF_RARITY)

    def for_log_pass(self, eps: Fraction) -> Constants:
        # An overshoot seldom comes twice, so a confirmed answer needs less.
        return replace(self, colour=self.colour / (1 + eps))

    def oracle_numerator(self, eps: Fraction, delta: Fraction, n: int) -> float:
        return self.oracle * normal_sample_size(eps, delta)

    def concentration_threshold(
        self, eps: Fraction, delta: Fraction, n: int, t: int, eta: float
    ) -> Value:
        size = normal_sample_size(eps, delta)
        # The triangles on a triangle's three edges. Near this threshold there are too few for
        # more than one edge to have η, and a split graph gives the other two the most.
        neighbours = eta + 3 * sqrt(size * t)
        # A segment's answer passes the FAIL test from (1 − ε)² of its guess, so T may be that low.
        return self.threshold * (t**3 + neighbours * t) * size / (1 - eps) ** 2

    def delta_of_each(self, delta: Fraction, runs: int) -> Fraction:
        # Only the runs whose guess is near T can err, and the calibration includes them.
        return delta

    def delta_for_all_edges(self, delta: Fraction, m: int) -> Fraction:
        return delta / max(1, m)


# The paper leaves c and the shares of ε open: the audit proves that these suffice.
PAPER = PaperConstants(
    level=10,
    colour=7,
    oracle=50,
    threshold=5 * 43_240,
    verified_share=Fraction(1, 3),
    segment_share=Fraction(1, 6),
    negligible_share=Fraction(1),
)


def derived_constants() -> dict[str, str]:
    """What the paper leaves open, as the paper profile sets it."""
    return {
        "c": f"{PAPER.threshold:g}",
        "eps of the verified algorithm's samples": f"eps*{PAPER.verified_share}",
        "eps of a search or a round": f"eps*{PAPER.segment_share}",
        "eps before the one-sided division": "eps/(2 + eps)",
        "delta of each of k runs": "delta/k",
    }


# The multipliers come from `make calibrate`.
PRACTICAL = PracticalConstants(
    level=1.5,
    colour=1.125,
    oracle=2.0,
    threshold=1.5,
    verified_share=Fraction(1),
    segment_share=Fraction(1),
    negligible_share=Fraction(1, 4),
    confirms=True,
    allows_for_skew=True,
)

PROFILES: dict[str, Constants] = {profile.name: profile for profile in (PAPER, PRACTICAL, PROVED)}
