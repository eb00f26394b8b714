"""Exact laws: the model, over all orders and coins of a tiny graph, against the spec's formulas."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from operator import itemgetter

from trispec.oracles.claims.paper.certain import Laws, chances, exact_law
from trispec.oracles.trials.checks import Check
from trispec.oracles.trials.enumeration import (
    EnumeratedCoins,
    Path,
    enumerate_law,
    image,
    mean_and_variance,
)
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.workloads import Workload, book, clique
from trispec.spec.coins import vertex_samples
from trispec.spec.lemmas import concentration, heavy_edges, light_triangles, segmentation
from trispec.spec.model import sampling
from trispec.spec.repairs import AS_PRINTED, REPAIRED, Repair
from trispec.spec.statements import Statement
from trispec.spec.stream import Edge, random_order_law
from trispec.spec.triangles import graph_of, triangle_count, triangles_on


def _moments(mean: Fraction | int, variance: Fraction | int) -> dict[str, Fraction]:
    return {"the mean": Fraction(mean), "the variance": Fraction(variance)}


Segments = tuple[tuple[Edge, ...], ...]


def _segmentations(workload: Workload, t: int) -> tuple[dict[Segments, Fraction], int]:
    orders = random_order_law(workload.edge_list())

    def segment(path: Path) -> Segments:
        order = path.choose(orders)
        return tuple(map(_in_order, sampling.segments(order, t, EnumeratedCoins(path))))

    return enumerate_law(segment)


def _in_order(edges: Iterable[Edge]) -> tuple[Edge, ...]:
    return tuple(sorted(edges))


def _segments(_: LocalReferee, workload: Workload, t: int) -> Laws:
    law, runs = _segmentations(workload, t)
    stated = image(segmentation.segment_law(workload.edge_list(), Fraction(1, t)), _in_order)
    expected: dict[str, Fraction] = {}
    seen: dict[str, Fraction] = {}
    for i in range(t):
        expected |= chances(f"S_{i + 1}", stated)
        seen |= chances(f"S_{i + 1}", image(law, itemgetter(i)))
    return Laws(expected, seen, runs)


def _sampled_triangles(_: LocalReferee, workload: Workload, t: int) -> Laws:
    law, runs = _segmentations(workload, t)
    counts = image(law, lambda parts: Fraction(triangle_count(graph_of(parts[-1]))))
    graph, p = graph_of(workload.edge_list()), Fraction(1, t)
    expected = _moments(
        concentration.sampled_triangles_mean(graph, p),
        concentration.sampled_triangles_variance(graph, p),
    )
    return Laws(expected, _moments(*mean_and_variance(counts)), runs)


def colourful_law(workload: Workload, colours: int) -> tuple[dict[Fraction, Fraction], int]:
    def estimate(path: Path) -> Fraction:
        kept = sampling.monochrome_edges(workload.edge_list(), colours, EnumeratedCoins(path))
        return sampling.colourful_estimate(kept, colours)

    return enumerate_law(estimate)


def _colourful(_: LocalReferee, workload: Workload, colours: int) -> Laws:
    law, runs = colourful_law(workload, colours)
    graph = graph_of(workload.edge_list())
    expected = _moments(
        light_triangles.colourful_mean(graph), light_triangles.colourful_variance(graph, colours)
    )
    return Laws(expected, _moments(*mean_and_variance(law)), runs)


def vertex_sample(
    workload: Workload, p: Fraction, repairs: frozenset[Repair], path: Path
) -> sampling.VertexSample:
    [vertices] = vertex_samples(EnumeratedCoins(path), range(workload.n), [p])
    return sampling.VertexSample(workload.edge_list(), vertices, repairs)


def oracle_law(
    _: LocalReferee,
    workload: Workload,
    p: Fraction,
    repairs: frozenset[Repair],
    formula: Callable[[int, Fraction], dict[int, Fraction]],
) -> Laws:
    """t_e^O of the workload's first edge."""
    edges = workload.edge_list()
    law, runs = enumerate_law(
        lambda path: len(vertex_sample(workload, p, repairs, path).apexes(edges[0]))
    )
    stated = formula(triangles_on(graph_of(edges), edges[0]), p)
    return Laws(chances("t_e^O", stated), chances("t_e^O", law), runs)


def _decomposition(_: LocalReferee, workload: Workload) -> Laws:
    edges = workload.edge_list()
    heavy_sets = segmentation.segment_law(edges, Fraction(1, 2))
    totals = image(
        heavy_sets, lambda heavy: heavy_edges.decomposition(graph_of(edges), graph_of(heavy))
    )
    always = {workload.triangles: Fraction(1)}
    return Laws(chances("the sum", always), chances("the sum", totals), len(heavy_sets))


def exact_laws() -> Iterator[Check]:
    diamond, third = book(2), Fraction(1, 3)
    for workload, t in ((diamond, 3), (clique(4), 2)):
        yield exact_law(
            "segments",
            Statement.SEGMENTATION,
            f"each of {t} segments is an independent sample",
            workload,
            partial(_segments, t=t),
        )
        yield exact_law(
            "sampled-triangles",
            Statement.CONCENTRATION,
            f"the mean and variance of T_p at p = 1/{t}",
            workload,
            partial(_sampled_triangles, t=t),
        )
    for workload in (book(3), clique(5)):
        yield exact_law(
            "colourful",
            Statement.LIGHT_TRIANGLES,
            "the mean and variance of the estimate with 3 colours",
            workload,
            partial(_colourful, colours=3),
        )
        yield exact_law(
            "oracle-as-printed",
            Statement.ORACLE_GUARANTEES,
            "as printed, t_e^O is (1-p^2) Bin(t_e, p) + p^2 [t_e]",
            workload,
            partial(
                oracle_law, p=third, repairs=AS_PRINTED, formula=heavy_edges.printed_oracle_law
            ),
        )
        yield exact_law(
            "oracle",
            Statement.ORACLE_GUARANTEES,
            "once repaired, t_e^O is Bin(t_e, p)",
            workload,
            partial(oracle_law, p=third, repairs=REPAIRED, formula=heavy_edges.binomial_law),
        )
        yield exact_law(
            "decomposition",
            Statement.HEAVY_TRIANGLES,
            "light plus weighted heavy is T for every heavy set",
            workload,
            _decomposition,
        )
