"""The lemmas about one sample, each tried on the implementation's own segments and oracle."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from trispec.oracles import truth
from trispec.oracles.calls import Input
from trispec.oracles.claims.paper.guarantees import likely, shown
from trispec.oracles.trials.implementation import parts_of, run_task
from trispec.oracles.trials.rates import Claim, Experiment, Score, Scored, holds
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.results import Kind
from trispec.oracles.workloads import Workload
from trispec.spec.lemmas import heavy_edges, verified
from trispec.spec.lemmas.concentration import is_representative
from trispec.spec.lemmas.light_triangles import light_estimate_is_close
from trispec.spec.parameters import oracle_rate
from trispec.spec.run import Edges, Oracle, VerifiedRecord
from trispec.spec.statements import Statement
from trispec.spec.stream import Flags, as_array
from trispec.spec.task import Algorithm, Settings, Task


def _high_probability(
    name: str, statement: Statement, says: str, power: int, settings: Settings, n: int
) -> Claim:
    allowed = settings.constants.high_probability_failure(settings.delta, n, power)
    return likely(name, statement, says, allowed, settings)


def _for_all_edges(settings: Settings, workload: Workload) -> Settings:
    return replace(
        settings, delta=settings.constants.delta_for_all_edges(settings.delta, workload.m)
    )


def _one_segment(
    workload: Workload,
    t: int,
    settings: Settings,
    referee: LocalReferee,
    given: Input,
) -> Scored:
    eps, p, triangles = settings.eps, Fraction(1, t), workload.triangles
    eta = int(workload.triangles_on_each.max())
    tau = Fraction(
        settings.constants.concentration_threshold(eps, settings.delta, workload.n, t, eta)
    )
    subject = parts_of(referee)
    chunks, coins = given.stream().chunks(), subject.coins(given.seed)
    parts = [
        np.concatenate([as_array([]), *part])
        for _, part in subject.segments(chunks, workload.m, t, coins)
    ]
    segment = parts[np.random.default_rng(given.seed).integers(t)]
    sampled = truth.count_triangles(segment)
    is_close = partial(is_representative, triangles=triangles, p=p, tau=tau, eps=eps)
    return Scored(
        {
            "concentration": holds(
                is_close(sampled), informative=not (is_close(0) and is_close(triangles))
            )
        },
        seen=f"T_p = {sampled} where p^3 T = {shown(p**3 * triangles)}",
        stored_fraction=len(segment) / workload.m,
    )


def concentration(workload: Workload, t: int, settings: Settings) -> Experiment:
    says = f"one of {t} segments is representative"
    claim = _high_probability(
        "concentration", Statement.CONCENTRATION, says, 4, settings, workload.n
    )
    claim = replace(claim, vacuous_because="the band holds every possible T_p")
    trial = partial(_one_segment, workload, t, settings)
    return Experiment(
        f"lemma/segment/{workload.name}", "segmenter", workload, settings, (claim,), trial
    )


def _oracle_scores(
    oracle: Oracle, heavy: Flags, workload: Workload, eps: Fraction
) -> tuple[dict[str, Score], str]:
    exact, sampled = workload.triangles_on_each, oracle.sampled_triangles(workload.edges)
    # Edges that agree in all three numbers get one verdict, so one of each kind will do.
    _, kinds = np.unique((exact * (sampled.max() + 1) + sampled) * 2 + heavy, return_index=True)
    edges = [heavy_edges.Classified(int(exact[e]), int(sampled[e]), bool(heavy[e])) for e in kinds]
    is_sound = partial(heavy_edges.oracle_is_sound, p=oracle.rate, gamma=oracle.threshold, eps=eps)
    estimate = oracle.heavy_estimate(workload.edges[heavy])
    heavy_triangles = workload.triangles - workload.light_triangles(heavy)
    is_close = heavy_edges.heavy_estimate_is_close(estimate, heavy_triangles, eps)
    scores = {
        "oracle": holds(is_sound(edges), oracle.rate < 1),
        "heavy-estimate": holds(is_close, oracle.rate < 1 and heavy_triangles > 0),
    }
    seen = f"T_H = {heavy_triangles} estimated as {shown(estimate)} at p = {float(oracle.rate):.3g}"
    for edge in [edge for edge in edges if not is_sound([edge])][-1:]:
        label = "heavy" if edge.heavy else "light"
        seen += f", and a {label} edge with t_e = {edge.triangles} and t_e^O = {edge.sampled}"
    return scores, seen


def _oracle_claims(
    sound: Statement, close: Statement, settings: Settings, n: int
) -> tuple[Claim, ...]:
    return (
        _high_probability(
            "oracle", sound, "every edge is classed and estimated right", 3, settings, n
        ),
        _high_probability("heavy-estimate", close, "the heavy estimate is close", 3, settings, n),
    )


def _one_oracle(
    workload: Workload,
    gamma: int,
    settings: Settings,
    referee: LocalReferee,
    given: Input,
) -> Scored:
    rate = oracle_rate(workload.n, Fraction(gamma), settings)
    subject = parts_of(referee)
    chunks, coins = given.stream().chunks(), subject.coins(given.seed)
    oracle = subject.oracle(chunks, rate, Fraction(gamma), settings.sampling_repairs, coins)
    scores, seen = _oracle_scores(oracle, oracle.are_heavy(workload.edges), workload, settings.eps)
    return Scored(scores, seen, stored_fraction=len(oracle.edges) / workload.m)


def round_oracle(workload: Workload, gamma: int, settings: Settings) -> Experiment:
    claims = _oracle_claims(
        Statement.ORACLE_GUARANTEES, Statement.HEAVY_ESTIMATE, settings, workload.n
    )
    trial = partial(_one_oracle, workload, gamma, _for_all_edges(settings, workload))
    return Experiment(f"lemma/oracle/{workload.name}", "oracle", workload, settings, claims, trial)


def _are_among(workload: Workload, edges: Edges) -> Flags:
    def keys(pairs: Edges) -> np.ndarray:
        return as_array(pairs) @ [workload.n, 1]

    return np.isin(keys(workload.edges), keys(edges))


def _one_verified_run(
    workload: Workload, task: Task, referee: LocalReferee, given: Input
) -> Scored:
    eps, tau, triangles = task.settings.eps, task.tau, workload.triangles
    run, [record] = run_task(referee, given, task)
    assert isinstance(record, VerifiedRecord)
    scores = {
        "test": holds(verified.passed_its_test(run.estimate, tau, eps), record.sample is not None)
    }
    if (sample := record.sample) is None:
        names = ("oracle", "heavy-estimate", "missing", "light-estimate", "upper-bound")
        scores |= dict.fromkeys(names, holds(True, informative=False))
        return Scored(scores, f"X = {shown(run.estimate)}", 1.0)

    heavy = sample.oracle.are_heavy(workload.edges)
    oracle_scores, seen = _oracle_scores(sample.oracle, heavy, workload, eps)
    missing = workload.triangles_on_each[heavy & ~_are_among(workload, sample.candidates)].tolist()
    light, estimate = workload.light_triangles(heavy), sample.light_estimate + sample.heavy_estimate
    few = partial(heavy_edges.few_heavy_edges_are_missing, triangles=triangles, eps=eps)
    scores |= oracle_scores | {
        "missing": holds(few(missing), not few(workload.triangles_on_each[heavy].tolist())),
        "light-estimate": holds(
            light_estimate_is_close(sample.light_estimate, light, triangles, tau, eps), light > 0
        ),
        "upper-bound": holds(verified.is_not_too_large(estimate, triangles, tau, eps)),
    }
    seen += (
        f"; T_0 = {light} estimated as {shown(sample.light_estimate)}; {sum(missing)} triangles"
        f" on heavy edges outside P; X = {shown(estimate)}, answered as {shown(run.estimate)}"
    )
    return Scored(scores, seen, run.peak_edges / workload.m)


def verified_oracle(workload: Workload, gamma: int, settings: Settings) -> Experiment:
    claims = _oracle_claims(
        Statement.VERIFIED_ORACLE, Statement.HEAVY_TRIANGLES, settings, workload.n
    )
    task = Task(Algorithm.VERIFIED, _for_all_edges(settings, workload), tau=Fraction(gamma**2))
    trial = partial(_one_verified_run, workload, task)
    return Experiment(
        f"lemma/verified-oracle/{workload.name}", "verified", workload, settings, claims, trial
    )


def verified_parts(workload: Workload, tau: Fraction, settings: Settings) -> Experiment:
    theorem = Statement.VERIFIED_ALGORITHM
    lemma = partial(likely, allowed=settings.delta, settings=settings)
    claims = (
        lemma("missing", Statement.MISSING_HEAVY_EDGES, "P misses few heavy triangles"),
        lemma("light-estimate", Statement.LIGHT_TRIANGLES, "the colourful estimate is close"),
        lemma("upper-bound", theorem, "(ii): X <= (1 + eps)T + eps tau"),
        Claim("test", Kind.LEMMA, theorem, "(i): an answer is at least (1 - eps)tau"),
    )
    trial = partial(_one_verified_run, workload, Task(Algorithm.VERIFIED, settings, tau))
    return Experiment(
        f"lemma/verified-parts/{workload.name}", "verified", workload, settings, claims, trial
    )
