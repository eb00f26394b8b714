"""What a check found."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from enum import StrEnum
from typing import Any

from trispec.oracles.calls import Input, Violation
from trispec.oracles.verdicts.alpha import Allowance
from trispec.spec.contracts import Contract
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

    @property
    def is_problem(self) -> bool:
        return self in (Verdict.FAIL, Verdict.INCONCLUSIVE)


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
class Counterexample:
    """The test of this name fails again on this input."""

    test: str
    given: Input
    allowance: Allowance
    contract: Contract


@dataclass(frozen=True)
class CheckResult:
    verdict: Verdict
    detail: str
    trials: int = 1
    _: KW_ONLY
    alpha: float = 0.0
    rates: Rates | None = None
    stored_fraction: float | None = None
    exits: Mapping[Exit, int] = field(default_factory=dict)
    message_bytes: int | None = None  # the longest that Alice sent
    figures: Mapping[str, Any] = field(default_factory=dict)  # further JSON fields
    # A test leaves these to its check, unless it has several results.
    id: str = ""
    kind: Kind = Kind.CONDUCT
    statement: Statement | None = None
    subject: str = ""
    workload: str = ""
    settings: Settings | None = None
    # Of a failure.
    counterexample: Counterexample | None = None
    violation: Violation | None = None
    known: str = ""  # why it is accepted


def skipped(reason: str) -> CheckResult:
    return CheckResult(Verdict.SKIPPED, reason, trials=0)


@dataclass(frozen=True)
class WitnessResult:
    """One check, run on what is printed and again once repaired."""

    id: str
    statement: Statement
    source: str
    erratum: Erratum
    printed: CheckResult
    repaired: CheckResult
    constants: str  # what set its sampling rates, in words
