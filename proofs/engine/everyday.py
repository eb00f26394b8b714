"""The facts that a paper uses without saying so. Each holds at all values.

There are too many to give a solver at once, so refinement.py picks those that it needs.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, combinations, permutations, starmap

from trispec.proofs.engine import intervals
from trispec.proofs.engine.curve import LogPoint, expanded
from trispec.proofs.engine.facts import Fact, fact, rounded_outwards
from trispec.proofs.engine.terms import (
    Formula,
    Node,
    Term,
    all_of,
    between,
    distinct,
    iff,
    implies,
    ln,
    number_in,
    operands,
    shape,
    variables,
    walk,
)
from trispec.proofs.engine.whole_numbers import whole_number_facts

_ANCHOR_BITS = 24


def _where(name: str, given: Sequence[Formula], claim: Formula) -> Fact:
    return fact(name, implies(all_of(given), claim) if given else claim)


def _identities(y: Term) -> Iterator[Fact]:
    match y.op, operands(y):
        case "ln", (x,) if shape((point := expanded(x)).log) != shape(y):
            yield _where("log-of-product", point.given, y == point.log)
        case "log2", (x,):
            yield _where("change-of-base", [x > 0], y * ln(2) == ln(x))
            yield from _identities(ln(x))
        case "power", (base, exponent):
            yield _where("power-of-zero", [base == 0, exponent > 0], y == 0)
            for k in range(4):
                yield _where("whole-power", [exponent == k], y == base**k)
            for k in (1, 2):
                yield _where("whole-power", [exponent == -k, base != 0], y * base**k == 1)


def _split(y: Term) -> Iterator[Fact]:
    """b^(x + z) = b^x·b^z, and its like for differences and small multiples."""
    *base, exponent = operands(y)
    given = [base[0] > 0] if base else []

    def raised(to: Term) -> Term:
        return Term(y.op, (*base, to))

    match exponent.op, operands(exponent):
        case "named", (x,):
            parts, identity = [x], y == raised(x)
        case "+", (x, z):
            parts, identity = [x, z], y == raised(x) * raised(z)
        case "-", (x, z):
            parts, identity = [x, z], y * raised(z) == raised(x)
        case "neg", (x,):
            parts, identity = [x], y * raised(x) == 1
        case "*", (k, x) if number_in(k) in (2, 3, 4):
            parts, identity = [x], y == raised(x) ** k
        case _:
            return
    yield _where("exp-of-sum", given, identity)
    for part in parts:
        yield from _split(raised(part))


def _bernoulli(y: Term) -> Iterator[Fact]:
    if y.op == "exp2":
        line, exponent, given = 1 + operands(y)[0], operands(y)[0], []
    else:
        base, exponent = operands(y)
        line, given = 1 + exponent * (base - 1), [base > 0]
    yield _where("bernoulli", [*given, (exponent >= 1) | (exponent <= 0)], y >= line)
    yield _where("bernoulli", [*given, between(0, exponent, 1)], y <= line)


def _first_order(point: LogPoint) -> Iterator[Fact]:
    """1 + x ≤ e^x, at x and at −x."""
    value, log, given = point
    at_one = (log == 0) & (value == 1)
    yield _where("exp-above-line", given, (value > 1 + log) | at_one)
    yield _where("exp-above-line", given, (value * (1 - log) < 1) | at_one)


def _higher_order(point: LogPoint) -> Iterator[Fact]:
    value, log, given = point
    x = value - 1
    quadratic = 1 + log + log**2 / 2
    for name, condition, bound in (
        ("series-of-exp", log >= 0, value >= quadratic),
        ("series-of-exp", log <= 0, value <= quadratic),
        ("series-of-exp", log <= 1, value <= 1 + log + log**2),
        ("series-of-exp", value > 0, value >= quadratic + log**3 / 6),
        ("series-of-log", x >= 0, log * (2 + x) >= 2 * x),
        ("series-of-log", x <= 0, log * (2 + x) <= 2 * x),
        ("series-of-log", x >= 0, 2 * log * value <= value**2 - 1),
        ("series-of-log", x <= 0, 2 * log * value >= value**2 - 1),
        ("series-of-log", value > 0, log <= x - x**2 / 2 + x**3 / 3),
    ):
        yield _where(name, [*given, condition], bound)


def _same_order(a: LogPoint, b: LogPoint) -> Fact:
    same = iff(a.value < b.value, a.log < b.log) & iff(b.value < a.value, b.log < a.log)
    return _where("increasing", [*a.given, *b.given], same)


def _above_tangent(a: LogPoint, b: LogPoint) -> Fact:
    return _where("convex", [*a.given, *b.given], b.value >= a.value * (1 + b.log - a.log))


def _below_chord(a: LogPoint, b: LogPoint) -> Fact:
    """The chords from (0, 1) get steeper."""
    steeper = (a.value - 1) * b.log <= (b.value - 1) * a.log
    return _where("convex", [*a.given, *b.given, a.log * b.log > 0, a.log <= b.log], steeper)


def tangents_at(point: LogPoint, anchor: Fraction) -> Iterator[Fact]:
    """1 + x ≤ e^x again, moved to where the value is `anchor`."""
    value, log, given = point
    low, high = rounded_outwards(intervals.ln(intervals.point(anchor)), _ANCHOR_BITS)
    yield _where("numerical-tangent", given, log <= high - 1 + value / anchor)
    yield _where("numerical-tangent", given, (log + (-1 - low)) * value >= -anchor)


def everyday_facts(formulas: Sequence[Node], curve: Sequence[LogPoint]) -> Iterator[Fact]:
    """The facts about the terms of these formulas and their points, the plainest first."""
    terms = distinct(node for node in walk(formulas) if isinstance(node, Term))
    varying = [point for point in curve if variables([point.value])]
    powers = [y for y in terms if y.op in ("exp", "exp2", "power") and variables(y.args[-1:])]
    yield from chain.from_iterable(map(_identities, terms))
    yield from whole_number_facts(formulas)
    yield from chain.from_iterable(_bernoulli(y) for y in powers if y.op != "exp")
    yield from chain.from_iterable(map(_first_order, varying))
    yield from starmap(_same_order, combinations(curve, 2))
    yield from chain.from_iterable(map(_split, powers))
    yield from starmap(_above_tangent, permutations(curve, 2))
    yield from chain.from_iterable(map(_higher_order, varying))
    yield from starmap(_below_chord, permutations(curve, 2))
