"""A statement of spec/ as a formula, and the rule that marks a theorem as that statement."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from trispec.proofs.engine.evaluation import surely_hold
from trispec.proofs.engine.terms import Formula, Term, as_term, implies, walk
from trispec.proofs.kernel.language import chance, free, key, mean
from trispec.proofs.kernel.lowering import Lowering
from trispec.proofs.kernel.meanings import as_truth
from trispec.proofs.kernel.substitution import Unsound
from trispec.proofs.kernel.theorem import Grounds, NotDerived, Theorem, _made
from trispec.spec.statements import Statement


@dataclass(frozen=True, eq=False)
class Scene:
    """A run of a setting with terms for its numbers, and the coins that it tosses."""

    run: Any
    coins: Sequence[Term] = ()

    def premises(self, statement: Statement) -> list[Formula]:
        return [as_truth(premise) for premise in statement.requires(self.run)]

    def event(self, statement: Statement) -> Formula:
        return as_truth(statement.event(self.run))

    def claim(self, statement: Statement) -> Formula:
        run = self.run
        if statement.setting is None or not isinstance(run, statement.setting):
            raise Unsound(f"{statement.number} is about another setting")
        if statement.mean_of and statement.equals:
            return mean(self.coins, statement.mean_of(run)) == as_term(statement.equals(run))
        if statement.mean_of and statement.at_most:
            return mean(self.coins, statement.mean_of(run)) <= as_term(statement.at_most(run))
        event = self.event(statement)
        if statement.fails_with is None:
            return event
        is_likely = chance(self.coins, ~event) <= as_term(statement.fails_with(run))
        if statement.follows_from is None:
            return is_likely
        return is_likely & implies(as_truth(statement.follows_from(run)), event)


def _hold_at(formulas: Sequence[Formula], example: Mapping[Term, Fraction | int]) -> bool:
    """In exact arithmetic. What the example leaves out is 1."""
    lowering = Lowering(frozenset(node.label for node in walk(formulas) if node.op == "named"))
    lowered = list(map(lowering.formula, formulas))
    chosen = {key(term): Fraction(value) for term, value in example.items()}
    values = {x.label: chosen.get(at, Fraction(1)) for at, x in lowering.unknowns.items()}
    return surely_hold([*lowered, *lowering.known], values)


def stated(
    statement: Statement, scene: Scene, theorem: Theorem, example: Mapping[Term, Fraction | int]
) -> Theorem:
    """The theorem must be the statement to the letter, and say something at the example."""
    premises = scene.premises(statement)
    # A statement about one segment is about one that exists.
    ranges = [x for x in theorem.given if x.op == "among" and free(x) <= free(theorem.claim)]
    if key(theorem.claim) != key(scene.claim(statement)):
        raise Unsound(f"the theorem is not {statement.number}")
    if not set(map(key, theorem.given)) <= set(map(key, [*premises, *ranges])):
        raise Unsound(f"the theorem has a premise that {statement.number} lacks")
    if not _hold_at([*premises, *ranges], example):
        raise NotDerived("Its premises do not all hold at the example, so they may never hold.")
    if not _hold_at([as_term(statement.allowed_failure(scene.run)) < 1], example):
        raise NotDerived("It may always fail, and so says nothing.")
    return _made(scene.claim(statement), [*premises, *ranges], theorem.grounds)


def cited_as(statement: Statement, theorem: Theorem) -> Theorem:
    """The same theorem for others to use, who then rest on the statement and not on its steps."""
    grounds: Grounds = replace(theorem.grounds, statements=frozenset({statement}), questions=())
    return _made(theorem.claim, theorem.given, grounds)
