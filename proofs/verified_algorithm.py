"""Theorem 3.1, whose proof ends the appendix, and Remark 3.2."""

from fractions import Fraction as Q

from trispec.proofs.engine.terms import implies, larger, named, soft_o, sqrt, within
from trispec.proofs.proof import APPENDIX, SECTION_3, Proof, by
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
    share,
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
    by(statement_with_id("light-triangles"), abs(light - T_0) <= eps * larger(T, tau / 2)),
    # On each heavy edge in P. Those outside P carry the weight `missing`.
    by(statement_with_id("heavy-triangles"), within(heavy, T_H - missing, eps)),
    missing >= 0,
    X == light + heavy,
]
few_missing = by(statement_with_id("missing-heavy-edges"), missing <= eps * T)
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
failures = THEOREM.printed(
    "failures-add",
    157,
    [
        by(statement_with_id("missing-heavy-edges"), misses <= delta),
        by(statement_with_id("light-triangles"), strays <= delta),
        failure <= misses + strays + rare,
    ],
    1 - failure >= 1 - 2 * delta - rare,
)
bounds = [
    THEOREM.printed(
        "errors-sum-to-2-eps-below",
        157,
        large,
        (1 - 2 * eps) * T <= lowest,
        Erratum.VERIFIED_RESCALING,
        repair=(1 - 3 * eps) * T <= lowest,
    ),
    THEOREM.printed("lemmas-bound-x-below", 158, [*large, *lemmas, few_missing], lowest <= X),
    THEOREM.printed("lemmas-bound-x-above", 158, [*large, *lemmas], X <= highest),
    THEOREM.printed("errors-sum-to-2-eps-above", 158, large, highest <= (1 + 2 * eps) * T),
]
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
bounds += [
    THEOREM.printed("small-t-bounds-x", 162, [*small, *lemmas], X <= highest_when_small),
    THEOREM.printed(
        "small-t-collects-terms", 162, small, highest_when_small <= (1 + eps) * T + eps * tau / 2
    ),
    THEOREM.printed(
        "small-t-is-below-half-tau", 163, small, (1 + eps) * T + eps * tau / 2 <= at_half_tau
    ),
    THEOREM.printed(
        "small-t-fails-the-test",
        163,
        [eps > 0, eps <= Q(1, 6), tau > 0],
        at_half_tau < (1 - 2 * eps) * tau,
        Erratum.EPS_RANGE,
        repair=at_half_tau < (1 - 2 * eps) * tau,
        assuming=[eps < Q(1, 6)],
    ),
]
space = real("space")
stated = (m / sqrt(tau) + T / tau) / (eps**2 * delta**2)
THEOREM.printed(
    "space-follows",
    166,
    [*sizes, soft_o(1, tau), soft_o(space, stated)],
    soft_o(space, verified_space(m, T, tau)),
    Erratum.STATED_SPACE,
    assuming=[
        by(statement_with_id("verified-space"), soft_o(space * delta * eps**2, (m + T) / sqrt(tau)))
    ],
    note="From Theorem A.1 as stated. What its proof shows is enough.",
)
upper_bound = THEOREM.printed(
    "property-ii",
    f"{SECTION_3}:23",
    [*counts, *lemmas],
    X <= (1 + 2 * eps) * T + 2 * eps * tau,
    note="Before the printed rescaling, so the property's eps is 2*eps here.",
)

asked = named("asked_eps", eps / PAPER.verified_share)
answered = X >= (1 - asked) * tau
THEOREM.mended(
    "rescaling-eps",
    166,
    [*counts, asked < Q(1, 10), *lemmas, few_missing],
    implies(T >= tau, answered)
    & implies(answered, within(X, T, asked))
    & (X <= (1 + asked) * T + asked * tau),
    after=[*bounds, upper_bound],
    note=f"Both cases and property (ii) hold if the samples get {PAPER.verified_share} of eps.",
)
asked_delta = real("asked_delta", Q(1, 5))
THEOREM.mended(
    "rescaling-delta",
    166,
    [*failures.given, asked_delta <= Q(2, 5), delta == share(asked_delta, 2)],
    failure <= asked_delta + rare,
    after=[failures],
    note="For delta <= 2/5, it fails with probability delta + 1/poly(n) if the samples get half of "
    "delta.",
)

REMARK = Proof(statement_with_id("successful-execution"), SECTION_3)
REMARK.printed(
    "theorem-gives-success",
    17,
    [*small_eps, by(statement_with_id("verified-algorithm"), verified_guarantee(T, tau))],
    within(X, T, eps) | ~is_answered(tau),
)
