"""Lemmas 4.5 and 4.6, the two ways in which a round terminates, and Corollaries 4.6 and 4.7."""

from fractions import Fraction as Q

from trispec.proofs.engine.steps import Step
from trispec.proofs.engine.terms import between, implies, larger, soft_o, within
from trispec.proofs.overshoot import (
    handed,
    is_representative,
    overshoot_steps,
    ranges,
    segment,
)
from trispec.proofs.probabilities import stated_as_conditional
from trispec.proofs.proof import SECTION_4, Proof
from trispec.proofs.round_success import round_threshold
from trispec.proofs.symbols import (
    T_H,
    T_L,
    T,
    U,
    X,
    delta,
    eps,
    failure,
    gamma,
    guess,
    heavy,
    is_answered,
    light,
    logarithmic_t,
    m,
    real,
    same_order,
    scale,
    small_eps,
    tau_star,
    verified_guarantee,
    whole,
)
from trispec.spec.errata import Erratum
from trispec.spec.statements import statement_with_id

counts = [*small_eps, T_H >= 0, T_L >= 0, T == T_H + T_L]
heavy_is_close = within(heavy, T_H, eps)
round_succeeds = failure <= delta
both_are_close = [*counts, scale > 0, scale <= 1, heavy_is_close, within(light / scale, T_L, eps)]
true_guess = [*ranges(T_L, U), guess >= U, T_L >= guess]
representative = is_representative(T_L, U)
close_to_segment = within(X, segment, eps)

BOTH = Proof(statement_with_id("heavy-and-light-exit"), SECTION_4)
BOTH.printed(
    "stated-output",
    158,
    both_are_close,
    within(heavy / scale + light, T, eps),
    Erratum.SWAPPED_OUTPUT,
    repair=within(light / scale + heavy, T, eps),
)
stated_as_conditional(BOTH, 158, round_succeeds)
BOTH.printed("threshold-is-at-most-t", 165, true_guess, larger(T_L, U) == T_L)
BOTH.printed(
    "segment-has-its-share", 165, [*true_guess, representative], segment >= (1 - eps) * scale * T_L
)
BOTH.printed(
    "share-is-above-the-guess",
    165,
    true_guess,
    (1 - eps) * scale * T_L >= (1 - eps) * scale * guess,
)
BOTH.printed(
    "errors-multiply",
    166,
    [*true_guess, representative, close_to_segment],
    between((1 - eps) * (1 - eps) * scale * T_L, X, (1 + eps) * (1 + eps) * scale * T_L),
)
near = overshoot_steps(BOTH, 176, T_L, U, guess >= U)


GUESS = Proof(statement_with_id("guess-matches-light"), SECTION_4)
halved = real("m_L^(3/2)/2^j", 100)
current, previous = larger(halved, tau_star), larger(2 * halved, tau_star)
positive = [halved > 0, tau_star > 0]
GUESS.printed(
    "false-guess-is-near",
    199,
    [*near.given, T_L < guess],
    between(guess / 2, T_L, guess),
    after=[near],
)
GUESS.printed(
    "unfloored-guess-doubles", 199, [*positive, current == halved], previous == 2 * current
)
GUESS.printed(
    "floored-guess-at-most-doubles", 199, [*positive, current == tau_star], previous <= 2 * current
)
GUESS.printed(
    "first-true-guess-is-near",
    199,
    [*positive, current <= T_L, T_L <= previous],
    between(current / 2, T_L, 2 * current),
    note="For j = 1 there is no earlier guess, and T_L <= m_L^(3/2) serves.",
)
successful = implies(is_answered(handed), within(X, segment, eps))
whole_event = [
    representative,
    verified_guarantee(segment, handed),
]


def _true_guess_is_answered(proof: Proof, line: int) -> Step:
    return proof.printed(
        "true-guess-is-answered",
        line,
        [*true_guess, successful],
        is_answered(handed),
        Erratum.WEAK_SUCCESS,
        assuming=whole_event,
        example={"X": 0},
    )


FEW = Proof(statement_with_id("few-light-triangles"), SECTION_4)
stated_as_conditional(FEW, 202, round_succeeds)
light_edges, two_to_t = whole("m_L", 100), real("2^t", 10**4)
FEW.printed(
    "last-guess-is-the-floor",
    206,
    [between(0, light_edges, m), two_to_t >= 1, m ** Q(3, 2) / two_to_t <= U, U <= tau_star],
    larger(light_edges ** Q(3, 2) / two_to_t, tau_star) == tau_star,
)
_true_guess_is_answered(FEW, 206)
FEW.printed(
    "floor-is-u", 206, [tau_star == larger(U, eps * heavy), tau_star != eps * heavy], tau_star == U
)
FEW.printed(
    "u-is-about-gamma",
    206,
    [soft_o(eps, 1), soft_o(1, gamma)],
    same_order(round_threshold(gamma, logarithmic_t), gamma / eps**2),
)


HEAVY = Proof(statement_with_id("heavy-only-exit"), SECTION_4)
stated_as_conditional(HEAVY, 209, round_succeeds)
heavy_only = [
    *counts,
    heavy_is_close,
    T_L < eps * heavy,
]
HEAVY.printed("cutoff-is-bounded", 213, heavy_only, eps * heavy <= eps * (1 + eps) * T_H)
HEAVY.printed("cutoff-is-2-eps", 213, heavy_only, eps * (1 + eps) * T_H <= 2 * eps * T_H)
HEAVY.printed("light-is-small", 215, heavy_only, T_H + T_L <= T_H + 2 * eps * T_H)
HEAVY.printed("heavy-is-at-most-t", 215, heavy_only, T_H + 2 * eps * T_H <= T_H + 2 * eps * T)
HEAVY.printed("heavy-is-near-t", 219, heavy_only, within(T_H, T, 2 * eps))
HEAVY.printed(
    "output-is-within-eps",
    221,
    heavy_only,
    within(heavy, T, eps),
    Erratum.HEAVY_ONLY_ERROR,
    repair=between((1 - 2 * eps) * T, heavy, (1 + eps) * T),
    example={"T_H": 100, "T_L": 4, "heavy_estimate": 95},
)
