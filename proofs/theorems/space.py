"""Theorem A.1: the edges that the verified algorithm stores, on average."""

from functools import cache

from trispec.proofs.definitions import oracle
from trispec.proofs.definitions.inputs import tau
from trispec.proofs.definitions.verified import (
    ANY,
    AT_LEVEL,
    CLOSERS,
    HELD,
    IN_LEVEL,
    IN_SECOND,
    IS_KEPT,
    LEVEL_RATE,
    LEVELS,
    PREFIX,
    STRETCH,
    VERIFIED_COINS,
    level,
    values_of,
    verified,
)
from trispec.proofs.engine.terms import between, implies, named, smaller, sqrt
from trispec.proofs.kernel import order
from trispec.proofs.kernel.conclusions import Scene
from trispec.proofs.kernel.graph import APEX, EDGES, ON_EDGE, VERTICES, T, m, n
from trispec.proofs.kernel.language import indicator, mean
from trispec.proofs.kernel.order import LATER_SIDE, ORDER, POSITION
from trispec.proofs.kernel.substitution import substituted
from trispec.proofs.kernel.sums import conditioning, monotone, swap
from trispec.proofs.kernel.theorem import Theorem
from trispec.proofs.kernel.vertex_coins import (
    COLOURED_EDGE,
    COLOURS,
    FIRST,
    SAME_COLOUR,
    colours,
    rate,
)
from trispec.proofs.theorems import counting, levels
from trispec.proofs.theorems.library import Library, Shown, derives, shared
from trispec.proofs.theorems.tactics import Context, averaged, summed
from trispec.proofs.theorems.verified import know_the_samples
from trispec.spec.lemmas import space
from trispec.spec.parameters import verified_parameters

_CONTEXT = Context(*levels.PREMISES, colours >= 1, m >= 3)
prove, COINS, _EARLY = _CONTEXT.prove, VERIFIED_COINS, [ORDER, FIRST]
_INCIDENT = named("incident", 1 - (1 - LEVEL_RATE) ** 2)
_JUST_TWO = named("just two", PREFIX * (PREFIX - 1) * (m - PREFIX) / (m * (m - 1) * (m - 2)))


@cache
def _in_a_level() -> Theorem:
    before, here = STRETCH[order.start], levels.one_level()
    is_a_stretch = between(0, before, PREFIX) & (PREFIX <= m)
    stretch = prove(is_a_stretch, here, here.at({level: level - 1}), unfold=[before])
    return prove(
        mean(_EARLY, IN_LEVEL) == (PREFIX - before) / m * _INCIDENT,
        conditioning(_EARLY, [FIRST], IN_LEVEL),
        [order.ONE_EDGE.at(STRETCH), oracle.FIRST_SAMPLE.one_edge().at({rate: LEVEL_RATE})],
        [stretch, here],
        unfold=[_INCIDENT],
    )


@cache
def _entering_p() -> Theorem:
    sample = substituted(oracle.FIRST_SAMPLE.has_vertex, {rate: LEVEL_RATE})
    closes = indicator(POSITION > PREFIX) * APEX * indicator(LATER_SIDE <= PREFIX) * sample
    one_path = prove(
        mean(_EARLY, closes) == APEX * LEVEL_RATE * _JUST_TWO,
        conditioning(_EARLY, [FIRST], closes),
        order.ONE_TRIANGLE.at({order.start: PREFIX}),
        [oracle.FIRST_SAMPLE.one_vertex().at({rate: LEVEL_RATE}), levels.one_level()],
        unfold=[_JUST_TWO],
    )
    return prove(
        mean(_EARLY, indicator(POSITION > PREFIX) * CLOSERS) == ON_EDGE * LEVEL_RATE * _JUST_TWO,
        summed(VERTICES, _EARLY, closes, one_path),
        counting.one_apex_for_each_triangle(),
    )


