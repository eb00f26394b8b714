"""The kernel's terms in the engine's notation, for its text and its MathML."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from trispec.proofs.engine.display import show
from trispec.proofs.engine.terms import Formula, Node, Term, as_term, between, number_in
from trispec.proofs.kernel.language import Result, key

_RANGES = {"e": "edge e", "w": "vertex w", "d": "triangle d", "d'": "triangle d'"}


def _is_indicator(node: Node) -> bool:
    return node.op == "either" and [number_in(x) for x in node.args[1:]] == [1, 0]


def _range(node: Node) -> str:
    index, last = node.args[:2]
    return _RANGES.get(index.label) or f"{index.label} from {node.value} to {text_of(last)}"


def _every(counted: Node) -> Node | None:
    """Range.every is written as a count of exceptions."""
    if isinstance(counted, Result) and counted.of is not None:
        inner = _every(counted.of)
        return None if inner is None else replace(inner, op=f"in the {counted.label}, {inner.op}")
    if counted.op == "sum" and _is_indicator(body := counted.args[2]) and body.args[0].op == "not":
        return Formula(f"for every {_range(counted)} ", (plain(body.args[0].args[0]),))
    return None


@cache
def plain(node: Node) -> Node:
    """For showing only. A name loses its definition, which `definitions` gives."""
    if isinstance(node, Result) and node.of is not None:
        return Term("real", label=f"{text_of(node.of)} of the {node.label}")
    if (
        node.op == "<"
        and number_in(node.args[1]) == 1
        and (every := _every(node.args[0])) is not None
    ):
        return every
    match node.op, node.args:
        case "named" | "symbol" | "count" | "unknown", _:
            return Term("real", label=node.label)
        case "among", (member, last):
            return between(node.value or 0, as_term(plain(member)), as_term(plain(last)))
        case "mean", (*_, body) if _is_indicator(body):
            return Term("Pr", (plain(body.args[0]),))
        case "mean", (*_, body):
            return Term("E", (plain(body),))
        case "either", (test, *_) if _is_indicator(node):
            return Term("1", (plain(test),))
        case "*", (a, b) if 1 in (number_in(a), number_in(b)):
            return plain(b if number_in(a) == 1 else a)
        case "not", (Node("not", (formula,)),):
            return plain(formula)
        case "either", (test, *values):
            return Term("if", tuple(map(plain, (test, *values))))
        case "sum", (*_, body):
            return Term(f"sum over {_range(node)} ", (plain(body),))
        case "least", (index, test):
            return Term(f"the least {index.label} from {node.value} with ", (plain(test),))
    return replace(node, args=tuple(map(plain, node.args)))


def text_of(node: Node) -> str:
    return show(plain(node))


def told_apart(nodes: Iterable[Node]) -> list[Node]:
    """Where one name has several definitions, the later ones get primes."""
    meanings: dict[str, list[int]] = {}

    @cache
    def visit(node: Node) -> Node:
        label = node.label
        if node.op == "named" and not _is_primitive(node):
            if key(node) not in (known := meanings.setdefault(label, [])):
                known.append(key(node))
            label += "'" * known.index(key(node))
        return replace(node, label=label, args=tuple(map(visit, node.args)))

    return list(map(visit, nodes))


def _is_primitive(node: Node) -> bool:
    """Such as [e is on d], whose name says all that its definition would."""
    return node.label.startswith("[")


def definitions(nodes: Iterable[Node]) -> list[Node]:
    """Each name in these formulas and in its own definition, once, as the engine's `named`."""
    found: dict[str, Node] = {}

    @cache
    def visit(node: Node) -> None:
        if node.op == "named" and not _is_primitive(node):
            found.setdefault(node.label, Term("named", (plain(node.args[0]),), node.label))
        for argument in node.args:
            visit(argument)

    for node in nodes:
        visit(node)
    return list(found.values())
