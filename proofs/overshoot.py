"""The case T < τ_j, which the proofs of Claim 3.4 and Lemma 4.5 print line for line alike."""

from collections.abc import Sequence
from functools import partial

from z3 import Q, Reals

from trispec.proofs.steps import Step
from trispec.proofs.terms import Formula, Term, between, larger
from trispec.spec.statements import Statement

eps, scale, guess, segment, X = Reals("eps t^-3 tau_j T_j X")


def is_representative(T: Term, threshold: Term) -> Formula:
    """In Lemma 4.1's sense."""
    error = eps * scale * larger(T, threshold)
    return between(scale * T - error, segment, scale * T + error)


def ranges(T: Term, threshold: Term) -> list[Formula]:
    return [eps > 0, eps < Q(1, 10), scale > 0, scale <= 1, guess > 0, threshold > 0, T >= 0]


def overshoot_steps(
    statement: Statement,
    file: str,
    first_line: int,
    T: Term,
    threshold: Term,
    guess_is_large: Formula,
    assuming: Sequence[Formula] = (),
) -> list[Step]:
    """The chain that starts at `first_line`.

    `guess_is_large` is what the paper knows of τ_j against the threshold. Two links need the
    threshold to be at most τ_j, and `assuming` supplies that where the paper does not.
    """

    def step(name: str, line: int, given: list[Formula], claim: Formula, **rest: Formula) -> Step:
        known = [*ranges(T, threshold), guess_is_large, *given]
        return Step(name, statement, f"{file}:{first_line + line}", known, claim, **rest)

    needing_the_floor = partial(step, assuming=assuming)
    far, near = T < guess / 2, between(guess / 2, T, guess)
    representative = is_representative(T, threshold)
    by_property_ii = (1 + eps) * segment + eps * (1 - eps) * guess * scale
    in_segment = (1 + eps) * scale * (T + eps * larger(T, threshold))
    in_guesses = (1 + eps) * scale * (guess / 2 + eps * guess + eps * guess)
    collected = (1 + eps) * (Q(1, 2) + 2 * eps) * scale * guess
    rounded = Q(3, 4) * (1 + eps / 2) * scale * guess
    by_property_i = (1 - eps) * (1 - eps) * scale * guess
    by_concentration = in_segment + eps * scale * guess
    highest = in_segment + 2 * eps * scale * T
    return [
        step("segment-is-bounded", 1, [far, representative], by_property_ii <= by_concentration),
        needing_the_floor("t-is-below-half-the-guess", 2, [far], by_concentration <= in_guesses),
        step("terms-collect", 3, [], in_guesses <= collected),
        step("three-quarters", 4, [], collected <= rounded),
        step("contradiction", 11, [], rounded < by_property_i),
        step("near-guess-below", 13, [near], (1 - eps) * (1 - eps) * scale * T <= by_property_i),
        step("near-guess-above", 13, [near, representative, X <= by_property_ii], X <= highest),
        needing_the_floor(
            "near-guess-4-eps", 13, [near], highest <= (1 + eps) * (1 + 4 * eps) * scale * T
        ),
    ]
