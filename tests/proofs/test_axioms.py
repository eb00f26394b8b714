"""Each finite axiom is true on small graphs, over every index, order and coin."""

from dataclasses import replace
from fractions import Fraction as Q
from itertools import permutations, product
from math import comb, exp

import pytest
from semantics import World

from trispec.oracles.trials.enumeration import image
from trispec.proofs.definitions import oracle
from trispec.proofs.derived import library
from trispec.proofs.engine.terms import as_term, walk
from trispec.proofs.kernel import graph, order, sums, vertex_coins
from trispec.proofs.kernel.axioms import Axiom
from trispec.proofs.kernel.calls import Subroutine
from trispec.proofs.kernel.graph import APEX, EDGES, ON, ON_EDGE, TRIANGLES, VERTICES
from trispec.proofs.kernel.language import Range, coins, free, indicator, mean
from trispec.proofs.kernel.lowering import Lowering
from trispec.proofs.kernel.theorem import prove
from trispec.proofs.kernel.vertex_coins import FIRST, SECOND, rate
from trispec.proofs.theorems.segments import independent_edges
from trispec.spec.constants import PAPER
from trispec.spec.lemmas.segmentation import multinomial_law

TRIANGLE = 3, [(0, 1), (1, 2), (0, 2)]
DIAMOND = 4, [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3)]
# Its triangles overlap in each of the four ways.
STRIP = 6, [(v, v + step) for step in (1, 2) for v in range(6 - step)]
BOWTIE = 5, [(0, 1), (1, 2), (0, 2), (0, 3), (0, 4), (3, 4)]

FIRST_SAMPLE, SECOND_SAMPLE = oracle.FIRST_SAMPLE, oracle.SECOND_SAMPLE
EDGES_ARE_INDEPENDENT = independent_edges(library(PAPER))
BOTH = FIRST_SAMPLE.has_vertex * (1 + SECOND_SAMPLE.has_vertex * APEX)
STEPS, LIGHT = Range(order.start, order.end, first=0), order.start >= ON_EDGE
LATE = {order.start: 3, order.end: 5}

INSTANCES = {
    "three edges": (graph.THREE_EDGES, STRIP),
    "one apex": (graph.ONE_APEX, STRIP),
    "one triangle": (graph.ONE_TRIANGLE, STRIP),
    "four overlaps": (graph.FOUR_OVERLAPS, STRIP),
    "few edges": (graph.FEW_EDGES, TRIANGLE),
    "few triangles": (graph.FEW_TRIANGLES, (7, [(u, v) for u in range(7) for v in range(u)])),
    "few on any edge": (graph.FEW_ON_ANY_EDGE, DIAMOND),
    "few on an edge": (graph.FEW_ON_AN_EDGE, DIAMOND),
    "one vertex": (FIRST_SAMPLE.one_vertex(), DIAMOND),
    "two vertices": (SECOND_SAMPLE.two_vertices(), DIAMOND),
    "an end": (FIRST_SAMPLE.one_edge(), DIAMOND),
    "coloured edge": (vertex_coins.COLOURED_EDGE, DIAMOND),
    "coloured triangles": (vertex_coins.COLOURED_TRIANGLES, STRIP),
    "chernoff on vertices": (FIRST_SAMPLE.chernoff(APEX), STRIP),
    "in the stream": (order.IN_THE_STREAM, DIAMOND),
    "one edge's place": (order.ONE_EDGE, DIAMOND),
    "one triangle's places": (order.ONE_TRIANGLE, DIAMOND),
    "a subset": (order.A_SUBSET.at({order.start: 1}), DIAMOND),
    "no closed path": (order.NO_CLOSED_PATH, TRIANGLE),
    "no closed path of two": (order.NO_CLOSED_PATH.at(LATE | {graph.edge: 1}), DIAMOND),
    "length": (order.LENGTH, DIAMOND),
    "one sampled edge": (EDGES_ARE_INDEPENDENT.one_edge(), TRIANGLE),
    "two sampled edges": (EDGES_ARE_INDEPENDENT.two_edges(), TRIANGLE),
    "two sampled triangles": (EDGES_ARE_INDEPENDENT.two_triangles(), DIAMOND),
    "chernoff on paths": (EDGES_ARE_INDEPENDENT.chernoff(), TRIANGLE),
    "warnke": (EDGES_ARE_INDEPENDENT.warnke(as_term(1), as_term(1)), TRIANGLE),
    "two sums": (sums.swap(EDGES, TRIANGLES, ON * ON_EDGE), STRIP),
    "a mean and a sum": (sums.swap([FIRST, SECOND], VERTICES, BOTH), TRIANGLE),
    "conditioning": (sums.conditioning([FIRST, SECOND], [SECOND], BOTH), TRIANGLE),
    "monotonicity": (sums.monotone(TRIANGLES, prove(ON * rate**2 <= rate**2)), DIAMOND),
    "one term": (sums.one_term(EDGES, ON_EDGE, order.start), DIAMOND),
    "telescope": (sums.telescope(STEPS, order.start**2), TRIANGLE),
    "whole gap": (sums.whole_gap(ON_EDGE, order.start), DIAMOND),
    "least": (sums.is_least(EDGES.first_with(LIGHT), order.end).discharged(), DIAMOND),
    "subgraph": (Subroutine("search", coins("own"), {}, LIGHT).heaviest_edge(order.start), STRIP),
}


