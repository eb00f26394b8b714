"""The lemmas about one sample, each tried on the implementation's own segments and oracle."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from trispec.oracles import truth
from trispec.oracles.calls import Input
from trispec.oracles.claims.paper.scoring import IDLE, given_by, lemmas_on, score, shown
from trispec.oracles.trials.implementation import parts_of, run_task
from trispec.oracles.trials.rates import Experiment, Score, Scored
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.workloads import Workload, book, clique, copies, split, union
from trispec.spec.guarantee import outcome_of
from trispec.spec.lemmas import heavy_edges, verified, verified_samples
from trispec.spec.lemmas.concentration import CONCENTRATION, Segment
from trispec.spec.parameters import (
    level_rate,
    oracle_rate,
    round_count,
    round_settings,
    sample_settings,
    two_sided_settings,
)
from trispec.spec.run import Oracle, RoundRecord, VerifiedRecord
from trispec.spec.statements import Statement
from trispec.spec.stream import as_array
from trispec.spec.task import Algorithm, Settings, Task

_ROUND = {"oracle": heavy_edges.ORACLE_GUARANTEES, "heavy-estimate": heavy_edges.HEAVY_ESTIMATE}
_VERIFIED = {"oracle": heavy_edges.VERIFIED_ORACLE, "heavy-estimate": heavy_edges.HEAVY_TRIANGLES}
_PARTS = {
    "missing": verified_samples.MISSING_HEAVY_EDGES,
    "light-estimate": verified_samples.LIGHT_TRIANGLES,
    "upper-bound": verified.NOT_TOO_LARGE,
    "test": verified.PASSED_ITS_TEST,
}


def _one_segment(
    workload: Workload, settings: Settings, referee: LocalReferee, given: Input
) -> Scored:
    eta, subject = int(workload.triangles_on_each.max()), parts_of(referee)
    run = given_by(workload, settings).seen_as(Segment, t=4, heaviest=eta, eta=eta)
    cut = subject.segments(given.stream().chunks(), run.m, run.t, subject.coins(given.seed))
    parts = [np.concatenate([as_array([]), *part]) for _, part in cut]
    segment = parts[np.random.default_rng(given.seed).integers(run.t)]
    run = replace(run, tau=run.least_tau, sampled=truth.count_triangles(segment))
    extremes = (CONCENTRATION.event(replace(run, sampled=x)) for x in (0, run.triangles))
    scores = {"concentration": score(CONCENTRATION, run, not all(extremes))}
    seen = f"T_p = {run.sampled} where p^3 T = {shown(run.mean)}"
    return Scored(scores, seen, len(segment) / run.m)


def _oracle_scores(
    lemmas: dict[str, Statement], oracle: Oracle, workload: Workload, settings: Settings
) -> tuple[dict[str, Score], str]:
    exact, sampled = workload.triangles_on_each, oracle.sampled_triangles(workload.edges)
    heavy, p = oracle.are_heavy(workload.edges), oracle.rate
    # Edges that agree in all three numbers get one verdict, so one of each kind will do.
    _, kinds = np.unique((exact * (sampled.max() + 1) + sampled) * 2 + heavy, return_index=True)
    run = given_by(workload, settings).seen_as(
        heavy_edges.OracleRun,
        gamma=oracle.threshold,
        # The rate that was asked for. A faulty one must not escape by the lemmas' premises.
        p=(oracle_rate if lemmas is _ROUND else level_rate)(workload.n, oracle.threshold, settings),
        edges=[heavy_edges.Classified(int(exact[e]), int(sampled[e]) / p, heavy[e]) for e in kinds],
        heavy_triangles=workload.triangles - workload.light_triangles(heavy),
        heavy_estimate=oracle.heavy_estimate(workload.edges[heavy]),
    )
    could_fail = {"oracle": p < 1, "heavy-estimate": p < 1 and run.heavy_triangles > 0}
    seen = f"T_H = {run.heavy_triangles} estimated as {shown(run.heavy_estimate)} at p = {shown(p)}"
    scores = {name: score(lemma, run, could_fail[name]) for name, lemma in lemmas.items()}
    return scores, ", and ".join([seen, *run.mistakes()[-1:]])


def _one_oracle(
    workload: Workload, gamma: Fraction, settings: Settings, referee: LocalReferee, given: Input
) -> Scored:
    rate, subject = oracle_rate(workload.n, gamma, settings), parts_of(referee)
    chunks, coins = given.stream().chunks(), subject.coins(given.seed)
    oracle = subject.oracle(chunks, rate, gamma, settings.repairs, coins)
    scores, seen = _oracle_scores(_ROUND, oracle, workload, settings)
    return Scored(scores, seen, len(oracle.edges) / workload.m)


def _first_round(workload: Workload, task: Task, referee: LocalReferee, given: Input) -> Scored:
    run, trace = run_task(referee, given, task)
    oracles = [record.oracle for record in trace if isinstance(record, RoundRecord)]
    if not oracles:
        return Scored(dict.fromkeys(_ROUND, IDLE), f"it stopped at exit '{run.exit}'")
    settings = two_sided_settings(task.settings, round_count(task, workload.n))
    scores, seen = _oracle_scores(_ROUND, oracles[0], workload, round_settings(settings))
    return Scored(scores, seen, len(oracles[0].edges) / workload.m)


def _one_verified_run(
    workload: Workload, task: Task, referee: LocalReferee, given: Input
) -> Scored:
    run, [record] = run_task(referee, given, task)
    assert isinstance(record, VerifiedRecord)
    outcome, sample = outcome_of(task, given.n, given.m, given.triangles, run), record.sample
    tested = {"test": score(verified.PASSED_ITS_TEST, outcome, sample is not None)}
    if sample is None:
        return Scored(dict.fromkeys(_VERIFIED | _PARTS, IDLE) | tested, shown(run.estimate), 1.0)

    inner, heavy = sample_settings(task.settings), sample.oracle.are_heavy(workload.edges)
    kept = np.isin(workload.edges @ [given.n, 1], as_array(sample.candidates) @ [given.n, 1])
    samples = given_by(workload, inner).seen_as(
        verified_samples.Samples,
        tau=task.tau,
        missing=int(workload.triangles_on_each[heavy & ~kept].sum()),
        light_triangles=workload.light_triangles(heavy),
        light_estimate=sample.light_estimate,
    )
    none_kept = replace(samples, missing=int(workload.triangles_on_each[heavy].sum()))
    outcome = replace(outcome, estimate=sample.light_estimate + sample.heavy_estimate)
    runs = {
        "missing": (samples, not _PARTS["missing"].event(none_kept)),
        "light-estimate": (samples, samples.light_triangles > 0),
        "upper-bound": (outcome, True),
    }
    scores, seen = _oracle_scores(_VERIFIED, sample.oracle, workload, inner)
    scores |= tested | {name: score(_PARTS[name], *runs[name]) for name in runs}
    seen += (
        f"; T_0 = {samples.light_triangles} estimated as {shown(sample.light_estimate)}; "
        f"{samples.missing} triangles on heavy edges outside P; X = {shown(outcome.estimate)}, "
        f"answered as {shown(run.estimate)}"
    )
    return Scored(scores, seen, run.peak_edges / workload.m)


def _for_all_edges(settings: Settings, m: int) -> Settings:
    """The small δ is for the oracle alone. Fewer colours would only stop a run from sampling."""
    constants = replace(settings.constants, allows_for_skew=False)
    delta = constants.delta_for_all_edges(settings.delta, m)
    return replace(settings, delta=delta, constants=constants)


def round_oracle(workload: Workload, gamma: int, settings: Settings) -> Experiment:
    trial = partial(_one_oracle, workload, Fraction(gamma), _for_all_edges(settings, workload.m))
    return lemmas_on("oracle", "oracle", workload, settings, trial, _ROUND)


def traced_oracle(workload: Workload, algorithm: Algorithm, settings: Settings) -> Experiment:
    """The same lemmas, where the oracle can be seen only in a whole run's trace."""
    trial = partial(_first_round, workload, Task(algorithm, _for_all_edges(settings, workload.m)))
    return lemmas_on(f"{algorithm}-oracle", str(algorithm), workload, settings, trial, _ROUND)


