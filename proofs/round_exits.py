"""Lemmas 4.5 and 4.6: the two ways in which a round terminates."""

from functools import partial

from z3 import Q, Reals

from trispec.proofs.overshoot import (
    X,
    eps,
    guess,
    is_representative,
    overshoot_steps,
    ranges,
    scale,
    segment,
)
from trispec.proofs.steps import Step
from trispec.proofs.terms import between, larger, within
from trispec.spec.statements import Statement

FILE = "mixed-bound-formulation.tex"
T, T_L, T_H, U, light, heavy = Reals("T T_L T_H U_i light_estimate heavy_estimate")

counts = [eps > 0, eps < Q(1, 10), T_H >= 0, T_L >= 0, T == T_H + T_L]
heavy_is_close = within(heavy, T_H, eps)  # Lemma 4.4
both_are_close = [*counts, scale > 0, scale <= 1, heavy_is_close, within(light / scale, T_L, eps)]
true_guess = [*ranges(T_L, U), guess >= U, T_L >= guess]
representative = is_representative(T_L, U)

_both = partial(Step, statement=Statement.HEAVY_AND_LIGHT_EXIT, source=f"{FILE}:165")

HEAVY_AND_LIGHT = (
    # The statement has t³ on the wrong term. Its title, its proof and Figure 3 have it right.
    _both(
        "stated-output",
        source=f"{FILE}:158",
        given=both_are_close,
        claim=within(heavy / scale + light, T, eps),
        repair=within(light / scale + heavy, T, eps),
    ),
    _both("threshold-is-at-most-t", given=true_guess, claim=larger(T_L, U) == T_L),
    _both(
        "segment-has-its-share",
        given=[*true_guess, representative],
        claim=segment >= (1 - eps) * scale * T_L,
    ),
    _both(
        "share-is-above-the-guess",
        given=true_guess,
        claim=(1 - eps) * scale * T_L >= (1 - eps) * scale * guess,
    ),
    _both(
        "errors-multiply",
        source=f"{FILE}:166",
        given=[*true_guess, representative, within(X, segment, eps)],
        claim=between((1 - eps) * (1 - eps) * scale * T_L, X, (1 + eps) * (1 + eps) * scale * T_L),
    ),
    *overshoot_steps(Statement.HEAVY_AND_LIGHT_EXIT, FILE, 176, T_L, U, guess >= U),
)

heavy_only = [*counts, heavy_is_close, T_L < eps * heavy]  # Corollary 4.7

_heavy = partial(Step, statement=Statement.HEAVY_ONLY_EXIT, given=heavy_only)

HEAVY_ONLY = (
    _heavy("cutoff-is-bounded", source=f"{FILE}:213", claim=eps * heavy <= eps * (1 + eps) * T_H),
    _heavy("cutoff-is-2-eps", source=f"{FILE}:213", claim=eps * (1 + eps) * T_H <= 2 * eps * T_H),
    _heavy("light-is-small", source=f"{FILE}:215", claim=T_H + T_L <= T_H + 2 * eps * T_H),
    _heavy(
        "heavy-is-at-most-t", source=f"{FILE}:215", claim=T_H + 2 * eps * T_H <= T_H + 2 * eps * T
    ),
    _heavy("heavy-is-near-t", source=f"{FILE}:219", claim=within(T_H, T, 2 * eps)),
    # The two errors add, so the lemma holds only after a rescaling that this proof does not make.
    _heavy(
        "output-is-within-eps",
        source=f"{FILE}:221",
        claim=within(heavy, T, eps),
        repair=between((1 - 2 * eps) * T, heavy, (1 + eps) * T),
    ),
)

STEPS = (*HEAVY_AND_LIGHT, *HEAVY_ONLY)