def values_to_try(theorem, world):
    m, sizes = len(world.edges), {"e": len(world.edges), "w": world.n, "d": len(world.triangles)}
    choices = {
        "real p": (0, Q(1, 2), 1),
        "real a": (Q(1, 2), 1),
        "integer a": range(m + 1),
        "integer b": range(m + 1),
        "integer C": (1, 2, 3),
        "integer t": (1, 2),
        "integer j": (1, 2),
        "unknown e is in F": ((), (1,), (2, 3, 5), (1, 2, 3, 4, 5)),
        "coins order": [tuple(range(m, 0, -1))],
        "coins lengths": [None],
        "coins first sample": [(Q(1, 2),) * world.n],
    }
    choices |= {f"integer {x}{mark}": range(1, sizes[x] + 1) for x in sizes for mark in ("", "'")}
    names = sorted(frozenset().union(*map(free, (theorem.claim, *theorem.given))))
    for chosen in product(*(choices[name] for name in names)):
        values = dict(zip(names, chosen, strict=True))
        if "coins lengths" not in values:
            yield values
            continue
        for lengths in multinomial_law(m, values["integer t"]):
            yield values | {"coins lengths": lengths}


def counterexamples(theorem, n, edges, claim=None):
    def is_in_f(world, node, values):
        return world.value(node.args[0], values) in values["unknown e is in F"]

    world, tried = World(n, edges, unknowns={"e is in F": is_in_f}), 0
    for values in values_to_try(theorem, world):
        if all(world.value(premise, values) for premise in theorem.given):
            tried += 1
            world._callees.clear()
            if not world.value(theorem.claim if claim is None else claim, values):
                yield values
    assert tried


@pytest.mark.parametrize("name", INSTANCES)
def test_an_axiom_holds(name):
    theorem, (n, edges) = INSTANCES[name]
    assert list(counterexamples(theorem, n, edges)) == []


def test_the_list_is_short_and_every_finite_axiom_is_tried():
    tried = {axiom for theorem, _ in INSTANCES.values() for axiom in theorem.grounds.axioms}
    assert len(Axiom) <= 20
    # The first is tried below, and the second is about all protocols.
    assert set(Axiom) - tried == {Axiom.SUBROUTINES, Axiom.TRIANGLE_TESTING}


def with_number(node, old, new):
    if node.op == "number":
        return as_term(new) if node.value == old else node
    is_kept = node.op in ("named", "either")
    return (
        node if is_kept else replace(node, args=tuple(with_number(x, old, new) for x in node.args))
    )


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("three edges", 3, 2),
        ("few triangles", Q(1, 2), Q(1, 3)),
        ("coloured triangles", 1, 2),
        ("one triangle's places", 2, 1),
    ],
)
def test_a_false_axiom_would_be_caught(name, old, new):
    theorem, (n, edges) = INSTANCES[name]
    assert (
        next(counterexamples(theorem, n, edges, with_number(theorem.claim, old, new))) is not None
    )


@pytest.mark.parametrize(("n", "edges"), [BOWTIE, STRIP])
def test_the_overlaps_that_are_too_large_to_order(n, edges):
    """By Lemma 3.1 a segment is an independent sample, so its subsets are enumerated."""
    world, p = World(n, edges), Q(1, 3)
    for first, second in product(world.triangles, repeat=2):
        needed = {edge for edge in edges if set(edge) < first or set(edge) < second}
        stated = order._both_sampled((0, 1, 2), vertex_coins._OVERLAPS[len(first & second)])
        assert world.value(stated, {"integer t": 3}) == p ** len(needed)


def test_given_its_edges_a_segment_is_in_uniform_order():
    cuts = product(permutations(range(4)), multinomial_law(4, 3).items())
    law = {(stream, lengths): chance for stream, (lengths, chance) in cuts}
    middle = image(law, lambda cut: cut[0][cut[1][0] : cut[1][0] + cut[1][1]])
    assert len(middle) == 65
    assert all(chance == middle[tuple(sorted(edges))] for edges, chance in middle.items())


@pytest.mark.parametrize("p", [0.02, 0.3, 0.9])
def test_chernoffs_form_bounds_a_long_binomial_tail(p):
    law, mu = [comb(400, k) * p**k * (1 - p) ** (400 - k) for k in range(401)], 400 * p
    for gap in range(1, 200):
        tail = sum(chance for k, chance in enumerate(law) if abs(k - mu) >= gap)
        assert tail <= 2 * exp(-(gap**2) / (2 * mu + gap))


@pytest.mark.parametrize(
    "term",
    [
        mean([FIRST], (oracle.SEEN - rate * ON_EDGE) ** 2),
        mean([FIRST, SECOND], VERTICES.sum(APEX * (BOTH - 1) / (2 + rate)) * ON_EDGE),
        EDGES.sum(3 - TRIANGLES.sum(ON * (ON_EDGE + 1)) * indicator(ON_EDGE > 1)),
    ],
)
def test_spreading_a_sum_keeps_its_value(term):
    class Recording(Lowering):
        def _unknown(self, node, label):
            unknown = super()._unknown(node, label)
            found[f"real {unknown.label}"] = world.value(node, values)
            return unknown

    world, values, found = World(*DIAMOND), {"real p": Q(1, 2), "integer e": 1}, {}
    lowered = Recording(frozenset({"t_e^O"})).formula(term >= 0).args[0]
    assert not {"sum", "mean"} & {node.op for node in walk([lowered])}
    assert world.value(lowered, found) == world.value(term, values) != 0
