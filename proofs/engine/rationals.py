"""Q, the fractions that claims are written with."""

import operator
from collections.abc import Callable
from fractions import Fraction
from numbers import Rational
from typing import Any, Self

from trispec.proofs.engine.evaluation import enclose
from trispec.proofs.engine.floats import TracedFloat, as_fraction, is_number, is_short
from trispec.proofs.engine.intervals import NoValue
from trispec.proofs.engine.terms import Term, as_term


def exact(number: Any) -> "Q | Term":
    """A number as a Q, or as a term if it was computed as an irrational power."""
    written = number.exactly() if isinstance(number, TracedFloat) else number
    return written if isinstance(written, Term) else Q(as_fraction(written))


def _power(base: Fraction, exponent: Fraction) -> Fraction | Term:
    if exponent.denominator == 1:
        return base**exponent.numerator
    root = as_term(base) ** exponent
    try:
        low, high = enclose(root, {})
    except NoValue:
        return root
    return low if low == high else root


def _exactly(operation: Callable[..., Any], reflected: bool = False) -> Callable[..., Any]:
    def method(*operands: Any) -> Any:
        if not all(isinstance(operand, int) or is_number(operand) for operand in operands):
            return NotImplemented
        written = [exact(operand) for operand in (operands[::-1] if reflected else operands)]
        if any(isinstance(operand, Term) for operand in written):
            return (operator.pow if operation is _power else operation)(*written)
        result = operation(*map(as_fraction, written))
        return Q(result) if isinstance(result, Fraction) else result

    return method


class Q(Fraction):
    """A Fraction whose arithmetic never rounds.

    A Fraction turns into a float when it meets one, or a fractional exponent. A Q reads 0.1 as a
    tenth, and its irrational powers are terms.
    """

    __slots__ = ()

    def __new__(cls, numerator: Any = 0, denominator: Any = None) -> Self:
        if isinstance(numerator, TracedFloat):
            numerator = exact(numerator)
        elif isinstance(numerator, float) and is_short(numerator):
            numerator = as_fraction(numerator)
        if isinstance(denominator, Rational):
            denominator = as_fraction(denominator)
        if isinstance(numerator, Rational):
            numerator = as_fraction(numerator)
        return super().__new__(cls, numerator, denominator)

    __add__, __radd__ = _exactly(operator.add), _exactly(operator.add, reflected=True)
    __sub__, __rsub__ = _exactly(operator.sub), _exactly(operator.sub, reflected=True)
    __mul__, __rmul__ = _exactly(operator.mul), _exactly(operator.mul, reflected=True)
    __mod__, __rmod__ = _exactly(operator.mod), _exactly(operator.mod, reflected=True)
    __pow__, __rpow__ = _exactly(_power), _exactly(_power, reflected=True)
    __truediv__ = _exactly(operator.truediv)
    __rtruediv__ = _exactly(operator.truediv, reflected=True)
    __floordiv__ = _exactly(operator.floordiv)
    __rfloordiv__ = _exactly(operator.floordiv, reflected=True)
    __neg__, __pos__, __abs__ = _exactly(operator.neg), _exactly(operator.pos), _exactly(abs)
