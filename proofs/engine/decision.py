"""Deciding a step, without taking the solver's word where it can be checked."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from trispec.proofs.engine.display import definitions, show
from trispec.proofs.engine.evaluation import Values, surely_hold
from trispec.proofs.engine.examples import any_example, round_example
from trispec.proofs.engine.mathml import typeset, typeset_definitions
from trispec.proofs.engine.orders import counts_are_large, is_asymptotic, on_exponents
from trispec.proofs.engine.proving import Goal, attempt, largest_eps
from trispec.proofs.engine.smtlib import conditions_to_be_defined, script
from trispec.proofs.engine.solver import Satisfiability, Solver, Stalled
from trispec.proofs.engine.steps import Decision, Query, Step, StepVerdict, Typeset
from trispec.proofs.engine.terms import Formula, all_of, implies, substituted, variables


def decide(step: Step, with_largest_eps: bool = False) -> Decision:
    try:
        return _with_eps(step) if with_largest_eps else _decided(step)[0]
    except Stalled:
        return replace(
            _undecided(step), detail="The solver stalled. Split the step into simpler ones."
        )


def _with_eps(step: Step) -> Decision:
    decision, goal = _decided(step)
    if decision.verdict is StepVerdict.UNKNOWN or is_asymptotic(step.formulas):
        return decision
    repair = decision.repair and _with_eps(step.repaired)
    return replace(decision, largest_eps=largest_eps(goal, Solver()), repair=repair)


# A step is decided once in a process, however many later ones rest on it.
@lru_cache(maxsize=1024)
def _decided(step: Step) -> tuple[Decision, Goal]:
    """The decision, and the form of the step in which it was reached."""
    goal = _goal(step)
    for earlier in step.after:
        if earlier.open or not _decided(earlier)[0].is_as_recorded:
            detail = f"It rests on {earlier.name}, which is not established."
            return replace(_undecided(step), detail=detail), goal
    decision = _outcome(step, goal)
    if decision.verdict is StepVerdict.UNKNOWN and script([*goal.given, goal.claim]).has_integers:
        goal = replace(goal, keep_integers=True)
        decision = _outcome(step, goal)
    if decision.verdict is StepVerdict.REFUTED and (step.repair is not None or step.assuming):
        repair, _ = _decided(step.repaired)
        closed = step.repair is None and repair.verdict is StepVerdict.PROVED
        decision = replace(
            decision, verdict=StepVerdict.GAP if closed else decision.verdict, repair=repair
        )
    return decision, goal


def _goal(step: Step) -> Goal:
    earlier = [each.repaired for each in step.after]
    known = [
        *step.using,
        *(
            implies(all_of(each.given), each.claim) if each.given else each.claim
            for each in earlier
        ),
    ]
    if not is_asymptotic(step.formulas):
        return Goal(step.given, step.claim, known)
    return Goal(
        [*map(on_exponents, step.given), *counts_are_large([*step.given, step.claim])],
        on_exponents(step.claim),
        [*map(on_exponents, known)],
    )


def _undecided(step: Step) -> Decision:
    return Decision(
        StepVerdict.UNKNOWN,
        step.recorded,
        show(step.claim),
        tuple(map(show, step.given)),
        definitions([*step.given, step.claim]),
        open=step.open,
        typeset=Typeset(
            typeset(step.claim),
            tuple(map(typeset, step.given)),
            typeset_definitions([*step.given, step.claim]),
        ),
    )


def _at(name: str, formulas: Sequence[Formula], values: Values) -> Query:
    return Query(
        name, script(substituted(each, values) for each in formulas).text, Satisfiability.SAT
    )


def _outcome(step: Step, goal: Goal) -> Decision:
    solver, undecided = Solver(), _undecided(step)
    hints = {name: Fraction(str(value)) for name, value in step.example.items()}
    answer, question = attempt(goal, solver)
    if answer is Satisfiability.UNSAT:
        values = any_example(goal.given, hints, solver)
        if values is None or not surely_hold(goal.given, values):
            clash = solver.ask(script(goal.given)).answer is Satisfiability.UNSAT
            reason = (
                "contradict each other" if clash else "were not shown satisfiable. Give an example"
            )
            return replace(undecided, detail=f"Its hypotheses {reason}.")
        anywhere = {name: x.value or Fraction(1) for name, x in variables([goal.claim]).items()}
        if surely_hold([~goal.claim], {**anywhere, **values}):
            return replace(undecided, detail="The solver's proof and exact arithmetic disagree.")
        queries = (Query("claim", question.text, answer), _at("hypotheses", goal.given, values))
        return replace(undecided, verdict=StepVerdict.PROVED, facts=question.facts, queries=queries)

    defined = conditions_to_be_defined([*goal.given, goal.claim])
    violation = [*goal.given, *defined, ~goal.claim]
    values = round_example(violation, hints, solver, goal.keep_integers)
    if values is None or not surely_hold(violation, values):
        detail = _why_unknown(answer, goal, defined, solver)
        return replace(
            undecided,
            detail=detail,
            queries=(Query("claim", question.text, Satisfiability.UNKNOWN),),
        )
    form = "N^({})" if is_asymptotic(step.formulas) else "{}"
    return replace(
        undecided,
        verdict=StepVerdict.REFUTED,
        counterexample={name: form.format(value) for name, value in values.items()},
        queries=(_at("counterexample", violation, values),),
    )


def _why_unknown(
    answer: Satisfiability, goal: Goal, defined: Sequence[Formula], solver: Solver
) -> str:
    if answer is Satisfiability.UNKNOWN:
        return "The solver gave no answer within its limit."
    if attempt(replace(goal, given=[*goal.given, *defined]), solver)[0] is Satisfiability.UNSAT:
        needed = " and ".join(map(show, defined))
        return f"A term may be undefined: the hypotheses do not give {needed}."
    return (
        "No counterexample held in exact arithmetic. If the step is true it lacks a fact, "
        "and if it is false it needs an example."
    )
