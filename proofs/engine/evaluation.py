"""What a formula really says at given values: exact arithmetic, true logs and roots, no solver."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from math import ceil, floor

from trispec.proofs.engine import intervals
from trispec.proofs.engine.intervals import Interval, NoValue, add, negate, point
from trispec.proofs.engine.terms import VARIABLES, Node

Values = Mapping[str, Fraction]

_OPERATIONS: dict[str, Callable[..., Interval]] = {
    "named": lambda a: a,
    "+": add,
    "-": lambda a, b: add(a, negate(b)),
    "neg": negate,
    "*": intervals.multiply,
    "/": intervals.divide,
    "max": lambda a, b: Interval(*map(max, a, b)),
    "min": lambda a, b: Interval(*map(min, a, b)),
    "abs": lambda a: Interval(*map(max, a, negate(a))),
    "ln": intervals.ln,
    "log2": intervals.log2,
    "exp": intervals.exp,
    "exp2": lambda a: intervals.power(point(2), a),
    "power": intervals.power,
    "floor": lambda a: Interval(Fraction(floor(a.low)), Fraction(floor(a.high))),
    "ceil": lambda a: Interval(Fraction(ceil(a.low)), Fraction(ceil(a.high))),
}
# The signs of left − right at which each comparison holds.
_SIGNS = {"<": {-1}, "<=": {-1, 0}, "=": {0}, ">=": {0, 1}, ">": {1}}
_CONNECTIVES: dict[str, Callable[[bool, bool], bool]] = {
    "and": lambda a, b: a and b,
    "or": lambda a, b: a or b,
    "implies": lambda a, b: b or not a,
    "iff": lambda a, b: a == b,
}


def enclose(term: Node, values: Values) -> Interval:
    """Raises NoValue where the term has none."""
    if term.op in VARIABLES:
        if term.op == "integer" and values[term.label].denominator != 1:
            raise NoValue
        return point(values[term.label])
    arguments = [enclose(argument, values) for argument in term.args]
    if term.value is None:
        return _OPERATIONS[term.op](*arguments)
    return intervals.whole_power(arguments[0], int(term.value)) if arguments else point(term.value)


def truth_values(formula: Node, values: Values) -> set[bool]:
    """One truth value, or both where the intervals cannot tell."""
    if formula.op in _SIGNS:
        try:
            low, high = _OPERATIONS["-"](*(enclose(side, values) for side in formula.args))
        except NoValue:
            return {False, True}
        possible = {-1: low < 0, 0: low <= 0 <= high, 1: high > 0}
        return {sign in _SIGNS[formula.op] for sign in possible if possible[sign]}
    first, *rest = (truth_values(argument, values) for argument in formula.args)
    if formula.op in _CONNECTIVES:
        return {_CONNECTIVES[formula.op](a, b) for a in first for b in rest[0]}
    return {not a for a in first} if formula.op == "not" else first


def surely_hold(formulas: Iterable[Node], values: Values) -> bool:
    return all(truth_values(formula, values) == {True} for formula in formulas)