def verified_oracle(workload: Workload, gamma: int, settings: Settings) -> Experiment:
    task = Task(Algorithm.VERIFIED, _for_all_edges(settings, workload.m), Fraction(gamma**2))
    trial = partial(_one_verified_run, workload, task)
    return lemmas_on("verified-oracle", "verified", workload, settings, trial, _VERIFIED)


def verified_parts(workload: Workload, settings: Settings) -> Experiment:
    task = Task(Algorithm.VERIFIED, settings, Fraction(workload.triangles))
    trial = partial(_one_verified_run, workload, task)
    return lemmas_on("verified-parts", "verified", workload, settings, trial, _PARTS)


def experiments(settings: Settings) -> Iterator[Experiment]:
    for workload in (clique(70), split(36, 1500), split(25, 1500)):
        trial, lemmas = partial(_one_segment, workload, settings), {"concentration": CONCENTRATION}
        yield lemmas_on("segment", "segmenter", workload, settings, trial, lemmas)

    # Spines on both sides of γ/2, γ and 2γ, and heavy edges that share their triangles.
    gamma, books = 3000, map(book, (1400, 2300, 2900, 3000, 3100, 4500, 6100))
    ladder = union(*books, split(5, 3500)).named("ladder-of-books")
    yield round_oracle(ladder, gamma, settings)

    mixed = union(copies(130, book(500)), copies(150, clique(12))).named("books-and-cliques")
    yield verified_oracle(ladder, gamma, settings)
    yield verified_parts(mixed, settings)
