"""Putting terms for variables, and formulas for unknown conditions."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from trispec.proofs.engine.terms import VARIABLES, AnyNode, Formula, Node, as_term, number_in
from trispec.proofs.kernel.language import bound_by, free, is_whole, name_of

# By the variable or the unknown. A formula speaks of the unknown's own arguments.
Values = Mapping[Any, Any]


class Unsound(Exception):
    """A rule was applied where it does not hold."""


def rebuilt(node: Node, arguments: tuple[Node, ...]) -> Node:
    """With (i − 1) + 1 as i and 0 + 1 as 1, so that neighbours in a range are known again."""
    if node.op in ("+", "-") and (step := number_in(arguments[1])) is not None:
        left = arguments[0]
        if (start := number_in(left)) is not None:
            return as_term(start + step if node.op == "+" else start - step)
        if {node.op, left.op} == {"+", "-"} and number_in(left.args[1]) == step:
            return left.args[0]
    return replace(node, args=arguments)


def substituted(formula: AnyNode, values: Values) -> AnyNode:
    """Raises Unsound if a sum or an expectation would come to bind what was free."""
    by_name = {name_of(target): (target, value) for target, value in values.items()}
    for target, value in by_name.values():
        if target.op not in (*VARIABLES, "unknown"):
            raise Unsound(f"{target.label} is no variable")
        if target.op == "integer" and not is_whole(as_term(value)):
            raise Unsound(f"{target.label} must stay a whole number")

    @cache
    def visit(node: Node, bound: frozenset[str]) -> Node:
        if not (free(node) - bound) & by_name.keys():
            return node
        arguments = tuple(visit(part, bound | bound_by(node)) for part in node.args)
        if name_of(node) not in by_name:
            return rebuilt(node, arguments)
        target, value = by_name[name_of(node)]
        value = value if isinstance(value, Formula) else as_term(value)
        if captured := bound & (free(value) - {name_of(part) for part in target.args}):
            raise Unsound(f"putting a value for {node.label} would capture {min(captured)}")
        pairs = list(zip(target.args, arguments, strict=True))
        if any(old.op == "coins" and name_of(old) != name_of(new) for old, new in pairs):
            raise Unsound(f"{node.label} depends on other coins")
        moved = {old: new for old, new in pairs if name_of(old) != name_of(new)}
        replacement: Node = substituted(value, moved) if moved else value
        return replacement

    result: Any = visit(formula, frozenset())
    assert isinstance(result, Node)
    return result  # type: ignore[return-value]
