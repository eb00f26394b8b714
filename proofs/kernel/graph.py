"""The graph, and the axioms that count in it."""

from fractions import Fraction as Q

from trispec.proofs.engine.terms import Formula, Term, all_of, iff, integers, named, sqrt
from trispec.proofs.kernel.axioms import Axiom
from trispec.proofs.kernel.language import Range, condition, count, indicator
from trispec.proofs.kernel.substitution import substituted
from trispec.proofs.kernel.theorem import _instance

n, m, T = count("n"), count("m"), count("T")
HEAVIEST = count("Delta_e")  # the most triangles on one edge

edge, vertex, triangle, other = integers("e w d d'")
EDGES, VERTICES = Range(edge, m), Range(vertex, n)
TRIANGLES, OTHER_TRIANGLES = Range(triangle, T), Range(other, T)


def _flag(name: str, *indices: Term) -> Term:
    return named(name, indicator(count(name, *indices) == 1))


ON = _flag("[e is on d]", triangle, edge)
APEX = _flag("[e and w make a triangle]", edge, vertex)
CORNER = _flag("[e and w make d]", triangle, edge, vertex)
SHARED = count("vertices of both d and d'", triangle, other)
ON_EDGE = named("t_e", TRIANGLES.sum(ON))


def of_the_other(term: Term) -> Term:
    """What the term says of the triangle d, said of d'."""
    return substituted(term, {triangle: other})


def dropped_edges(keeps: Formula) -> Term:
    """How many edges of the triangle d do not pass a test of the edge e."""
    return EDGES.sum(ON * indicator(~keeps))


def survives(name: str, keeps: Formula) -> Formula:
    return condition(name, dropped_edges(keeps) < 1)


_is_edge, _is_triangle = EDGES.has(edge), TRIANGLES.has(triangle)

THREE_EDGES = _instance(Axiom.TRIANGLES, EDGES.sum(ON) == 3, _is_triangle)
ONE_APEX = _instance(Axiom.TRIANGLES, VERTICES.sum(CORNER) == ON, _is_triangle, _is_edge)
ONE_TRIANGLE = _instance(
    Axiom.TRIANGLES, TRIANGLES.sum(CORNER) == APEX, _is_edge, VERTICES.has(vertex)
)
FOUR_OVERLAPS = _instance(
    Axiom.TRIANGLES,
    all_of(
        [
            (SHARED == 0) | (SHARED == 1) | (SHARED == 2) | (SHARED == 3),
            iff(SHARED == 3, other == triangle),
            EDGES.sum(ON * of_the_other(ON)) >= indicator(SHARED == 2),
        ]
    ),
    _is_triangle,
    OTHER_TRIANGLES.has(other),
)

FEW_EDGES = _instance(Axiom.SIZES, m <= n * (n - 1) / 2)
FEW_TRIANGLES = _instance(Axiom.SIZES, T <= Q(1, 2) * m * sqrt(m))
FEW_ON_ANY_EDGE = _instance(Axiom.SIZES, HEAVIEST <= n)
FEW_ON_AN_EDGE = _instance(Axiom.SIZES, (ON_EDGE <= HEAVIEST) & (2 * ON_EDGE < m), _is_edge)
