"""Each way in which a step can be decided, and each way in which it must not be."""

import math
from fractions import Fraction

import numpy as np
import pytest

from trispec.claims import (
    Q,
    Step,
    below_tangent,
    between,
    ceil,
    exp,
    floor,
    implies,
    increasing,
    integers,
    ln,
    named,
    reals,
    soft_o,
    sqrt,
)
from trispec.proofs.engine import solver
from trispec.proofs.engine.decision import decide
from trispec.proofs.engine.display import show
from trispec.proofs.engine.facts import Fact
from trispec.proofs.results import StepResult
from trispec.reports.outcomes import Outcome, outcome_of

x, y, eps = reals("x y eps")
j, k = integers("j k")


def judged(given, claim, **rest):
    decision = decide(Step("test", given=given, claim=claim, **rest))
    return decision.verdict, outcome_of(StepResult("test", "", "", "", decision))


# The next term of the series of e^x that the engine knows.
beyond_the_facts = exp(x) >= 1 + x + x**2 / 2 + x**3 / 6 + x**4 / 24
UNKNOWN = ("unknown", Outcome.UNDECIDED)


@pytest.mark.parametrize(
    "given",
    [[x > 1, x < 0], [2 * k == 1], [x == 2, ln(x) > 1], [x > 0, ln(x) > x]],
    ids=["reals", "integers", "a value of ln", "only abstractly"],
)
def test_contradictory_hypotheses_prove_nothing(given):
    assert judged(given, y == y) == UNKNOWN


def test_an_erratum_that_stops_being_one_is_a_violation():
    assert judged([x > 1], x > 0, repair=x > -1) == ("proved", Outcome.VIOLATION)
    assert judged([x > 1], x > 0, assuming=[x > 2]) == ("proved", Outcome.VIOLATION)
    assert judged([x > 1], x > 0, open=True) == ("proved", Outcome.VIOLATION)


def test_a_false_step_needs_a_true_repair_or_to_be_open():
    assert judged([x > 1], x > 3) == ("refuted", Outcome.VIOLATION)
    assert judged([x > 1], x > 3, repair=x > 2) == ("refuted", Outcome.VIOLATION)
    assert judged([x > 1], x > 3, repair=x > 0) == ("refuted", Outcome.HELD)
    assert judged([x > 1], x > 3, open=True) == ("refuted", Outcome.HELD)


def test_a_gap_is_closed_only_by_a_hypothesis_that_can_hold_and_suffices():
    assert judged([x > 1], x > 3, assuming=[x > 4]) == ("gap", Outcome.HELD)
    assert judged([x > 1], x > 3, assuming=[x > 2]) == ("refuted", Outcome.VIOLATION)
    assert judged([x > 1], x > 3, assuming=[x < 0]) == ("refuted", Outcome.UNDECIDED)


@pytest.mark.parametrize(
    ("given", "claim"),
    [
        ([x * x == 2], x > 5),
        ([y == 0], x / y == 1),
        ([], x / y == x / y),
        ([], ln(x) <= ln(x)),
        ([], sqrt(x) + 1 > sqrt(x)),
        ([], floor(x / y) <= x / y),
        ([x > 0], beyond_the_facts),
    ],
    ids=[
        "irrational",
        "by zero",
        "may be by zero",
        "ln",
        "root",
        "inside a function",
        "lacks a fact",
    ],
)
def test_what_exact_arithmetic_cannot_confirm_is_unknown(given, claim):
    assert judged(given, claim) == UNKNOWN


def test_a_listed_fact_supplies_what_was_lacking():
    decision = decide(
        Step("test", given=[x > 0], claim=ln(x) <= x - 1, using=[below_tangent(ln, x, 1)])
    )
    assert decision.verdict == "proved"
    assert "below-tangent" in decision.facts


