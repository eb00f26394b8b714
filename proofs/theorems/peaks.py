"""The peak of stored edges in LogPass, in a search over segments, and in OnePass."""

from trispec.proofs.definitions.guessing import Loop, log_pass, one_pass, phase, searching
from trispec.proofs.definitions.inputs import COINS
from trispec.proofs.engine.terms import Term, as_term, implies, integers, named, sqrt
from trispec.proofs.kernel import graph, order
from trispec.proofs.kernel.graph import EDGES, TRIANGLES, T, edge, m, n
from trispec.proofs.kernel.language import indicator, mean
from trispec.proofs.kernel.order import (
    CUT,
    IN_SEGMENT,
    OTHER_EDGES,
    SEGMENTS,
    other_edge,
    p,
    segment,
    t,
)
from trispec.proofs.kernel.substitution import substituted
from trispec.proofs.kernel.sums import is_least, monotone, whole_gap
from trispec.proofs.kernel.theorem import Theorem, assume, equals_for_equals
from trispec.proofs.theorems import calculus, counting, guessing, searches
from trispec.proofs.theorems.library import Library, Shown, derives, shared
from trispec.proofs.theorems.searches import MOST
from trispec.proofs.theorems.segments import independent_edges
from trispec.proofs.theorems.space import stores_at_most_the_stream
from trispec.proofs.theorems.tactics import Context, Reason, a_member, averaged, summed, this_term
from trispec.spec.lemmas import space
from trispec.spec.lemmas.guessing import LOG_PASS_GOES_WELL


def peak_is_at_most(
    context: Context, loop: Loop, stored: Term, bound: Term, *by: Reason
) -> Theorem:
    """Where the bound is not negative, and holds of each run that is made."""
    each = context.prove(loop.made(stored) <= bound, *by)
    largest, peak = loop.largest(stored), loop.peak(stored)
    claim = implies(bound >= 0, peak <= bound)
    return context.prove(
        claim, each.at({loop.over.index: largest}), is_least(largest, 1), unfold=[peak]
    )


@derives(space.LOG_PASS_SPACE_BY_PASS)
def _by_pass(library: Library) -> Shown:
    passes, context = log_pass(library.constants), guessing.context_of_log_pass(library)
    run, reached = passes.run, indicator(space.is_reached(passes.guess, T))
    each = context.prove(
        mean([COINS], reached * run.stored)
        <= reached * space.verified_space(n, m, T, passes.guess, run.settings),
        passes.call.theorem(library[space.VERIFIED_SPACE]),
        guessing.guess_is_positive(library),
    )
    claim = mean([COINS], passes.scene.run.stored_by_pass) <= space.log_pass_space(library.given)
    total = summed(passes.loop.over, [COINS], reached * run.stored, each)
    return Shown(passes.scene, context, context.prove(claim, total))


@shared
def passes_stop_in_time(library: Library) -> Theorem:
    passes, context = log_pass(library.constants), guessing.context_of_log_pass(library)
    loop, well = passes.loop, passes.scene.run.goes_well
    succeeds, is_reached = guessing.succeeds(library), space.is_reached(passes.guess, T)
    before, exists = substituted(passes.guess, {phase: phase - 1}), assume(loop.over.has(phase))
    halves = context.prove(
        before == 2 * passes.guess, calculus.two_to_the(phase, "halves"), unfold=[before]
    )
    at_first = context.prove(
        implies(phase <= 1, is_reached),
        [
            calculus.two_to_the(phase, "first"),
            graph.FEW_TRIANGLES,
            guessing.guess_is_positive(library),
        ],
        unfold=[passes.guess, MOST],
    )
    return context.prove(
        implies(well & (phase <= loop.last), is_reached),
        a_member(loop.over, succeeds).at({phase: phase - 1}),
        [is_least(loop.last, phase - 1), whole_gap(1, phase), exists, halves, at_first],
        unfold=[well],
    )


