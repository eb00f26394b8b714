"""Lemmas 3.1 and 4.2, for someone who replaces the segmenter or the oracle."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from math import fsum, isclose, sqrt
from typing import Any

from trispec.oracles.calls import Answer, Input, Violation
from trispec.oracles.claims.gate.accuracy import failure_rate, nearest_reading
from trispec.oracles.claims.gate.sweep import Finding
from trispec.oracles.reading_parts import as_edge
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.enumeration import image
from trispec.oracles.trials.exact_laws import Law
from trispec.oracles.trials.fits import FitTest
from trispec.oracles.trials.loop import run_trials
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Verdict
from trispec.oracles.workloads import Workload
from trispec.spec.contracts import Contract, Promise
from trispec.spec.lemmas.heavy_edges import Classified, OracleRun, binomial_law
from trispec.spec.lemmas.segmentation import segment_law
from trispec.spec.promises import CONTRACTS
from trispec.spec.stream import Edge
from trispec.spec.task import Settings

# The smallest error in one outcome's probability that the fit of a segment catches.
_SEGMENT_ERROR = 0.08
# Up to here every subset of the edges is an outcome, and past it only the segment's size is.
_ENUMERATED_EDGES = 4
# Of an exact law's chances, which may have been computed in float32.
_ROUNDING = 2.0**-19


def partitions(given: Input, referee: LocalReferee, _: Allowance) -> CheckResult:
    require_partition(given, referee.ask(given).value)
    return CheckResult(Verdict.PASS, "t segments hold each edge once")


def _fault_in_partition(given: Input, segments: Sequence[Sequence[Edge]]) -> str:
    held = Counter(edge for segment in segments for edge in segment)
    if len(segments) != given.options["t"] or held != Counter(map(as_edge, given.edges.tolist())):
        expected = f"Expected {given.options['t']} segments that hold each edge once."
        return f"{expected} Seen: {str(segments)[:300]}."
    return ""


def require_partition(given: Input, segments: list[list[Edge]]) -> None:
    if fault := _fault_in_partition(given, segments):
        raise Violation(fault, given, "partition")


def _size_band(m: int, p: Fraction, size: int) -> str:
    deviations = float(size - m * p) / sqrt(m * p * (1 - p))
    if abs(deviations) < 0.5:
        return "a middling size"
    return "a large size" if deviations > 0 else "a small size"


def _segment(referee: LocalReferee, given: Input) -> Hashable:
    segments = referee.ask(given).value
    require_partition(given, segments)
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
    return test.result(f"{CONTRACTS[Promise.SEGMENTER].clause} = {p}")


def segments_are_samples(_: Contract, given: Input, law: Law) -> Finding:
    t, chances = given.options["t"], law.of_values()
    for segments in chances:
        if fault := _fault_in_partition(given, segments):
            return Finding(fault=fault)
    expected = segment_law(list(map(as_edge, given.edges.tolist())), Fraction(1, t))
    for index, (edges, chance) in product(range(t), expected.items()):
        seen = fsum(p for segments, p in chances.items() if set(segments[index]) == edges)
        if not isclose(seen, chance, rel_tol=_ROUNDING):
            return Finding(
                fault=f"Expected segment {index} to be {sorted(edges)} with probability {chance}, "
                f"which is {float(chance):.9g}. That probability is {seen:.9g}."
            )
    return Finding()


def misjudged_edge(workload: Workload, contract: Contract, given: Input, answer: Answer) -> str:
    counts, heavy = workload.triangles_by_edge, answer.value
    # No light edge is wrong unless the one with the most triangles is.
    light = max((count for edge, count in counts.items() if edge not in heavy), default=0)
    edges = [Classified(light, 0, is_heavy=False)]
    for edge, estimate in heavy.items():
        count = counts.get(edge, 0)
        edges.append(Classified(count, nearest_reading(estimate, answer.unit, count), True))
    settings = Settings(Fraction(str(contract.eps)), Fraction(str(contract.delta)))
    run = OracleRun(given.n, given.m, 0, settings, gamma=given.options["gamma"], edges=edges)
    return "" if CONTRACTS[Promise.HEAVY_ORACLE].event(run) else ", ".join(run.mistakes()[:1])


def oracle_is_sound(graph: Input, referee: Referee, allowance: Allowance) -> CheckResult:
    says = f"{CONTRACTS[Promise.HEAVY_ORACLE].clause} = {2 * graph.options['gamma']}"
    fault = partial(misjudged_edge, Workload("", graph.n, graph.edges, graph.triangles))
    return failure_rate(referee, graph, allowance, says, fault)
