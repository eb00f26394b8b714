"""Up to which ε a step holds, whatever cap it was given."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from math import ceil

from trispec.proofs.engine.evaluation import Values, surely_hold
from trispec.proofs.engine.examples import any_example
from trispec.proofs.engine.proving import Goal, attempt, counterexample_conditions
from trispec.proofs.engine.refinement import refine
from trispec.proofs.engine.solver import Satisfiability, Solver
from trispec.proofs.engine.terms import Formula, between, variables

_STEPS = 10_000
_STEP = Fraction(1, _STEPS)
_TINY = Fraction(1, 10**12)


def _conjuncts(formula: Formula) -> Iterator[Formula]:
    parts = [part for part in formula.args if isinstance(part, Formula)]
    if formula.op in ("and", "tagged"):
        for part in parts:
            yield from _conjuncts(part)
    elif formula.op == "not" and parts[0].op == "or":
        for case in parts[0].args:
            yield from _conjuncts(Formula("not", (case,)))
    else:
        yield formula


def _largest(holds: Callable[[Fraction], bool], most: Fraction = Fraction(1)) -> Fraction:
    """By bisection: a simple fraction where one fits, and otherwise four decimals."""
    if holds(most):
        return most
    if not holds(_STEP):
        return Fraction(0)
    low, high = 1, ceil(most * _STEPS)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if holds(middle * _STEP) else (low, middle)
    simple = Fraction(2 * low + 1, 2 * _STEPS).limit_denominator(50)
    fits = low * _STEP < simple < min(high * _STEP, most) and holds(simple)
    return simple if fits else low * _STEP


def largest_eps(goal: Goal, counterexample: Values | None, hints: Values) -> Fraction | None:
    """The largest e ≤ 1 such that the claim is proved for 0 < eps < e.

    That range replaces every hypothesis about eps alone. It is 0 if no range was found, and None
    if there is nothing true to say.
    """
    given = [part for formula in goal.given for part in _conjuncts(formula)]
    others = [formula for formula in given if set(variables([formula])) != {"eps"}]
    eps = variables([goal.claim, *others]).get("eps")
    if eps is None or eps.op != "real":
        return None
    solver = Solver()

    def below(bound: Fraction) -> Goal:
        return replace(goal, given=[*others, eps > 0, eps < bound])

    def follows(narrowed: Goal) -> bool:
        return attempt(narrowed, solver)[0] is Satisfiability.UNSAT

    def follows_with_facts(bound: Fraction) -> bool:
        return refine(below(bound), solver).is_proved

    def is_reached(bound: Fraction) -> bool:
        nearly = [*others, between(bound - _TINY, eps, bound)]
        return any_example(nearly, {**hints, "eps": bound}, solver) is not None

    if counterexample is not None and surely_hold(
        counterexample_conditions(below(_STEP)), {**counterexample, "eps": _TINY}
    ):
        return Fraction(0)
    found = _largest(lambda bound: follows(below(bound)))
    if found < 1 and follows_with_facts(found + _STEP):
        found = max(found, _largest(follows_with_facts))
    if not found:
        return None if counterexample is None or follows(below(_TINY)) else found
    # "It holds for eps < e" would be untrue if it failed at an eps ≤ 0 that the step allows.
    if counterexample is not None and not follows(replace(goal, given=[*given, eps <= 0])):
        return None
    if "eps" not in variables(others):
        return found
    # Other variables can cap eps too, as in eps <= delta <= 1/10. Past that, nothing was proved.
    return _largest(is_reached, found) or None
