"""Claim 3.4, with the paragraphs before it, Remark 3.5 and Corollary 3.6."""

from fractions import Fraction as Q

from trispec.proofs.engine.facts import below_tangent, exp2_of_log2
from trispec.proofs.engine.terms import (
    Term,
    between,
    implies,
    larger,
    ln,
    log2,
    soft_o,
    within,
)
from trispec.proofs.overshoot import (
    handed,
    is_representative,
    overshoot_steps,
    ranges,
    segment,
)
from trispec.proofs.probabilities import stated_as_conditional
from trispec.proofs.proof import SECTION_3, Proof
from trispec.proofs.symbols import (
    T,
    X,
    concentration_threshold,
    delta,
    eps,
    failure,
    guess,
    is_answered,
    ln_n_is_above_one,
    logarithmic_t,
    m,
    n,
    p,
    rare,
    real,
    scale,
    sizes,
    small_eps,
    some_n,
    t,
    tau_star,
    verified_guarantee,
)
from trispec.spec.constants import PAPER
from trispec.spec.errata import Erratum
from trispec.spec.statements import statement_with_id

CLAIM = Proof(statement_with_id("one-pass"), SECTION_3)


def threshold(segments: Term) -> Term:
    """Figure 2's τ*."""
    return PAPER.threshold / eps**2 * (n * ln(n) * segments + ln(n) ** 3 * segments**5)


most = m ** Q(3, 2)
last = real("tau_t", 10**15)
graph = [*small_eps, some_n, t >= 1]
minimal = [last <= threshold(t), 2 * last > threshold(t - 1)]

CLAIM.printed(
    "lemma-4-1-applies",
    71,
    [*graph, p == 1 / t],
    threshold(t) == concentration_threshold(p, n),
)
CLAIM.printed(
    "previous-guess-is-large",
    75,
    [*graph, *minimal],
    2 * last > n / eps**2,
    Erratum.ONE_SEGMENT,
    assuming=[t >= 2],
    using=[ln_n_is_above_one],
    example={"t": 1, "n": 10, "tau_t": 4},
)
CLAIM.printed(
    "logarithmically-many-segments",
    75,
    [m >= 1, most / 2 ** (t - 1) >= 1],
    t - 1 <= log2(most),
    using=[exp2_of_log2(most)],
)
representative = is_representative(T, tau_star)
in_section_3 = within(segment, scale * larger(T, tau_star), eps)
CLAIM.printed(
    "segments-are-representative",
    77,
    [*ranges(T, tau_star), representative],
    in_section_3,
    Erratum.REPRESENTATIVE,
    repair=abs(segment - scale * T) <= eps * scale * larger(T, tau_star),
    example={"T": 0, "T_j": 0},
)
CLAIM.printed(
    "representative-above-the-threshold",
    77,
    [*ranges(T, tau_star), in_section_3, T >= tau_star],
    within(segment, scale * T, eps),
)

CLAIM.printed(
    "last-guess-is-half-the-threshold",
    90,
    [*graph, *minimal],
    last >= threshold(t) / 2,
    Erratum.LOW_LAST_GUESS,
    repair=larger(last, threshold(t)) >= threshold(t) / 2,
    using=[ln_n_is_above_one],
    example={"n": 10**9, "t": 2, "tau_t": 10**18},
)
guess_is_large, floored = guess >= tau_star / 2, tau_star <= guess
true_guess = [*ranges(T, tau_star), guess_is_large, T >= guess]
close_to_segment = within(X, segment, eps)
product = between((1 - eps) * (1 - 2 * eps) * scale * T, X, (1 + eps) * (1 + 2 * eps) * scale * T)
CLAIM.printed("threshold-is-at-most-2t", 90, true_guess, larger(T, tau_star) <= 2 * T)
CLAIM.printed(
    "segment-has-its-share", 90, [*true_guess, representative], segment >= (1 - 2 * eps) * scale * T
)
CLAIM.printed(
    "share-is-above-the-guess",
    90,
    true_guess,
    (1 - 2 * eps) * scale * T >= (1 - 2 * eps) * scale * guess,
)
CLAIM.printed(
    "handed-guess-is-true",
    90,
    [*true_guess, representative],
    segment >= handed,
    Erratum.LOW_LAST_GUESS,
    assuming=[floored],
    note="Figure 2 hands down the factor 1 - eps, where the proof has 1 - 2*eps.",
    example={"tau*": 200, "T": 100, "T_j": Q(45, 4)},
)
CLAIM.printed("errors-multiply", 90, [*true_guess, representative, close_to_segment], product)
overshoot_steps(CLAIM, 98, T, tau_star, guess_is_large, assuming=[floored])

