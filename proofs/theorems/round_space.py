"""Lemmas 4.8 and 4.9, and the space of Theorem 4.9."""

from dataclasses import replace

from trispec.proofs.definitions.guessing import one_pass, phase
from trispec.proofs.definitions.inputs import COINS, rounds
from trispec.proofs.definitions.oracle import FIRST_SAMPLE, SECOND_SAMPLE
from trispec.proofs.definitions.rounds import IN_ORACLE, LOGLOG, loglog_pass, one_round, p_pass
from trispec.proofs.engine.terms import Formula, Term, as_formula, between, implies, named, sqrt
from trispec.proofs.kernel.graph import EDGES, m, n
from trispec.proofs.kernel.language import indicator, mean
from trispec.proofs.kernel.substitution import substituted
from trispec.proofs.kernel.sums import conditioning, is_least, monotone, whole_gap
from trispec.proofs.kernel.theorem import Theorem, assume
from trispec.proofs.kernel.vertex_coins import FIRST, SECOND, rate
from trispec.proofs.theorems import one_sided, peaks
from trispec.proofs.theorems.library import Library, Shown, derives, shared
from trispec.proofs.theorems.rounds import context_of_a_round
from trispec.proofs.theorems.tactics import Context, averaged, summed, this_term
from trispec.spec.lemmas import space
from trispec.spec.lemmas.one_sided import P_PASS_GOES_WELL
from trispec.spec.lemmas.rounds import NON_TERMINATION
from trispec.spec.parameters import round_parameters


def in_the_oracle() -> Theorem:
    context, coins = Context(rate >= 0, rate <= 1), [FIRST, SECOND]
    first, second = (indicator(sample.has_an_end) for sample in (FIRST_SAMPLE, SECOND_SAMPLE))
    one_edge = context.prove(
        mean(coins, indicator(IN_ORACLE)) == 1 - ((1 - rate) ** 2) ** 2,
        context.total(coins, indicator(IN_ORACLE) == first + second - first * second),
        [
            conditioning(coins, [SECOND], first * second),
            FIRST_SAMPLE.one_edge(),
            SECOND_SAMPLE.one_edge(),
        ],
    )
    claim = mean(coins, EDGES.sum(indicator(IN_ORACLE))) == m * (1 - ((1 - rate) ** 2) ** 2)
    return context.prove(claim, summed(EDGES, coins, indicator(IN_ORACLE), one_edge))


@derives(space.ROUND_SPACE)
def _round_space(library: Library) -> Shown:
    round_, context = one_round(library.constants), context_of_a_round(library)
    scene, call, t = round_.scene, round_.call, round_.parameters.search.t
    excess, bound = call(peaks.EXCESS), space.round_space(m, round_.parameters)
    given_oracle = context.prove(
        mean([COINS], excess) <= sqrt(m * (1 - 1 / t)), call.theorem(peaks.excess_is_small(library))
    )
    held = scene.run.stored <= round_.in_oracle + m / t + excess
    one_segment = call.theorem(peaks.search_holds_a_segment(library))
    theorem = context.prove(
        mean(scene.coins, scene.run.stored) <= bound,
        context.total(scene.coins, held, one_segment, unfold=[scene.run.stored]),
        averaged(scene.coins, [COINS], excess, given_oracle),
        in_the_oracle().at({rate: round_.parameters.rate}),
        unfold=[bound, "the longest segment"],
    )
    return Shown(scene, context, theorem)


@shared
def holds_at_most_twice_the_stream(library: Library) -> Theorem:
    round_, context = one_round(library.constants), context_of_a_round(library)
    stored = round_.scene.run.stored
    return context.prove(
        between(0, stored, 2 * m),
        round_.call.theorem(peaks.search_holds_at_most_the_stream(library)),
        Context().total(EDGES, indicator(IN_ORACLE) <= 1).at(round_.its_oracle),
        unfold=[stored],
    )


def is_due(library: Library) -> Formula:
    each = replace(library.given, settings=p_pass(library.constants).settings)
    return as_formula(space.is_due(each, phase))


@shared
def stops_in_time(library: Library) -> Theorem:
    """Where all goes well, a round is made only if it is due."""
    phases, context = p_pass(library.constants), one_sided.context_of_p_pass(library)
    loop, due = phases.loop, is_due(library)
    event = one_round(library.constants).scene.event(NON_TERMINATION)
    terminates = one_sided.in_each_round(library, event, library[NON_TERMINATION])
    is_made = phases.scene.run.goes_well & ~phases.at_once & (phase <= loop.last)
    return context.prove(
        implies(is_made, due),
        [terminates.at({phase: phase - 1}), one_sided.first_pass_is_right(library)],
        [is_least(loop.last, phase - 1), whole_gap(1, phase), assume(loop.over.has(phase))],
        unfold=[due],
    )


