"""Deciding a step, without taking the solver's word where it can be checked."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from trispec.proofs.engine.display import INFIX, definitions, show
from trispec.proofs.engine.eps_range import largest_eps
from trispec.proofs.engine.evaluation import Values, surely_hold
from trispec.proofs.engine.examples import any_example, round_example, tried_example
from trispec.proofs.engine.mathml import typeset, typeset_definitions
from trispec.proofs.engine.orders import (
    counts_are_large,
    is_asymptotic,
    logs_are_sizes,
    logs_are_small,
    on_exponents,
)
from trispec.proofs.engine.proving import Goal, attempt, counterexample_conditions
from trispec.proofs.engine.refinement import Refined, refine
from trispec.proofs.engine.smtlib import conditions_to_be_defined, script
from trispec.proofs.engine.solver import Satisfiability, Solver, Stalled
from trispec.proofs.engine.steps import Decision, Query, Step, StepVerdict, Typeset
from trispec.proofs.engine.terms import (
    Formula,
    all_of,
    as_term,
    implies,
    substituted,
    variables,
)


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
    shown = decision.counterexample
    counterexample = None if shown is None else {name: Fraction(x) for name, x in shown.items()}
    largest = None
    with suppress(Stalled):  # the verdict stands without it
        largest = largest_eps(goal, counterexample, _hints(step))
    return replace(decision, largest_eps=largest, repair=repair)


# A step is decided once in a process, however many later ones rest on it.
@lru_cache(maxsize=1024)
def _decided(step: Step) -> tuple[Decision, Goal]:
    """The decision, and the form of the step in which it was reached."""
    goal = _goal(step)
    for earlier in step.after:
        if earlier.open or not _decided(earlier)[0].is_as_recorded:
            detail = f"It rests on {earlier.name}, which is not established."
            return replace(_undecided(step), detail=detail), goal
    decision, goal = _searched(step, goal)
    if decision.verdict is StepVerdict.UNKNOWN and script([*goal.given, goal.claim]).has_integers:
        decision, goal = _searched(step, replace(goal, keep_integers=True))
    if decision.verdict is StepVerdict.REFUTED and (step.repair is not None or step.assuming):
        repair, _ = _decided(step.repaired)
        closed = step.repair is None and repair.verdict is StepVerdict.PROVED
        decision = replace(
            decision, verdict=StepVerdict.GAP if closed else decision.verdict, repair=repair
        )
    return decision, goal


def _searched(step: Step, goal: Goal) -> tuple[Decision, Goal]:
    """With the basic facts, which settle most steps, and then with the everyday ones."""
    decision = _outcome(step, goal)
    if decision.verdict is not StepVerdict.UNKNOWN:
        return decision, goal
    refined = Refined(goal)
    with suppress(Stalled):  # which leaves the step to the integers, or unknown
        refined = refine(goal, Solver())
    if refined.is_proved:
        return _outcome(step, refined.goal), refined.goal
    values = tried_example(counterexample_conditions(goal)) or refined.counterexample
    return decision if values is None else _refuted(step, goal, values), goal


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
    formulas = [*step.given, step.claim]
    return Goal(
        [*map(on_exponents, step.given), *counts_are_large(formulas), *logs_are_small(formulas)],
        on_exponents(step.claim),
        [*map(on_exponents, known)],
        refutable_if=logs_are_sizes(formulas),
    )


def _hints(step: Step) -> Values:
    return {name: as_term(value).value or Fraction(0) for name, value in step.example.items()}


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
    hints = _hints(step)
    answer, question = attempt(goal, solver)
    if answer is Satisfiability.UNSAT:
        values = any_example(goal.given, hints, solver)
        if values is None:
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

    violation = counterexample_conditions(goal)
    values = round_example(violation, hints, solver, goal.keep_integers)
    if values is None or not surely_hold(violation, values):
        return replace(
            undecided,
            detail=_why_unknown(answer, goal, solver),
            queries=(Query("claim", question.text, Satisfiability.UNKNOWN),),
        )
    return _refuted(step, goal, values)


def _refuted(step: Step, goal: Goal, values: Values) -> Decision:
    form = "N^({})" if is_asymptotic(step.formulas) else "{}"
    own = variables([*step.given, step.claim])
    return replace(
        _undecided(step),
        verdict=StepVerdict.REFUTED,
        counterexample={name: form.format(x) for name, x in values.items() if name in own},
        queries=(_at("counterexample", counterexample_conditions(goal), values),),
    )


def _why_unknown(answer: Satisfiability, goal: Goal, solver: Solver) -> str:
    def follows_from(more: Sequence[Formula]) -> bool:
        return attempt(replace(goal, given=[*goal.given, *more]), solver)[0] is Satisfiability.UNSAT

    if answer is Satisfiability.UNKNOWN:
        return "The solver gave no answer within its limit."
    defined = conditions_to_be_defined([*goal.given, goal.claim])
    if follows_from(defined):
        needed = " and ".join(show(condition, INFIX["and"][1]) for condition in defined)
        return f"A term may be undefined: the hypotheses do not give {needed}."
    if goal.refutable_if and follows_from(goal.refutable_if):
        return (
            "A log may be near 0. Say which of its variables are small, as in soft_o(delta, 1), "
            "or that its argument grows."
        )
    return (
        "No counterexample held in exact arithmetic. If the step is true it lacks a fact, "
        "and if it is false it needs an example."
    )
