"""The solver's terms: built, shown, and evaluated in exact arithmetic without the solver."""

import operator
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

import z3

# z3 ships no annotations.
Term = Any
Formula = Any


def rational(value: Fraction) -> Term:
    return z3.Q(value.numerator, value.denominator)


def larger(a: Term, b: Term) -> Term:
    return z3.If(a >= b, a, b)


def between(low: Term, value: Term, high: Term) -> Formula:
    return z3.And(low <= value, value <= high)


def within(estimate: Term, truth: Term, eps: Term) -> Formula:
    return between((1 - eps) * truth, estimate, (1 + eps) * truth)


class _Operator(NamedTuple):
    symbol: str
    precedence: int
    apply: Callable[[Any, Any], Any]


_OPERATORS = {
    z3.Z3_OP_OR: _Operator(" or ", 0, operator.or_),
    z3.Z3_OP_AND: _Operator(" and ", 1, operator.and_),
    z3.Z3_OP_EQ: _Operator(" = ", 2, operator.eq),
    z3.Z3_OP_LE: _Operator(" <= ", 2, operator.le),
    z3.Z3_OP_LT: _Operator(" < ", 2, operator.lt),
    z3.Z3_OP_GE: _Operator(" >= ", 2, operator.ge),
    z3.Z3_OP_GT: _Operator(" > ", 2, operator.gt),
    z3.Z3_OP_ADD: _Operator(" + ", 3, operator.add),
    z3.Z3_OP_SUB: _Operator(" - ", 3, operator.sub),
    z3.Z3_OP_MUL: _Operator("*", 4, operator.mul),
    z3.Z3_OP_DIV: _Operator("/", 4, operator.truediv),
}


def _is_variable(term: Term) -> bool:
    return bool(z3.is_const(term) and term.decl().kind() == z3.Z3_OP_UNINTERPRETED)


def _is_maximum(term: Term) -> bool:
    return bool(z3.is_app_of(term, z3.Z3_OP_ITE) and term.eq(larger(term.arg(1), term.arg(2))))


def _operator(term: Term) -> _Operator:
    try:
        return _OPERATORS[term.decl().kind()]
    except KeyError:
        raise ValueError(f"a step may not use '{term.decl().name()}'") from None


def variables(terms: Iterable[Term]) -> dict[str, Term]:
    found: dict[str, Term] = {}
    for term in terms:
        found |= {str(term): term} if _is_variable(term) else variables(term.children())
    return found


def evaluate(term: Term, values: Mapping[str, Fraction]) -> Any:
    if z3.is_rational_value(term):
        return term.as_fraction()
    if _is_variable(term):
        return values[str(term)]
    if _is_maximum(term):
        return max(evaluate(term.arg(1), values), evaluate(term.arg(2), values))
    return reduce(_operator(term).apply, (evaluate(child, values) for child in term.children()))


def show(term: Term, least_precedence: int = 0) -> str:
    if _is_variable(term):
        return str(term)
    if _is_maximum(term):
        return f"max({show(term.arg(1))}, {show(term.arg(2))})"
    if z3.is_rational_value(term):
        value = term.as_fraction()
        text, precedence = str(value), 3 if value < 0 or value.denominator > 1 else 5
    else:
        symbol, precedence, _ = _operator(term)
        first, *others = term.children()
        text = symbol.join([show(first, precedence), *(show(x, precedence + 1) for x in others)])
    return f"({text})" if precedence < least_precedence else text
