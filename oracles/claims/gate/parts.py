"""Lemmas 3.1 and 4.2, for someone who replaces the segmenter or the oracle."""

from collections import Counter
from collections.abc import Hashable, Mapping
from fractions import Fraction
from functools import partial
from math import sqrt
from typing import Any

import numpy as np

from trispec.oracles.calls import Answer, Input, Violation
from trispec.oracles.claims.gate.accuracy import failure_rate
from trispec.oracles.reading_parts import as_edge
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.enumeration import image
from trispec.oracles.trials.fits import FitTest
from trispec.oracles.trials.loop import run_trials
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Verdict
from trispec.oracles.workloads import Workload
from trispec.spec.contracts import Contract
from trispec.spec.lemmas.heavy_edges import binomial_law
from trispec.spec.lemmas.segmentation import segment_law
from trispec.spec.stream import Edge

# The smallest error in one outcome's probability that the fit of a segment catches.
_SEGMENT_ERROR = 0.08
# Up to here every subset of the edges is an outcome, and past it only the segment's size is.
_ENUMERATED_EDGES = 4


def partitions(given: Input, referee: LocalReferee, _: Allowance) -> CheckResult:
    _require_partition(given, referee.ask(given).value)
    return CheckResult(Verdict.PASS, "t segments hold each edge once")


def _require_partition(given: Input, segments: list[list[Edge]]) -> None:
    held = Counter(edge for segment in segments for edge in segment)
    if len(segments) != given.options["t"] or held != Counter(map(as_edge, given.edges.tolist())):
        expected = f"Expected {given.options['t']} segments that hold each edge once."
        raise Violation(f"{expected} Seen: {str(segments)[:300]}.", given, "partition")


def _size_band(m: int, p: Fraction, size: int) -> str:
    deviations = float(size - m * p) / sqrt(m * p * (1 - p))
    if abs(deviations) < 0.5:
        return "a middling size"
    return "a large size" if deviations > 0 else "a small size"


def _segment(referee: LocalReferee, given: Input) -> Hashable:
    segments = referee.ask(given).value
    _require_partition(given, segments)
    edges = segments[given.options["segment"]]
    if given.m <= _ENUMERATED_EDGES:
        return tuple(sorted(edges))
    return _size_band(given.m, Fraction(1, given.options["t"]), len(edges))


def segment_is_a_sample(graph: Input, referee: Referee, allowance: Allowance) -> CheckResult:
    p, edges = Fraction(1, graph.options["t"]), list(map(as_edge, graph.edges.tolist()))
    law: Mapping[Any, Fraction]
    if graph.m <= _ENUMERATED_EDGES:
        law = image(segment_law(edges, p), lambda kept: tuple(sorted(kept)))
    else:
        law = image(binomial_law(graph.m, p), partial(_size_band, graph.m, p))
    test = FitTest(law, _SEGMENT_ERROR, allowance)
    test = run_trials(referee, Draws([graph], allowance), _segment, test)
    return test.result(f"the segment holds each edge independently with probability {p}")


def _misjudged_edge(workload: Workload, contract: Contract, given: Input, answer: Answer) -> str:
    counts, eps = workload.triangles_by_edge, contract.eps
    for edge, estimate in answer.value.items():
        count = counts.get(edge, 0)
        if not Answer(estimate, answer.unit).is_between((1 - eps) * count, (1 + eps) * count):
            return f"{edge} has {count} triangles and is estimated at {estimate:g}"
    for row in np.flatnonzero(workload.triangles_on_each > 2 * given.options["gamma"]):
        if (edge := as_edge(workload.edges[row])) not in answer.value:
            return f"{edge} has {counts[edge]} triangles and is called light"
    return ""


def oracle_is_sound(graph: Input, referee: Referee, allowance: Allowance) -> CheckResult:
    eps, gamma = referee.contract.eps, graph.options["gamma"]
    says = f"heavy edges within 1 +- {eps:g}, and light ones with at most {2 * gamma} triangles"
    fault = partial(_misjudged_edge, Workload("", graph.n, graph.edges, graph.triangles))
    return failure_rate(referee, graph, allowance, says, fault)
