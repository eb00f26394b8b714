"""What a solver is told first of logs, exponentials and roots. Each fact holds at all values.

A solver sees each such term as one more unknown. So what it proves is true of the real functions,
and what it finds as a model may not be.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from math import ceil as round_up
from math import floor as round_down

from trispec.proofs.engine.evaluation import enclose
from trispec.proofs.engine.intervals import Interval, NoValue
from trispec.proofs.engine.terms import (
    LARGEST_POWER,
    Formula,
    Operand,
    Term,
    all_of,
    as_term,
    between,
    exp,
    iff,
    implies,
    ln,
    log2,
    number_in,
    operands,
    variables,
)

_LOGS = ("ln", "log2")
_EXPONENTIALS = ("exp", "exp2")
_ENCLOSURE_BITS = 40


class Fact(Formula):
    """A formula that a step may use without proof. Only the engine makes them."""


def fact(name: str, formula: Formula) -> Fact:
    return Fact("tagged", (formula,), label=name)


def increasing(function: Callable[[Term], Term], a: Operand, b: Operand) -> Fact:
    """ln, log2, exp or 2^x keeps order. With a number for a, it also brings in f(a)'s value."""
    low, high = function(as_term(a)), function(as_term(b))
    if low.op not in _LOGS + _EXPONENTIALS or low.op != high.op:
        raise ValueError("increasing takes ln, log2, exp or lambda x: 2**x")
    return _keeps_order(low, high)


def exp_of_ln(k: Fraction | int, x: Operand) -> Fact:
    """exp(k·ln x) = x^k."""
    x = as_term(x)
    return fact("exp-of-ln", implies(x > 0, exp(k * ln(x)) == x**k))


def exp2_of_log2(x: Operand) -> Fact:
    """2^(log2 x) = x."""
    return fact("exp2-of-log2", implies(as_term(x) > 0, 2 ** log2(x) == x))


def exp2_of_sum(x: Operand, y: Operand) -> Fact:
    """2^(x + y) = 2^x·2^y."""
    x, y = as_term(x), as_term(y)
    return fact("exp2-of-sum", 2 ** (x + y) == 2**x * 2**y)


def log_of_power(log: Callable[[Term], Term], x: Operand, k: Fraction | int) -> Fact:
    """log(x^k) = k·log x, for ln or log2."""
    if log not in (ln, log2):
        raise ValueError("log_of_power takes ln or log2")
    x = as_term(x)
    return fact("log-of-power", implies(x > 0, log(x**k) == k * log(x)))


def below_tangent(log: Callable[[Term], Term], x: Operand, at: Operand) -> Fact:
    """ln or log2 is concave, so it lies below its tangent at any point."""
    if log not in (ln, log2):
        raise ValueError("below_tangent takes ln or log2")
    x, at = as_term(x), as_term(at)
    rise = (log(x) - log(at)) * at
    return fact(
        "below-tangent",
        implies((x > 0) & (at > 0), (rise if log is ln else rise * ln(2)) <= x - at),
    )


def power_below_exp(x: Operand, t: Operand) -> Fact:
    """(1 − x)^t ≤ exp(−tx)."""
    x, t = as_term(x), as_term(t)
    return fact("power-below-exp", implies((x < 1) & (t >= 0), (1 - x) ** t <= exp(-(t * x))))


def _keeps_order(f_a: Term, f_b: Term) -> Fact:
    [a], [b] = operands(f_a), operands(f_b)
    same_order = iff(a < b, f_a < f_b) & iff(b < a, f_b < f_a)
    is_log = f_a.op in _LOGS
    return fact("increasing", implies((a > 0) & (b > 0), same_order) if is_log else same_order)


def rounded_outwards(interval: Interval, bits: int) -> Interval:
    """Long fractions slow a solver down."""
    low, high = interval
    if low == high:
        return interval
    size = high.numerator.bit_length() - high.denominator.bit_length()
    unit = Fraction(2) ** (max(size, -1000) - bits)
    return Interval(round_down(low / unit) * unit, round_up(high / unit) * unit)


def _enclosure(application: Term) -> Iterator[Fact]:
    try:
        low, high = rounded_outwards(enclose(application, {}), _ENCLOSURE_BITS)
    except NoValue:
        return
    yield fact("numerical-value", between(low, application, high))


def _alone(y: Term) -> Iterator[Fact]:
    x = operands(y)[0]
    if not variables([y]):
        yield from _enclosure(y)
    if y.op in _LOGS:
        yield fact("sign-of-log", implies(x > 0, iff(x > 1, y > 0) & iff(x < 1, y < 0)))
    elif y.op in _EXPONENTIALS:
        yield fact("sign-of-exp", all_of([y > 0, iff(x > 0, y > 1), iff(x < 0, y < 1)]))
    elif y.op == "floor":
        yield fact("floor", (y <= x) & (x < y + 1))
    elif y.op == "ceil":
        yield fact("ceiling", (y >= x) & (x > y - 1))
    elif not (k := number_in(y.args[1])) or max(abs(k.numerator), k.denominator) > LARGEST_POWER:
        yield fact("sign-of-power", implies(x > 0, y > 0))
    elif k > 0:
        yield fact("root", implies(x >= 0, (y >= 0) & (y**k.denominator == x**k.numerator)))
    else:
        yield fact("root", implies(x > 0, (y > 0) & (y**k.denominator * x**-k.numerator == 1)))


def basic_facts(applications: Sequence[Term]) -> Iterator[Fact]:
    """What every step is told of the functions that stand in it."""
    for application in applications:
        yield from _alone(application)
    for a, b in combinations(applications, 2):
        if a.op == b.op and a.op in _LOGS + _EXPONENTIALS:
            yield _keeps_order(a, b)
