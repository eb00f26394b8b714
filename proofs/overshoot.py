"""The case T < τ_j, which the proofs of Claim 3.4 and Lemma 4.5 print line for line alike."""

from collections.abc import Sequence
from fractions import Fraction as Q

from trispec.proofs.engine.steps import Step
from trispec.proofs.engine.terms import Formula, Term, between, larger
from trispec.proofs.proof import Options, Proof
from trispec.proofs.symbols import X, eps, guess, is_answered, real, scale, small_eps
from trispec.spec.errata import Erratum

segment = real("T_j", 12)
handed = (1 - eps) * guess * scale
by_property_ii = (1 + eps) * segment + eps * (1 - eps) * guess * scale


def is_representative(T: Term, threshold: Term) -> Formula:
    """In Lemma 4.1's sense."""
    error = eps * scale * larger(T, threshold)
    return between(scale * T - error, segment, scale * T + error)


def ranges(T: Term, threshold: Term) -> list[Formula]:
    return [*small_eps, scale > 0, scale <= 1, guess > 0, threshold > 0, T >= 0]


def overshoot_steps(
    proof: Proof,
    first_line: int,
    T: Term,
    threshold: Term,
    guess_is_large: Formula,
    assuming: Sequence[Formula] = (),
) -> Step:
    """Adds the chain that starts at `first_line`, and gives what it shows once repaired.

    `guess_is_large` is what the paper knows of τ_j against the threshold. Two links need the
    threshold to be at most τ_j, and `assuming` supplies that where the paper does not.
    """
    known = [*ranges(T, threshold), guess_is_large]

    def step(
        name: str, line: int, given: list[Formula], claim: Formula, needs_floor: bool = False
    ) -> Step:
        lacks = needs_floor and bool(assuming)
        options = Options(assuming=assuming) if lacks else Options()
        erratum = Erratum.LOW_LAST_GUESS if lacks else None
        return proof.printed(name, first_line + line, [*known, *given], claim, erratum, **options)

    far, near = T < guess / 2, between(guess / 2, T, guess)
    representative = is_representative(T, threshold)
    not_too_large = X <= (1 + eps) * segment + eps * handed
    in_segment = (1 + eps) * scale * (T + eps * larger(T, threshold))
    in_guesses = (1 + eps) * scale * (guess / 2 + eps * guess + eps * guess)
    collected = (1 + eps) * (Q(1, 2) + 2 * eps) * scale * guess
    rounded = Q(3, 4) * (1 + eps / 2) * scale * guess
    by_property_i = (1 - eps) * (1 - eps) * scale * guess
    by_concentration = in_segment + eps * scale * guess
    highest = in_segment + 2 * eps * scale * T
    chain = [
        step("property-i", -4, [is_answered(handed)], by_property_i <= X),
        step("property-ii", 0, [not_too_large], X <= by_property_ii),
        step("segment-is-bounded", 1, [far, representative], by_property_ii <= by_concentration),
        step(
            "t-is-below-half-the-guess", 2, [far], by_concentration <= in_guesses, needs_floor=True
        ),
        step("terms-collect", 3, [], in_guesses <= collected),
        step("three-quarters", 4, [], collected <= rounded),
        step("contradiction", 11, [], rounded < by_property_i),
    ]
    step("near-guess-below", 13, [near], (1 - eps) * (1 - eps) * scale * T <= by_property_i)
    step("near-guess-above", 13, [near, representative, X <= by_property_ii], X <= highest)
    step(
        "near-guess-4-eps",
        13,
        [near],
        highest <= (1 + eps) * (1 + 4 * eps) * scale * T,
        needs_floor=True,
    )
    return proof.mended(
        "answered-guess-is-near",
        first_line + 11,
        [
            *ranges(T, threshold),
            guess >= threshold,
            representative,
            not_too_large,
            is_answered(handed),
        ],
        T >= guess / 2,
        after=chain,
    )