stray, each = real("Pr[not R]", 0), real("Pr[a run fails | R]", 0)
CLAIM.printed(
    "all-segments-are-representative",
    115,
    [
        n >= 16,
        t <= 3 * log2(n) + 1,
        t >= 1,
        stray <= t / n**4,
    ],
    1 - stray >= 1 - 1 / n**3,
    using=[below_tangent(log2, n, 16)],
    note="The printed O(log n) is read as holding from n = 16.",
)
succeeds = implies(is_answered(handed), within(X, scale * T, eps))
CLAIM.printed(
    "success-gives-an-estimate",
    117,
    [*ranges(T, tau_star), succeeds],
    is_answered(handed) & within(X, scale * T, eps),
    Erratum.CONDITIONAL_WORDING,
    repair=~is_answered(handed) | within(X / scale, T, eps),
    note="The printed M is that an estimate is output. Every run may succeed by saying FAIL.",
    example={"T": 1, "X": 0},
)
# From here on, M is that no wrong estimate is output.
given_r = real("Pr[M | R]")
union = [
    t >= 1,
    each <= delta + rare,
    given_r >= 1 - t * each,
]
CLAIM.printed("union-bound", 117, union, given_r >= 1 - t * delta - t * rare)
chances = [
    some_n,
    between(0, given_r, 1),
    between(0, stray, 1 / n**3),
    1 - failure >= given_r * (1 - stray),
]
lost = real("t*(delta + rare)", Q(1, 10))
CLAIM.printed(
    "chances-multiply",
    121,
    [*chances, given_r >= 1 - lost],
    1 - failure >= (1 - lost) * (1 - n**-3),
)
stated_as_conditional(CLAIM, 80, failure <= delta)


REMARK = Proof(statement_with_id("squared-error"), SECTION_3)
REMARK.printed(
    "square-is-near-2-eps",
    83,
    small_eps,
    between(1 - 2 * eps, (1 - eps) ** 2, 1) & between(1, (1 + eps) ** 2, 1 + 2 * eps + eps / 10),
    note="The printed 'approximately' is read as 'to within eps/10'.",
)

COROLLARY = Proof(statement_with_id("one-pass-failure"), SECTION_3)
COROLLARY.printed(
    "some-guess-is-true",
    130,
    [*graph, *minimal, T >= threshold(t)],
    T >= last,
    example={"t": 1, "tau_t": 4, "T": 10**18},
)
COROLLARY.printed(
    "true-guess-is-answered",
    130,
    [
        *ranges(T, tau_star),
        T >= tau_star,
        T >= guess,
        implies(is_answered(handed), within(X, scale * T, eps)),
    ],
    is_answered(handed),
    Erratum.CLAIM_SAYS_LESS,
    assuming=[
        representative,
        verified_guarantee(segment, handed),
    ],
    example={"X": 0},
)
below_threshold = [*sizes, soft_o(1, n), soft_o(m, n**2), soft_o(T, threshold(logarithmic_t))]
COROLLARY.printed(
    "threshold-is-about-n",
    130,
    below_threshold,
    soft_o(T, n),
    Erratum.HIDDEN_EPS,
    repair=soft_o(T, n / eps**2),
)
stated_as_conditional(COROLLARY, 127, failure <= delta)
