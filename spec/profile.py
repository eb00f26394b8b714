"""A profile: the constants of the algorithms, as a value."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

from trispec.spec.arithmetic import Value


@dataclass(frozen=True)
class Constants(ABC):
    name: ClassVar[str]
    # The statements are claimed of this profile up to these.
    most_eps: ClassVar[Fraction] = Fraction(1)
    most_delta: ClassVar[Fraction] = Fraction(1)
    most_sample_delta: ClassVar[Fraction] = Fraction(1)  # of the verified algorithm's samples
    # Whether the paper's "with high probability" is kept. If not, such an event takes a share of δ.
    has_rare_events: ClassVar[bool] = False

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
    # Whether a small δ gets fewer colours than the formula alone would give.
    allows_for_skew: bool = False

    def colour_at(self, delta: Value) -> float:
        """The multiplier of the colours, with any allowance for skew."""
        return self.colour

    def for_log_pass(self, eps: Value) -> "Constants":
        """The constants of the verified algorithm in LogPass's passes."""
        return self

    @abstractmethod
    def level_numerator(self, eps: Value, delta: Value, n: Value) -> Value:
        """The verified algorithm samples V_i at this rate over 2^i."""

    @abstractmethod
    def colours(self, eps: Value, delta: Value, tau: Value) -> Value:
        """C, before rounding."""

    @abstractmethod
    def oracle_numerator(self, eps: Value, delta: Value, n: Value) -> Value:
        """A round's oracle samples vertices at this rate over γ."""

    @abstractmethod
    def concentration_threshold(
        self, eps: Value, delta: Value, n: Value, t: Value, eta: Value
    ) -> Value:
        """Lemma 4.1's τ for p = 1/t, where no edge has more than η triangles."""

    @abstractmethod
    def delta_of_each(self, delta: Value, runs: Value) -> Value:
        """The δ that each of several runs gets."""

    @abstractmethod
    def delta_for_all_edges(self, delta: Value, m: int) -> Value:
        """The δ to ask for when a guarantee must hold on every edge at once."""

    def delta_of_part(self, delta: Value, parts: int) -> Value:
        """The δ for each part of a search or a round, where all but one are rare in the paper."""
        return delta

    def high_probability_failure(self, delta: Value, times: Value, n: Value, power: int) -> Value:
        """What is promised where the paper has the failure probability times/n^power."""
        return delta

    def failure(self, delta: Value, times: Value, n: Value, power: int) -> Value:
        """What is promised where it has δ + times/n^power."""
        return delta
