"""What being whole implies, in forms that a solver can use over the reals."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from trispec.proofs.engine.facts import Fact, fact
from trispec.proofs.engine.terms import (
    COMPARISONS,
    Node,
    Term,
    between,
    distinct,
    implies,
    is_whole,
    operands,
    variables,
    walk,
)


def _remainder(rounded: Term) -> Iterator[Fact]:
    """A whole number divided by b leaves at most |b| − 1."""
    [quotient] = operands(rounded)
    while quotient.op == "named":
        [quotient] = operands(quotient)
    if quotient.op == "/" and all(map(is_whole, quotient.args)):
        a, b = operands(quotient)
        left = a - b * rounded if rounded.op == "floor" else b * rounded - a
        yield fact("remainder", implies(b > 0, between(0, left, b - 1)))
        yield fact("remainder", implies(b < 0, between(b + 1, left, 0)))


def whole_number_facts(formulas: Sequence[Node]) -> Iterator[Fact]:
    nodes = distinct(walk(formulas))
    counts = [variable for variable in variables(formulas).values() if is_whole(variable)]
    roundings = [node for node in nodes if isinstance(node, Term) and node.op in ("floor", "ceil")]
    for rounded in roundings:
        yield from _remainder(rounded)
    compared = [operands(node) for node in nodes if node.op in COMPARISONS]
    pairs = [*compared, *combinations(roundings, 2), *product(roundings, counts)]
    differences = [a - b for a, b in pairs if is_whole(a) and is_whole(b)]
    for whole in (*differences, *counts, *roundings):
        yield fact("whole-number", (whole <= -1) | (whole == 0) | (whole >= 1))
        yield fact("whole-number", (whole <= -2) | between(-1, whole, 1) | (whole >= 2))
