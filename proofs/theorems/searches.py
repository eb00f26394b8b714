"""A search over segments, which OnePass and every round make."""

from fractions import Fraction as Q

from trispec.proofs.definitions.guessing import Loop, lowest, searching, threshold
from trispec.proofs.definitions.inputs import COINS, asked_for, eps, eta, tau
from trispec.proofs.engine.terms import (
    Term,
    between,
    floor,
    implies,
    larger,
    named,
    within,
)
from trispec.proofs.kernel import graph
from trispec.proofs.kernel.graph import HEAVIEST, T, m, n
from trispec.proofs.kernel.language import chance, indicator
from trispec.proofs.kernel.order import CUT, SEGMENTS, segment, t
from trispec.proofs.kernel.substitution import substituted
from trispec.proofs.kernel.sums import is_least, whole_gap
from trispec.proofs.kernel.theorem import Theorem, assume
from trispec.proofs.theorems import calculus
from trispec.proofs.theorems.library import Library, shared
from trispec.proofs.theorems.tactics import Context, a_member, any_of_all, averaged
from trispec.spec.lemmas.concentration import CONCENTRATION
from trispec.spec.lemmas.verified import PASSED_ITS_TEST, VERIFIED_ALGORITHM
from trispec.spec.parameters import Search, concentration_threshold, most_triangles
from trispec.spec.task import Settings

MOST = most_triangles(m)


def stops_in_range(loop: Loop) -> Theorem:
    """The loop's last run is the first to end it, or one past the end."""
    return is_least(loop.last, loop.over.last + 1)


@shared
def context_of_a_search(library: Library) -> Context:
    least = concentration_threshold(n, t, eta, library.given.settings)
    asked = eps / library.constants.segment_share
    return library.context(
        asked <= library.constants.most_eps,
        t >= 1,
        threshold > 0,
        threshold >= least,
        lowest >= threshold,
        MOST / 2**t <= lowest,
    )


@shared
def guess_is_positive(library: Library) -> Theorem:
    search, context = searching(library.constants), context_of_a_search(library)
    is_floored = context.prove(search.guess >= lowest, unfold=[search.guess])
    claim = (search.run.tau * t**3 == (1 - eps) * search.guess) & (search.run.tau > 0)
    return context.prove(claim, is_floored, assume(lowest >= threshold), unfold=[search.run.tau])


@shared
def seldom_goes_wrong(library: Library) -> Theorem:
    search, context, given = (
        searching(library.constants),
        context_of_a_search(library),
        library.given,
    )
    (is_representative, succeeds), coins = search.tests, search.coins
    strays = context.prove(
        implies(HEAVIEST <= eta, chance(CUT, ~is_representative) <= given.rarely(1, 4)),
        library[CONCENTRATION].at({tau: threshold}),
    )
    given_the_cut = context.prove(
        chance([COINS], ~succeeds) <= given.delta_and_rarely(2, 3),
        search.call.theorem(library[VERIFIED_ALGORITHM]),
        guess_is_positive(library),
    )
    fails = context.prove(
        chance(coins, ~succeeds) <= given.delta_and_rarely(2, 3),
        averaged(coins, [COINS], indicator(~succeeds), given_the_cut),
    )
    bound, well = t * (given.rarely(1, 4) + given.delta_and_rarely(2, 3)), search.goes_well
    return context.prove(
        implies(HEAVIEST <= eta, chance(coins, ~well) <= bound),
        context.union(coins, ~well, [~SEGMENTS.every(test) for test in search.tests]),
        any_of_all(context, SEGMENTS, CUT, is_representative, strays),
        any_of_all(context, SEGMENTS, coins, succeeds, fails),
    )


@shared
def on_one_segment(library: Library) -> Theorem:
    """An answer is close and its guess is not far too large, and a true guess is answered."""
    search, context = searching(library.constants), context_of_a_search(library)
    run, guess, well = search.run, search.guess, search.goes_well
    held, found = named("t^3 T_j", t**3 * run.triangles), named("t^3 X_j", t**3 * run.estimate)
    is_representative, succeeds = (a_member(SEGMENTS, test) for test in search.tests)
    near = abs(held - T) <= eps * larger(threshold, T)
    is_answer = within(found, held, eps) & (found >= (1 - eps) ** 2 * guess)
    scaled = implies(run.answered, is_answer) & implies(~run.answered, held < (1 - eps) * guess)
    property_i = search.call.theorem(library[PASSED_ITS_TEST])
    facts = [
        context.prove(implies(well, near), is_representative, unfold=[held]),
        context.prove(
            implies(well, scaled),
            succeeds,
            property_i,
            guess_is_positive(library),
            unfold=[held, found],
        ),
        context.prove(guess >= threshold, assume(lowest >= threshold), unfold=[guess]),
    ]
    is_right = within(found, T, eps / library.constants.segment_share) & (guess / 2 <= T)
    claim = implies(well, implies(run.answered, is_right) & implies(guess <= T, run.answered))
    return context.prove(claim, context.prove(claim, facts), unfold=[found])


