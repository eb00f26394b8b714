"""A triangle with k heavy edges weighs 1/k on each, so the weights count it once."""

from fractions import Fraction as Q
from functools import cache

from trispec.proofs.definitions.oracle import (
    COUNTED,
    COUNTED_WEIGHT,
    EDGE_WEIGHT,
    HEAVY,
    HEAVY_SIDES,
    IS_LIGHT,
    IS_MISSING,
    LIGHT,
    MISSING,
    SHARE,
    WEIGHT,
    light_triangle,
)
from trispec.proofs.engine.terms import between
from trispec.proofs.kernel import graph
from trispec.proofs.kernel.graph import APEX, CORNER, EDGES, ON, ON_EDGE, TRIANGLES, VERTICES, T
from trispec.proofs.kernel.language import indicator
from trispec.proofs.kernel.sums import swap, whole_gap
from trispec.proofs.kernel.theorem import Theorem
from trispec.proofs.theorems.counting import ANY_GRAPH, one_apex_for_each_triangle

prove, total = ANY_GRAPH.prove, ANY_GRAPH.total


@cache
def on_a_vertex() -> Theorem:
    sides = prove(HEAVY_SIDES <= 3, total(EDGES, ON * HEAVY <= ON), graph.THREE_EDGES)
    share = prove(between(Q(1, 3), SHARE, 1), sides, unfold=[SHARE])
    summed = total(TRIANGLES, between(CORNER / 3, CORNER * SHARE, CORNER), share)
    return prove(between(APEX / 3, WEIGHT, APEX), summed, graph.ONE_TRIANGLE)


@cache
def on_an_edge() -> Theorem:
    summed = total(VERTICES, between(APEX / 3, WEIGHT, APEX), on_a_vertex())
    return prove(between(ON_EDGE / 3, EDGE_WEIGHT, ON_EDGE), summed, one_apex_for_each_triangle())


@cache
def _on_all_heavy_edges() -> Theorem:
    by_triangle = prove(
        EDGE_WEIGHT == TRIANGLES.sum(ON * SHARE),
        swap(VERTICES, TRIANGLES, CORNER * SHARE),
        total(TRIANGLES, SHARE * VERTICES.sum(CORNER) == ON * SHARE, graph.ONE_APEX),
    )
    once = HEAVY_SIDES * SHARE == 1 - light_triangle(IS_LIGHT)
    is_once = prove(once, whole_gap(0, HEAVY_SIDES), unfold=[SHARE, "d is light"])
    return prove(
        EDGES.sum(HEAVY * EDGE_WEIGHT) == T - LIGHT.triangles,
        total(EDGES, HEAVY * EDGE_WEIGHT == HEAVY * TRIANGLES.sum(ON * SHARE), by_triangle),
        swap(EDGES, TRIANGLES, HEAVY * ON * SHARE),
        total(TRIANGLES, once, is_once),
    )


@cache
def decomposition() -> Theorem:
    """The counted weight is all the triangles that are not light, less what is missing."""
    counted, lost = COUNTED * EDGE_WEIGHT, ON_EDGE * indicator(IS_MISSING)
    each = between(counted, HEAVY * EDGE_WEIGHT, counted + lost) & (counted >= 0)
    summed = total(EDGES, each, on_an_edge(), unfold=["e is counted", IS_MISSING])
    heavy = T - LIGHT.triangles
    claim = between(heavy - MISSING, COUNTED_WEIGHT, heavy) & (COUNTED_WEIGHT >= 0)
    return prove(claim, summed, _on_all_heavy_edges())
