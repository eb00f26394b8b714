"""Theorem 5.4's protocol on real algorithms: how often Bob errs, and how much Alice sends.

It fixes its own ε and constants, so it is the same under any options. The verified algorithm is
granted the length of the stream, which Alice could not know.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import sqrt

import numpy as np

from trispec.oracles.calls import Input
from trispec.oracles.claims.paper.scoring import shown
from trispec.oracles.stream import CountingStream
from trispec.oracles.trials.implementation import parts_of
from trispec.oracles.trials.rates import Claim, Experiment, Scored, holds, twice
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.results import Kind
from trispec.oracles.workloads import Workload, bipartite, clique, copies
from trispec.spec.constants import PRACTICAL
from trispec.spec.lemmas.reductions import STREAM_LOWER_BOUND
from trispec.spec.stream import as_array
from trispec.spec.task import Algorithm, Settings, Task
from trispec.spec.triangle_testing import Gadget, decode, gadget, thresholds, tol_tri_test

# With τ = β, the verified algorithm's X/(1 − ε), or β for FAIL, is an (α, β) approximation.
# This β is about the least at which it samples. Bob needs only a gap, so it has more colours.
_SETTINGS = Settings(Fraction(1, 2), Fraction(1, 10), replace(PRACTICAL, colour=0.75))
_ALPHA, _BETA = (1 + _SETTINGS.eps) / (1 - _SETTINGS.eps), Fraction(4500)
_TAU_1, _TAU_2 = thresholds(_ALPHA, _BETA)


def _joined(name: str, graph: Workload, kind: Gadget) -> Workload:
    edges = np.concatenate((graph.edges, as_array(gadget(kind, _TAU_2, graph.n))))
    triangles = graph.triangles + _TAU_2 * (kind is Gadget.J_PLUS)
    return Workload(name, graph.n + _TAU_2 + 4, edges, triangles)


def _play(task: Task, workload: Workload, p: float, referee: LocalReferee, given: Input) -> Scored:
    subject, rng = parts_of(referee), np.random.default_rng(given.seed)
    players, n, m = subject.two_players, workload.n, workload.m
    alices, bobs = (
        CountingStream(share, n).chunks() for share in players.deal(workload.edges, p, rng)
    )
    message = players.alice(task, n, m, alices, subject.coins(given.seed))
    run = players.bob(message, bobs)
    is_exact = task.algorithm is Algorithm.EXACT
    estimate = (
        _BETA if run.estimate is None else run.estimate / (1 if is_exact else 1 - _SETTINGS.eps)
    )
    seen, expected = (
        decode(estimate, _TAU_1, _TAU_2),
        tol_tri_test(workload.triangles, _TAU_1, _TAU_2),
    )
    return Scored(
        {"decodes": holds(seen == expected, is_exact or run.peak_edges < m)},
        f"Bob outputs {seen} and not {expected}, from X = {shown(run.estimate)}",
        run.peak_edges / m,
        message_bytes=len(message),
    )


def protocol_runs() -> Iterator[Experiment]:
    none, some = bipartite(90, _TAU_1 // 90), copies(_TAU_1 // 10, clique(5))
    plus, paper = _joined("H+(T=tau_2)", none, Gadget.J_PLUS), 1 / (10 * sqrt(_TAU_1))
    inputs = [
        (_joined("H(T=0)", none, Gadget.J_WITH_SPARE), paper),
        (_joined("H(T=tau_1)", some, Gadget.J_WITH_SPARE), paper),
        (plus, paper),
        # At the paper's p Alice holds next to nothing, so a half tests the message harder.
        (plus, 0.5),
    ]
    for name, allowed in (("exact", 0.0), ("verified", float(_SETTINGS.delta))):
        task, says = Task(Algorithm(name), _SETTINGS, tau=_BETA), "Bob outputs TolTriTest"
        claim = Claim("decodes", Kind.REDUCTION, STREAM_LOWER_BOUND, says, allowed, twice(allowed))
        for workload, p in inputs:
            id_ = f"reduction/run/{name}/{workload.name}/p={p:.2g}"
            trial = partial(_play, task, workload, p)
            yield Experiment(id_, name, workload, _SETTINGS, (claim,), trial)