@cache
def _kept_edges() -> Theorem:
    stretch = PREFIX - STRETCH[order.start]
    each = mean(COINS, AT_LEVEL) == stretch / m * _INCIDENT + ON_EDGE * LEVEL_RATE * _JUST_TWO
    one_edge = prove(each, _in_a_level(), _entering_p(), unfold=[AT_LEVEL])
    bound = space.level_space(m, T, ANY, level)
    all_edges = stretch * _INCIDENT + 3 * T * LEVEL_RATE * _JUST_TWO
    has_triples = prove(m * (m - 1) * (m - 2) >= 1)
    one_level = prove(
        mean(COINS, EDGES.sum(AT_LEVEL)) == bound,
        summed(EDGES, COINS, AT_LEVEL, one_edge),
        counting.three_for_each_triangle(),
        prove(all_edges == bound, has_triples, unfold=[bound, _INCIDENT, _JUST_TWO]),
    )
    second = prove(
        mean(COINS, IN_SECOND) == 1 - (1 - ANY.rate) ** 2,
        oracle.SECOND_SAMPLE.one_edge().at({rate: ANY.rate}),
        levels.rate_is_k_over_root(),
    )
    kept, reasons = indicator(IS_KEPT), LEVELS.sum(AT_LEVEL) + IN_SECOND
    return prove(
        mean(COINS, EDGES.sum(kept)) <= LEVELS.sum(bound) + m * (1 - (1 - ANY.rate) ** 2),
        monotone(COINS, _CONTEXT.total(EDGES, kept <= reasons, unfold=[IS_KEPT])),
        monotone(COINS, swap(EDGES, LEVELS, AT_LEVEL)),
        summed(LEVELS, COINS, EDGES.sum(AT_LEVEL), one_level),
        summed(EDGES, COINS, IN_SECOND, second),
    )


@cache
def _held_edges() -> Theorem:
    kept, held = indicator(IS_KEPT), indicator(IS_KEPT | SAME_COLOUR)
    either_way = _CONTEXT.total([COLOURS], held <= kept + (1 - kept) * indicator(SAME_COLOUR))
    one_edge = prove(
        mean([COLOURS], held) <= kept + (1 - kept) / colours, either_way, COLOURED_EDGE
    )
    all_kept = EDGES.sum(kept)
    given_the_rest = prove(
        mean([COLOURS], HELD) <= all_kept + (m - all_kept) / colours,
        summed(EDGES, [COLOURS], held, one_edge),
    )
    in_levels = LEVELS.sum(space.level_space(m, T, ANY, level))
    most = smaller(m, in_levels + m * (1 - (1 - ANY.rate) ** 2))
    return prove(
        mean(COINS, HELD) <= most + (m - most) / colours,
        averaged(COINS, [COLOURS], HELD, given_the_rest),
        monotone(COINS, _CONTEXT.total(EDGES, kept <= 1)),
        _kept_edges(),
    )


@shared
def stores_at_most_the_stream(library: Library) -> Theorem:
    stored, chosen = (
        verified(library.constants).run.stored,
        verified_parameters(n, tau, library.given.settings),
    )
    held = Context().total(EDGES, indicator(IS_KEPT | SAME_COLOUR) <= 1).at(values_of(chosen))
    return Context().prove(between(0, stored, m), held, unfold=[stored])


@derives(space.VERIFIED_SPACE)
def _verified_space(library: Library) -> Shown:
    scene, context = verified(library.constants), library.context(tau > 0)
    chosen, stored = verified_parameters(n, tau, library.given.settings), scene.run.stored
    bound = space.verified_space(n, m, T, tau, library.given.settings)
    sampled = library.context(tau > 0, ~chosen.counts_exactly, m >= 3)
    know_the_samples(sampled, chosen)
    held = substituted(HELD, values_of(chosen))
    if_it_samples = sampled.prove(
        mean(COINS, stored) <= bound,
        _held_edges().at(values_of(chosen)),
        sampled.total(COINS, stored <= held, unfold=[stored]),
        unfold=[bound, "kept"],
    )
    otherwise = context.prove(implies(chosen.counts_exactly | (m < 3), bound == m), unfold=[bound])
    theorem = context.prove(
        mean(COINS, stored) <= bound,
        if_it_samples.discharged(keeping=context.premises),
        monotone(COINS, stores_at_most_the_stream(library)),
        otherwise,
    )
    return Shown(scene, context, theorem)


@derives(space.SPACE_WITH_FEW_TRIANGLES)
def _few_triangles(library: Library) -> Shown:
    context = Context(T > 0, T < m)
    theorem = context.prove((m + T) / sqrt(T) <= 2 * m / sqrt(T))
    return Shown(Scene(library.given), context, theorem)
