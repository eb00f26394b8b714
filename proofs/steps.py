"""A printed step of a proof, and what the solver made of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from trispec.proofs.terms import Formula
from trispec.spec.statements import Statement


class StepVerdict(StrEnum):
    PROVED = "proved"
    REFUTED = "refuted"
    GAP = "gap"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Step:
    """One link of a chain, as printed, under the hypotheses that the paper has at that point.

    A step known to be false has a `repair`, which is proved under the same hypotheses and those
    in `assuming`. With `assuming` alone it is a gap: true, but only under those.
    """

    name: str
    statement: Statement
    source: str
    given: Sequence[Formula]
    claim: Formula
    repair: Formula | None = None
    assuming: Sequence[Formula] = ()

    @property
    def id(self) -> str:
        return f"{self.statement.id}/{self.name}"

    @property
    def recorded(self) -> StepVerdict:
        if self.repair is not None:
            return StepVerdict.REFUTED
        return StepVerdict.GAP if self.assuming else StepVerdict.PROVED


@dataclass(frozen=True)
class StepResult:
    id: str
    statement: Statement
    source: str
    given: tuple[str, ...]
    claim: str
    verdict: StepVerdict
    recorded: StepVerdict
    detail: str = ""
    counterexample: Mapping[str, Fraction] | None = None
    repair: "StepResult | None" = None
