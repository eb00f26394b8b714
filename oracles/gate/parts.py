"""Lemmas 3.1 and 4.2, for someone who replaces the segmenter or the oracle."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from fractions import Fraction
from itertools import accumulate, pairwise
from math import isfinite, sqrt
from numbers import Real
from typing import Any

import numpy as np

from trispec.oracles import truth
from trispec.oracles.budget import Allowance
from trispec.oracles.checks.samplers import fit_to_law
from trispec.oracles.enumeration import image
from trispec.oracles.gate.accuracy import failure_rate
from trispec.oracles.gate.calls import Answer, Input, Referee, Violation
from trispec.oracles.gate.findings import Finding
from trispec.oracles.results import Verdict
from trispec.spec.lemmas.heavy_edges import binomial_law
from trispec.spec.lemmas.segmentation import segment_law
from trispec.spec.stream import Edge

# The smallest error in one outcome's probability that the fit of a segment catches.
_SEGMENT_ERROR = 0.08
# Up to here every subset of the edges is an outcome, and past it only the segment's size is.
_ENUMERATED_EDGES = 4


def _pair(edge: Iterable[Any]) -> Edge:
    u, v = sorted(map(int, edge))
    return u, v


def read_segments(returned: Iterable[Any], given: Input) -> list[list[Edge]]:
    """From the segments' edges, or from their lengths if they are consecutive."""
    parts = [part if isinstance(part, Real) else list(map(_pair, part)) for part in returned]
    lengths = [float(part) for part in parts if isinstance(part, Real)]
    if not lengths:
        return [part for part in parts if isinstance(part, list)]
    if len(lengths) < len(parts) or sum(lengths) != given.m or any(x < 0 or x % 1 for x in lengths):
        raise ValueError(f"lengths must be whole numbers that sum to m = {given.m}")
    edges = list(map(_pair, given.edges.tolist()))
    return [edges[start:end] for start, end in pairwise(accumulate(map(int, lengths), initial=0))]


def read_heavy_edges(returned: Any, given: Input) -> dict[Edge, float]:
    """From a function of an edge's ends, a mapping, or the numbers u, v, estimate, u, v, …"""
    found: Iterable[tuple[Any, Any]]
    if callable(returned):
        found = (((u, v), returned(u, v)) for u, v in given.edges.tolist())
    elif isinstance(returned, Mapping):
        found = returned.items()
    else:
        found = ((row[:2], row[2]) for row in np.asarray(returned, float).reshape(-1, 3))
    heavy = {_pair(edge): float(estimate) for edge, estimate in found if estimate is not None}
    if not all(map(isfinite, heavy.values())):
        raise ValueError("an estimate is not finite")
    return heavy


def partitions(referee: Referee, given: Input, _: Allowance) -> Finding:
    _segments(referee, given)
    return Finding(Verdict.PASS, "t segments hold each edge once")


def _segments(referee: Referee, given: Input) -> list[list[Edge]]:
    segments: list[list[Edge]] = referee.ask(given).value
    held = Counter(edge for segment in segments for edge in segment)
    if len(segments) != given.options["t"] or held != Counter(map(_pair, given.edges.tolist())):
        expected = f"Expected {given.options['t']} segments that hold each edge once."
        raise Violation("partition", given, f"{expected} Seen: {str(segments)[:300]}.")
    return segments


def segment_is_a_sample(referee: Referee, graph: Input, allowance: Allowance) -> Finding:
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
            segment_law(list(map(_pair, graph.edges.tolist())), p),
            lambda edges: tuple(sorted(edges)),
        )
        outcome = lambda edges: tuple(sorted(edges))  # noqa: E731
    else:
        law = image(binomial_law(m, p), band)
        outcome = lambda edges: band(len(edges))  # noqa: E731

    def draw(rng: np.random.Generator) -> Hashable:
        return outcome(_segments(referee, referee.draw(graph, rng))[graph.options["segment"]])

    verdict, seen, trials = fit_to_law(law, draw, _SEGMENT_ERROR, allowance)
    says = f"the segment holds each edge independently with probability {p}"
    detail = f"Expected: {says}. Seen: {seen}." if seen else f"{says} (to {_SEGMENT_ERROR})"
    return Finding(verdict, detail, trials)


def oracle_is_sound(referee: Referee, graph: Input, allowance: Allowance) -> Finding:
    eps, gamma = referee.contract.eps, graph.options["gamma"]
    counts = dict(
        zip(
            map(_pair, graph.edges.tolist()),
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
