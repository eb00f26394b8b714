"""Section 3.1: what the other algorithms assume of the verified one."""

from fractions import Fraction

from trispec.spec.approximation import within


def is_successful(answer: Fraction | None, triangles: int, tau: Fraction, eps: Fraction) -> bool:
    """Theorem 3.1 and Remark 3.2: a (1 ± ε) estimate, or FAIL where T < τ."""
    return triangles < tau if answer is None else within(answer, triangles, eps)


def passed_its_test(answer: Fraction | None, tau: Fraction, eps: Fraction) -> bool:
    """Property (i): an answer is at least (1 − ε)τ."""
    return answer is None or answer >= (1 - eps) * tau


def is_not_too_large(estimate: Fraction, triangles: int, tau: Fraction, eps: Fraction) -> bool:
    """Property (ii): X ≤ (1 + ε)T + ετ."""
    return estimate <= (1 + eps) * triangles + eps * tau
