"""Theorems, and the rules of logic that make them. Rules about sums and chance are beside these.

A theorem holds on every simple graph, for all values of its variables and at every outcome of the
coins. A quotient by 0 is 0, so that every term has a value.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NoReturn

from trispec.proofs.engine.proving import Goal, question_about
from trispec.proofs.engine.refinement import refine
from trispec.proofs.engine.smtlib import Script, script
from trispec.proofs.engine.solver import Satisfiability, Solver, Stalled
from trispec.proofs.engine.terms import Formula, Operand, Term, all_of, as_formula, as_term, implies
from trispec.proofs.kernel.axioms import Assumption, Axiom
from trispec.proofs.kernel.display import text_of
from trispec.proofs.kernel.language import key, name_of
from trispec.proofs.kernel.lowering import Lowering
from trispec.proofs.kernel.substitution import Unsound, Values, substituted
from trispec.spec.statements import Statement


class NotDerived(Exception):
    """The solver did not find that a step follows."""


@dataclass(frozen=True)
class Grounds:
    axioms: frozenset[Axiom] = frozenset()
    assumptions: frozenset[Assumption] = frozenset()
    # These two go back only as far as the last statements that were concluded.
    statements: frozenset[Statement] = frozenset()
    questions: tuple[str, ...] = ()  # that the solver answered with `unsat`

    def __or__(self, other: Grounds) -> Grounds:
        return Grounds(
            self.axioms | other.axioms,
            self.assumptions | other.assumptions,
            self.statements | other.statements,
            tuple(dict.fromkeys(self.questions + other.questions)),
        )


class Theorem:
    """The claim holds wherever all that is given does."""

    given: tuple[Formula, ...]
    claim: Formula
    grounds: Grounds

    def __init__(self, *_: object) -> None:
        raise Unsound("only the kernel's rules make a theorem")

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise Unsound("a theorem cannot be changed")

    def discharged(self, keeping: Iterable[Formula] = ()) -> Theorem:
        """With what was given moved into the claim, as what a user of it must show."""
        kept = set(map(key, keeping))
        moved = [premise for premise in self.given if key(premise) not in kept]
        claim = implies(all_of(moved), self.claim) if moved else self.claim
        return _made(claim, [x for x in self.given if key(x) in kept], self.grounds)

    def at(self, values: Values) -> Theorem:
        """An instance. Its premises become obligations, except that an index is in its range."""
        replaced = set(map(name_of, values))
        ranges = [x for x in self.given if x.op == "among" and name_of(x.args[0]) not in replaced]
        claim = substituted(self.discharged(ranges).claim, values)
        return _made(claim, [substituted(x, values) for x in ranges], self.grounds)


def _made(claim: Formula, given: Iterable[Formula], grounds: Grounds) -> Theorem:
    theorem = object.__new__(Theorem)
    distinct = tuple({key(premise): premise for premise in given}.values())
    vars(theorem).update(given=distinct, claim=as_formula(claim), grounds=grounds)
    return theorem


def _from(
    sources: Sequence[Theorem], claim: Formula, added: Grounds, given: Iterable[Formula] = ()
) -> Theorem:
    for source in sources:
        if not isinstance(source, Theorem):
            raise Unsound(f"a step may rest only on theorems, not on a {type(source).__name__}")
        added = source.grounds | added
    return _made(claim, [*(x for source in sources for x in source.given), *given], added)


def _instance(axiom: Axiom, claim: Formula, *given: Formula) -> Theorem:
    return _made(claim, given, Grounds(frozenset({axiom})))


def assume(premise: Formula) -> Theorem:
    """It stays given until it is discharged, so nothing is gained by assuming."""
    return _made(premise, [premise], Grounds())


def admit(assumption: Assumption, claim: Formula) -> Theorem:
    return _made(claim, [], Grounds(assumptions=frozenset({assumption})))


def equals_for_equals(term: Term, variable: Term, a: Operand, b: Operand) -> Theorem:
    at_a, at_b = (substituted(term, {variable: value}) for value in (a, b))
    return _made(implies(as_term(a) == b, at_a == at_b), [], Grounds())


@cache
def _answer(text: str) -> Satisfiability:
    try:
        return Solver().ask(Script(text, {}, (), False, {}), is_mostly_linear=True).answer
    except Stalled:
        return Satisfiability.UNKNOWN


def prove(claim: Formula, by: Sequence[Theorem] = (), unfold: Iterable[str] = ()) -> Theorem:
    """By arithmetic, from these theorems and the definitions of these names."""
    lowering = Lowering(frozenset(unfold))
    known = _from(by, claim, Grounds())
    formulas = [*(lowering.formula(source.claim) for source in by), lowering.formula(~claim)]
    question = script([*lowering.known, *formulas], keep_integers=False).text
    if (answer := _answer(question)) is not Satisfiability.UNSAT:
        verdict = "does not follow" if answer is Satisfiability.SAT else "was not decided"
        raise NotDerived(f"This step {verdict}: {text_of(claim)}")
    axioms = {Axiom.LINEARITY, Axiom.MONOTONICITY} if lowering.is_linear else set()
    return _from([known], claim, Grounds(frozenset(axioms), questions=(question,)))


def by_calculus(claim: Formula, *given: Formula) -> Theorem:
    """A fact about logs and powers, from the standard ones that the engine knows."""
    lowering = Lowering()
    found = refine(Goal([*map(lowering.formula, given)], lowering.formula(claim), []), Solver())
    if not found.is_proved:
        raise NotDerived(f"This step was not decided: {text_of(claim)}")
    return _made(claim, given, Grounds(questions=(question_about(found.goal).text,))).discharged()