@shared
def _all_phases(library: Library) -> tuple[Term, Theorem, Theorem, Theorem]:
    """A bound on p-Pass's peak, that it is one, its mean, and that a last pass fits beside it."""
    phases, context = p_pass(library.constants), one_sided.context_of_p_pass(library)
    loop, over, due = phases.loop, phases.loop.over, indicator(is_due(library))
    first = phases.first(one_pass(library.constants).scene.run.stored)
    stored = phases.round(one_round(library.constants).scene.run.stored)
    twice = phases.round.theorem(holds_at_most_twice_the_stream(library))
    is_bounded, in_time = context.prove(between(0, stored, 2 * m), twice), stops_in_time(library)
    skips, well = over.sum(1 - due) >= 1, phases.scene.run.goes_well
    overrun = named("the overrun", indicator(skips) * indicator(~well) * 2 * m)
    in_rounds = over.sum(due * stored)
    facts = [context.total(over, due * stored >= 0), context.prove(overrun >= 0)]
    peak = peaks.peak_is_at_most(
        context,
        loop,
        stored,
        in_rounds + overrun + indicator(phases.at_once) * 2 * m,
        context.prove(
            implies(~well & (due == 0), overrun >= 2 * m),
            this_term(over, 1 - due),
            unfold=[overrun],
        ),
        [*this_term(over, due * stored), in_time, is_bounded, *facts],
    )
    bound, run = first + in_rounds + overrun, phases.scene.run
    is_a_bound = context.prove(run.stored <= bound, peak, facts, unfold=[run.stored])

    all_are_made = implies(well & ~phases.is_found, 1 - due <= 0)
    none_is_skipped = context.total(
        over, all_are_made, in_time, assume(over.has(phase)), unfold=[phases.is_found]
    )
    last_pass = implies(~run.ends_early, m <= bound + indicator(~skips) * m)
    fits = context.prove(last_pass, none_is_skipped, facts[0], unfold=[overrun, run.ends_early])

    each = replace(library.given, settings=phases.settings)
    allowed = space.round_space(m, round_parameters(n, m, phase, phases.settings))
    in_one = context.prove(
        mean([COINS], due * stored) <= due * allowed,
        phases.round.theorem(library[space.ROUND_SPACE]),
    )
    in_first = context.prove(
        mean([COINS], first) <= space.one_pass_space(each),
        phases.first.theorem(library[space.ONE_PASS_SPACE]),
    )
    on_average = context.prove(
        mean([COINS], bound) <= space.rounds_space(library.given, rounds, last_pass=0),
        [*summed(over, [COINS], due * stored, in_one), in_first],
        library[P_PASS_GOES_WELL],
        unfold=[overrun],
    )
    return bound, is_a_bound, on_average, fits


@derives(space.P_PASS_SPACE)
def _p_pass(library: Library) -> Shown:
    scene, context = p_pass(library.constants).scene, one_sided.context_of_p_pass(library)
    _, is_a_bound, on_average, _ = _all_phases(library)
    claim = mean([COINS], scene.run.stored) <= space.rounds_space(library.given, rounds, 0)
    theorem = context.prove(claim, monotone([COINS], is_a_bound), on_average)
    return Shown(scene, context, theorem)


@derives(space.LOGLOG_PASS_SPACE)
def _loglog_pass(library: Library) -> Shown:
    scene, context = loglog_pass(library.constants), library.context()
    bound, *facts = _all_phases(library)
    is_a_bound, on_average, fits = (fact.at(LOGLOG) for fact in facts)
    skips = p_pass(library.constants).loop.over.sum(1 - indicator(is_due(library))) >= 1
    held = scene.run.stored <= substituted(bound + indicator(~skips) * m, LOGLOG)
    theorem = context.prove(
        mean([COINS], scene.run.stored) <= space.rounds_space(library.given, LOGLOG[rounds], m),
        context.total(
            [COINS], held, [is_a_bound, fits, one_sided.has_a_round()], unfold=[scene.run.stored]
        ),
        [on_average, one_sided.has_a_round()],
    )
    return Shown(scene, context, theorem)
