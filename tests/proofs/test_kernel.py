"""The kernel refuses each way of making a theorem that is not one."""

import ast
from dataclasses import replace
from fractions import Fraction as Q

import pytest

from support import ROOT
from trispec.proofs.definitions.inputs import COINS, EXAMPLE, eps
from trispec.proofs.definitions.oracle import FIRST_SAMPLE, IS_CHOSEN, SECOND_SAMPLE, SEEN
from trispec.proofs.engine.facts import fact
from trispec.proofs.engine.terms import as_term, integers, named, reals
from trispec.proofs.kernel import graph, order, sums
from trispec.proofs.kernel.axioms import Assumption
from trispec.proofs.kernel.calls import Subroutine
from trispec.proofs.kernel.conclusions import Scene, stated
from trispec.proofs.kernel.graph import APEX, EDGES, ON_EDGE, TRIANGLES, T, edge
from trispec.proofs.kernel.language import Range, chance, indicator, key, mean
from trispec.proofs.kernel.substitution import Unsound
from trispec.proofs.kernel.theorem import NotDerived, Theorem, admit, assume, prove
from trispec.proofs.kernel.vertex_coins import COLOURS, FIRST, SAME_COLOUR, rate
from trispec.spec.statements import Statement

[x], (k, size) = reals("x"), integers("k size")
COIN = FIRST_SAMPLE.has_vertex
FREE_OF_THE_COIN = prove(mean([FIRST], x * COIN) == x * mean([FIRST], COIN))
ANY_CHOICE = prove(mean([COLOURS], indicator(IS_CHOSEN)) == indicator(IS_CHOSEN))

MISUSES = {
    "a theorem by hand": lambda: Theorem(x > 0),
    "a changed theorem": lambda: setattr(prove(x == x), "claim", x > 0),
    "a formula as a reason": lambda: prove(x > 0, [x > 0]),
    "a made-up fact as a reason": lambda: prove(x > 0, [fact("known", x > 0)]),
    "a random value inside its own mean": lambda: FREE_OF_THE_COIN.at({x: COIN}),
    "an index inside its own sum": lambda: prove(EDGES.sum(x) == graph.m * x).at({x: edge}),
    "a choice that sees the colours": lambda: ANY_CHOICE.at({IS_CHOSEN: SAME_COLOUR}),
    "a fraction for a whole number": lambda: sums.whole_gap(0, k).at({k: Q(1, 2)}),
    "a value for the graph's size": lambda: graph.FEW_TRIANGLES.at({T: 10**9}),
    "a gap between reals": lambda: sums.whole_gap(0, x),
    "a sum under a premise on its term": lambda: sums.monotone(EDGES, assume(ON_EDGE <= 1)),
    "a mean under a random premise": lambda: sums.monotone([FIRST], assume(COIN <= 0).discharged()),
    "a sum of strict inequalities": lambda: sums.monotone(EDGES, prove(x < x + 1)),
    "a swap with a dependent range": lambda: sums.swap(EDGES, Range(k, edge), x),
    "conditioning on other coins": lambda: sums.conditioning([FIRST], [COLOURS], x),
    "one term at a moving member": lambda: sums.one_term(EDGES, x, edge),
    "Chernoff with dependent weights": lambda: FIRST_SAMPLE.chernoff(APEX * indicator(SEEN > 1)),
    "independence from another law": lambda: order.IndependentEdges(prove(x == x)),
    "a subroutine that sees its coins": lambda: Subroutine("run", FIRST, {x: SEEN}),
    "a subroutine with an input unset": lambda: Subroutine("run", COINS, {}).theorem(prove(x == x)),
}


@pytest.mark.parametrize("name", MISUSES)
def test_a_misuse_is_refused(name):
    with pytest.raises(Unsound):
        MISUSES[name]()


@pytest.mark.parametrize(
    "claim",
    [
        mean([FIRST], COIN * COIN) == mean([FIRST], COIN) ** 2,
        mean([FIRST], 1 / SEEN) == 1 / mean([FIRST], SEEN),
        mean([FIRST], SEEN) == SEEN,
        mean([FIRST], COIN) == mean([FIRST], SECOND_SAMPLE.has_vertex),
        Range(k, size).sum(indicator(k > 0)) >= 0,
        named("same", x) == named("same", x + 1),
        EDGES.sum(TRIANGLES.sum(edge * edge)) == EDGES.sum(edge * TRIANGLES.sum(graph.triangle)),
    ],
)
def test_a_false_step_is_not_proved(claim):
    with pytest.raises(NotDerived):
        prove(claim, unfold=["same"])


def test_a_sum_is_known_whatever_its_index_is_called():
    assert key(Range(k, T).sum(k * x)) == key(TRIANGLES.sum(x * graph.triangle))
    assert key(Range(k, T).sum(k * size)) != key(Range(size, T).sum(k * size))


def test_two_calls_with_their_inputs_crossed_are_told_apart():
    first, second = (
        Subroutine("run", COINS, {x: 1, rate: 2}),
        Subroutine("run", COINS, {rate: 1, x: 2}),
    )
    assert key(first(EDGES.sum(SEEN))) != key(second(EDGES.sum(SEEN)))


def test_premises_become_obligations_and_an_assumption_stays_in_sight():
    lemma = prove(x > 0, [assume(x > 1)])
    with pytest.raises(NotDerived):
        prove(rate > 0, [lemma.at({x: rate})])
    assert prove(rate + 2 > 0, [lemma.at({x: rate + 2}), assume(rate >= 0)]).given[0].op == ">="
    wish = Assumption("a wish", "x is large.")
    assert prove(x > 0, [admit(wish, x > 1)]).grounds.assumptions == {wish}


LEMMA = Statement("Lemma 0.1", "toy", says="", setting=int, holds=lambda _: eps < 1)


def test_a_statement_is_concluded_only_to_the_letter():
    scene, theorem = Scene(0), prove(eps < 1, [assume(eps < Q(1, 2))])
    lemma = replace(LEMMA, requires=lambda _: [eps < Q(1, 2)])
    assert stated(lemma, scene, theorem, EXAMPLE).claim.op == "<"
    with pytest.raises(Unsound, match="has a premise"):
        stated(LEMMA, scene, theorem, EXAMPLE)
    with pytest.raises(Unsound, match="is not Lemma"):
        stated(replace(lemma, holds=lambda _: eps < 2), scene, theorem, EXAMPLE)


def test_a_statement_must_say_something():
    clash = [eps < 0, eps > 0]
    anything = prove(eps < 1, list(map(assume, clash)))
    with pytest.raises(NotDerived, match="may never hold"):
        stated(replace(LEMMA, requires=lambda _: clash), Scene(0), anything, EXAMPLE)
    at_most_one = sums.monotone([FIRST], prove(indicator(~(eps < 1)) <= 1))
    idle = prove(chance([FIRST], ~(eps < 1)) <= as_term(1), [at_most_one])
    with pytest.raises(NotDerived, match="may always fail"):
        stated(replace(LEMMA, fails_with=lambda _: 1), Scene(0, [FIRST]), idle, EXAMPLE)


def test_no_derivation_reaches_into_the_kernel():
    files = [
        path
        for folder in ("theorems", "definitions")
        for path in (ROOT / "proofs" / folder).glob("*.py")
    ]
    nodes = [
        node for path in files for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    ]
    used = {node.name for node in nodes if isinstance(node, ast.alias)}
    used |= {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    assert len(files) > 20
    assert not used & {"_made", "_from", "_instance", "_so", "Grounds", "__new__"}
