"""Samples and colours of the vertices, and the axioms that give their laws."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import add, mul

from trispec.proofs.engine.terms import (
    Formula,
    Term,
    all_of,
    as_term,
    between,
    exp,
    implies,
    integers,
    named,
    reals,
)
from trispec.proofs.kernel import graph
from trispec.proofs.kernel.axioms import Axiom
from trispec.proofs.kernel.graph import EDGES, VERTICES, edge, vertex
from trispec.proofs.kernel.language import (
    Range,
    chance,
    coins,
    condition,
    count,
    free,
    indicator,
    mean,
    name_of,
    symbol,
)
from trispec.proofs.kernel.substitution import Unsound, substituted
from trispec.proofs.kernel.theorem import Theorem, _instance

FIRST, SECOND, COLOURS = coins("first sample"), coins("second sample"), coins("colours")
rate, gap = reals("p a")
colours, other_vertex = integers("C w'")
OTHER_VERTICES = Range(other_vertex, graph.n)
IS_A_RATE = between(0, rate, 1)


def strays(weight: Term, coin: Term, bias: Term) -> Formula:
    return abs(VERTICES.sum(weight * coin) - bias * VERTICES.sum(weight)) >= gap


def tail_bound(over: Sequence[Term], weight: Term, coin: Term, bias: Term) -> Formula:
    """For coins that are independent from one vertex to the next."""
    if free(weight) & set(map(name_of, over)):
        raise Unsound("the weights must not depend on the coins that they weigh")
    mu = bias * VERTICES.sum(weight)
    tail = chance(over, strays(weight, coin, bias))
    applies = VERTICES.every(between(0, weight, 1)) & (gap > 0)
    return implies(applies, tail <= 2 * exp(-(gap**2 / (2 * mu + gap))))


@dataclass(frozen=True)
class Sample:
    """Each vertex draws a number in [0, 1), and is sampled if that is below the rate p."""

    coins: Term

    @property
    def has_vertex(self) -> Term:
        return named(f"[w is in the {self.coins.label}]", indicator(self._draw < rate))

    @property
    def has_an_end(self) -> Formula:
        lower = symbol("the lower draw of e's ends", edge, self.coins)
        return condition(f"e has an end in the {self.coins.label}", lower < rate)

    @property
    def _draw(self) -> Term:
        return symbol("the draw of w", vertex, self.coins)

    def one_vertex(self) -> Theorem:
        claim = (mean([self.coins], self.has_vertex) == rate) & (self._draw < 1)
        return _instance(Axiom.VERTEX_COINS, implies(IS_A_RATE, claim), VERTICES.has(vertex))

    def two_vertices(self) -> Theorem:
        both = self.has_vertex * substituted(self.has_vertex, {vertex: other_vertex})
        is_same = indicator(other_vertex == vertex)
        claim = mean([self.coins], both) == rate**2 + is_same * (rate - rate**2)
        given = VERTICES.has(vertex), OTHER_VERTICES.has(other_vertex)
        return _instance(Axiom.VERTEX_COINS, implies(IS_A_RATE, claim), *given)

    def one_edge(self) -> Theorem:
        claim = chance([self.coins], self.has_an_end) == 1 - (1 - rate) ** 2
        return _instance(Axiom.VERTEX_COINS, implies(IS_A_RATE, claim), EDGES.has(edge))

    def chernoff(self, weight: Term) -> Theorem:
        claim = tail_bound([self.coins], weight, self.has_vertex, rate)
        return _instance(Axiom.CHERNOFF, implies(IS_A_RATE, claim))


Triangle = tuple[int, int, int]
# By the number of vertices that they share.
_OVERLAPS: list[Triangle] = [(3, 4, 5), (0, 3, 4), (0, 1, 3), (0, 1, 2)]


def by_overlap(
    over: Sequence[Term], survives: Formula, joint: Callable[[Triangle, Triangle], Term]
) -> Formula:
    """The chance that d survives, and that d and d' both do in each of the four cases."""
    one, chances = indicator(survives), [joint((0, 1, 2), second) for second in _OVERLAPS]
    both = mean(over, one * graph.of_the_other(one))
    cases = (implies(graph.SHARED == k, both == chances[k]) for k in range(4))
    return all_of([mean(over, one) == chances[3], *cases])


def _colourings(vertices: int) -> Iterator[tuple[int, ...]]:
    """Every colouring, up to the names of the colours."""
    if not vertices:
        yield ()
        return
    for start in _colourings(vertices - 1):
        yield from ((*start, colour) for colour in range(len(set(start)) + 1))


def _both_monochrome(*triangles: Triangle) -> Term:
    vertices = 1 + max(map(max, triangles))
    ways = (
        reduce(mul, (colours - used for used in range(len(set(colouring)))))
        for colouring in _colourings(vertices)
        if all(len({colouring[v] for v in corners}) == 1 for corners in triangles)
    )
    return as_term(reduce(add, ways)) / colours**vertices


SAME_COLOUR = condition("e has one colour", count("monochrome", edge, colours, COLOURS) == 1)
MONOCHROME = graph.survives("d has one colour", SAME_COLOUR)
TWO_TRIANGLES = graph.TRIANGLES.has(graph.triangle), graph.OTHER_TRIANGLES.has(graph.other)

COLOURED_EDGE = _instance(
    Axiom.VERTEX_COINS,
    implies(colours >= 1, chance([COLOURS], SAME_COLOUR) == 1 / colours),
    EDGES.has(edge),
)
COLOURED_TRIANGLES = _instance(
    Axiom.OVERLAPS,
    implies(colours >= 1, by_overlap([COLOURS], MONOCHROME, _both_monochrome)),
    *TWO_TRIANGLES,
)
