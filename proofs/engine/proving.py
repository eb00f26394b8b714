"""Whether a claim follows, and up to which ε."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from trispec.proofs.engine.smtlib import Script, conditions_to_be_defined, script
from trispec.proofs.engine.solver import Satisfiability, Solver
from trispec.proofs.engine.terms import Formula, all_of, variables

_EPS_STEPS = 10_000


@dataclass(frozen=True)
class Goal:
    given: Sequence[Formula]
    claim: Formula
    known: Sequence[Formula]  # facts and earlier steps, which are true whatever the values
    # Most steps hold of all reals, and a solver is far quicker there.
    keep_integers: bool = False


def attempt(goal: Goal, solver: Solver) -> tuple[Satisfiability, Script]:
    """`unsat` is a proof."""
    defined = conditions_to_be_defined([*goal.given, goal.claim])
    violation = [*goal.given, *goal.known, ~all_of([goal.claim, *defined])]
    question = script(violation, goal.keep_integers)
    return solver.ask(question).answer, question


def _caps_eps(formula: Formula) -> bool:
    if formula.op not in ("<", "<=", ">", ">="):
        return False
    low, high = formula.args if "<" in formula.op else reversed(formula.args)
    return low.op == "real" and low.label == "eps" and not variables([high])


def largest_eps(goal: Goal, solver: Solver) -> Fraction | None:
    """The largest e ≤ 1 such that the claim is proved for all eps < e, in place of the given cap.

    It is a simple fraction where one fits, and otherwise rounded down to four decimals.
    """
    others = [formula for formula in goal.given if not _caps_eps(formula)]
    signs = [each for each in others if each.op == ">" and set(variables([each])) == {"eps"}]
    eps = variables(
        [goal.claim, *(each for each in others if not any(each is s for s in signs))]
    ).get("eps")
    if eps is None:
        return None

    def holds_below(bound: Fraction) -> bool:
        narrowed = replace(goal, given=[*others, eps > 0, eps < bound])
        return attempt(narrowed, solver)[0] is Satisfiability.UNSAT

    if holds_below(Fraction(1)):
        return Fraction(1)
    if not holds_below(Fraction(1, _EPS_STEPS)):
        return Fraction(0)
    low, high = 1, _EPS_STEPS
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if holds_below(Fraction(middle, _EPS_STEPS)) else (low, middle)
    rounded = Fraction(low, _EPS_STEPS)
    simple = Fraction(2 * low + 1, 2 * _EPS_STEPS).limit_denominator(50)
    found = (
        simple if rounded < simple < Fraction(high, _EPS_STEPS) and holds_below(simple) else rounded
    )
    # Hypotheses that need a larger ε would make any claim hold below it.
    is_empty = (
        solver.ask(script([*others, eps > 0, eps < found], goal.keep_integers)).answer
        is not Satisfiability.SAT
    )
    return None if is_empty else found
