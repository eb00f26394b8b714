"""Exact laws: the model, over all orders and coins of a tiny graph, against the spec's formulas."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from operator import itemgetter
from typing import Any

from trispec.oracles.claims.paper.certain import Laws, chances, exact_law
from trispec.oracles.claims.paper.scoring import given_by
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
from trispec.spec.lemmas import heavy_edges
from trispec.spec.lemmas.concentration import CONCENTRATION, Segment
from trispec.spec.lemmas.segmentation import SEGMENTATION, segment_law
from trispec.spec.lemmas.verified_samples import LIGHT_TRIANGLES, Colouring
from trispec.spec.model import sampling
from trispec.spec.repairs import AS_PRINTED, REPAIRED, Repair
from trispec.spec.statements import Statement
from trispec.spec.stream import Edge, random_order_law
from trispec.spec.task import Settings
from trispec.spec.triangles import graph_of, pairs_sharing_an_edge, triangle_count, triangles_on


def _moments(lemma: Statement, law: Mapping[Any, Fraction], runs: int) -> Laws:
    """Those that the lemma's parts state, against a law over runs of their setting."""
    expected, seen = {}, {}
    for part in lemma.parts:
        if part.mean_of and part.equals:
            name = f"the {part.id.partition('/')[2]}"
            expected[name] = part.equals(next(iter(law)))
            seen[name] = mean_and_variance(image(law, part.mean_of))[0]
    return Laws(expected, seen, runs)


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
    stated = image(segment_law(workload.edge_list(), Fraction(1, t)), _in_order)
    expected: dict[str, Fraction] = {}
    seen: dict[str, Fraction] = {}
    for i in range(t):
        expected |= chances(f"S_{i + 1}", stated)
        seen |= chances(f"S_{i + 1}", image(law, itemgetter(i)))
    return Laws(expected, seen, runs)


def _sampled_triangles(_: LocalReferee, workload: Workload, t: int) -> Laws:
    law, runs = _segmentations(workload, t)
    pairs = pairs_sharing_an_edge(graph_of(workload.edge_list()))
    given = given_by(workload, Settings(Fraction(1, 4), Fraction(1, 10)))
    counts = image(law, lambda parts: triangle_count(graph_of(parts[-1])))
    run = given.seen_as(Segment, t=t, pairs=pairs)
    return _moments(CONCENTRATION, image(counts, lambda x: replace(run, sampled=x)), runs)


def colourful_law(workload: Workload, colours: int) -> tuple[dict[Fraction, Fraction], int]:
    def estimate(path: Path) -> Fraction:
        kept = sampling.monochrome_edges(workload.edge_list(), colours, EnumeratedCoins(path))
        return sampling.colourful_estimate(kept, colours)

    return enumerate_law(estimate)


def _colourful(_: LocalReferee, workload: Workload, colours: int) -> Laws:
    law, runs = colourful_law(workload, colours)
    pairs = pairs_sharing_an_edge(graph_of(workload.edge_list()))
    colourings = image(law, partial(Colouring, colours, workload.triangles, pairs))
    return _moments(LIGHT_TRIANGLES, colourings, runs)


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
    heavy_sets = segment_law(edges, Fraction(1, 2))
    totals = image(
        heavy_sets, lambda heavy: heavy_edges.decomposition(graph_of(edges), graph_of(heavy))
    )
    always = {workload.triangles: Fraction(1)}
    return Laws(chances("the sum", always), chances("the sum", totals), len(heavy_sets))


# t_e^O, by the name of its check: the repairs, its law, and that law in words.
ORACLE_LAWS = {
    "oracle-as-printed": (
        AS_PRINTED,
        heavy_edges.printed_oracle_law,
        "as printed, t_e^O is (1-p^2) Bin(t_e, p) + p^2 [t_e]",
    ),
    "oracle": (REPAIRED, heavy_edges.binomial_law, "once repaired, t_e^O is Bin(t_e, p)"),
}


def exact_laws() -> Iterator[Check]:
    for workload, t in ((book(2), 3), (clique(4), 2)):
        says = f"{SEGMENTATION.clause} = 1/{t}"
        yield exact_law("segments", SEGMENTATION, says, workload, partial(_segments, t=t))
        says, law = f"the mean and variance of T_p at p = 1/{t}", partial(_sampled_triangles, t=t)
        yield exact_law("sampled-triangles", CONCENTRATION, says, workload, law)
    for workload in (book(3), clique(5)):
        says = "the mean and variance of the estimate with 3 colours"
        law = partial(_colourful, colours=3)
        yield exact_law("colourful", LIGHT_TRIANGLES, says, workload, law)
        for name, (repairs, formula, says) in ORACLE_LAWS.items():
            law = partial(oracle_law, p=Fraction(1, 3), repairs=repairs, formula=formula)
            yield exact_law(name, heavy_edges.ORACLE_GUARANTEES, says, workload, law)
        says = "light plus weighted heavy is T for every heavy set"
        yield exact_law(
            "decomposition", heavy_edges.HEAVY_TRIANGLES, says, workload, _decomposition
        )
