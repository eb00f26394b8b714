"""What a check found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from trispec.spec.errata import Erratum
from trispec.spec.run import Exit
from trispec.spec.statements import Statement
from trispec.spec.task import Settings


class Verdict(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    VACUOUS = "vacuous"
    INCONCLUSIVE = "inconclusive"
    SKIPPED = "skipped"


class Kind(StrEnum):
    EXACT_LAW = "exact-law"
    SAMPLER_FIT = "sampler-fit"
    SAME_COINS = "same-coins"
    LEMMA = "lemma"
    ACCURACY = "accuracy"
    SPACE = "space"
    PASSES = "passes"
    TAIL_BOUND = "tail-bound"
    REDUCTION = "reduction"
    CONDUCT = "conduct"
    COMPARISON = "comparison"
    MUTANT = "mutant"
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
    message_bytes: int | None = None  # the longest that Alice sent
    figures: Mapping[str, Any] = field(default_factory=dict)  # further JSON fields
    known: str = ""  # why this failure is accepted


@dataclass(frozen=True)
class WitnessResult:
    """One check, run on what is printed and again once repaired."""

    id: str
    statement: Statement
    source: str
    erratum: Erratum
    printed: CheckResult
    repaired: CheckResult
