"""The paper's symbols, and the hypotheses that many of its proofs share."""

from fractions import Fraction as Q
from typing import Any

from trispec.proofs.engine.facts import increasing
from trispec.proofs.engine.terms import (
    Formula,
    Operand,
    Term,
    as_term,
    implies,
    ln,
    log2,
    named,
    soft_o,
    sqrt,
    within,
)
from trispec.spec.constants import PAPER


def real(name: str, typical: Q | int = 1) -> Term:
    """The typical value is tried first, so that counterexamples look alike."""
    return Term("real", label=name, value=Q(typical))


def whole(name: str, typical: int = 1) -> Term:
    return Term("integer", label=name, value=Q(typical))


eps, delta = real("eps", Q(1, 20)), real("delta", Q(1, 10))
n, m, t, t_e = whole("n", 1000), whole("m", 10_000), whole("t", 2), whole("t_e", 100)
T, T_L, T_H = whole("T", 100), whole("T_L", 100), whole("T_H", 100)
X, tau, gamma, p = real("X", 100), real("tau", 100), real("gamma", 100), real("p", Q(1, 2))
guess, scale = real("tau_j", 100), real("t^-3", Q(1, 8))
tau_star, U = real("tau*", 100), real("U_i", 100)
heavy, light = real("heavy_estimate", 100), real("light_estimate", 100)
# For the appendix, where τ is seldom met outside a root.
root = real("sqrt(tau)", 10_000)
# The 1/poly(n) of a probability, and the chance that a statement fails.
rare, failure = real("rare", 0), real("failure", 0)

small_eps = [eps > 0, eps < Q(1, 10)]
any_delta = [delta > 0, delta < 1]
# With fewer vertices there is no triangle. The paper's log n is read as ln n in sampling rates.
some_n, ln_n_is_above_one = n >= 3, increasing(ln, 3, n)
simple_graph = [m >= 0, m <= n * (n - 1) / 2]


def share(of: Term, runs: Operand) -> Term:
    """The δ that the paper profile gives to each of several runs."""
    each: Any = PAPER.delta_of_each
    return as_term(each(of, runs))


def concentration_threshold(rate: Operand, eta: Operand) -> Term:
    """Lemma 4.1's τ, with the paper profile's c."""
    rate = as_term(rate)
    return PAPER.threshold * (eta * ln(n) / (eps**2 * rate) + ln(n) ** 3 / (eps**2 * rate**5))


def is_answered(tau_given: Term) -> Formula:
    """Property (i): the verified algorithm outputs X, and not FAIL."""
    return X >= (1 - eps) * tau_given


def verified_guarantee(triangles: Term, tau_given: Term) -> Formula:
    """Theorem 3.1: a true guess is answered, and an answer is close."""
    answered = is_answered(tau_given)
    return implies(triangles >= tau_given, answered) & implies(answered, within(X, triangles, eps))


# What every Õ step knows. T = 0 is left out, as the bounds divide by √T.
sizes = [
    *(soft_o(small, 1) for small in (eps, delta)),
    *(soft_o(1, large) for large in (m, T)),
    soft_o(T, m ** Q(3, 2)),
]
logarithmic_t = named("t", log2(n))


def same_order(a: Operand, b: Operand) -> Formula:
    return soft_o(a, b) & soft_o(b, a)


def verified_space(edges: Term, triangles: Term, tau_given: Term) -> Term:
    """s(m, τ) in Theorem 3.1."""
    return (edges + triangles) / (delta * eps**2 * sqrt(tau_given))


def target_space(power: Q) -> Term:
    return (m + T) / (delta * eps**power * sqrt(T))
