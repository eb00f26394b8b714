"""The random order and its segments, and the axioms that give their laws."""

from fractions import Fraction as Q
from functools import reduce
from itertools import combinations, product
from operator import add

from trispec.proofs.engine.terms import (
    Formula,
    Term,
    all_of,
    as_term,
    between,
    exp,
    iff,
    implies,
    integers,
    named,
)
from trispec.proofs.kernel import graph
from trispec.proofs.kernel.axioms import Axiom
from trispec.proofs.kernel.graph import APEX, EDGES, ON_EDGE, VERTICES, edge, m, vertex
from trispec.proofs.kernel.language import (
    Range,
    chance,
    coins,
    condition,
    count,
    free,
    indicator,
    key,
    mean,
    name_of,
    unknown,
)
from trispec.proofs.kernel.substitution import Unsound, substituted
from trispec.proofs.kernel.theorem import Grounds, Theorem, _from, _instance
from trispec.proofs.kernel.vertex_coins import (
    FIRST,
    IS_A_RATE,
    TWO_TRIANGLES,
    Sample,
    Triangle,
    by_overlap,
    gap,
    rate,
    tail_bound,
)

ORDER, LENGTHS = coins("order"), coins("lengths")
CUT = (ORDER, LENGTHS)
start, end, t, segment, other_edge = integers("a b t j e'")
SEGMENTS, OTHER_EDGES = Range(segment, t), Range(other_edge, m)

POSITION = count("the place of e", edge, ORDER)
# Of the two edges that join e's ends to w.
EARLIER_SIDE, LATER_SIDE = (
    count(f"the {which} place of a side", edge, vertex, ORDER) for which in ("earlier", "later")
)
IN_STRETCH = (start < POSITION) & (POSITION <= end)
IS_A_STRETCH = between(0, start, end) & (end <= m)
# The sampled vertices w that close a path between e's ends within the first a edges.
CLOSERS = named(
    "closed paths",
    VERTICES.sum(APEX * indicator(LATER_SIDE <= start) * Sample(FIRST).has_vertex),
)

IN_F = unknown("e is in F", edge)
SIZE_OF_F = named("|F|", EDGES.sum(indicator(IN_F)))
WAYS = count("binom(m, |F|)", m, SIZE_OF_F)
_is_edge = EDGES.has(edge)

IN_THE_STREAM = _instance(Axiom.RANDOM_ORDER, between(1, POSITION, m), _is_edge)
ONE_EDGE = _instance(
    Axiom.RANDOM_ORDER,
    implies(IS_A_STRETCH, chance([ORDER], IN_STRETCH) == (end - start) / m),
    _is_edge,
)
ONE_TRIANGLE = _instance(
    Axiom.RANDOM_ORDER,
    implies(
        between(0, start, m) & (APEX == 1),
        mean([ORDER], indicator(POSITION > start) * indicator(LATER_SIDE <= start))
        == start * (start - 1) * (m - start) / (m * (m - 1) * (m - 2)),
    ),
    _is_edge,
    VERTICES.has(vertex),
)
A_SUBSET = _instance(
    Axiom.RANDOM_ORDER,
    implies(
        IS_A_STRETCH,
        (WAYS >= 1)
        & (
            chance([ORDER], EDGES.every(iff(IN_STRETCH, IN_F)))
            == indicator(end - start == SIZE_OF_F) / WAYS
        ),
    ),
)
NO_CLOSED_PATH = _instance(
    Axiom.NEGATIVE_ASSOCIATION,
    implies(
        IS_A_STRETCH & IS_A_RATE,
        chance([ORDER, FIRST], IN_STRETCH & (CLOSERS < 1))
        <= (end - start) / m * exp(-(ON_EDGE * rate * start * (start - 1) / m**2)),
    ),
    _is_edge,
)

