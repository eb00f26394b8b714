"""Deciding a step with z3, without taking the solver's word where it can be checked."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

import z3

from trispec.proofs.steps import Step, StepResult, StepVerdict
from trispec.proofs.terms import Formula, evaluate, rational, show, variables

# In z3's own units of work, so that no verdict depends on the clock.
RESOURCE_LIMIT = 20_000_000

# Tried in turn for each variable of a counterexample, so that a reader can check it by eye.
_ROUND_VALUES = [
    Fraction(value) for value in (100, 1, 0, "1/8", "1/20", "1/6", 200, *range(2, 121))
]


def _solve(formulas: Sequence[Formula], context: z3.Context) -> tuple[object, z3.Solver]:
    solver = z3.SolverFor("QF_NRA", ctx=context)
    # z3 would otherwise swallow Ctrl-C and answer "unknown".
    solver.set(rlimit=RESOURCE_LIMIT, ctrl_c=False)
    solver.add([formula.translate(context) for formula in formulas])
    return solver.check(), solver


def _round_model(formulas: Sequence[Formula], context: z3.Context) -> dict[str, Fraction] | None:
    """Rational values that satisfy the formulas, or None if the solver has only irrational ones."""
    values: dict[str, Fraction] = {}
    fixed = z3.And(formulas)
    for name, variable in variables(formulas).items():
        fitting = (
            x
            for x in _ROUND_VALUES
            if _solve([fixed, variable == rational(x)], context)[0] == z3.sat
        )
        if (value := next(fitting, None)) is None:
            outcome, solver = _solve([fixed], context)
            if outcome != z3.sat:
                return None
            found = solver.model().eval(variable.translate(context), model_completion=True)
            if not z3.is_rational_value(found):
                return None
            value = found.as_fraction()
        values[name] = value
        fixed = z3.And(fixed, variable == rational(value))
    return values


def is_counterexample(step: Step, values: Mapping[str, Fraction]) -> bool:
    try:
        return all(evaluate(given, values) for given in step.given) and not evaluate(
            step.claim, values
        )
    except ZeroDivisionError:  # the solver lets x/0 be anything
        return False


def decide(step: Step) -> StepResult:
    result = partial(
        StepResult,
        step.id,
        step.statement,
        step.source,
        tuple(map(show, step.given)),
        show(step.claim),
        recorded=step.recorded,
    )
    violation = [*step.given, z3.Not(step.claim)]
    # A fresh context keeps the outcome independent of what was solved before.
    context = z3.Context()
    outcome, _ = _solve(violation, context)
    if outcome == z3.unsat:
        if _solve(step.given, context)[0] != z3.sat:
            return result(StepVerdict.UNKNOWN, detail="its hypotheses were not shown satisfiable")
        return result(StepVerdict.PROVED)
    if outcome != z3.sat:
        return result(StepVerdict.UNKNOWN, detail="the solver gave no answer within its limit")

    values = _round_model(violation, context)
    if values is None or not is_counterexample(step, values):
        return result(StepVerdict.UNKNOWN, detail="no counterexample held in exact arithmetic")
    repair = None if step.recorded is StepVerdict.PROVED else decide(_repaired(step))
    closed = repair is not None and repair.verdict is StepVerdict.PROVED and step.repair is None
    verdict = StepVerdict.GAP if closed else StepVerdict.REFUTED
    return result(verdict, counterexample=values, repair=repair)


def _repaired(step: Step) -> Step:
    return replace(
        step,
        name=f"{step.name}/repair",
        given=[*step.given, *step.assuming],
        claim=step.claim if step.repair is None else step.repair,
        repair=None,
        assuming=(),
    )
