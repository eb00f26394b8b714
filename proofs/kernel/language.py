"""Terms for chance and for counting, beside the engine's arithmetic.

A term may depend on variables and on coins, and different coins are independent. A sum binds a
whole variable, and an expectation binds coins. Edges, triangles and vertices are numbered from 1.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from trispec.proofs.engine.terms import VARIABLES, Formula, Node, Operand, Term, as_term

# In each, the first argument is the variable that is bound in the last.
OVER_A_VARIABLE = ("sum", "least")


def coins(name: str) -> Term:
    return Term("coins", label=name)


def symbol(name: str, *depends_on: Operand) -> Term:
    """A real number, of which only the axioms know anything."""
    return Term("symbol", tuple(map(as_term, depends_on)), name)


def count(name: str, *depends_on: Operand) -> Term:
    """The same, for a whole number from 0."""
    return Term("count", tuple(map(as_term, depends_on)), name)


def unknown(name: str, *depends_on: Term) -> Formula:
    """Any condition at all. No axiom speaks of it, so a theorem holds whatever it stands for."""
    return Formula("unknown", depends_on, name)


def condition(name: str, formula: Formula) -> Formula:
    """As `named`, for a formula."""
    return Formula("named", (formula,), name)


def either(test: Formula, if_so: Operand, if_not: Operand) -> Term:
    return Term("either", (test, as_term(if_so), as_term(if_not)))


def indicator(event: Formula) -> Term:
    return either(event, 1, 0)


def mean(over: Iterable[Term], quantity: Operand) -> Term:
    """The expectation over these coins, given all the others."""
    return Term("mean", (*sorted(over, key=name_of), as_term(quantity)))


def chance(over: Iterable[Term], event: Formula) -> Term:
    return mean(over, indicator(event))


def least(index: Term, start: int, test: Formula) -> Term:
    """The least whole number from `start` that passes the test, or `start` if none does."""
    return Term("least", (index, test), value=Fraction(start))


@dataclass(frozen=True, eq=False)
class Range:
    """A whole variable, from `first` to `last`."""

    index: Term
    last: Term
    first: int = 1

    def __post_init__(self) -> None:
        if self.index.op != "integer" or not is_whole(self.last):
            raise TypeError("a range has a whole variable, and ends at a whole number")
        if name_of(self.index) in free(self.last):
            raise TypeError("a range cannot end at its own variable")

    @property
    def size(self) -> Term:
        return self.last if self.first == 1 else self.last + (1 - self.first)

    def has(self, member: Operand) -> Formula:
        return Formula("among", (as_term(member), self.last), value=Fraction(self.first))

    def sum(self, body: Operand) -> Term:
        return Term("sum", (self.index, self.last, as_term(body)), value=Fraction(self.first))

    def every(self, test: Formula) -> Formula:
        return self.sum(indicator(~test)) < 1

    def first_with(self, test: Formula) -> Term:
        """One past the end, if no member passes."""
        return least(self.index, self.first, (self.index > self.last) | test)


@dataclass(frozen=True, eq=False, repr=False)
class Result(Term):
    """A quantity of a subroutine. Its arguments are all that the subroutine's run depends on."""

    of: Node | None = None
    call: object = None
    inputs: tuple[str, ...] = ()  # the variables that its first arguments are values of

    __hash__ = Term.__hash__


def name_of(node: Node) -> str:
    return f"{node.op} {node.label}"


def bound_by(node: Node) -> frozenset[str]:
    binders = node.args[:1] if node.op in OVER_A_VARIABLE else ()
    return frozenset(map(name_of, node.args[:-1] if node.op == "mean" else binders))


@cache
def free(node: Node) -> frozenset[str]:
    """The variables, coins and unknown conditions that it depends on."""
    own = {name_of(node)} if node.op in (*VARIABLES, "coins", "unknown") else set()
    return frozenset(own).union(*map(free, node.args)) - bound_by(node)


_KEYS: dict[Hashable, int] = {}


def factors(node: Node) -> list[Node]:
    return [x for part in node.args for x in factors(part)] if node.op == "*" else [node]


def ascending(node: Node) -> Node:
    """a > b as b < a."""
    return Formula(node.op.replace(">", "<"), node.args[::-1]) if node.op in (">", ">=") else node


@cache
def key(node: Node, depths: frozenset[tuple[str, int]] = frozenset()) -> int:
    """Equal for nodes that differ only in names, bound variables and the order of their parts."""
    if node.op == "named":
        return key(node.args[0], depths)
    if node.op in (">", ">="):
        return key(ascending(node), depths)
    if node.op in OVER_A_VARIABLE:
        depths |= {(name_of(node.args[0]), 1 + max((depth for _, depth in depths), default=0))}
    parts = [
        key(part, frozenset(entry for entry in depths if entry[0] in free(part)))
        for part in (factors(node) if node.op == "*" else node.args)
    ]
    shape: Hashable = (
        node.op,
        node.label,
        node.value,
        *(sorted(parts) if node.op in ("*", "=") else parts),
    )
    if node.op in VARIABLES:
        shape = dict(depths).get(name_of(node), name_of(node))
    elif isinstance(node, Result) and node.of is not None:
        shape = (shape, key(node.of), node.inputs)
    return _KEYS.setdefault(shape, len(_KEYS))


def _inner(node: Node) -> Node:
    """What a name or a result stands for."""
    if isinstance(node, Result) and node.of is not None:
        return _inner(node.of)
    return _inner(node.args[0]) if node.op == "named" else node


@cache
def is_flag(node: Node) -> bool:
    """Whether its form shows it to be 0 or 1."""
    node = _inner(node)
    if node.op == "number":
        return node.value in (0, 1)
    return node.op in ("either", "*") and all(map(is_flag, node.args[-2:]))


@cache
def is_whole(node: Node) -> bool:
    match (node := _inner(node)).op:
        case "number":
            return node.value is not None and node.value.denominator == 1
        case "+" | "-" | "*" | "max" | "min" | "either" | "sum":
            return all(map(is_whole, node.args[-2:]))
    return node.op in ("integer", "count", "floor", "ceil", "least")


@cache
def is_never_negative(node: Node) -> bool:
    match (node := _inner(node)).op:
        case "number" | "least":
            return (node.value or 0) >= 0
        case "+" | "*" | "max" | "either":
            return all(map(is_never_negative, node.args[-2:]))
        case "sum":
            return (node.value or 0) <= 1 and all(map(is_never_negative, node.args[1:]))
        case "mean":
            return is_never_negative(node.args[-1])
    return node.op == "count"