p = 1 / t
ENDS = {which: count(f"{which.label}_j", segment, t, LENGTHS) for which in (start, end)}
IN_SEGMENT = condition("e is in S_j", substituted(IN_STRETCH, ENDS))
IS_F = condition("S_j = F", EDGES.every(iff(IN_SEGMENT, IN_F)))
IS_SAMPLED = graph.survives("d is in S_j", IN_SEGMENT)
SAMPLED = named("T_j", graph.TRIANGLES.sum(indicator(IS_SAMPLED)))
PATH_IS_SAMPLED = indicator((ENDS[start] < EARLIER_SIDE) & (LATER_SIDE <= ENDS[end]))
PRODUCT_LAW = p**SIZE_OF_F * (1 - p) ** (m - SIZE_OF_F)

LENGTH = _instance(
    Axiom.SEGMENT_LENGTHS,
    all_of(
        [
            substituted(IS_A_STRETCH, ENDS),
            implies(t == 1, (ENDS[start] == 0) & (ENDS[end] == m)),
            chance([LENGTHS], ENDS[end] - ENDS[start] == SIZE_OF_F) == WAYS * PRODUCT_LAW,
        ]
    ),
    SEGMENTS.has(segment),
)


def _both_sampled(*triangles: Triangle) -> Term:
    edges = sorted({side for corners in triangles for side in combinations(corners, 2)})
    outcomes = (dict(zip(edges, kept, strict=True)) for kept in product((0, 1), repeat=len(edges)))
    chances = (
        p ** sum(kept.values()) * (1 - p) ** (len(edges) - sum(kept.values()))
        for kept in outcomes
        if all(kept[side] for corners in triangles for side in combinations(corners, 2))
    )
    return as_term(reduce(add, chances))


class IndependentEdges:
    """What follows once a segment is shown to have the law of Lemma 3.1."""

    def __init__(self, law: Theorem):
        is_general = all(key(premise) == key(SEGMENTS.has(segment)) for premise in law.given)
        if not is_general or key(law.claim) != key(chance(CUT, IS_F) == PRODUCT_LAW):
            raise Unsound("this is not the law of independent edges")
        self._law = law

    def _so(self, axioms: set[Axiom], claim: Formula, *given: Formula) -> Theorem:
        grounds = Grounds(frozenset({Axiom.INDEPENDENT_EDGES, *axioms}))
        return _from([self._law], claim, grounds, [SEGMENTS.has(segment), *given])

    def one_edge(self) -> Theorem:
        return self._so(set(), chance(CUT, IN_SEGMENT) == p, _is_edge)

    def two_edges(self) -> Theorem:
        one = indicator(IN_SEGMENT)
        both = mean(CUT, one * substituted(one, {edge: other_edge}))
        claim = both == p**2 + indicator(other_edge == edge) * (p - p**2)
        return self._so(set(), claim, _is_edge, OTHER_EDGES.has(other_edge))

    def two_triangles(self) -> Theorem:
        claim = by_overlap(CUT, IS_SAMPLED, _both_sampled)
        return self._so({Axiom.OVERLAPS}, claim, *TWO_TRIANGLES)

    def chernoff(self) -> Theorem:
        """The paths between an edge's ends share no edge, so they are sampled independently."""
        return self._so({Axiom.CHERNOFF}, tail_bound(CUT, APEX, PATH_IS_SAMPLED, p**2), _is_edge)

    def warnke(self, step: Term, largest: Term) -> Theorem:
        """`step` is c_e, the most that the edge e typically changes the count by."""
        if (free(step) | free(largest)) & set(map(name_of, CUT)) or name_of(edge) in free(largest):
            raise Unsound("the steps must be fixed beforehand")
        is_typical = EDGES.every(VERTICES.sum(APEX * PATH_IS_SAMPLED) <= step)
        spread = 2 * p * EDGES.sum(indicator(ON_EDGE >= 1) * (2 * step) ** 2)
        tail = exp(-(gap**2 / (spread + Q(2, 3) * gap * 2 * largest)))
        strays = chance(CUT, abs(SAMPLED - mean(CUT, SAMPLED)) >= gap)
        bound = 2 * (tail + chance(CUT, ~is_typical) * EDGES.sum(ON_EDGE))
        applies = EDGES.every(between(1, step, largest)) & (gap > 0) & (largest >= 1)
        return self._so({Axiom.WARNKE}, implies(applies, strays <= bound))
