"""What an algorithm is asked to do."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction

from trispec.spec.arithmetic import Value
from trispec.spec.constants import PRACTICAL, PROFILES, Constants
from trispec.spec.repairs import REPAIRED, Repair

DEFAULT_ROUNDS = 2


class Algorithm(StrEnum):
    EXACT = "exact"
    VERIFIED = "verified"
    LOG_PASS = "log-pass"
    ONE_PASS = "one-pass"
    P_PASS = "p-pass"
    LOGLOG_PASS = "loglog-pass"


@dataclass(frozen=True)
class Settings:
    eps: Value
    delta: Value
    constants: Constants = PRACTICAL
    repairs: frozenset[Repair] = REPAIRED

    def __post_init__(self) -> None:
        for name, value in (("eps", self.eps), ("delta", self.delta)):
            if isinstance(value, Fraction | float | int) and not 0 < value < 1:  # or it is a term
                raise ValueError(f"{name} must lie strictly between 0 and 1, not {value}")

    @property
    def confirms(self) -> bool:
        """Whether a search answers only once two runs in a row have."""
        return self.constants.confirms and Repair.CONFIRMED in self.repairs

    @property
    def stops_when_whole(self) -> bool:
        return Repair.STOP_WHEN_WHOLE in self.repairs

    def for_subroutine(self, eps_share: Fraction = Fraction(1), runs: Value = 1) -> "Settings":
        """The ε and δ for each of `runs` parts. As printed they are handed down unchanged."""
        if Repair.RESCALED not in self.repairs:
            return self
        delta = self.constants.delta_of_each(self.delta, runs)
        return replace(self, eps=self.eps * eps_share if eps_share != 1 else self.eps, delta=delta)

    def for_part(self, parts: int) -> "Settings":
        """For one of the parts of a search or a round that may each fail."""
        share = self.for_subroutine(self.constants.segment_share).eps
        return replace(self, eps=share, delta=self.constants.delta_of_part(self.delta, parts))


def settings_named(
    eps: float, delta: float, profile: str = "practical", without: Collection[str] = ()
) -> Settings:
    """From numbers as they were typed, a profile's name, and the repairs to leave out."""
    if profile not in PROFILES:
        raise ValueError(f"profile must be one of {', '.join(PROFILES)}, not {profile!r}")
    repairs = REPAIRED - set(map(Repair, without))
    return Settings(Fraction(str(eps)), Fraction(str(delta)), PROFILES[profile], repairs)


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
