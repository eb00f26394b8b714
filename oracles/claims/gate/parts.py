"""Lemmas 3.1 and 4.2, for someone who replaces the segmenter or the oracle."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping
from fractions import Fraction
from math import sqrt
from typing import Any

from trispec.oracles import truth
from trispec.oracles.claims.gate.accuracy import failure_rate
from trispec.oracles.claims.gate.findings import Finding
from trispec.oracles.claims.gate.reading_parts import as_edge
from trispec.oracles.claims.paper.samplers import fit_to_law
from trispec.oracles.trials.calls import Answer, Input, Violation
from trispec.oracles.trials.enumeration import image
from trispec.oracles.trials.referee import AnyReferee, Referee, draws_for
from trispec.oracles.trials.seeded import ENDLESS
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import Verdict
from trispec.spec.lemmas.heavy_edges import binomial_law
from trispec.spec.lemmas.segmentation import segment_law
from trispec.spec.stream import Edge

# The smallest error in one outcome's probability that the fit of a segment catches.
_SEGMENT_ERROR = 0.08
# Up to here every subset of the edges is an outcome, and past it only the segment's size is.
_ENUMERATED_EDGES = 4


def partitions(referee: Referee, given: Input, _: Allowance) -> Finding:
    _require_partition(given, referee.ask(given).value)
    return Finding(Verdict.PASS, "t segments hold each edge once")


def _require_partition(given: Input, segments: list[list[Edge]]) -> None:
    held = Counter(edge for segment in segments for edge in segment)
    if len(segments) != given.options["t"] or held != Counter(map(as_edge, given.edges.tolist())):
        expected = f"Expected {given.options['t']} segments that hold each edge once."
        raise Violation("partition", given, f"{expected} Seen: {str(segments)[:300]}.")


def segment_is_a_sample(referee: AnyReferee, graph: Input, allowance: Allowance) -> Finding:
    p, m = Fraction(1, graph.options["t"]), graph.m
    outcome: Callable[[list[Edge]], Hashable]
    law: Mapping[Any, Fraction]

    def band(size: int) -> str:
        deviations = float(size - m * p) / sqrt(m * p * (1 - p))
        return (
            "a middling size"
            if abs(deviations) < 0.5
            else "a large size"
            if deviations > 0
            else "a small size"
        )

    if m <= _ENUMERATED_EDGES:
        law = image(
            segment_law(list(map(as_edge, graph.edges.tolist())), p),
            lambda edges: tuple(sorted(edges)),
        )
        outcome = lambda edges: tuple(sorted(edges))  # noqa: E731
    else:
        law = image(binomial_law(m, p), band)
        outcome = lambda edges: band(len(edges))  # noqa: E731

    def outcomes() -> Iterator[Hashable]:
        draws = draws_for(referee, graph, allowance)
        inputs = (given for _, block in draws.blocks(0, ENDLESS) for given in block)
        for given, answer in zip(inputs, referee.answers(draws), strict=False):
            _require_partition(given, answer.value)
            yield outcome(answer.value[graph.options["segment"]])

    verdict, seen, trials = fit_to_law(law, outcomes(), _SEGMENT_ERROR, allowance)
    says = f"the segment holds each edge independently with probability {p}"
    detail = f"Expected: {says}. Seen: {seen}." if seen else f"{says} (to {_SEGMENT_ERROR})"
    return Finding(verdict, detail, trials)


def oracle_is_sound(referee: AnyReferee, graph: Input, allowance: Allowance) -> Finding:
    eps, gamma = referee.contract.eps, graph.options["gamma"]
    counts = dict(
        zip(
            map(as_edge, graph.edges.tolist()),
            truth.triangles_on_each(graph.edges).tolist(),
            strict=True,
        )
    )
    must_be_heavy = [edge for edge, count in counts.items() if count > 2 * gamma]

    def fault(answer: Answer) -> str:
        for edge, estimate in answer.value.items():
            count = counts.get(edge, 0)
            if not Answer(estimate, answer.unit).is_between((1 - eps) * count, (1 + eps) * count):
                return f"{edge} has {count} triangles and is estimated at {estimate:g}"
        missed = [edge for edge in must_be_heavy if edge not in answer.value]
        return (
            f"{missed[0]} has {counts[missed[0]]} triangles and is called light" if missed else ""
        )

    says = f"heavy edges within 1 +- {eps:g}, and light ones with at most {2 * gamma} triangles"
    return failure_rate(referee, graph, allowance, says, fault)
