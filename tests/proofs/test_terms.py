"""Showing, evaluating and solving must all read a term alike, and every fact must be true."""

import math
import re
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from trispec.claims import (
    Q,
    between,
    ceil,
    exp,
    floor,
    implies,
    larger,
    ln,
    log2,
    named,
    reals,
    smaller,
    sqrt,
)
from trispec.proofs.engine import facts
from trispec.proofs.engine.display import definitions, show
from trispec.proofs.engine.evaluation import enclose, truth_values
from trispec.proofs.engine.intervals import NoValue
from trispec.proofs.engine.smtlib import script
from trispec.proofs.engine.solver import Solver
from trispec.proofs.engine.terms import as_term

x, y = reals("x y")
numbers = st.fractions(-6, 6, max_denominator=8)


@pytest.mark.parametrize(
    ("term", "text", "value"),
    [
        (x - (y - 1), "x - (y - 1)", 3),
        (x / (2 * y) * Q(3, 4), "x/(2*y)*(3/4)", Fraction(5, 8)),
        (-larger(x, y + 4) + 0.1, "-max(x, y + 4) + (1/10)", Fraction(-69, 10)),
        ((x - 1) ** Q(-3, 2), "(x - 1)^(-3/2)", Fraction(1, 8)),
        (2 ** (y - x) * log2(x + y), "2^(y - x)*log2(x + y)", Fraction(3, 4)),
        (sqrt(x / 45) + abs(y - x) ** -1, "sqrt(x/45) + |y - x|^-1", Fraction(5, 6)),
        (floor(ln(x)) + ceil(exp(y)), "floor(ln(x)) + ceil(exp(y))", 22),
    ],
)
def test_a_term_is_shown_as_written_and_a_rational_stays_exact(term, text, value):
    assert show(term) == text
    assert enclose(term, {"x": Fraction(5), "y": Fraction(3)}) == (value, value)


def test_formulas_and_names_are_shown():
    half = named("h", x / 2)
    formula = implies(((x < y) | (x == 5)) & ~(y >= x), between(0, half, 1))
    assert show(formula) == "(x < y or x = 5) and not (y >= x) implies 0 <= h <= 1"
    assert definitions([formula, half > 0]) == ("h = x/2",)


@given(st.fractions(Fraction(1, 1000), 500, max_denominator=1000))
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (ln, math.log),
        (log2, math.log2),
        (exp, math.exp),
        (sqrt, math.sqrt),
        (lambda a: 2**a, math.exp2),
    ],
)
def test_an_enclosure_is_narrow_and_agrees_with_floats(ours, theirs, value):
    low, high = enclose(ours(x), {"x": value})
    assert 0 <= high - low <= abs(high) / 10**50
    assert float(low) == pytest.approx(theirs(value))


def test_an_enclosure_holds_the_irrational_truth():
    low, high = enclose(sqrt(2), {})
    assert low**2 < 2 < high**2
    assert truth_values(exp(ln(3)) == 3, {}) == {False, True}
    assert truth_values(exp(-(10**9)) < Q(1, 10**100), {}) == {True}


def _polynomials(parts):
    pairs = st.tuples(parts, parts)
    binary = [
        lambda a, b: a + b,
        lambda a, b: a - b,
        lambda a, b: a * b,
        lambda a, b: a / b,
        larger,
        smaller,
    ]
    unary = [
        lambda a: -a,
        abs,
        lambda a: a**2,
        lambda a: a**-2,
        lambda a: a**0,
        lambda a: named("z", a),
    ]
    return st.builds(lambda f, pair: f(*pair), st.sampled_from(binary), pairs) | st.builds(
        lambda f, a: f(a), st.sampled_from(unary), parts
    )


@given(
    st.recursive(st.sampled_from([x, y]) | numbers.map(as_term), _polynomials, max_leaves=6),
    numbers,
    numbers,
)
def test_the_solver_reads_a_term_as_exact_arithmetic_does(term, a, b):
    try:
        value, _ = enclose(term, {"x": a, "y": b})
    except NoValue:
        return
    solver = Solver()
    assert solver.ask(script([x == a, y == b, term == value])).answer == "sat"
    assert solver.ask(script([x == a, y == b, term != value])).answer == "unsat"


APPLICATIONS = [
    *(f(a) for f in (ln, log2, exp, lambda a: 2**a, floor, ceil, sqrt) for a in (x, y)),
    x**y,
    x ** Q(3, 2),
    x ** Q(-1, 3),
    ln(3),
    exp(-70),
    sqrt(2),
]
FACTS = [
    *facts.basic_facts(APPLICATIONS),
    facts.increasing(ln, x, y),
    facts.exp_of_ln(-3, x),
    facts.exp_of_ln(Q(1, 2), x),
    facts.exp2_of_log2(x),
    facts.exp2_of_sum(x, y),
    facts.log_of_power(ln, x, 2),
    facts.log_of_power(log2, x, Q(-3, 2)),
    facts.below_tangent(ln, x, y),
    facts.below_tangent(log2, x, y),
    facts.power_below_exp(x, y),
]
GRID = [
    {"x": Fraction(a), "y": Fraction(b)}
    for a in ("-2", "0", "1/4", "9/10", "1", "3", "4")
    for b in ("-1", "0", "1/2", "1", "3")
]


def is_refuted(formula):
    return any(truth_values(formula, values) == {False} for values in GRID)


@pytest.mark.parametrize("fact", FACTS, ids=lambda fact: fact.label)
def test_no_fact_is_false(fact):
    assert not is_refuted(fact)


def test_every_fact_is_among_those_tested():
    source = Path(facts.__file__).read_text(encoding="utf-8")
    assert set(re.findall(r'\bfact\(\s*"([\w-]+)"', source)) == {fact.label for fact in FACTS}


@pytest.mark.parametrize(
    "false", [ln(x) <= x - 2, exp(3 * ln(x)) == x**2, implies(x > 0, log2(x) <= x - 1 - Q(1, 10))]
)
def test_a_false_fact_would_be_caught(false):
    assert is_refuted(false)