def test_a_counterexample_has_the_real_logarithm():
    def at(bound):
        return decide(
            Step(
                "test",
                given=[k >= 1, k <= 10],
                claim=ln(k) < bound,
                example={"k": 10},
                using=[increasing(ln, k, 10)],
            )
        )

    assert at(Q(23025, 10**4)).counterexample == {"k": "10"}
    assert at(Q(23026, 10**4)).verdict == "proved"


def test_integers_are_integers_and_divide_exactly():
    assert judged([j < k], j + 1 <= k)[0] == "proved"
    assert judged([x < y], x + 1 <= y)[0] == "refuted"
    assert judged([k == 1], k / 2 > 0)[0] == "proved"
    assert judged([], ceil(x) - floor(x) <= 1)[0] == "proved"


def test_a_step_rests_only_on_what_is_established():
    lemma = Step("lemma", given=[x > 0], claim=ln(x) <= x - 1)
    later = decide(Step("later", given=[x > 1], claim=ln(x) < x, after=[lemma]))
    assert (later.verdict, later.facts) == ("proved", ("sign-of-log",))
    for unproved in (Step("false", claim=x > 3), Step("open", claim=x > 3, open=True)):
        assert judged([], x > 2, after=[unproved]) == UNKNOWN


def test_a_later_step_gets_the_repair_and_not_the_printed_claim():
    earlier = Step("earlier", given=[x > 1], claim=x > 3, assuming=[x > 4])
    assert judged([x > 1], x > 2, after=[earlier])[0] == "refuted"


def test_running_out_of_resources_is_unknown(monkeypatch):
    monkeypatch.setattr(solver, "RESOURCE_LIMITS", (1,))
    assert judged([x > 0, y > 0], x / y + y / x >= 2) == UNKNOWN


def test_a_stall_withholds_the_verdict(monkeypatch):
    monkeypatch.setattr(solver, "STALL_SECONDS", 1e-9)
    assert judged([], x * x >= 0) == judged([], x * x > 0, open=True) == UNKNOWN


def test_exact_arithmetic_overrules_a_proof_from_a_false_fact():
    false = Fact("tagged", (ln(x) > x,), label="false")
    assert judged([x > 0], ln(x) > x, using=[false]) == UNKNOWN


def test_a_step_keeps_the_hypotheses_that_it_was_given():
    given = [x > 1]
    step = Step("earlier", given=given, claim=x > 0)
    assert decide(step).verdict == "proved"
    given[0] = x > -1
    assert judged([x > -1], x > 0, after=[step])[0] == "refuted"


def test_two_terms_with_one_name_must_each_be_defined():
    assert judged([y > 0], sqrt(named("d", x)) * 0 + sqrt(named("d", y)) > 0) == UNKNOWN


def test_a_count_is_no_negative_power():
    assert (judged([], soft_o(k, k**2))[0], judged([], soft_o(x, x**2))[0]) == ("proved", "refuted")


def test_orders_are_decided_on_exponents():
    assert judged([soft_o(1, x)], soft_o(9 * ln(x) ** 3 * sqrt(x) + 1, x ** Q(1, 2)))[0] == "proved"
    decision = decide(Step("test", given=[soft_o(eps, 1)], claim=soft_o(x / eps, x)))
    assert (decision.verdict, decision.counterexample["eps"]) == ("refuted", "N^(-1)")


@pytest.mark.parametrize(
    ("claim", "largest"),
    [
        (6 * eps <= 1, Fraction(1, 6)),
        (eps**2 < Q(1, 2), Fraction(7071, 10_000)),
        (eps < 2, 1),
        (eps > Q(1, 100), 0),
        (x * x >= 0, None),
    ],
)
def test_the_largest_eps_is_found_whatever_cap_was_given(claim, largest):
    step = Step("test", given=[0 < eps, eps < Q(1, 10)], claim=claim)  # noqa: SIM300
    assert decide(step, with_largest_eps=True).largest_eps == largest


