"""How each statement stands, given its own results and those of what it rests on."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cache

from trispec.oracles.verdicts.results import WitnessResult
from trispec.proofs.cited import Cited
from trispec.proofs.engine.steps import StepVerdict
from trispec.proofs.results import StepResult
from trispec.reports.outcomes import Result, outcome_of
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
    Status.OPEN: "has a gap that no known correction closes in full",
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
    survives: tuple[str, ...]  # what is proved from the repaired steps, in words
    rests_on: tuple[Statement, ...]
    assumes: tuple[Cited, ...]


@cache
def _sources(statement: Statement) -> list[Statement | Cited]:
    from trispec.proofs.paper import PROOFS  # with z3, which the gate does without

    return PROOFS[statement].rests_on() if statement in PROOFS else []


def rests_on(statement: Statement) -> tuple[Statement, ...]:
    return tuple(each for each in _sources(statement) if isinstance(each, Statement))


def with_foundations(chosen: Iterable[Statement]) -> set[Statement]:
    return {found for each in chosen for found in (each, *with_foundations(rests_on(each)))}


def results_about(statement: Statement, results: Sequence[Result]) -> list[Result]:
    """A crash has no statement, and is known by the id of its job."""
    return [
        each
        for each in results
        if each.statement in (statement, statement.number) or each.id == statement.id
    ]


def errata_in(results: Sequence[Result]) -> dict[Erratum, list[StepResult | WitnessResult]]:
    shown = [each for each in results if isinstance(each, StepResult | WitnessResult)]
    found = {erratum: [each for each in shown if each.erratum is erratum] for erratum in Erratum}
    return {erratum: each for erratum, each in found.items() if each}


def _own_statuses(results: Sequence[Result], errata: Sequence[Erratum]) -> set[Status]:
    steps = [each for each in results if isinstance(each, StepResult)]
    is_mended = any(not step.is_printed for step in steps)
    changes = any(
        each.value.severity in (Severity.ALGORITHM, Severity.STATEMENT) for each in errata
    )
    found = {
        Status.UNDECIDED: any(map(outcome_of, results)),
        Status.OPEN: any(step.decision.open for step in steps) or (bool(errata) and not is_mended),
        Status.CORRECTED: changes,
        Status.ASSUMED: bool(steps) and all(step.verdict is StepVerdict.ASSUMED for step in steps),
        Status.DEFINITION: not steps,
    }
    return {status for status, applies in found.items() if applies}


def standings(
    results: Sequence[Result], chosen: Iterable[Statement] | None = None
) -> list[Standing]:
    """The results must cover these statements and all that they rest on."""

    @cache
    def standing(statement: Statement) -> Standing:
        own = results_about(statement, results)
        errata = tuple(errata_in(own))
        found = _own_statuses(own, errata)
        found |= {standing(each).status for each in rests_on(statement)} & set(_INHERITED)
        ranked = (*_INHERITED, Status.ASSUMED, Status.DEFINITION)
        mended = (each for each in own if isinstance(each, StepResult) and not each.is_printed)
        return Standing(
            statement,
            next((status for status in ranked if status in found), Status.HOLDS),
            errata,
            tuple(step.note for step in mended if step.note and step.verdict is StepVerdict.PROVED),
            rests_on(statement),
            tuple(each for each in _sources(statement) if isinstance(each, Cited)),
        )

    return [standing(statement) for statement in (statements() if chosen is None else chosen)]
