"""An entry of an audit, decided."""

from dataclasses import dataclass

from trispec.proofs.cited import Cited
from trispec.proofs.engine.steps import Decision, StepVerdict
from trispec.proofs.kernel.axioms import Assumption, Axiom
from trispec.proofs.proof import Entry
from trispec.spec.errata import Erratum
from trispec.spec.statements import Statement


@dataclass(frozen=True)
class Foundations:
    """What the kernel found that a theorem rests on."""

    part: str  # the id of the statement, or of one of its further claims
    profile: str
    axioms: tuple[Axiom, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    uses: tuple[Statement, ...] = ()  # directly


@dataclass(frozen=True)
class StepResult:
    id: str
    statement: str
    source: str
    note: str
    decision: Decision
    erratum: Erratum | None = None
    is_printed: bool = True
    after: tuple[str, ...] = ()
    theorem: Foundations | None = None  # where it is a whole statement, and not one step

    @property
    def verdict(self) -> StepVerdict:
        return self.decision.verdict


def result_of(entry: Entry, with_largest_eps: bool) -> StepResult:
    from trispec.proofs.engine.decision import decide  # with z3, which the gate does without

    content = entry.content
    if isinstance(content, Cited):
        assumed = Decision(StepVerdict.ASSUMED, StepVerdict.ASSUMED, content.says)
        return StepResult(entry.id, entry.statement, entry.source, content.title, assumed)
    return StepResult(
        entry.id,
        entry.statement,
        entry.source,
        content.note,
        decide(content, with_largest_eps and entry.is_printed),
        entry.erratum,
        entry.is_printed,
        tuple(earlier.name for earlier in content.after),
    )