@derives(space.LOG_PASS_SPACE)
def _log_pass(library: Library) -> Shown:
    passes, context = log_pass(library.constants), guessing.context_of_log_pass(library)
    loop, stored, run = passes.loop, passes.run.stored, passes.scene.run
    is_reached, stops_in_time = space.is_reached(passes.guess, T), passes_stop_in_time(library)
    is_bounded = passes.call.theorem(stores_at_most_the_stream(library))
    reached = indicator(is_reached) * stored
    bound = run.stored_by_pass + m * indicator(~run.goes_well)
    not_negative = context.total(loop.over, reached >= 0, is_bounded)
    peak = peak_is_at_most(
        context,
        loop,
        stored,
        bound,
        this_term(loop.over, reached),
        stops_in_time,
        is_bounded,
        not_negative,
    )
    theorem = context.prove(
        mean([COINS], run.stored)
        <= space.log_pass_space(library.given) + library.given.delta_and_rarely(6, 2) * m,
        context.total([COINS], run.stored <= bound, peak, not_negative),
        [library[space.LOG_PASS_SPACE_BY_PASS], library[LOG_PASS_GOES_WELL]],
    )
    return Shown(passes.scene, context, theorem)


LENGTH = named("m_j", EDGES.sum(indicator(IN_SEGMENT)))
_STRAY = named("the excess of m_j", LENGTH - m * p)
_SQUARES = named("the summed squares", SEGMENTS.sum(_STRAY * _STRAY))
EXCESS = named("the excess", sqrt(_SQUARES))
_ANY_T = Context(t >= 1)


@shared
def excess_is_small(library: Library) -> Theorem:
    """On average, by the variance of each segment's length and Jensen's inequality."""
    edges, ranges, one = independent_edges(library), (EDGES, OTHER_EDGES), as_term(1)
    another = [edges.one_edge().at({edge: other_edge}), assume(OTHER_EDGES.has(other_edge))]
    laws, sampling = (
        [edges.one_edge(), *another, edges.two_edges()],
        (CUT, one, indicator(IN_SEGMENT), p),
    )
    covariance = indicator(other_edge == edge) * (p - p**2)
    variance = _ANY_T.prove(
        mean(CUT, _STRAY**2) == m * (p - p**2),
        counting.second_moment(
            _ANY_T, ranges, sampling, covariance, laws, _STRAY, one, unfold=[_STRAY]
        ),
        counting.on_the_diagonal(*ranges, one),
    )
    squares = _ANY_T.prove(
        mean(CUT, _SQUARES) == m * (1 - 1 / t), summed(SEGMENTS, CUT, _STRAY**2, variance)
    )
    average = named("the mean excess", mean(CUT, EXCESS))
    is_root = _ANY_T.prove(
        EXCESS**2 == _SQUARES, _ANY_T.total(SEGMENTS, _STRAY**2 >= 0), unfold=[EXCESS]
    )
    jensen = _ANY_T.total(CUT, 2 * average * EXCESS <= average**2 + _SQUARES, is_root)
    return _ANY_T.prove(mean(CUT, EXCESS) <= sqrt(m * (1 - 1 / t)), jensen, squares)


@shared
def search_holds_a_segment(library: Library) -> Theorem:
    search = searching(library.constants)
    not_negative = _ANY_T.total(SEGMENTS, _STRAY**2 >= 0)
    is_near = _ANY_T.prove(_STRAY <= EXCESS, this_term(SEGMENTS, _STRAY**2), unfold=[EXCESS])
    is_short = _ANY_T.prove(LENGTH <= m / t + EXCESS, is_near, unfold=[_STRAY])
    is_bounded = search.call.theorem(stores_at_most_the_stream(library))
    each = _ANY_T.prove(search.run.stored <= m / t + EXCESS, is_short, is_bounded)
    is_root = _ANY_T.prove(EXCESS >= 0, not_negative, unfold=[EXCESS])
    peak = peak_is_at_most(_ANY_T, search.loop, search.run.stored, m / t + EXCESS, each, is_root)
    return _ANY_T.prove((search.stored <= m / t + EXCESS) & (EXCESS >= 0), peak, is_root)


