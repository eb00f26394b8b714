"""The two senses in which the paper says that X approximates T."""

from fractions import Fraction

Number = Fraction | int


def within(estimate: Number, truth: Number, eps: Fraction) -> bool:
    """Two-sided: X ∈ (1 ± ε)T."""
    return (1 - eps) * truth <= estimate <= (1 + eps) * truth


def is_mixed_approximation(estimate: Number, truth: Number, alpha: Number, beta: Number) -> bool:
    """Definition 2.1: T ≤ X ≤ αT + β."""
    return truth <= estimate <= alpha * truth + beta
