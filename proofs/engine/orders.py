"""Õ as arithmetic on exponents.

Every quantity is taken as a power of one growing N, and stands for its exponent. Constants and
the logs of large terms have exponent 0. Then a = Õ(b) says that a's exponent is at most b's, and
where that fails, a/b is a power of N and outgrows every polylogarithm.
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
    distinct,
    implies,
    larger,
    number_in,
    smaller,
    variables,
    walk,
)

_ALWAYS, _NEVER = as_term(0) == 0, as_term(0) == 1


def is_asymptotic(formulas: Iterable[Node]) -> bool:
    return any(node.op == "soft-o" for node in walk(formulas))


def _is_a_size(term: Node) -> bool:
    """Whether its log is taken to be between a constant and a polylog, whatever the exponents."""
    match term.op, term.args:
        case "ln" | "log2" | "named", (inner,):
            return _is_a_size(inner)
        case "/", (one, small):
            return number_in(one) == 1 and small.op == "real"
    return term.op in VARIABLES or (number_in(term) or 0) > 1


def _pulls(term: Node, up: bool) -> Formula:
    """When each of its factors is a constant or is large. Without `up`, a constant or small."""
    match term.op, term.args:
        case "number", _:
            return _ALWAYS
        case "integer", _:
            return _ALWAYS if up else _NEVER
        case "real", _:
            return _exponent(term) > 0 if up else _exponent(term) <= 0
        case "named", (inner,):
            return _pulls(inner, up)
        case (("ln" | "log2" | "ceil"), (inner,)) if up:
            return _is_large(inner)
        case (("*" | "/"), (a, b)):
            return _pulls(a, up) & _pulls(b, up == (term.op == "*"))
        case (("+" | "max"), (a, b)) if up:
            return _is_large(a) | _is_large(b)
        case (("^" | "power"), (base, *root)) if k := number_in(root[0]) if root else term.value:
            return _pulls(base, up == (k > 0))
    return _NEVER


def _is_large(term: Node) -> Formula:
    """When it can be taken as large. m/n and 1 + 1/x cannot, as they may be near 1."""
    if not variables([term]):
        return _NEVER
    return (_exponent(term) > 0) | _pulls(term, up=True)


def _doubtful_logs(formulas: Iterable[Node]) -> list[Node]:
    logs = distinct(node for node in walk(formulas) if node.op in ("ln", "log2"))
    return [log for log in logs if not _is_a_size(log.args[0])]


def logs_are_small(formulas: Iterable[Node]) -> list[Formula]:
    """A log is never more than a polylog. It is less only if its argument is near 1."""
    return [
        (_exponent(log) <= 0) & implies(_is_large(log.args[0]), _exponent(log) == 0)
        for log in _doubtful_logs(formulas)
    ]


def logs_are_sizes(formulas: Iterable[Node]) -> list[Formula]:
    """Where these hold, every exponent is known, and so a counterexample is a real one."""
    return [_is_large(log.args[0]) for log in _doubtful_logs(formulas)]


def counts_are_large(formulas: Iterable[Node]) -> list[Formula]:
    """A positive integer is at least 1."""
    return [_exponent(each) >= 0 for each in variables(formulas).values() if each.op == "integer"]


def _unnamed(term: Node) -> Node:
    """Two terms may have one name."""
    if term.op == "named":
        return _unnamed(term.args[0])
    return replace(term, args=tuple(map(_unnamed, term.args)))


def _exponent(term: Node) -> Term:
    if term.op in VARIABLES:
        return Term("real", label=term.label)
    match term.op, term.args:
        case "number", _ if (term.value or 0) > 0:
            return as_term(0)
        case "ln" | "log2", (argument,) if _is_a_size(argument):
            return as_term(0)
        case "ln" | "log2", (argument,) if variables([argument]):
            _exponent(argument)  # which refuses 2^n, and whatever else is no power of N
            return Term("real", label=f"exponent of {show(_unnamed(term))}")
        case "named", (inner,):
            return _exponent(inner)
        case "ceil", (inner,):
            return larger(_exponent(inner), 0)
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