@shared
def search_holds_at_most_the_stream(library: Library) -> Theorem:
    search, is_part = searching(library.constants), _ANY_T.total(EDGES, indicator(IN_SEGMENT) <= 1)
    is_bounded = search.call.theorem(stores_at_most_the_stream(library))
    peak = peak_is_at_most(_ANY_T, search.loop, search.run.stored, m, is_bounded, is_part)
    return _ANY_T.prove(search.stored <= m, peak)


def _a_lone_segment(library: Library) -> Theorem:
    """With t = 1 the segment is the whole stream."""
    search, context = searching(library.constants), searches.context_of_a_search(library)
    run, alone, inside = search.run, t == 1, indicator(IN_SEGMENT)
    is_whole = context.prove(
        implies(alone, inside == 1), order.LENGTH, order.IN_THE_STREAM, unfold=[IN_SEGMENT]
    )
    dropped = context.total(EDGES, implies(alone, graph.ON * indicator(~IN_SEGMENT) <= 0), is_whole)
    survives = implies(alone, indicator(order.IS_SAMPLED) == 1)
    sizes = [
        monotone(EDGES, is_whole),
        context.total(TRIANGLES, survives, dropped, unfold=[order.IS_SAMPLED]),
    ]
    edges, triangles = integers("m_j T_j")

    def bound(edges: Term, triangles: Term) -> Term:
        return as_term(space.verified_space(n, edges, triangles, run.tau, run.settings))

    given_the_cut = context.prove(
        implies(alone, mean([COINS], run.stored) <= bound(m, T)),
        search.call.theorem(library[space.VERIFIED_SPACE]),
        equals_for_equals(bound(edges, run.triangles), edges, run.m, m),
        equals_for_equals(bound(m, triangles), triangles, run.triangles, T),
        [*sizes, searches.guess_is_positive(library)],
    )
    on_average = context.prove(
        implies(alone, mean(search.coins, run.stored) <= bound(m, T)),
        averaged(search.coins, [COINS], run.stored, given_the_cut),
    )
    only = substituted(run.stored, {segment: t})
    is_bounded = search.call.theorem(stores_at_most_the_stream(library))
    is_only = equals_for_equals(run.stored, segment, segment, t)
    most = named("the most", indicator(alone) * only + indicator(~alone) * m)
    each = context.prove(
        search.loop.made(run.stored) <= most,
        [is_only, is_bounded, assume(SEGMENTS.has(segment)), context.total(EDGES, inside <= 1)],
        unfold=[most],
    )
    peak = peak_is_at_most(context, search.loop, run.stored, most, each)
    is_it = implies(alone, search.stored <= only)
    return context.prove(
        implies(alone, mean(search.coins, search.stored) <= substituted(bound(m, T), {segment: t})),
        context.total(search.coins, is_it, peak, is_bounded.at({segment: t}), unfold=[most]),
        on_average.at({segment: t}),
    )


@derives(space.ONE_PASS_SPACE)
def _one_pass(library: Library) -> Shown:
    first, context = one_pass(library.constants), guessing.context_of_one_pass(library)
    search, bound = searching(library.constants), space.one_pass_space(library.given)
    in_segments = _ANY_T.prove(
        mean(search.coins, search.stored) <= m / t + sqrt(m * (1 - 1 / t)),
        monotone(search.coins, search_holds_a_segment(library)),
        excess_is_small(library),
    )
    theorem = context.prove(
        mean([COINS], first.scene.run.stored) <= bound,
        [first.call.theorem(case) for case in (in_segments, _a_lone_segment(library))],
        unfold=[bound, "the longest segment"],
    )
    return Shown(first.scene, context, theorem)
