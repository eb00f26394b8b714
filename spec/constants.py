"""The constants as a value, in two profiles: the paper's, and ones calibrated by experiment."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from fractions import Fraction
from math import log, sqrt
from statistics import NormalDist
from typing import ClassVar

from trispec.spec.arithmetic import Value, exact


@dataclass(frozen=True)
class Constants(ABC):
    name: ClassVar[str]
    # The statements are claimed of this profile up to these.
    most_eps: ClassVar[Fraction] = Fraction(1)
    most_delta: ClassVar[Fraction] = Fraction(1)
    most_sample_delta: ClassVar[Fraction] = Fraction(1)  # of the verified algorithm's samples

    # The multipliers in the first four formulas below.
    level: float
    colour: float
    oracle: float
    threshold: float
    # Shares of ε: for the verified algorithm's samples, for a search over segments, and for the
    # light triangles that the heavy-only exit may ignore.
    verified_share: Fraction
    segment_share: Fraction
    negligible_share: Fraction
    # Whether the repair `confirmed` is made. A union bound over the guesses does without it.
    confirms: bool = False

    def for_log_pass(self, eps: Fraction) -> "Constants":
        """The constants of the verified algorithm in LogPass's passes."""
        return self

    @abstractmethod
    def level_numerator(self, eps: Fraction, delta: Fraction, n: int) -> float:
        """The verified algorithm samples V_i at this rate over 2^i."""

    @abstractmethod
    def colours(self, eps: Fraction, delta: Fraction, tau: Fraction) -> float:
        """C, before rounding."""

    @abstractmethod
    def oracle_numerator(self, eps: Fraction, delta: Fraction, n: int) -> float:
        """A round's oracle samples vertices at this rate over γ."""

    @abstractmethod
    def concentration_threshold(
        self, eps: Fraction, delta: Fraction, n: int, t: int, eta: float
    ) -> float:
        """Lemma 4.1's τ for p = 1/t, where no edge has more than η triangles."""

    @abstractmethod
    def delta_of_each(self, delta: Fraction, runs: int) -> Fraction:
        """The δ that each of several runs gets."""

    @abstractmethod
    def delta_for_all_edges(self, delta: Fraction, m: int) -> Fraction:
        """The δ to ask for when a guarantee must hold on every edge at once."""

    def high_probability_failure(self, delta: Value, times: Value, n: Value, power: int) -> Value:
        """What is promised where the paper has the failure probability times/n^power."""
        return delta

    def failure(self, delta: Value, times: Value, n: Value, power: int) -> Value:
        """What is promised where it has δ + times/n^power."""
        return delta


def _ln(n: int) -> float:
    # A triangle needs three vertices, and the floor keeps every rate positive.
    return log(max(n, 3))


class PaperConstants(Constants):
    name = "paper"
    most_eps, most_delta, most_sample_delta = Fraction(1, 3), Fraction(2, 5), Fraction(1, 5)

    def level_numerator(self, eps: Fraction, delta: Fraction, n: int) -> float:
        return self.level * _ln(n) / (delta * eps**2)

    def colours(self, eps: Fraction, delta: Fraction, tau: Fraction) -> float:
        return delta * eps**2 * sqrt(tau) / self.colour

    def oracle_numerator(self, eps: Fraction, delta: Fraction, n: int) -> float:
        return self.oracle * _ln(n) / eps**2

    def concentration_threshold(
        self, eps: Fraction, delta: Fraction, n: int, t: int, eta: float
    ) -> float:
        return self.threshold * (eta * _ln(n) * t + _ln(n) ** 3 * t**5) / eps**2

    def delta_of_each(self, delta: Fraction, runs: int) -> Fraction:
        return delta / runs

    def delta_for_all_edges(self, delta: Fraction, m: int) -> Fraction:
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


class PracticalConstants(Constants):
    """Each formula follows the variance of its estimate. None of them is proved."""

    name = "practical"

    def level_numerator(self, eps: Fraction, delta: Fraction, n: int) -> float:
        return self.level * normal_sample_size(eps, delta)

    def colours(self, eps: Fraction, delta: Fraction, tau: Fraction) -> float:
        # The variance grows as 1 + τ/T, and an overshoot passes the FAIL test from as low as
        # T = (1 − ε)τ/(1 + ε).
        return (1 - eps) * sqrt(tau) / (self.colour * normal_sample_size(eps, delta))

    def for_log_pass(self, eps: Fraction) -> Constants:
        # An overshoot seldom comes twice, so a confirmed answer needs less.
        return replace(self, colour=self.colour / (1 + eps))

    def oracle_numerator(self, eps: Fraction, delta: Fraction, n: int) -> float:
        return self.oracle * normal_sample_size(eps, delta)

    def concentration_threshold(
        self, eps: Fraction, delta: Fraction, n: int, t: int, eta: float
    ) -> float:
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
)

PROFILES: dict[str, Constants] = {profile.name: profile for profile in (PAPER, PRACTICAL)}
