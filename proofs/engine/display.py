"""A term as text, from the very term that is solved."""

from collections.abc import Iterable
from fractions import Fraction

from trispec.proofs.engine.terms import VARIABLES, Node, number_in, walk

_SIGNED, _POWER, _ATOM = 4, 6, 7
# The symbol and the precedence of each operator that stands between its arguments.
_INFIX = {
    "implies": (" implies ", 0),
    "iff": (" exactly when ", 0),
    "or": (" or ", 1),
    "and": (" and ", 2),
    **{op: (f" {op} ", 3) for op in ("<", "<=", "=", ">=", ">")},
    "+": (" + ", _SIGNED),
    "-": (" - ", _SIGNED),
    "*": ("*", 5),
    "/": ("/", 5),
}


def _text(node: Node) -> tuple[str, int]:
    """The text, and the precedence of its outermost operator."""
    if node.op in (*VARIABLES, "named"):
        return node.label, _ATOM
    match node.op, node.args:
        case "number", _:
            text = str(node.value)
            return text, _ATOM if text.isdigit() else _SIGNED
        case "tagged", (formula,):
            return f"{show(formula)} [{node.label}]", 0
        case "and", (Node("<=", (low, middle)), Node("<=", (same, high))) if show(middle) == show(
            same
        ):
            return f"{show(low)} <= {show(middle)} <= {show(high)}", 3
        case "soft-o", (size, bound):
            return f"{show(size)} = O~({show(bound)})", 3
        case "not", (formula,):
            return f"not {show(formula, _ATOM)}", 3
        case "neg", (term,):
            return f"-{show(term, _SIGNED + 1)}", _SIGNED
        case "abs", (term,):
            return f"|{show(term)}|", _ATOM
        case "^", (base,):
            return f"{show(base, _ATOM)}^{node.value}", _POWER
        case "exp2", (exponent,):
            return f"2^{show(exponent, _ATOM)}", _POWER
        case "power", (base, exponent) if number_in(exponent) == Fraction(1, 2):
            return f"sqrt({show(base)})", _ATOM
        case "power", (base, exponent):
            return f"{show(base, _ATOM)}^{show(exponent, _ATOM)}", _POWER
        case op, (left, right) if op in _INFIX:
            symbol, precedence = _INFIX[op]
            groups_either_way = op in ("and", "or")
            right_text = show(right, precedence + (not groups_either_way))
            return show(left, max(1, precedence)) + symbol + right_text, precedence
    return f"{node.op}({', '.join(map(show, node.args))})", _ATOM


def show(node: Node, least_precedence: int = 0) -> str:
    text, precedence = _text(node)
    return f"({text})" if precedence < least_precedence else text


def definitions(nodes: Iterable[Node]) -> tuple[str, ...]:
    """What each name in these formulas stands for."""
    named = (node for node in walk(nodes) if node.op == "named")
    return tuple(dict.fromkeys(f"{node.label} = {show(node.args[0])}" for node in named))
