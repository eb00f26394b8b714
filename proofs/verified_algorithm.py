"""Theorem 3.1, whose proof ends the appendix, and Remark 3.2."""

from fractions import Fraction as Q

from trispec.proofs.engine.terms import larger, soft_o, sqrt, within
from trispec.proofs.proof import APPENDIX, SECTION_3, Proof
from trispec.proofs.symbols import (
    T_H,
    T,
    X,
    delta,
    eps,
    failure,
    heavy,
    is_answered,
    light,
    m,
    rare,
    real,
    sizes,
    small_eps,
    tau,
    verified_guarantee,
    verified_space,
    whole,
)
from trispec.spec.constants import PAPER
from trispec.spec.errata import Erratum
from trispec.spec.statements import statement_with_id

THEOREM = Proof(statement_with_id("verified-algorithm"), APPENDIX)

T_0, missing = whole("T_0", 0), real("missing", 0)
counts = [eps > 0, eps <= Q(1, 6), tau > 0, T_0 >= 0, T_H >= 0, T == T_0 + T_H]
lemmas = [
    abs(light - T_0) <= eps * larger(T, tau / 2),
    # On each heavy edge in P. Those outside P carry the weight `missing`.
    within(heavy, T_H - missing, eps),
    missing >= 0,
    X == light + heavy,
]
few_missing = missing <= eps * T
large, small = [*counts, tau / 2 <= T], [*counts, T <= tau / 2]

lowest = (T_0 - eps * T) + (1 - eps) * (T_H - eps * T)
highest = (T_0 + eps * T) + (1 + eps) * T_H
highest_when_small = T_0 + eps * tau / 2 + (1 + eps) * T_H
at_half_tau = (1 + eps) * tau / 2 + eps * tau / 2

THEOREM.printed(
    "lemma-a2-applies",
    157,
    [eps > 0, eps <= Q(1, 6)],
    eps < Q(1, 16),
    Erratum.EPS_RANGE,
    assuming=[eps < PAPER.verified_share / 10],
    example={"eps": Q(1, 10)},
)
misses, strays = real("Pr[Lemma A.2 fails]", 0), real("Pr[Lemma A.3 fails]", 0)
THEOREM.printed(
    "failures-add",
    157,
    [
        misses <= delta,
        strays <= delta,
        failure <= misses + strays + rare,
    ],
    1 - failure >= 1 - 2 * delta - rare,
)
THEOREM.printed(
    "errors-sum-to-2-eps-below",
    157,
    large,
    (1 - 2 * eps) * T <= lowest,
    Erratum.VERIFIED_RESCALING,
    repair=(1 - 3 * eps) * T <= lowest,
)
THEOREM.printed("lemmas-bound-x-below", 158, [*large, *lemmas, few_missing], lowest <= X)
THEOREM.printed("lemmas-bound-x-above", 158, [*large, *lemmas], X <= highest)
THEOREM.printed("errors-sum-to-2-eps-above", 158, large, highest <= (1 + 2 * eps) * T)
THEOREM.printed(
    "true-guess-gives-a-large-x", 158, [*large, tau <= T], (1 - 2 * eps) * T >= (1 - 2 * eps) * tau
)
THEOREM.printed(
    "true-guess-passes-the-test",
    158,
    [eps > 0, eps <= Q(1, 6), tau > 0, tau <= T, X >= (1 - 2 * eps) * T],
    is_answered(tau),
    Erratum.VERIFIED_RESCALING,
    repair=X >= (1 - eps / PAPER.verified_share) * tau,
    note="The test is on line 37.",
    example={"X": 90},
)
THEOREM.printed("small-t-bounds-x", 162, [*small, *lemmas], X <= highest_when_small)
THEOREM.printed(
    "small-t-collects-terms", 162, small, highest_when_small <= (1 + eps) * T + eps * tau / 2
)
THEOREM.printed(
    "small-t-is-below-half-tau", 163, small, (1 + eps) * T + eps * tau / 2 <= at_half_tau
)
THEOREM.printed(
    "small-t-fails-the-test",
    163,
    [eps > 0, eps <= Q(1, 6), tau > 0],
    at_half_tau < (1 - 2 * eps) * tau,
    Erratum.EPS_RANGE,
    repair=at_half_tau < (1 - 2 * eps) * tau,
    assuming=[eps < Q(1, 6)],
)
space = real("space")
stated = (m / sqrt(tau) + T / tau) / (eps**2 * delta**2)
THEOREM.printed(
    "space-follows",
    166,
    [*sizes, soft_o(1, tau), soft_o(space, stated)],
    soft_o(space, verified_space(m, T, tau)),
    Erratum.STATED_SPACE,
    assuming=[soft_o(space * delta * eps**2, (m + T) / sqrt(tau))],
    note="From Theorem A.1 as stated. What its proof shows is enough.",
)
THEOREM.printed(
    "property-ii",
    f"{SECTION_3}:23",
    [*counts, *lemmas],
    X <= (1 + 2 * eps) * T + 2 * eps * tau,
    note="Before the printed rescaling, so the property's eps is 2*eps here.",
)


REMARK = Proof(statement_with_id("successful-execution"), SECTION_3)
REMARK.printed(
    "theorem-gives-success",
    17,
    [*small_eps, verified_guarantee(T, tau)],
    within(X, T, eps) | ~is_answered(tau),
)
