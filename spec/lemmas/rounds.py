"""Sections 4.1.1 and 4.2: what holds of one round of p-Pass. These estimates are two-sided.

A round estimates the T_H triangles that have a heavy edge with an oracle, and then searches the
segments of the light edges for the other T_L, as OnePass does.
"""

from dataclasses import dataclass
from functools import partial

from trispec.spec.approximation import within
from trispec.spec.arithmetic import Family, Truth, Value, all_of, any_of, called, every
from trispec.spec.given import Given
from trispec.spec.lemmas import concentration, heavy_edges, verified
from trispec.spec.parameters import RoundParameters, Search
from trispec.spec.run import VerifiedRecord
from trispec.spec.statements import Statement


@dataclass(frozen=True, kw_only=True)
class Round(Given):
    parameters: RoundParameters
    light_triangles: Value  # T_L
    floor: Value  # τ*, the lowest guess
    runs: Family  # a VerifiedRun on each segment
    guess: Value  # τ_j, the one that was answered
    ends_with_both: Truth  # a segment answered, and the output is t³T̂_L + T̂_H
    ends_with_heavy: Truth  # none did, and the output is T̂_H
    output: Value
    stored: Value = 0
    heavy_estimate: Value = 0  # T̂_H
    segments: Family = ()  # each in the setting of Lemma 4.1

    @property
    def goes_well(self) -> Truth:
        """The heavy estimate is close, every segment is representative, and every run succeeds."""
        heavy_triangles = self.triangles - self.light_triangles
        is_close = within(self.heavy_estimate, heavy_triangles, self.parameters.search.settings.eps)
        are_representative = every(self.segments, concentration.CONCENTRATION.event)
        succeed = every(self.runs, verified.VERIFIED_ALGORITHM.event)
        return called("the round goes well", all_of(is_close, are_representative, succeed))

    def segment(self, sampled: Value, heaviest: Value) -> concentration.Segment:
        """A segment of the light edges, in the setting of Lemma 4.1."""
        search = self.parameters.search
        return concentration.Segment(
            self.n,
            self.m,
            self.light_triangles,
            search.settings,
            t=search.t,
            sampled=sampled,
            heaviest=heaviest,
            eta=2 * self.parameters.threshold,
            tau=search.threshold,
        )


def segment_run(
    n: int, search: Search, record: VerifiedRecord, triangles: int, guess: Value
) -> verified.VerifiedRun:
    """What was done on a segment, in the setting of Theorem 3.1."""
    return verified.VerifiedRun(
        n,
        record.length,
        triangles,
        search.settings,
        tau=search.segment_guess(guess),
        answered=record.answer is not None,
        estimate=record.answer or 0,
    )


def non_termination_bound(parameters: RoundParameters) -> Value:
    """Lemma 4.7's Õ(ε⁻³n^(1/2^i)), with constants: T_L < U_i and (1 − ε)T_H ≤ T̂_H < U_i/ε."""
    search = parameters.search
    return search.threshold * (1 + 1 / ((1 - search.settings.eps) * parameters.negligible))


ROUND_SAMPLES = heavy_edges.ROUND_SAMPLES
_of_a_round = partial(
    Statement,
    setting=Round,
    requires=lambda run: run.in_range,
    fails_with=lambda run: run.delta_and_rarely(2, 2),
    begins=ROUND_SAMPLES,
    follows_from=lambda run: run.goes_well,
)

ROUND_SUCCESS = _of_a_round(
    "Lemma 4.3",
    "round-success",
    line=123,
    says="The verified algorithm keeps its promise on every segment of a round.",
    holds=lambda run: every(run.runs, verified.VERIFIED_ALGORITHM.event),
)

ROUND_GOES_WELL = _of_a_round(
    "Lemma 4.3",
    "round-success/whole-event",
    part_of=ROUND_SUCCESS,
    says="With that, the heavy estimate is close and every segment is representative.",
    holds=lambda run: run.goes_well,
    follows_from=None,
)

HEAVY_AND_LIGHT_EXIT = _of_a_round(
    "Lemma 4.5",
    "heavy-and-light-exit",
    line=158,
    says="If a round outputs its heavy and light estimates together, their sum is within 1 ± ε "
    "of T.",
    when=lambda run: run.ends_with_both,
    holds=lambda run: within(run.output, run.triangles, run.eps),
)

GUESS_MATCHES_LIGHT = _of_a_round(
    "Corollary 4.6",
    "guess-matches-light",
    line=195,
    says="The guess that is answered is within a factor 2 of the number of light triangles.",
    when=lambda run: run.ends_with_both,
    holds=lambda run: all_of(
        run.guess / 2 <= run.light_triangles, run.light_triangles <= 2 * run.guess
    ),
)

FEW_LIGHT_TRIANGLES = _of_a_round(
    "Corollary 4.7",
    "few-light-triangles",
    line=201,
    says="If the light triangles are as many as the lowest guess, some segment answers.",
    when=lambda run: run.light_triangles >= run.floor,
    holds=lambda run: run.ends_with_both,
)

HEAVY_ONLY_EXIT = _of_a_round(
    "Lemma 4.6",
    "heavy-only-exit",
    line=208,
    says="If a round outputs its heavy estimate alone, that is within 1 ± ε of T.",
    when=lambda run: run.ends_with_heavy,
    holds=lambda run: within(run.output, run.triangles, run.eps),
)

NON_TERMINATION = _of_a_round(
    "Lemma 4.7",
    "non-termination",
    line=243,
    says="Round i gives an output if T is above a bound that is Õ(n^(1/2^i)/ε³).",
    when=lambda run: run.triangles >= non_termination_bound(run.parameters),
    holds=lambda run: any_of(run.ends_with_both, run.ends_with_heavy),
)
