"""What an algorithm is asked to do."""

from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction

from trispec.spec.constants import PRACTICAL, Constants
from trispec.spec.repairs import REPAIRED, Repair


class Algorithm(StrEnum):
    EXACT = "exact"
    VERIFIED = "verified"
    LOG_PASS = "log-pass"
    ONE_PASS = "one-pass"
    P_PASS = "p-pass"
    LOGLOG_PASS = "loglog-pass"


@dataclass(frozen=True)
class Settings:
    eps: Fraction
    delta: Fraction
    constants: Constants = PRACTICAL
    repairs: frozenset[Repair] = REPAIRED

    def __post_init__(self) -> None:
        for name, value in (("eps", self.eps), ("delta", self.delta)):
            if not 0 < value < 1:
                raise ValueError(f"{name} must lie strictly between 0 and 1, not {value}")

    @property
    def sampling_repairs(self) -> frozenset[Repair]:
        """The repairs that the samplers make. A calibrated profile does without a second sample."""
        return (
            self.repairs if self.constants.second_sample else self.repairs - {Repair.SECOND_SAMPLE}
        )

    def for_subroutine(self, eps_share: Fraction = Fraction(1), runs: int = 1) -> "Settings":
        """The ε and δ for each of `runs` parts. As printed they are handed down unchanged."""
        if Repair.RESCALED not in self.repairs:
            return self
        delta = self.constants.delta_of_each(self.delta, runs)
        return replace(self, eps=self.eps * eps_share, delta=delta)


@dataclass(frozen=True)
class Task:
    algorithm: Algorithm
    settings: Settings
    tau: Fraction = Fraction(1)  # the verified algorithm's guess
    rounds: int = 1  # p-Pass's p

    def __post_init__(self) -> None:
        if not self.tau > 0:
            raise ValueError(f"tau must be positive, not {self.tau}")
        if self.rounds < 1:
            raise ValueError(f"rounds must be at least 1, not {self.rounds}")
