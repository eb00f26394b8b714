"""Each statement's theorems, derived, as entries of an audit."""

from collections.abc import Container, Iterable
from dataclasses import replace
from functools import cache

from trispec.proofs.engine.display import definitions, show
from trispec.proofs.engine.mathml import typeset, typeset_definitions
from trispec.proofs.engine.steps import Decision, Query, StepVerdict, Typeset
from trispec.proofs.kernel import display
from trispec.proofs.kernel.axioms import Axiom
from trispec.proofs.kernel.theorem import NotDerived, Theorem
from trispec.proofs.replaced import REPLACED
from trispec.proofs.results import Foundations, StepResult
from trispec.proofs.theorems.library import Library, RestsOnAFailure, derivations
from trispec.spec.constants import PAPER, Constants
from trispec.spec.proved import PROVED
from trispec.spec.statements import Statement, statements

DERIVED_FOR = (PAPER, PROVED)
library = cache(Library)


def theorem_id(statement: Statement, constants: Constants) -> str:
    return f"{statement.id}/theorem/{constants.name}"


def theorems() -> dict[str, tuple[Statement, Constants]]:
    """Those that are claimed, by their ids."""
    claimed = (part for whole in statements() for part in whole.parts if part.id in derivations())
    return {
        theorem_id(part, constants): (part, constants)
        for part in claimed
        for constants in DERIVED_FOR
        if derivations()[part.id][1] in (None, constants.name)
    }


def names_of(id_: str) -> list[str]:
    """A theorem's id, and those of the steps that it replaced."""
    statement, _, profile = id_.partition("/theorem/")
    replaced = REPLACED.get(statement, ()) if profile == PAPER.name else ()
    return [id_, *(f"{statement}/{name}" for name in replaced)]


def _decision(theorem: Theorem) -> Decision:
    written, *premises = display.told_apart([theorem.claim, *theorem.given])
    given, claim = list(map(display.plain, premises)), display.plain(written)
    if written.op == "<=" and (bound := written.args[1]).op == "named":
        claim = replace(claim, args=(claim.args[0], display.plain(bound.args[0])))
    names = display.definitions([written, *premises])
    questions = enumerate(theorem.grounds.questions, start=1)
    return Decision(
        StepVerdict.PROVED,
        StepVerdict.PROVED,
        show(claim),
        tuple(map(show, given)),
        definitions(names),
        queries=tuple(Query(f"step-{number}", text, "unsat") for number, text in questions),
        typeset=Typeset(typeset(claim), tuple(map(typeset, given)), typeset_definitions(names)),
    )


def derive(statement: Statement, constants: Constants) -> StepResult:
    found = Foundations(statement.id, constants.name)
    try:
        theorem = library(constants).derived(statement)
    except NotDerived as failure:
        decision = Decision(StepVerdict.UNKNOWN, StepVerdict.PROVED, "", detail=failure.args[0])
        if isinstance(failure, RestsOnAFailure):
            found = replace(found, uses=(failure.statement.whole,))
    else:
        decision, grounds = _decision(theorem), theorem.grounds
        used = {source.whole for source in grounds.statements}
        found = replace(
            found,
            axioms=tuple(axiom for axiom in Axiom if axiom in grounds.axioms),
            assumptions=tuple(sorted(grounds.assumptions, key=lambda x: x.title)),
            uses=tuple(source for source in statements() if source in used),
        )
    id_ = theorem_id(statement, constants)
    return StepResult(
        id_, statement.number, "", statement.says, decision, is_printed=False, theorem=found
    )


def derive_all(ids: Container[str]) -> list[StepResult]:
    return [derive(*claimed) for id_, claimed in theorems().items() if id_ in ids]


def rests_on(statement: Statement) -> set[Statement]:
    """With the paper's constants. The `proved` profile uses no other statements."""
    own = [part for part in statement.parts if part.id in derivations()]
    found = (derive(part, PAPER).theorem for part in own)
    return {source for each in found if each for source in each.uses} - {statement}


def with_foundations(chosen: Iterable[Statement]) -> set[Statement]:
    found, waiting = set(), list(chosen)
    while waiting:
        if (statement := waiting.pop()) not in found:
            found.add(statement)
            waiting += rests_on(statement)
    return found
