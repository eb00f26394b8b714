"""Lemma 4.3, with the paragraph before it."""

from fractions import Fraction as Q

from trispec.proofs.engine.facts import below_tangent
from trispec.proofs.engine.terms import Operand, Term, between, ln, log2
from trispec.proofs.proof import SECTION_4, Proof
from trispec.proofs.symbols import (
    concentration_threshold,
    delta,
    eps,
    gamma,
    n,
    p,
    rare,
    real,
    small_eps,
    some_n,
    t,
    t_e,
)
from trispec.spec.constants import PAPER
from trispec.spec.statements import statement_with_id

LEMMA = Proof(statement_with_id("round-success"), SECTION_4)


def round_threshold(eta: Term, segments: Term, c: Operand = PAPER.threshold) -> Term:
    """Figure 3's U_t, which has η = γ."""
    return c / eps**2 * (eta * ln(n) * segments + ln(n) ** 3 * segments**5)


# The paper names neither constant, so Figure 3's may be taken as large as the lemma needs.
figure_c = real("c", 2 * Q(PAPER.threshold))
LEMMA.printed(
    "lemma-4-1-applies",
    121,
    [
        *small_eps,
        some_n,
        t >= 1,
        gamma >= 1,
        t_e >= 0,
        figure_c >= 2 * PAPER.threshold,
        p == 1 / t,
        t_e <= 2 * gamma,
    ],
    round_threshold(gamma, t, figure_c) >= concentration_threshold(p, t_e),
    note="Figure 3's c is taken to be at least twice Lemma 4.1's.",
)
oracle, segments, runs = real("Pr[oracle]"), real("Pr[rep | oracle]"), real("Pr[M | rep, oracle]")
each = real("Pr[a run fails]", 0)
LEMMA.printed(
    "all-segments-are-representative",
    131,
    [
        n >= 16,
        between(1, t, 3 * log2(n) + 1),
        segments >= 1 - t / n**4,
    ],
    segments >= 1 - 1 / n**3,
    using=[below_tangent(log2, n, 16)],
    note="The bound on t is read as holding from n = 16.",
)
union = [
    t >= 1,
    each <= delta + rare,
    runs >= 1 - t * each,
]
LEMMA.printed("union-bound", 136, union, runs >= 1 - t * delta - t * rare)
lost = real("t*(delta + rare)", Q(1, 10))
chances = [
    some_n,
    between(0, runs, 1),
    between(1 - 1 / n**3, segments, 1),
    between(1 - 1 / n**3, oracle, 1),
]
product = (1 - lost) * (1 - 1 / n**3) * (1 - 1 / n**2)
LEMMA.printed(
    "chances-multiply", 142, [*chances, runs >= 1 - lost], runs * segments * oracle >= product
)
LEMMA.printed("product-expands", 143, [some_n, lost >= 0], product >= 1 - lost - 2 / n**2)
