"""The lemmas about one round of p-Pass, read from the implementation's trace."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import accumulate, pairwise

from trispec.oracles import truth
from trispec.oracles.calls import Input
from trispec.oracles.claims.paper.scoring import IDLE, given_by, lemmas_on, score, shown
from trispec.oracles.trials.implementation import run_task
from trispec.oracles.trials.rates import Experiment, Scored
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.workloads import Workload, clique, copies, split, union
from trispec.spec.lemmas import rounds
from trispec.spec.lemmas.concentration import CONCENTRATION
from trispec.spec.parameters import round_parameters, two_sided_settings
from trispec.spec.repairs import IMPROVEMENTS, Repair
from trispec.spec.run import Exit, RoundRecord, VerifiedRecord
from trispec.spec.task import Algorithm, Settings, Task

_LIGHT = (
    CONCENTRATION,
    rounds.ROUND_SUCCESS,
    rounds.HEAVY_AND_LIGHT_EXIT,
    rounds.GUESS_MATCHES_LIGHT,
    rounds.FEW_LIGHT_TRIANGLES,
)
_HEAVY = (rounds.HEAVY_ONLY_EXIT, rounds.NON_TERMINATION)


def _one_round(
    workload: Workload, settings: Settings, referee: LocalReferee, given: Input
) -> Scored:
    run, trace = run_task(referee, given, Task(Algorithm.P_PASS, settings))
    stored = min(1.0, run.peak_edges / workload.m)
    starts = [(at, record) for at, record in enumerate(trace) if isinstance(record, RoundRecord)]
    if not starts:
        idle = {lemma.id: IDLE for lemma in _LIGHT + _HEAVY}
        return Scored(idle, "the first pass answered", stored, run.exit)

    [(start, record)] = starts
    ran = [later for later in trace[start:] if isinstance(later, VerifiedRecord)]
    inputs = given_by(workload, two_sided_settings(settings, 1))
    parameters = round_parameters(inputs.n, inputs.m, 1, inputs.settings)
    search, heavy = parameters.search, record.oracle.are_heavy(workload.edges)
    light_stream = given.edges[~record.oracle.are_heavy(given.edges)]
    bounds = pairwise(accumulate((segment.length for segment in ran), initial=0))
    counts = [truth.count_triangles(light_stream[begin:end]) for begin, end in bounds]
    guesses = search.guesses(len(light_stream), record.floor)
    # The lemmas speak of the estimate before the last division.
    divisor = 1 - inputs.eps if Repair.ONE_SIDED in settings.repairs else 1
    round_ = inputs.seen_as(
        rounds.Round,
        parameters=parameters,
        light_triangles=workload.light_triangles(heavy),
        floor=record.floor,
        runs=list(map(partial(rounds.segment_run, inputs.n, search), ran, counts, guesses)),
        guess=guesses[len(ran) - 1],
        ends_with_both=run.exit is Exit.HEAVY_AND_LIGHT,
        ends_with_heavy=run.exit is Exit.HEAVY_ONLY,
        output=(run.estimate or Fraction(0)) * divisor,
    )
    first = round_.segment(counts[0], int(workload.triangles_on_each[~heavy].max(initial=0)))

    scores = {lemma.id: score(lemma, round_, stored < 1) for lemma in _LIGHT[1:] + _HEAVY}
    scores[CONCENTRATION.id] = score(CONCENTRATION, first, stored < 1 and search.t > 1)
    if all(segment.stored == segment.length for segment in ran):
        scores[rounds.ROUND_SUCCESS.id] = score(rounds.ROUND_SUCCESS, round_, False)
    seen = (
        f"X = {shown(run.estimate)} at exit '{run.exit}' where T = {workload.triangles}, T_L = "
        f"{round_.light_triangles} and tau* = {shown(round_.floor)}; the segments had {counts} "
        f"triangles, and answered {', '.join(shown(segment.answer) for segment in ran)}"
    )
    return Scored(scores, seen, stored, run.exit)


def experiments(settings: Settings) -> Iterator[Experiment]:
    # The workloads are sized for a round that has the whole of ε.
    return in_one_round(replace(settings, repairs=settings.repairs - {Repair.ONE_SIDED}))


def in_one_round(settings: Settings) -> Iterator[Experiment]:
    # The lemmas speak of the figure's own round.
    settings = replace(settings, repairs=settings.repairs - IMPROVEMENTS)
    both = union(copies(46, clique(90)), split(8, 5000)).padded(3000**2).named("many-cliques")
    core = union(split(200, 1150), copies(10, clique(30))).padded(450**2).named("one-dense-core")
    for workload, lemmas in ((both, _LIGHT), (core, _HEAVY)):
        trial, by_id = partial(_one_round, workload, settings), {x.id: x for x in lemmas}
        yield lemmas_on("round", "p-pass", workload, two_sided_settings(settings, 1), trial, by_id)
