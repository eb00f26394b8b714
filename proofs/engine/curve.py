"""The points (ln v, v) that a step speaks of. Its logs and powers all lie on this one curve."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from operator import add
from typing import NamedTuple

from trispec.proofs.engine.terms import (
    COMPARISONS,
    Formula,
    Node,
    Term,
    as_term,
    distinct,
    ln,
    number_in,
    operands,
    shape,
    walk,
)

_POWERS = ("exp", "exp2", "power")


class LogPoint(NamedTuple):
    """Where all of `given` hold, `value` is positive and `log` is its natural logarithm."""

    value: Term
    log: Term
    given: tuple[Formula, ...] = ()


def _factors(term: Term, power: int = 1) -> Iterator[tuple[Term, int]]:
    match term.op, operands(term):
        case "named", (inner,):
            yield from _factors(inner, power)
        case (("*" | "/"), (a, b)):
            yield from _factors(a, power)
            yield from _factors(b, power if term.op == "*" else -power)
        case "^", (base,):
            yield from _factors(base, power * int(term.value or 0))
        case _:
            yield term, power


def _sum(logs: Sequence[tuple[Term, int]]) -> Term:
    return reduce(add, [log if k == 1 else k * log for log, k in logs] or [as_term(0)])


def _log_of_number(number: Fraction) -> Term:
    """A product of small primes is split, so that ln 8 is exactly three times ln 2."""
    logs = []
    for whole, sign in ((number.numerator, 1), (number.denominator, -1)):
        for prime in (2, 3, 5, 7):
            times = 0
            while whole % prime == 0:
                whole, times = whole // prime, times + 1
            if times:
                logs.append((ln(prime), sign * times))
        if whole > 1:
            return ln(number)
    return _sum(logs)


def _of_factor(factor: Term) -> LogPoint:
    match factor.op, operands(factor):
        case "exp", (exponent,):
            return LogPoint(factor, exponent)
        case "exp2", (exponent,):
            return LogPoint(factor, exponent * ln(2))
        case "power", (base, exponent):
            below = expanded(base)
            return LogPoint(factor, exponent * below.log, below.given)
        case "number", _ if factor.value and factor.value > 0:
            return LogPoint(factor, _log_of_number(factor.value))
    return LogPoint(factor, ln(factor), (factor > 0,))


def expanded(term: Term) -> LogPoint:
    """The term, with its log as a sum over its factors."""
    parts = [(_of_factor(factor), power) for factor, power in _factors(term)]
    given = distinct(condition for part, _ in parts for condition in part.given)
    return LogPoint(term, _sum([(part.log, power) for part, power in parts]), tuple(given))


def _products(term: Term) -> Iterator[Term]:
    """The term or its summands, each with and without a leading number."""
    match term.op, operands(term):
        case (("+" | "-" | "neg" | "named" | "max" | "min" | "abs"), parts):
            for part in parts:
                yield from _products(part)
            return
        case "*", (a, b) if number_in(a) is not None:
            yield from _products(b)
        case "/", (a, b) if number_in(a) not in (None, 1):
            yield 1 / b
    yield term


def _antilog(term: Term) -> Term | None:
    """a·b²/c, if the term is ln a + 2 ln b − ln c. Likewise for log2."""
    match term.op, operands(term):
        case (("ln" | "log2"), (argument,)):
            return argument
        case "named", (inner,):
            return _antilog(inner)
        case "*", (k, log) if number_in(k) in range(1, 10) and (base := _antilog(log)) is not None:
            return base**k
        case (("+" | "-"), (left, right)):
            a, b = _antilog(left), _antilog(right)
            if a is not None and b is not None:
                return a * b if term.op == "+" else a / b
    return None


def _is_exponential(node: Node) -> bool:
    """A root is not, as polynomials describe it in full."""
    return node.op in ("exp", "exp2") or (node.op == "power" and number_in(node.args[1]) is None)


def _with_their_logs(formulas: Sequence[Node], found: Sequence[LogPoint]) -> list[LogPoint]:
    """These points, and one for each log that stands in them or in the formulas."""
    arguments = [operands(node)[0] for node in walk(formulas) if node.op in ("ln", "log2")]
    if any(node.op == "log2" for node in walk(formulas)):
        arguments.append(as_term(2))
    logs = [point.log for point in (*found, *map(expanded, arguments))]
    arguments += [operands(node)[0] for node in walk(logs) if node.op == "ln"]
    return [*found, *(LogPoint(argument, ln(argument), (argument > 0,)) for argument in arguments)]


def points(formulas: Sequence[Node]) -> list[LogPoint]:
    """The powers, the arguments of logs, and the products that are compared with those."""
    nodes = list(walk(formulas))
    if not any(node.op in ("ln", "log2") or _is_exponential(node) for node in nodes):
        return []
    found = [expanded(node) for node in nodes if isinstance(node, Term) and node.op in _POWERS]
    known = {shape(point.value) for point in _with_their_logs(formulas, found)}
    for sides in (operands(node) for node in nodes if node.op in COMPARISONS):
        has_exponential = any(map(_is_exponential, walk(sides)))
        for product in (product for side in sides for product in _products(side)):
            factors = [factor for factor, _ in _factors(product) if number_in(factor) is None]
            is_a_side = any(product is side for side in sides)
            if (has_exponential and is_a_side) or all(shape(part) in known for part in factors):
                found.append(expanded(product))
        found += [expanded(product) for product in map(_antilog, sides) if product is not None]
    by_value = {shape(point.value): point for point in _with_their_logs(formulas, found)}
    return [point for point in by_value.values() if number_in(point.value) not in (0, 1)]
