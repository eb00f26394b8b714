"""The Õ bounds on the space of a round, of p-Pass and of LogLogPass, where all goes well."""

from dataclasses import replace

from trispec.proofs.definitions.guessing import one_pass, phase, searching
from trispec.proofs.definitions.inputs import COINS, rounds
from trispec.proofs.definitions.rounds import LOGLOG, loglog_pass, one_round, p_pass
from trispec.proofs.engine.terms import Term, implies, larger, within
from trispec.proofs.kernel.calls import Subroutine
from trispec.proofs.kernel.graph import T, m, n
from trispec.proofs.kernel.language import indicator, mean
from trispec.proofs.kernel.substitution import substituted
from trispec.proofs.kernel.theorem import Theorem
from trispec.proofs.kernel.vertex_coins import rate
from trispec.proofs.theorems import guessing, one_sided, peaks, round_space
from trispec.proofs.theorems.library import Library, Shown, derives, shared
from trispec.proofs.theorems.rounds import context_of_a_round, floor_is
from trispec.proofs.theorems.space_rates import of_a_search, rate_grows
from trispec.proofs.theorems.tactics import Context, averaged, summed, this_term
from trispec.spec.given import Given
from trispec.spec.lemmas import space_rates
from trispec.spec.parameters import Search, round_parameters


def _held(library: Library, call: Subroutine) -> Term:
    search = searching(library.constants)
    return call(indicator(search.goes_well) * search.stored)


def _in_a_search(
    library: Library, context: Context, call: Subroutine, search: Search, floor: Term, least: Term
) -> Theorem:
    """If its guesses cannot fall below `least`."""
    own = larger(floor, call.triangles / 2)
    part, whole = Given(n, call.m, call.triangles, search.settings), Given(n, m, T, search.settings)
    high, low = ((1 - search.settings.eps) * guess / search.t**3 for guess in (own, least))
    bound = space_rates.search_rate(whole, search, least)
    claim = (bound >= 0) & implies(least <= own, mean([COINS], _held(library, call)) <= bound)
    return context.prove(
        claim, call.theorem(of_a_search(library)), rate_grows(library, part, high, whole, low)
    )


@derives(space_rates.ROUND_RATE)
def _round(library: Library) -> Shown:
    round_, context = one_round(library.constants), context_of_a_round(library)
    run, chosen, call, coins = round_.scene.run, round_.parameters, round_.call, round_.scene.coins
    least = chosen.negligible * T / 2
    is_close = within(run.heavy_estimate, T - run.light_triangles, chosen.search.settings.eps)
    is_high = context.prove(
        implies(is_close, least <= larger(run.floor, run.light_triangles / 2)), floor_is(library)
    )
    held, bound = (
        indicator(is_close) * _held(library, call),
        space_rates.search_rate(run, chosen.search, least),
    )
    searched = _in_a_search(library, context, call, chosen.search, run.floor, least)
    given_oracle = context.prove(mean([COINS], held) <= bound, searched, is_high)
    stored = indicator(run.goes_well) * run.stored
    theorem = context.prove(
        mean(coins, stored) <= space_rates.round_rate(run, chosen),
        context.total(
            coins, stored <= 2 * round_.in_oracle + held, unfold=[run.stored, run.goes_well]
        ),
        averaged(coins, [COINS], held, given_oracle),
        round_space.in_the_oracle().at({rate: chosen.rate}),
    )
    return Shown(round_.scene, context, theorem)


@shared
def _first_pass(library: Library) -> Theorem:
    first, context = one_pass(library.constants), guessing.context_of_one_pass(library)
    search, run = first.parameters, first.scene.run
    searched = _in_a_search(library, context, first.call, search, search.threshold, T / 2)
    claim = mean([COINS], indicator(run.goes_well) * run.stored) <= space_rates.first_pass_rate(run)
    return context.prove(claim, searched)


@derives(space_rates.P_PASS_RATE)
def _p_pass(library: Library) -> Shown:
    phases, context = p_pass(library.constants), one_sided.context_of_p_pass(library)
    run, loop, due = phases.scene.run, phases.loop, indicator(round_space.is_due(library))
    first, round_ = one_pass(library.constants).scene.run, one_round(library.constants).scene.run
    in_first = phases.first(indicator(first.goes_well) * first.stored)
    stored = phases.round(round_.stored)
    counted = due * phases.round(indicator(round_.goes_well) * round_.stored)
    total, not_negative = loop.over.sum(counted), context.total(loop.over, counted >= 0)
    twice = phases.round.theorem(round_space.holds_at_most_twice_the_stream(library))
    peak = peaks.peak_is_at_most(
        context,
        loop,
        stored,
        total + indicator(~run.goes_well | phases.at_once) * 2 * m,
        [*this_term(loop.over, counted), not_negative, context.prove(stored <= 2 * m, twice)],
        [round_space.stops_in_time(library), one_sided.this_round_goes_well(library)],
    )
    held, each = (
        indicator(run.goes_well) * run.stored,
        replace(library.given, settings=phases.settings),
    )
    allowed = space_rates.round_rate(each, round_parameters(n, m, phase, phases.settings))
    in_one = context.prove(
        mean([COINS], counted) <= due * allowed,
        phases.round.theorem(library[space_rates.ROUND_RATE]),
    )
    theorem = context.prove(
        mean([COINS], held) <= space_rates.rounds_rate(library.given, rounds),
        context.total(
            [COINS],
            held <= in_first + total,
            peak,
            not_negative,
            unfold=[run.stored, run.goes_well],
        ),
        summed(loop.over, [COINS], counted, in_one),
        phases.first.theorem(_first_pass(library)),
    )
    return Shown(phases.scene, context, theorem)


@derives(space_rates.MAIN_RATE)
def _theorem_4_1(library: Library) -> Shown:
    scene, context = p_pass(library.constants).scene, one_sided.context_of_p_pass(library)
    held = indicator(scene.run.goes_well) * scene.run.stored
    claim = mean([COINS], held) <= space_rates.rounds_rate(library.given, rounds)
    return Shown(scene, context, context.prove(claim, library[space_rates.P_PASS_RATE]))


@derives(space_rates.LOGLOG_PASS_RATE)
def _loglog_pass(library: Library) -> Shown:
    scene, context, phases = (
        loglog_pass(library.constants),
        library.context(),
        p_pass(library.constants),
    )
    run, last = phases.scene.run, substituted(round_space.is_due(library), {phase: rounds})
    is_due = one_sided.context_of_p_pass(library).prove(
        implies(run.goes_well & ~run.ends_early, last),
        round_space.stops_in_time(library).at({phase: rounds}),
        unfold=[run.ends_early, phases.is_found],
    )
    held = indicator(scene.run.goes_well) * scene.run.stored
    before = substituted(indicator(run.goes_well) * run.stored + indicator(last) * m, LOGLOG)
    last_pass = substituted(indicator(last) * m, LOGLOG)
    theorem = context.prove(
        mean([COINS], held) <= space_rates.rounds_rate(library.given, LOGLOG[rounds]) + last_pass,
        context.total(
            [COINS],
            held <= before,
            [is_due.at(LOGLOG), one_sided.has_a_round()],
            unfold=[scene.run.stored],
        ),
        [library[space_rates.P_PASS_RATE].at(LOGLOG), one_sided.has_a_round()],
    )
    return Shown(scene, context, theorem)
