"""Õ as arithmetic on exponents.

Every quantity is taken as a power of one growing N, and stands for its exponent. Constants and
logarithms have exponent 0. Then a = Õ(b) says that a's exponent is at most b's, and where that
fails, a/b is a power of N and outgrows every polylogarithm.
"""

from collections.abc import Iterable
from dataclasses import replace

from trispec.proofs.engine.display import show
from trispec.proofs.engine.terms import (
    VARIABLES,
    Formula,
    Node,
    Term,
    as_term,
    larger,
    number_in,
    smaller,
    variables,
    walk,
)


def is_asymptotic(formulas: Iterable[Node]) -> bool:
    return any(node.op == "soft-o" for node in walk(formulas))


def _is_a_size(term: Node) -> bool:
    """Whether its log is between a constant and a polylog. That of 2^n or 1 + 1/n is not."""
    match term.op, term.args:
        case "ln" | "log2" | "named", (inner,):
            return _is_a_size(inner)
        case "/", (one, small):
            return number_in(one) == 1 and small.op == "real"
    return term.op in VARIABLES or (number_in(term) or 0) > 1


def counts_are_large(formulas: Iterable[Node]) -> list[Formula]:
    """A positive integer is at least 1."""
    return [_exponent(each) >= 0 for each in variables(formulas).values() if each.op == "integer"]


def _exponent(term: Node) -> Term:
    if term.op in VARIABLES:
        return Term("real", label=term.label)
    match term.op, term.args:
        case "number", _ if (term.value or 0) > 0:
            return as_term(0)
        case "ln" | "log2", (argument,) if _is_a_size(argument):
            return as_term(0)
        case "named", (inner,):
            return _exponent(inner)
        case "*", (a, b):
            return _exponent(a) + _exponent(b)
        case "/", (a, b):
            return _exponent(a) - _exponent(b)
        case (("+" | "max"), (a, b)):
            return larger(_exponent(a), _exponent(b))
        case "min", (a, b):
            return smaller(_exponent(a), _exponent(b))
        case "^", (base,) if term.value is not None:
            return term.value * _exponent(base)
        case "power", (base, exponent) if (k := number_in(exponent)) is not None:
            return k * _exponent(base)
    raise ValueError(
        f"{show(term)} is not a sum of products of powers and logs of variables, so it cannot "
        "stand in soft_o"
    )


def on_exponents(formula: Node) -> Formula:
    if formula.op == "soft-o":
        return _exponent(formula.args[0]) <= _exponent(formula.args[1])
    if not isinstance(formula, Formula) or isinstance(formula.args[0], Term):
        raise ValueError(
            f"a step with soft_o can compare only with soft_o, not as in {show(formula)}"
        )
    return replace(formula, args=tuple(map(on_exponents, formula.args)))
