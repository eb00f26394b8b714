"""Rational intervals that surely hold a real number. A rational stays a single point."""

from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

_DIGITS = 60
# Past this, e^x has too many digits to be worth holding as a fraction.
_LARGEST_EXPONENT = 10_000


class NoValue(ArithmeticError):
    """The term is undefined here, or too close to undefined or too large to tell."""


class Interval(NamedTuple):
    low: Fraction
    high: Fraction


def point(x: Fraction | int) -> Interval:
    exact = Fraction(x)
    return Interval(exact, exact)


def add(a: Interval, b: Interval) -> Interval:
    return Interval(a.low + b.low, a.high + b.high)


def negate(a: Interval) -> Interval:
    return Interval(-a.high, -a.low)


def multiply(a: Interval, b: Interval) -> Interval:
    if a.low == a.high and b.low == b.high:
        return point(a.low * b.low)
    corners = [x * y for x in a for y in b]
    return Interval(min(corners), max(corners))


def divide(a: Interval, b: Interval) -> Interval:
    if b.low <= 0 <= b.high:
        raise NoValue
    return multiply(a, Interval(1 / b.high, 1 / b.low))


def whole_power(a: Interval, exponent: int) -> Interval:
    product = point(1)
    for _ in range(abs(exponent)):
        product = multiply(product, a)
    return product if exponent >= 0 else divide(point(1), product)


@lru_cache(maxsize=4096)
def _increasing(function: Callable[[Context, Decimal], Decimal], a: Interval) -> Interval:
    """decimal's exp and ln are correctly rounded, so the truth is within one step of each."""
    nearest = Context(_DIGITS)
    low = Context(_DIGITS, ROUND_FLOOR).divide(*a.low.as_integer_ratio())
    high = Context(_DIGITS, ROUND_CEILING).divide(*a.high.as_integer_ratio())
    below, above = function(nearest, low), function(nearest, high)
    return Interval(
        Fraction(below and nearest.next_minus(below)), Fraction(above and nearest.next_plus(above))
    )


def ln(a: Interval) -> Interval:
    if a.low <= 0:
        raise NoValue
    return _increasing(Context.ln, a)


def exp(a: Interval) -> Interval:
    if a.high > _LARGEST_EXPONENT:
        raise NoValue
    if a == point(0):
        return point(1)
    least = Fraction(-_LARGEST_EXPONENT)
    low, high = _increasing(Context.exp, Interval(max(a.low, least), max(a.high, least)))
    return Interval(low if a.low >= least else Fraction(0), high)


def log2(a: Interval) -> Interval:
    whole = a.low.numerator.bit_length() - a.low.denominator.bit_length()
    return point(whole) if a == point(Fraction(2) ** whole) else divide(ln(a), ln(point(2)))


def power(base: Interval, exponent: Interval) -> Interval:
    if base == point(0) and exponent.low > 0:
        return point(0)
    top, root = exponent.low.as_integer_ratio()
    if base.low <= 0 and exponent == point(top) and abs(top) <= 1000:
        return whole_power(base, top)
    enclosure = exp(multiply(exponent, ln(base)))
    if base.low == base.high and exponent.low == exponent.high and max(abs(top), root) <= 1000:
        raised = base.low**top
        # A rational root of it has a denominator no larger than that root of its denominator.
        guess = enclosure.low.limit_denominator(1 << (raised.denominator.bit_length() // root + 1))
        if root == 1 or guess**root == raised:
            return point(raised if root == 1 else guess)
    return enclosure
