"""The results that the paper takes from elsewhere. Its printed steps take them in these forms."""

from enum import Enum

from trispec.proofs.engine.terms import Operand, Term, as_term, exp
from trispec.proofs.kernel.axioms import Axiom


class Cited(Enum):
    CHERNOFF = (
        "Chernoff's bounds",
        "A sum of independent terms in [0, 1] with mean mu is at most (1 - k)mu with probability "
        "at most exp(-k^2 mu/2). It is at least (1 + k)mu with probability at most exp(-k^2 mu/3) "
        "for k <= 1, and exp(-k mu/3) for k >= 1.",
    )
    MARKOV = ("Markov's inequality", "For X >= 0, Pr[X >= a] <= E[X]/a.")
    CHEBYSHEV = ("Chebyshev's inequality", "Pr[|X - E[X]| >= a] <= Var[X]/a^2.")
    WARNKE = (
        "Warnke's inequality",
        "Typical bounded differences for 0-1 variables, as the paper quotes it, for f and for -f: "
        "with typical steps c_i, worst steps d_i >= c_i and any 0 < gamma_i <= 1.",
    )
    NEGATIVE_ASSOCIATION = Axiom.NEGATIVE_ASSOCIATION.value
    STIRLING = (
        "Stirling's formula",
        "For 0 < j < N and q = j/N, Pr[Bin(N, p) = j] is exp(-N D)/sqrt(c j (1 - q)) with "
        "6 <= c <= 9, where D = q ln(q/p) + (1 - q) ln((1 - q)/(1 - p)).",
    )
    TRIANGLE_BOUND = ("the bound on T", "A graph with m edges has at most m^(3/2) triangles.")
    TRIANGLE_TESTING = Axiom.TRIANGLE_TESTING.value

    def __init__(self, title: str, says: str):
        self.title = title
        self.says = says


def chernoff_below(mean: Term, k: Operand) -> Term:
    return exp(-(as_term(k) ** 2 / 2 * mean))


def chernoff_far_above(mean: Term, k: Term) -> Term:
    """For k ≥ 1."""
    return exp(-(k * mean / 3))


def chernoff_both_sides(mean: Term, k: Term) -> Term:
    """For k ≤ 1."""
    return 2 * exp(-(k**2 / 3 * mean))
