"""Claim 3.4."""

from functools import partial

from z3 import And, Q, Reals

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
from trispec.proofs.terms import between, larger, rational, within
from trispec.spec.constants import PAPER
from trispec.spec.statements import Statement

FILE = "logn_pass_algorithm.tex"
T, threshold = Reals("T tau_star")

# Line 90 says this of the last guess, which Figure 2 puts at or below τ*. It is taken as given.
guess_is_large = guess >= threshold / 2
true_guess = [*ranges(T, threshold), guess_is_large, T >= guess]
representative = is_representative(T, threshold)
inner = eps * rational(PAPER.segment_share)

_step = partial(Step, statement=Statement.ONE_PASS, source=f"{FILE}:90")

STEPS = (
    _step("threshold-is-at-most-2t", given=true_guess, claim=larger(T, threshold) <= 2 * T),
    _step(
        "segment-has-its-share",
        given=[*true_guess, representative],
        claim=segment >= (1 - 2 * eps) * scale * T,
    ),
    _step(
        "share-is-above-the-guess",
        given=true_guess,
        claim=(1 - 2 * eps) * scale * T >= (1 - 2 * eps) * scale * guess,
    ),
    _step(
        "errors-multiply",
        given=[*true_guess, representative, within(X, segment, eps)],
        claim=between(
            (1 - eps) * (1 - 2 * eps) * scale * T, X, (1 + eps) * (1 + 2 * eps) * scale * T
        ),
    ),
    # The repair `floored-guesses` supplies what is assumed.
    *overshoot_steps(
        Statement.ONE_PASS, FILE, 98, T, threshold, guess_is_large, assuming=[threshold <= guess]
    ),
    # The paper does not say by how much. This is the paper profile's share, against both cases.
    _step(
        "rescaling-eps",
        source=f"{FILE}:113",
        given=[eps > 0, eps < Q(1, 10)],
        claim=And(
            (1 - inner) * (1 - 2 * inner) >= 1 - eps, (1 + inner) * (1 + 4 * inner) <= 1 + eps
        ),
    ),
)
