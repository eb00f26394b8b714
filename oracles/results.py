"""What a check found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from trispec.spec.repairs import Repair
from trispec.spec.run import Exit
from trispec.spec.statements import Statement
from trispec.spec.task import Settings


class Verdict(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    VACUOUS = "vacuous"
    INCONCLUSIVE = "inconclusive"


class Kind(StrEnum):
    EXACT_LAW = "exact-law"
    SAMPLER_FIT = "sampler-fit"
    SAME_COINS = "same-coins"
    LEMMA = "lemma"
    ACCURACY = "accuracy"
    SPACE = "space"
    PASSES = "passes"
    CRASH = "crash"


@dataclass(frozen=True)
class Rates:
    """A mean score: what the claim allows, what the test would catch, and what was seen."""

    allowed: float
    detects: float
    observed: float


@dataclass(frozen=True)
class CheckResult:
    id: str
    kind: Kind
    statement: Statement | None
    subject: str
    workload: str
    verdict: Verdict
    detail: str
    trials: int
    alpha: float = 0.0
    settings: Settings | None = None
    rates: Rates | None = None
    stored_fraction: float | None = None
    exits: Mapping[Exit, int] = field(default_factory=dict)


@dataclass(frozen=True)
class WitnessResult:
    """One check, run on an algorithm as printed and again once repaired."""

    id: str
    statement: Statement
    source: str
    fault: str
    repair: Repair
    printed: CheckResult
    repaired: CheckResult
