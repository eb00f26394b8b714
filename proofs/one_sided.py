"""Remark 4.4 and Theorem 4.8: from a two-sided estimate to a one-sided one."""

from fractions import Fraction as Q

from trispec.proofs.engine.terms import between, soft_o, within
from trispec.proofs.proof import SECTION_4, Proof
from trispec.proofs.round_success import round_threshold
from trispec.proofs.symbols import (
    T_H,
    T_L,
    T,
    U,
    X,
    any_delta,
    delta,
    eps,
    failure,
    gamma,
    heavy,
    logarithmic_t,
    real,
    share,
    small_eps,
    whole,
)
from trispec.spec.errata import Erratum
from trispec.spec.statements import statement_with_id

two_sided = [*small_eps, T >= 0, within(X, T, eps)]


REMARK = Proof(statement_with_id("one-sided-scaling"), SECTION_4)
REMARK.printed(
    "inverse-is-at-most-1-plus-2-eps",
    27,
    small_eps,
    (1 + eps) / (1 - eps) <= (1 + eps) * (1 + 2 * eps),
)
REMARK.printed(
    "two-sided-becomes-one-sided",
    27,
    small_eps,
    (1 + eps) * (1 + 2 * eps) == 1 + 4 * eps,
    Erratum.PRODUCT_AS_EQUALITY,
    repair=(1 + eps) * (1 + 2 * eps) <= 1 + 4 * eps,
)
REMARK.printed("scaled-x-is-at-least-t", 28, two_sided, T <= X / (1 - eps))
REMARK.printed("scaled-x-is-within-4-eps", 28, two_sided, X / (1 - eps) <= (1 + 4 * eps) * T)


THEOREM = Proof(statement_with_id("p-pass-correctness"), SECTION_4)


THEOREM.printed(
    "early-exit-is-one-sided",
    229,
    two_sided,
    between(T, X, (1 + 4 * eps) * T),
    Erratum.TWO_SIDED_EXITS,
    repair=between(T, X / (1 - eps), (1 + 4 * eps) * T),
    note="Remark 4.4 is about X/(1 - eps), and Figure 3's early exits output X itself.",
    example={"X": 95},
)
counts = [
    T_H >= 0,
    T_L >= 0,
    T == T_H + T_L,
    T_L <= U,
]
last_round = [*small_eps, *counts, within(heavy, T_H, eps)]
shares = (1 - eps) * T_H + (1 - eps) * T_L
heavy_term = (1 + eps) / (1 - eps) * T_H + 2 * U
THEOREM.printed("bound-covers-both-parts", 231, last_round, heavy + U >= shares)
THEOREM.printed("parts-make-t", 231, last_round, shares >= (1 - eps) * T)
THEOREM.printed(
    "bound-is-not-too-large",
    235,
    last_round,
    (heavy + U) / (1 - eps) <= heavy_term,
    note="The printed O(U_p) is read as 2*U_p.",
)
THEOREM.printed("factor-is-4-eps", 235, last_round, heavy_term <= (1 + 4 * eps) * T + 2 * U)
THEOREM.printed(
    "u-is-about-gamma",
    237,
    [soft_o(eps, 1), soft_o(1, gamma)],
    soft_o(round_threshold(2 * gamma, logarithmic_t), gamma / eps**2),
)
rounds, each = whole("rounds"), real("Pr[a phase fails]", Q(1, 10))
phases = [*any_delta, rounds >= 1, each >= 0, failure <= (rounds + 1) * each]
THEOREM.printed(
    "failures-add",
    226,
    [*phases, each <= delta],
    failure <= delta,
    Erratum.DELTA_OVER_ROUNDS,
    assuming=[each <= share(delta, rounds + 1)],
    note="The 1/poly(n) is left out.",
    example={"failure": Q(1, 5)},
)
