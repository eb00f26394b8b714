"""Python's numbers as exact fractions. A float is taken only where its meaning is plain."""

import sys
from collections.abc import Callable
from fractions import Fraction
from numbers import Rational, Real
from typing import Self

_MOST_DIGITS = 12


class TracedFloat(float):
    """A float that remembers how it was computed, so that this can be done again exactly."""

    exactly: Callable[[], object]

    def traced_to(self, exactly: Callable[[], object]) -> Self:
        self.exactly = exactly
        return self


def is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def is_short(value: float) -> bool:
    """0.1 means a tenth, but 1/3 has been rounded before it gets here."""
    return float(f"{value:.{_MOST_DIGITS}g}") == value and abs(value) != float("inf")


def as_fraction(value: object) -> Fraction:
    if isinstance(value, Rational):
        # numpy's integers overflow, even inside a Fraction.
        return Fraction(int(value.numerator), int(value.denominator))
    if not isinstance(value, Real):
        raise TypeError(f"expected a number, not a {type(value).__name__}")
    if float(value) != value or not is_short(float(value)):
        raise ValueError(f"{value!r} is a rounded float. Write a fraction, as in Q(1, 3)")
    return Fraction(repr(float(value)))


def base_as_written(base: object) -> object:
    """The base of the power whose `__rpow__` calls this.

    Older Pythons compute `fraction ** term` as `float(fraction) ** term`. The fraction is then
    found only in the frame of Fraction.__pow__, as its first argument.
    """
    caller = sys._getframe(1).f_back
    if caller is None or caller.f_code is not Fraction.__pow__.__code__:
        return base
    return caller.f_locals[caller.f_code.co_varnames[0]]
