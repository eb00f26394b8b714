"""Terms and formulas, kept exactly as written. Solving, showing and evaluating all read these."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NoReturn, TypeVar

from trispec.proofs.engine.floats import TracedFloat, as_fraction, base_as_written, is_number

VARIABLES = ("real", "integer")
COMPARISONS = ("<", "<=", "=", ">=", ">")
# What polynomial arithmetic cannot express. A solver knows these only through facts.py.
FUNCTIONS = ("ln", "log2", "exp", "exp2", "power", "floor", "ceil")
# Whole powers are written out as products.
LARGEST_POWER = 200


@dataclass(frozen=True, eq=False, repr=False)
class Node:
    op: str
    args: tuple[Node, ...] = ()
    label: str = ""  # the name of a variable, a definition, a fact or a source
    value: Fraction | None = None  # a number, a whole exponent, or a variable's typical value

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a term or formula has no truth value yet. For a < x < b write a < x, x < b; "
            "for and, or, not, max and min use &, |, ~, larger and smaller"
        )


class Formula(Node):
    def __and__(self, other: Formula) -> Formula:
        return Formula("and", (self, as_formula(other)))

    def __or__(self, other: Formula) -> Formula:
        return Formula("or", (self, as_formula(other)))

    def __invert__(self) -> Formula:
        return Formula("not", (self,))


class Term(Node):
    __hash__ = Node.__hash__
    # A numpy number on the left of an operator then leaves the operation to the term.
    __array_ufunc__ = None

    def __float__(self) -> NoReturn:
        raise TypeError("a term has no value yet. Take ln, log2, exp and sqrt from trispec.claims")

    def __add__(self, other: Operand) -> Term:
        return _term("+", self, other)

    def __radd__(self, other: Operand) -> Term:
        return _term("+", other, self)

    def __sub__(self, other: Operand) -> Term:
        return _term("-", self, other)

    def __rsub__(self, other: Operand) -> Term:
        return _term("-", other, self)

    def __mul__(self, other: Operand) -> Term:
        return _term("*", self, other)

    def __rmul__(self, other: Operand) -> Term:
        return _term("*", other, self)

    def __truediv__(self, other: Operand) -> Term:
        return _term("/", self, other)

    def __rtruediv__(self, other: Operand) -> Term:
        return _term("/", other, self)

    def __floordiv__(self, other: Operand) -> Term:
        return floor(self / other)

    def __rfloordiv__(self, other: Operand) -> Term:
        return floor(as_term(other) / self)

    def __mod__(self, other: Operand) -> Term:
        return self - as_term(other) * (self // other)

    def __rmod__(self, other: Operand) -> Term:
        return as_term(other) % self

    def __floor__(self) -> Term:
        return floor(self)

    def __ceil__(self) -> Term:
        return ceil(self)

    def __neg__(self) -> Term:
        return _term("neg", self)

    def __abs__(self) -> Term:
        return _term("abs", self)

    def __pow__(self, exponent: Operand) -> Term:
        value = number_in(as_term(exponent))
        if value is None:
            return _term("power", self, exponent)
        if max(abs(value.numerator), value.denominator) > LARGEST_POWER:
            raise ValueError(f"the exponent {value} has a part above {LARGEST_POWER}")
        return (
            Term("^", (self,), value=value)
            if value.denominator == 1
            else _term("power", self, value)
        )

    def __rpow__(self, base: Operand) -> Term:
        written = as_term(base_as_written(base))
        return _term("exp2", self) if number_in(written) == 2 else _term("power", written, self)

    def __lt__(self, other: Operand) -> Formula:
        return _compare("<", self, other)

    def __le__(self, other: Operand) -> Formula:
        return _compare("<=", self, other)

    def __gt__(self, other: Operand) -> Formula:
        return _compare(">", self, other)

    def __ge__(self, other: Operand) -> Formula:
        return _compare(">=", self, other)

    def __eq__(self, other: Operand) -> Formula:  # type: ignore[override]
        return _compare("=", self, other)

    def __ne__(self, other: Operand) -> Formula:  # type: ignore[override]
        return ~_compare("=", self, other)


Operand = Term | Fraction | int | float
AnyNode = TypeVar("AnyNode", bound=Node)


def as_term(operand: object) -> Term:
    if isinstance(operand, TracedFloat):
        operand = operand.exactly()
    if isinstance(operand, Term):
        return operand
    if not is_number(operand):
        raise TypeError(f"expected a term or a number, not a {type(operand).__name__}")
    return Term("number", value=as_fraction(operand))


def as_formula(formula: object) -> Formula:
    if not isinstance(formula, Formula):
        raise TypeError(f"expected a formula such as x <= 1, not a {type(formula).__name__}")
    return formula


def number_in(node: Node) -> Fraction | None:
    return node.value if node.op == "number" else None


def operands(node: Node) -> tuple[Term, ...]:
    """The arguments of a term or a comparison."""
    return tuple(argument for argument in node.args if isinstance(argument, Term))


def is_whole(term: Node) -> bool:
    """Whether its form shows it to be a whole number."""
    match term.op:
        case "number":
            return term.value is not None and term.value.denominator == 1
        case "+" | "-" | "*" | "neg" | "abs" | "max" | "min" | "named":
            return all(map(is_whole, term.args))
        case "^":
            return (term.value or 0) >= 0 and is_whole(term.args[0])
    return term.op in ("integer", "floor", "ceil")


def _term(op: str, *operands: Operand) -> Term:
    return Term(op, tuple(map(as_term, operands)))


def _compare(op: str, left: Operand, right: Operand) -> Formula:
    return Formula(op, (as_term(left), as_term(right)))


def reals(names: str) -> tuple[Term, ...]:
    """A real variable for each of the names, which spaces separate."""
    return tuple(Term("real", label=name) for name in names.split())


def integers(names: str) -> tuple[Term, ...]:
    """An integer variable for each name. Dividing them is exact, and never rounds."""
    return tuple(Term("integer", label=name) for name in names.split())


def named(name: str, term: Operand) -> Term:
    """The same term, shown by this name with its definition beside the step."""
    return Term("named", (as_term(term),), label=name)


def ln(x: Operand) -> Term:
    return _term("ln", x)


def log2(x: Operand) -> Term:
    return _term("log2", x)


def exp(x: Operand) -> Term:
    return _term("exp", x)


def sqrt(x: Operand) -> Term:
    return _term("power", x, Fraction(1, 2))


def floor(x: Operand) -> Term:
    return _term("floor", x)


def ceil(x: Operand) -> Term:
    return _term("ceil", x)


def larger(a: Operand, b: Operand) -> Term:
    return _term("max", a, b)


def smaller(a: Operand, b: Operand) -> Term:
    return _term("min", a, b)


def all_of(formulas: Iterable[Formula]) -> Formula:
    listed = list(formulas)
    if len(listed) < 2:
        return listed[0] if listed else as_term(0) == 0
    # Balanced, so that a long list does not nest deeply.
    return all_of(listed[: len(listed) // 2]) & all_of(listed[len(listed) // 2 :])


def implies(premise: Formula, conclusion: Formula) -> Formula:
    return Formula("implies", (as_formula(premise), as_formula(conclusion)))


def iff(a: Formula, b: Formula) -> Formula:
    return Formula("iff", (a, b))


def between(low: Operand, value: Operand, high: Operand) -> Formula:
    return _compare("<=", low, value) & _compare("<=", value, high)


def within(estimate: Operand, truth: Operand, eps: Operand) -> Formula:
    """The estimate is in (1 ± eps)·truth."""
    return between((1 - as_term(eps)) * truth, estimate, (1 + as_term(eps)) * truth)


def soft_o(size: Operand, bound: Operand) -> Formula:
    """size = Õ(bound). A step that has one is decided on exponents: see orders.py."""
    return _compare("soft-o", size, bound)


def tagged(source: str, formula: Formula) -> Formula:
    """The same formula, marked with where it comes from."""
    return Formula("tagged", (formula,), label=source)


def walk(nodes: Iterable[Node]) -> Iterator[Node]:
    """Every node, after its arguments."""
    for node in nodes:
        if node.args:
            yield from walk(node.args)
        yield node


def shape(node: Node) -> Hashable:
    """Equal for nodes that are written alike, but for `named`. On terms, == makes a formula."""
    if node.op == "named":
        return shape(node.args[0])
    value = None if node.op in VARIABLES else node.value
    return node.op, node.label, value, tuple(map(shape, node.args))


def distinct(nodes: Iterable[AnyNode]) -> list[AnyNode]:
    return list({shape(node): node for node in nodes if node.op != "named"}.values())


def variables(nodes: Iterable[Node]) -> dict[str, Term]:
    return {
        node.label: node for node in walk(nodes) if isinstance(node, Term) and node.op in VARIABLES
    }


def substituted(node: AnyNode, values: Mapping[str, Operand]) -> AnyNode:
    def visit(each: Node) -> Node:
        if each.op in VARIABLES and each.label in values:
            return as_term(values[each.label])
        return replace(each, args=tuple(map(visit, each.args))) if each.args else each

    return replace(node, args=tuple(map(visit, node.args)))
