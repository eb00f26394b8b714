"""How each statement stands, given its own results and those of what it rests on."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache

from trispec.oracles.verdicts.results import WitnessResult
from trispec.proofs.engine.steps import StepVerdict
from trispec.proofs.kernel.axioms import Assumption, Axiom
from trispec.proofs.results import Foundations, StepResult
from trispec.reports.outcomes import Result, outcome_of
from trispec.spec.constants import PAPER
from trispec.spec.errata import Erratum, Severity
from trispec.spec.statements import Statement, statements


class Status(StrEnum):
    HOLDS = "holds"
    CORRECTED = "corrected"
    OPEN = "open"
    ASSUMED = "assumed"
    DEFINITION = "definition"
    UNDECIDED = "undecided"


MEANINGS = {
    Status.HOLDS: "holds as stated, though its proof may need mending",
    Status.CORRECTED: "holds once it, an algorithm or a result that it rests on is corrected",
    Status.OPEN: "has a claim with no derivation, or a step that nothing is known to mend",
    Status.ASSUMED: "is cited from elsewhere",
    Status.DEFINITION: "claims nothing",
    Status.UNDECIDED: "has a step or a check, or rests on one, that did not come out as recorded",
}
# Each passes to the statements that rest on it, and the first one found is the status.
_INHERITED = (Status.UNDECIDED, Status.OPEN, Status.CORRECTED)


@dataclass(frozen=True)
class Standing:
    statement: Statement
    status: Status
    errata: tuple[Erratum, ...]
    theorems: tuple[StepResult, ...]  # of each of its claims, under each profile

    @property
    def _foundations(self) -> list[Foundations]:
        return [result.theorem for result in self.theorems if result.theorem]

    @property
    def survives(self) -> list[StepResult]:
        """What is derived with the paper's constants. The statement's main claim is first."""
        derived = (result for result in self.theorems if result.verdict is StepVerdict.PROVED)
        return [x for x in derived if x.theorem and x.theorem.profile == PAPER.name]

    @property
    def rests_on(self) -> list[Statement]:
        used = {source for found in self._foundations for source in found.uses}
        return [source for source in statements() if source in used - {self.statement}]

    @property
    def axioms(self) -> list[Axiom]:
        return [axiom for axiom in Axiom if any(axiom in x.axioms for x in self._foundations)]

    @property
    def assumptions(self) -> list[Assumption]:
        return list(dict.fromkeys(x for found in self._foundations for x in found.assumptions))

    @property
    def assumes(self) -> list[str]:
        """The cited results and the named assumptions."""
        cited = (axiom.title for axiom in self.axioms if axiom.is_cited)
        return [*cited, *(assumption.title for assumption in self.assumptions)]


def results_about(statement: Statement, results: Sequence[Result]) -> list[Result]:
    """A crash has no statement, and is known by the id of its job."""
    return [
        each
        for each in results
        if each.statement in (statement, statement.number) or each.id in (statement.id, "theorems")
    ]


def errata_in(results: Sequence[Result]) -> dict[Erratum, list[StepResult | WitnessResult]]:
    shown = [each for each in results if isinstance(each, StepResult | WitnessResult)]
    found = {erratum: [each for each in shown if each.erratum is erratum] for erratum in Erratum}
    return {erratum: each for erratum, each in found.items() if each}


def _own_statuses(standing: Standing, results: Sequence[Result]) -> set[Status]:
    printed = [each for each in results if isinstance(each, StepResult) and each.is_printed]
    claims = [part for part in standing.statement.parts if part.setting]
    changes = (Severity.ALGORITHM, Severity.STATEMENT)
    found = {
        Status.UNDECIDED: any(map(outcome_of, results)),
        Status.OPEN: any(step.decision.open for step in printed)
        or len(standing.survives) < len(claims),
        Status.CORRECTED: any(erratum.value.severity in changes for erratum in standing.errata),
        Status.ASSUMED: {step.verdict for step in printed} == {StepVerdict.ASSUMED},
        Status.DEFINITION: not claims,
    }
    return {status for status, applies in found.items() if applies}


def standings(
    results: Sequence[Result], chosen: Iterable[Statement] | None = None
) -> list[Standing]:
    """The results must cover these statements and all that they rest on."""

    @cache
    def standing(statement: Statement) -> Standing:
        own = results_about(statement, results)
        theorems = tuple(x for x in own if isinstance(x, StepResult) and x.theorem)
        alone = Standing(statement, Status.HOLDS, tuple(errata_in(own)), theorems)
        found = _own_statuses(alone, own)
        found |= {standing(source).status for source in alone.rests_on} & set(_INHERITED)
        ranked = (*_INHERITED, Status.ASSUMED, Status.DEFINITION, Status.HOLDS)
        return replace(alone, status=min(found | {Status.HOLDS}, key=ranked.index))

    return [standing(statement) for statement in (statements() if chosen is None else chosen)]
