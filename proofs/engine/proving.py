"""Whether a claim follows."""

from collections.abc import Sequence
from dataclasses import dataclass

from trispec.proofs.engine.smtlib import Script, conditions_to_be_defined, script
from trispec.proofs.engine.solver import Satisfiability, Solver
from trispec.proofs.engine.terms import Formula, all_of


@dataclass(frozen=True)
class Goal:
    given: Sequence[Formula]
    claim: Formula
    known: Sequence[Formula]  # facts and earlier steps, which are true whatever the values
    # Most steps hold of all reals, and a solver is far quicker there.
    keep_integers: bool = False
    refutable_if: Sequence[Formula] = ()  # what a counterexample must meet, and a proof need not


def question_about(goal: Goal) -> Script:
    """`unsat` is a proof."""
    defined = conditions_to_be_defined([*goal.given, goal.claim])
    return script([*goal.given, *goal.known, ~all_of([goal.claim, *defined])], goal.keep_integers)


def attempt(goal: Goal, solver: Solver) -> tuple[Satisfiability, Script]:
    question = question_about(goal)
    return solver.ask(question).answer, question


def counterexample_conditions(goal: Goal) -> list[Formula]:
    defined = conditions_to_be_defined([*goal.given, goal.claim])
    return [*goal.given, *goal.refutable_if, *defined, ~goal.claim]
