from dataclasses import replace
from fractions import Fraction

import pytest
import z3

from trispec.proofs import STEPS, solver
from trispec.proofs.solver import decide, is_counterexample
from trispec.proofs.steps import Step
from trispec.proofs.terms import evaluate, larger, show
from trispec.report import Outcome, outcome_of
from trispec.spec.statements import Statement

x, y = z3.Reals("x y")


def step(given, claim, **rest):
    return Step("test", Statement.ONE_PASS, "file.tex:1", given, claim, **rest)


@pytest.mark.parametrize("step", STEPS, ids=lambda step: step.id)
def test_every_step_has_its_recorded_verdict(step):
    result = decide(step)
    assert outcome_of(result) is Outcome.HELD
    if result.counterexample:
        assert is_counterexample(step, result.counterexample)
        assert result.repair.verdict == "proved"
        counts = [value for name, value in result.counterexample.items() if name[0] == "T"]
        assert all(value.denominator == 1 for value in counts)


def test_the_steps_cover_their_statements_under_distinct_ids():
    assert len({step.id for step in STEPS}) == len(STEPS)
    assert {step.statement.number for step in STEPS} == {
        "Claim 3.4",
        "Remark 4.4",
        "Lemma 4.5",
        "Lemma 4.6",
        "Theorem 3.1",
        "Theorem 4.8",
    }


@pytest.mark.parametrize(
    "name",
    [
        "one-pass/three-quarters",
        "heavy-and-light-exit/contradiction",
        "one-sided-scaling/scaled-x-is-within-4-eps",
    ],
)
def test_a_true_step_turns_red_past_the_eps_that_it_needs(name):
    [true] = [step for step in STEPS if step.id == name]
    wider = [z3.substitute(given, (z3.Q(1, 10), z3.Q(9, 10))) for given in true.given]
    result = decide(replace(true, given=wider))
    assert (result.verdict, outcome_of(result)) == ("refuted", Outcome.VIOLATION)


def test_contradictory_hypotheses_prove_nothing():
    result = decide(step([x > 1, x < 0], x == 5))
    assert (result.verdict, outcome_of(result)) == ("unknown", Outcome.UNDECIDED)


def test_an_erratum_that_stops_being_one_is_a_violation():
    assert outcome_of(decide(step([x > 1], x > 0, repair=x > -1))) is Outcome.VIOLATION


def test_a_false_repair_is_a_violation():
    assert outcome_of(decide(step([x > 1], x > 3, repair=x > 2))) is Outcome.VIOLATION


def test_a_gap_is_closed_only_by_a_hypothesis_that_can_hold_and_suffices():
    assert decide(step([x > 1], x > 3, assuming=[x > 4])).verdict == "gap"
    for useless in (x > 2, x < 0):
        assert outcome_of(decide(step([x > 1], x > 3, assuming=[useless]))) is Outcome.VIOLATION


@pytest.mark.parametrize(
    ("given", "claim"),
    [([x * x == 2], x > 5), ([y == 0], x / y == 1)],
    ids=["irrational", "division by zero"],
)
def test_a_model_that_exact_arithmetic_cannot_confirm_refutes_nothing(given, claim):
    assert decide(step(given, claim)).verdict == "unknown"


def test_running_out_of_resources_is_unknown(monkeypatch):
    monkeypatch.setattr(solver, "RESOURCE_LIMIT", 1)
    assert decide(STEPS[1]).verdict == "unknown"


@pytest.mark.parametrize(
    ("term", "text", "value"),
    [
        (x - (y - 1), "x - (y - 1)", 3),
        (x / (2 * y) * z3.Q(3, 4), "x/(2*y)*(3/4)", Fraction(5, 8)),
        (-1 * larger(x, y + 4), "(-1)*max(x, y + 4)", -7),
        (z3.And(z3.Or(x < y, x == 5), y >= x), "(x < y or x = 5) and y >= x", False),
    ],
)
def test_a_term_is_shown_and_evaluated_as_it_was_solved(term, text, value):
    assert show(term) == text
    assert evaluate(term, {"x": Fraction(5), "y": Fraction(3)}) == value
