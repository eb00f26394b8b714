"""The lemmas about one round of p-Pass, read from the implementation's trace."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import accumulate, pairwise

from trispec.oracles import truth
from trispec.oracles.calls import Input
from trispec.oracles.claims.paper.guarantees import likely, shown
from trispec.oracles.trials.implementation import run_task
from trispec.oracles.trials.rates import Experiment, Scored, holds
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.workloads import Workload
from trispec.spec.lemmas import rounds
from trispec.spec.lemmas.concentration import is_representative
from trispec.spec.parameters import round_parameters, two_sided_settings
from trispec.spec.repairs import Repair
from trispec.spec.run import Exit, RoundRecord, VerifiedRecord
from trispec.spec.statements import Statement
from trispec.spec.task import Algorithm, Settings, Task

_SAYS = {
    Statement.CONCENTRATION: "the first light segment is representative",
    Statement.ROUND_SUCCESS: "every segment's run is successful",
    Statement.HEAVY_AND_LIGHT_EXIT: "a heavy + light answer is close",
    Statement.GUESS_MATCHES_LIGHT: "the answered guess is within 2 of T_L",
    Statement.FEW_LIGHT_TRIANGLES: "a segment answers if T_L >= tau*",
    Statement.HEAVY_ONLY_EXIT: "a heavy-only answer is close",
    Statement.NON_TERMINATION: "the round terminates if T is large",
}


def _one_round(
    workload: Workload, settings: Settings, referee: LocalReferee, given: Input
) -> Scored:
    run, trace = run_task(referee, given, Task(Algorithm.P_PASS, settings))
    stored = min(1.0, run.peak_edges / workload.m)
    starts = [(at, record) for at, record in enumerate(trace) if isinstance(record, RoundRecord)]
    if not starts:
        idle = {statement.id: holds(True, informative=False) for statement in _SAYS}
        return Scored(idle, "the first pass answered", stored, run.exit)

    [(start, record)] = starts
    ran = [later for later in trace[start:] if isinstance(later, VerifiedRecord)]
    parameters = round_parameters(workload.n, workload.m, 1, two_sided_settings(settings, 1))
    search = parameters.search
    light_stream = given.edges[~record.oracle.are_heavy(given.edges)]
    bounds = pairwise(accumulate((segment.length for segment in ran), initial=0))
    guesses = search.guesses(len(light_stream), record.floor)
    round_ = rounds.Round(
        parameters,
        workload.triangles,
        workload.light_triangles(record.oracle.are_heavy(workload.edges)),
        record.floor,
        tuple(
            rounds.Segment(truth.count_triangles(light_stream[begin:end]), guess, segment.answer)
            for (begin, end), guess, segment in zip(bounds, guesses, ran, strict=False)
        ),
        exit=None if run.exit is Exit.MIXED_BOUND else run.exit,
        output=run.estimate or Fraction(0),
    )

    eps, light, answered = settings.eps, round_.light_triangles, run.exit is Exit.HEAVY_AND_LIGHT
    first, p = round_.segments[0].triangles, Fraction(1, search.t)
    # Beside each event, when it could have failed: an implication needs its premise, and one that
    # bounds T needs a T above the bound.
    events = {
        Statement.CONCENTRATION: (is_representative(first, light, p, search.threshold, eps), p < 1),
        Statement.ROUND_SUCCESS: (
            rounds.every_segment_succeeded(round_),
            any(segment.stored < segment.length for segment in ran),
        ),
        Statement.HEAVY_AND_LIGHT_EXIT: (
            rounds.heavy_and_light_exit_is_right(round_, eps),
            answered,
        ),
        Statement.GUESS_MATCHES_LIGHT: (rounds.guess_matches_light_triangles(round_), answered),
        Statement.FEW_LIGHT_TRIANGLES: (
            rounds.silence_means_few_light_triangles(round_),
            light >= round_.floor,
        ),
        Statement.HEAVY_ONLY_EXIT: (
            rounds.heavy_only_exit_is_right(round_, eps),
            run.exit is Exit.HEAVY_ONLY,
        ),
        Statement.NON_TERMINATION: (
            rounds.non_termination_means_few_triangles(round_),
            workload.triangles >= rounds.non_termination_bound(parameters),
        ),
    }
    return Scored(
        {name.id: holds(held, could and stored < 1) for name, (held, could) in events.items()},
        f"X = {shown(run.estimate)} at exit '{run.exit}' where T = {workload.triangles}, T_L = "
        f"{light} and tau* = {shown(round_.floor)}; the segments' true counts and answers were "
        + ", ".join(f"{segment.triangles}: {shown(segment.answer)}" for segment in round_.segments),
        stored,
        run.exit,
    )


def round_lemmas(
    workload: Workload, statements: Sequence[Statement], settings: Settings
) -> Experiment:
    # The lemmas speak of the two-sided estimate, before the last division.
    settings = replace(settings, repairs=settings.repairs - {Repair.ONE_SIDED})
    claims = tuple(
        replace(
            likely(statement.id, statement, _SAYS[statement], settings.delta, settings),
            vacuous_because="no round that sampled met its premise",
        )
        for statement in statements
    )
    trial = partial(_one_round, workload, settings)
    return Experiment(f"lemma/round/{workload.name}", "p-pass", workload, settings, claims, trial)
