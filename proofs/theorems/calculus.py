"""What the derivations need of exponentials and logarithms."""

from fractions import Fraction as Q
from functools import cache

from trispec.proofs.engine.terms import Operand, Term, exp, implies, larger, ln, named, reals
from trispec.proofs.kernel.graph import n
from trispec.proofs.kernel.theorem import Theorem, by_calculus, prove

x, z = reals("x z")
LN_N = named("ln n", ln(larger(n, 3)))


@cache
def _series() -> Theorem:
    inverse = by_calculus(exp(-x) * exp(x) == 1)
    cubic = 1 + x + x**2 / 2 + x**3 / 6
    above = by_calculus(exp(x) >= cubic)
    return prove(implies(x >= 0, exp(-x) * cubic <= 1), [inverse, above])


@cache
def _decay(kind: str) -> Theorem:
    claims = {
        "linear": x * exp(-x) <= Q(1, 2),
        "square": x**2 * exp(-x) <= 2,
        "telescoping": x * exp(-x) <= Q(12, 5) * (1 / (1 + x) - 1 / (1 + 2 * x)),
    }
    return prove(implies(x >= 0, claims[kind]), [_series()])


def decay(kind: str, at: Operand) -> Theorem:
    """A bound on exp(−x) for x ≥ 0."""
    return _decay(kind).at({x: at})


@cache
def _below_a_power(power: int) -> Theorem:
    return by_calculus(exp(-z) * x**power <= 1, x > 0, z >= power * ln(x))


def below_a_power(exponent: Term, base: Term, power: int) -> Theorem:
    return _below_a_power(power).at({z: exponent, x: base})


@cache
def _below_n_to_the(power: int) -> Theorem:
    claim = implies((n >= 3) & (z >= power * LN_N), exp(-z) * n**power <= 1)
    return prove(claim, [below_a_power(z, larger(n, 3), power)], [LN_N.label])


def below_n_to_the(power: int, exponent: Term) -> Theorem:
    return _below_n_to_the(power).at({z: exponent})


@cache
def ln_n_is_above_one() -> Theorem:
    from_three = by_calculus(ln(x) >= Q(109, 100), x >= 3)
    return prove(LN_N >= Q(109, 100), [from_three.at({x: larger(n, 3)})], [LN_N.label])


@cache
def _powers_of_two(kind: str) -> Theorem:
    claims = {
        "doubles": (2 ** (x + 1) == 2 * 2**x,),
        "halves": (2**x == 2 * 2 ** (x - 1),),
        "outgrows": (2**x >= x, x >= 1),
        "first": (2**x <= 2, x <= 1),
        "cubes": (2 ** (3 * x) == (2**x) ** 3,),
    }
    return by_calculus(*claims[kind])


def two_to_the(at: Operand, kind: str) -> Theorem:
    return _powers_of_two(kind).at({x: at})
