"""A term as text, from the very term that is solved."""

from collections.abc import Iterable
from fractions import Fraction

from trispec.proofs.engine.terms import VARIABLES, Node, number_in, walk

SIGNED, POWER, ATOM = 4, 6, 7
# The symbol and the precedence of each operator that stands between its arguments.
INFIX = {
    "implies": (" implies ", 0),
    "iff": (" exactly when ", 0),
    "or": (" or ", 1),
    "and": (" and ", 2),
    **{op: (f" {op} ", 3) for op in ("<", "<=", "=", ">=", ">")},
    "+": (" + ", SIGNED),
    "-": (" - ", SIGNED),
    "*": ("*", 5),
    "/": ("/", 5),
}


def chain_in(node: Node) -> tuple[Node, Node, Node] | None:
    """a, x and b, if it is a ≤ x and x ≤ b."""
    match node.op, node.args:
        case "and", (Node("<=", (low, middle)), Node("<=", (same, high))):
            return (low, middle, high) if show(middle) == show(same) else None
    return None


def _text(node: Node) -> tuple[str, int]:
    """The text, and the precedence of its outermost operator."""
    if node.op in (*VARIABLES, "named"):
        return node.label, ATOM
    if chain := chain_in(node):
        return " <= ".join(map(show, chain)), 3
    match node.op, node.args:
        case "number", _:
            text = str(node.value)
            return text, ATOM if text.isdigit() else SIGNED
        case "tagged", (formula,):
            return f"{show(formula)} [{node.label}]", 0
        case "soft-o", (size, bound):
            return f"{show(size)} = O~({show(bound)})", 3
        case "not", (formula,):
            return f"not {show(formula, ATOM)}", 3
        case "neg", (term,):
            return f"-{show(term, SIGNED + 1)}", SIGNED
        case "abs", (term,):
            return f"|{show(term)}|", ATOM
        case "^", (base,):
            return f"{show(base, ATOM)}^{node.value}", POWER
        case "exp2", (exponent,):
            return f"2^{show(exponent, ATOM)}", POWER
        case "power", (base, exponent) if number_in(exponent) == Fraction(1, 2):
            return f"sqrt({show(base)})", ATOM
        case "power", (base, exponent):
            return f"{show(base, ATOM)}^{show(exponent, ATOM)}", POWER
        case op, (left, right) if op in INFIX:
            symbol, precedence = INFIX[op]
            groups_either_way = op in ("and", "or")
            right_text = show(right, precedence + (not groups_either_way))
            return show(left, max(1, precedence)) + symbol + right_text, precedence
    return f"{node.op}({', '.join(map(show, node.args))})", ATOM


def show(node: Node, least_precedence: int = 0) -> str:
    text, precedence = _text(node)
    return f"({text})" if precedence < least_precedence else text


def definitions(nodes: Iterable[Node]) -> tuple[str, ...]:
    """What each name in these formulas stands for."""
    named = (node for node in walk(nodes) if node.op == "named")
    return tuple(dict.fromkeys(f"{node.label} = {show(node.args[0])}" for node in named))