@shared
def answer_is_close(library: Library) -> Theorem:
    """If it goes well: an answer is close, and FAIL means that T is below the lowest guess."""
    search, context = searching(library.constants), context_of_a_search(library)
    each, last = on_one_segment(library), search.loop.last
    is_close = within(search.estimate, T, eps / library.constants.segment_share)
    is_floor = context.prove(
        substituted(search.guess, {segment: t}) <= lowest, unfold=[search.guess]
    )
    return context.prove(
        implies(
            search.goes_well,
            implies(search.answered, is_close) & implies(~search.answered, T < lowest),
        ),
        [each.at({segment: last}), each.at({segment: t})],
        [stops_in_range(search.loop), is_least(last, t), is_floor],
        unfold=[search.answered, search.estimate, "t^3 X_j"],
    )


@shared
def stops_in_time(library: Library) -> Theorem:
    """If it goes well, a guess is made only if T is at most twice as large."""
    search, context = searching(library.constants), context_of_a_search(library)
    guess, last, floored = search.guess, search.loop.last, assume(lowest >= threshold)
    before = substituted(guess, {segment: segment - 1})
    halves, at_first = (calculus.two_to_the(segment, kind) for kind in ("halves", "first"))
    facts = [
        context.prove(before <= 2 * guess, halves, floored, unfold=[guess]),
        context.prove(
            implies(segment <= 1, T <= 2 * guess),
            at_first,
            graph.FEW_TRIANGLES,
            unfold=[guess, MOST],
        ),
        context.prove(guess >= lowest, unfold=[guess]),
    ]
    return context.prove(
        implies(search.goes_well & (segment <= last), guess >= larger(lowest, T / 2)),
        on_one_segment(library).at({segment: segment - 1}),
        [is_least(last, segment - 1), whole_gap(1, segment), assume(SEGMENTS.has(segment))],
        facts,
    )


@shared
def guess_is_near(library: Library) -> Theorem:
    search, context = searching(library.constants), context_of_a_search(library)
    guess, at_the_end = search.last_guess, {segment: search.loop.last}
    return context.prove(
        implies(search.goes_well & search.answered, between(guess / 2, T, 2 * guess)),
        [on_one_segment(library).at(at_the_end), stops_in_time(library).at(at_the_end)],
        stops_in_range(search.loop),
        unfold=[search.answered],
    )


@shared
def _threshold_is_large(library: Library) -> Theorem:
    context = library.context(eps <= Q(1, 7), t >= 1, eta >= 0)
    least = concentration_threshold(n, t, eta, library.given.settings)
    return context.prove(least >= 81 * t**3, calculus.ln_n_is_above_one(), unfold=[least])


def know_the_search(
    library: Library, context: Context, search: Search, bound: Term, settings: Settings
) -> None:
    """Its t exists, and is at most n/3. `settings` are those that its segments share."""

    def is_large(segments: Term) -> Theorem:
        each = asked_for(settings.for_subroutine(runs=segments))
        return _threshold_is_large(library).at(each | {t: segments, eta: bound})

    third = named("floor(n/3)", floor(n / 3))
    is_near = context.prove(
        between(1, third, n / 3) & (n <= 6 * third), whole_gap(0, third), unfold=[third]
    )
    few = context.prove(8 * MOST <= 3 * n**3, graph.FEW_EDGES, unfold=[MOST])
    halved = context.prove(MOST / 2**third <= 81 * third**3, few, is_near)
    is_found = between(1, search.t, n / 3) & (MOST / 2**search.t <= search.threshold)
    found = context.prove(is_found, is_least(search.t, third), is_large(third), is_near, halved)
    context.know(search.t >= 1, found)
    context.know(search.t <= n / 3, found)
    context.know(MOST / 2**search.t <= search.threshold, found)
    context.know(search.threshold > 0, is_large(search.t))
