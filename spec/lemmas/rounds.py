"""Sections 4.1.1 and 4.2: what holds of one round of p-Pass. These estimates are two-sided."""

from dataclasses import dataclass
from fractions import Fraction

from trispec.spec.approximation import within
from trispec.spec.lemmas.verified import is_successful
from trispec.spec.parameters import RoundParameters
from trispec.spec.run import Exit


@dataclass(frozen=True)
class Segment:
    triangles: int  # T_j^L
    guess: Fraction  # τ_j
    answer: Fraction | None


@dataclass(frozen=True)
class Round:
    """A round as it went, beside the true counts."""

    parameters: RoundParameters
    triangles: int  # T
    light_triangles: int  # T_L
    floor: Fraction  # τ*
    segments: tuple[Segment, ...]  # those that ran
    exit: Exit | None  # None where the round did not terminate
    output: Fraction


def every_segment_succeeded(round_: Round) -> bool:
    """Lemma 4.3: each execution of the verified algorithm was successful."""
    search = round_.parameters.search
    return all(
        is_successful(s.answer, s.triangles, search.segment_guess(s.guess), search.settings.eps)
        for s in round_.segments
    )


def heavy_and_light_exit_is_right(round_: Round, eps: Fraction) -> bool:
    """Lemma 4.5: an output t³T̂_L + T̂_H is within (1 ± ε)T."""
    return round_.exit is not Exit.HEAVY_AND_LIGHT or within(round_.output, round_.triangles, eps)


def heavy_only_exit_is_right(round_: Round, eps: Fraction) -> bool:
    """Lemma 4.6: an output T̂_H is within (1 ± ε)T."""
    return round_.exit is not Exit.HEAVY_ONLY or within(round_.output, round_.triangles, eps)


def guess_matches_light_triangles(round_: Round) -> bool:
    """Corollary 4.6: the guess that was answered has τ_j/2 ≤ T_L ≤ 2τ_j."""
    guess = round_.segments[-1].guess
    return (
        round_.exit is not Exit.HEAVY_AND_LIGHT or guess / 2 <= round_.light_triangles <= 2 * guess
    )


def silence_means_few_light_triangles(round_: Round) -> bool:
    """Corollary 4.7: where no segment answers, T_L < τ*."""
    return round_.exit is Exit.HEAVY_AND_LIGHT or round_.light_triangles < round_.floor


def non_termination_bound(parameters: RoundParameters) -> Fraction:
    """Lemma 4.7's Õ(ε⁻³n^(1/2^i)), with constants: T_L < U_i and (1 − ε)T_H ≤ T̂_H < U_i/ε."""
    search = parameters.search
    return search.threshold * (1 + 1 / ((1 - search.settings.eps) * parameters.negligible))


def non_termination_means_few_triangles(round_: Round) -> bool:
    """Lemma 4.7."""
    return round_.exit is not None or round_.triangles < non_termination_bound(round_.parameters)