TENTH = Q(1, 10)
square = (1 + eps) ** 2 <= 1 + Q(9, 4) * eps


def largest(given, claim):
    return decide(Step("test", given=given, claim=claim), with_largest_eps=True).largest_eps


@pytest.mark.parametrize(
    "cap",
    [
        between(0, eps, TENTH),
        (eps > 0) & (eps < TENTH) & (x > 0),
        (eps > 0) & (10 * eps < 1),
        (eps > 0) & (1 / eps > 10),
        (eps > 0) & (ln(1 / eps) >= 3),
        (eps >= 0) & (sqrt(eps) <= named("c", TENTH)),
        ~((eps <= 0) | (eps >= TENTH) | (x < 0)),
        abs(eps - Q(1, 20)) < Q(1, 100),
        (eps == TENTH) | (eps == Q(1, 20)),
    ],
    ids=show,
)
def test_a_cap_on_eps_is_lifted_in_any_form(cap):
    assert largest([cap], square) == Q(1, 4)


@pytest.mark.parametrize(
    "cap",
    [
        [eps <= x, x < TENTH],
        [x == 10 * eps, x <= 1],
        [k * eps < 1, k >= 10],
        [implies(x > 0, eps < TENTH), x > 1],
        [1 / eps >= 2**x + 2, x >= 3],
    ],
    ids=lambda cap: show(cap[0]),
)
def test_eps_goes_no_further_than_other_variables_let_it(cap):
    assert largest([eps > 0, *cap], square) == TENTH


def test_the_range_of_eps_says_nothing_untrue():
    small = [eps > 0, eps < TENTH]
    assert largest([eps < TENTH], square) is None  # it fails at eps = -1
    assert largest([between(Q(1, 100), eps, TENTH)], 1 / eps <= 100) is None
    assert largest(small, eps < Q(1, 10**6)) is None
    assert largest(small, ln(1 + eps) >= eps) == 0
    # The two sides meet at 0.18769.
    assert Q(18, 100) < largest(small, exp(eps) <= 1 + Q(11, 10) * eps) <= Q(1876, 10_000)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: 0 < x < 1, "no truth value"),
        (lambda: max(x, y), "larger and smaller"),
        (lambda: x < 1 / 3, "rounded float"),
        (lambda: x < float("nan"), "rounded float"),
        (lambda: x < float("inf"), "rounded float"),
        (lambda: x < np.float32(1 / 3), "rounded float"),
        (lambda: Q(1, 10**30) * math.pi + 1, "rounded float"),
        (lambda: math.log(x), "from trispec.claims"),
        (lambda: x + "1", "not a str"),
        (lambda: x**10_000, "exponent"),
        (lambda: Step("s", claim=True), "not a bool"),
        (lambda: Step("s", claim=x), "not a Term"),
        (lambda: Step("s", claim=x > 0, given=x > 1), "given must be a list"),
        (lambda: Step("s", claim=x > 0, using=[x > 0]), "Put a hypothesis in given"),
        (lambda: Step("s", claim=x > integers("x")[0]), "both a real and an integer"),
        (lambda: Step("s", claim=x > 0, example={"z": 1}), "'z'"),
        (lambda: Step("s", claim=x > 0, repair=x > 0, open=True), "not open"),
        (lambda: Step("s", claim=soft_o(x, y), given=[x > 0]), "only with soft_o"),
        (lambda: Step("s", claim=soft_o(x - y, y)), "sum of products"),
        (lambda: Step("s", claim=sum([x] * 5000) > 0), "nested"),
        (lambda: Step("s", claim=soft_o(ln(2**x), 1)), "logs of variables"),
        (lambda: Step("s", claim=soft_o(1, ln(1))), "logs of variables"),
        (lambda: increasing(sqrt, x, y), "takes ln"),
    ],
)
def test_a_slip_in_writing_a_step_is_named(build, message):
    with pytest.raises((TypeError, ValueError), match=message):
        build()
