"""Appendix A.1: the verified algorithm."""

from collections.abc import Sequence
from fractions import Fraction

from trispec.spec.coins import Coins, vertex_samples
from trispec.spec.model.sampling import (
    ModelOracle,
    VertexSample,
    colourful_estimate,
    monochrome_edges,
    second_sample,
)
from trispec.spec.parameters import VerifiedParameters, verified_parameters
from trispec.spec.repairs import Repair
from trispec.spec.run import Exit, Run, SampleRecord, Trace, VerifiedRecord
from trispec.spec.stream import Edge, as_array
from trispec.spec.task import Settings
from trispec.spec.triangles import graph_of, triangle_count


def verified(
    n: int, stream: Sequence[Edge], tau: Fraction, settings: Settings, coins: Coins, trace: Trace
) -> Run:
    parameters = verified_parameters(n, tau, settings)
    if parameters.counts_exactly:
        sample, stored = None, len(stream)
    else:
        sample, stored = _sample(stream, parameters, settings.repairs, coins)
        estimate = sample.light_estimate + sample.heavy_estimate
    exact_count = None
    if sample is None or (settings.stops_when_whole and stored == len(stream)):
        estimate = exact_count = Fraction(triangle_count(graph_of(stream)))
    answer = estimate if estimate >= parameters.least_answer else None
    trace.append(VerifiedRecord(len(stream), tau, answer, stored, sample))
    return Run(answer, 1, stored, Exit.FAIL if answer is None else Exit.ESTIMATE, exact_count)


def _sample(
    stream: Sequence[Edge], parameters: VerifiedParameters, repairs: frozenset[Repair], coins: Coins
) -> tuple[SampleRecord, int]:
    # Finding potentially heavy edges.
    levels = []
    candidates: set[Edge] = set()
    for rate, prefix, vertices in zip(
        parameters.rates,
        parameters.prefix_lengths(len(stream)),
        vertex_samples(coins, graph_of(stream), parameters.rates),
        strict=True,
    ):
        level = VertexSample(stream[:prefix], vertices, repairs)
        levels.append(level)
        candidates |= {edge for edge in stream[prefix:] if level.apexes(edge)}
        if Repair.KEEP_EARLY_EDGES in repairs and rate == 1:
            candidates |= level.edges

    # Colourful sampling.
    monochrome = monochrome_edges(stream, parameters.colours, coins)

    # Post-processing.
    second = second_sample(stream, parameters.rates[-1], repairs, coins)
    oracle = ModelOracle(levels[-1], parameters.rates[-1], parameters.threshold, second)
    heavy = {edge for edge in stream if oracle.is_heavy(edge)}
    record = SampleRecord(
        levels=tuple(level.edges for level in levels),
        candidates=candidates,
        monochrome=monochrome,
        oracle=oracle,
        light_estimate=colourful_estimate(monochrome - heavy, parameters.colours),
        heavy_estimate=oracle.heavy_estimate(as_array(candidates & heavy)),
    )
    return record, len(
        candidates.union(monochrome, oracle.edges, *(level.edges for level in levels))
    )
