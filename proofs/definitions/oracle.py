"""The oracle at a rate p and a threshold γ, and the estimates of heavy and light triangles."""

from trispec.proofs.definitions.inputs import Family, given
from trispec.proofs.engine.terms import Formula, Term, larger, named, reals
from trispec.proofs.kernel.conclusions import Scene
from trispec.proofs.kernel.graph import (
    APEX,
    CORNER,
    EDGES,
    ON_EDGE,
    OTHER_TRIANGLES,
    SHARED,
    TRIANGLES,
    VERTICES,
    dropped_edges,
    edge,
    of_the_other,
    survives,
)
from trispec.proofs.kernel.language import condition, indicator, unknown
from trispec.proofs.kernel.order import ORDER
from trispec.proofs.kernel.vertex_coins import (
    COLOURS,
    FIRST,
    MONOCHROME,
    SECOND,
    Sample,
    colours,
    rate,
)
from trispec.spec.constants import Constants
from trispec.spec.lemmas.heavy_edges import Classified, OracleRun
from trispec.spec.lemmas.verified_samples import Colouring

[gamma] = reals("gamma")
FIRST_SAMPLE, SECOND_SAMPLE = Sample(FIRST), Sample(SECOND)
ORACLE_COINS = (ORDER, FIRST, SECOND)

SEEN = named("t_e^O", VERTICES.sum(APEX * FIRST_SAMPLE.has_vertex))
IS_LIGHT = condition("e is light", SEEN < rate * gamma)
HEAVY = indicator(~IS_LIGHT)

HEAVY_SIDES = named("k_d", dropped_edges(IS_LIGHT))
SHARE = named("the share of d", 1 / larger(1, HEAVY_SIDES))
WEIGHT = named("the weight of w on e", TRIANGLES.sum(CORNER * SHARE))
EDGE_WEIGHT = named("the weight on e", VERTICES.sum(WEIGHT))
SEEN_WEIGHT = named("the weight seen on e", VERTICES.sum(WEIGHT * SECOND_SAMPLE.has_vertex))

# A round counts on every heavy edge, and the verified algorithm on those in P.
IS_CHOSEN = unknown("e is chosen", edge, ORDER, FIRST)
COUNTED = indicator(condition("e is counted", ~IS_LIGHT & IS_CHOSEN))
COUNTED_WEIGHT = named("T_H", EDGES.sum(COUNTED * EDGE_WEIGHT))
HEAVY_ESTIMATE = named("heavy estimate", EDGES.sum(COUNTED * SEEN_WEIGHT) / rate)
IS_MISSING = condition("e is missing", ~IS_LIGHT & ~IS_CHOSEN)
MISSING = named("missing", EDGES.sum(ON_EDGE * indicator(IS_MISSING)))


def pairs_of(counted: Term) -> Term:
    """The ordered pairs of counted triangles that share an edge."""
    both = counted * of_the_other(counted) * indicator(SHARED == 2)
    return named("pairs", TRIANGLES.sum(OTHER_TRIANGLES.sum(both)))


def light_triangle(is_light: Formula) -> Term:
    return indicator(survives("d is light", is_light))


def colouring(is_light: Formula) -> Scene:
    light = light_triangle(is_light)
    estimate = named("light estimate", colours**2 * TRIANGLES.sum(light * indicator(MONOCHROME)))
    run = Colouring(colours, named("T_0", TRIANGLES.sum(light)), pairs_of(light), estimate)
    return Scene(run, [COLOURS])


LIGHT = colouring(IS_LIGHT).run
CLASSIFIED = Classified(ON_EDGE, SEEN / rate, ~IS_LIGHT)


def oracle(constants: Constants) -> Scene:
    run = given(constants).seen_as(
        OracleRun,
        gamma=gamma,
        p=rate,
        edges=Family(EDGES, CLASSIFIED),
        heavy_triangles=COUNTED_WEIGHT,
        heavy_estimate=HEAVY_ESTIMATE,
    )
    return Scene(run, ORACLE_COINS)
