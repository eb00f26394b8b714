"""Lemmas 4.3 and 4.5 to 4.7, with Corollaries 4.6 and 4.7: all follow if a round goes well."""

from collections.abc import Sequence
from dataclasses import replace

from trispec.proofs.definitions import oracle
from trispec.proofs.definitions.guessing import searching
from trispec.proofs.definitions.inputs import COINS, asked_for, eps
from trispec.proofs.definitions.rounds import one_round
from trispec.proofs.engine.terms import Formula, between, implies, within
from trispec.proofs.kernel.graph import EDGES, ON_EDGE, TRIANGLES, T, m
from trispec.proofs.kernel.language import chance, indicator
from trispec.proofs.kernel.substitution import substituted
from trispec.proofs.kernel.theorem import Theorem
from trispec.proofs.theorems import searches, weights
from trispec.proofs.theorems.library import Library, Shown, derives, shared
from trispec.proofs.theorems.oracle import IS_CLOSE, IS_RIGHT, IS_SOUND, numerator_is_positive
from trispec.proofs.theorems.searches import MOST
from trispec.proofs.theorems.tactics import Context, Reason, a_member, at_most_one, averaged
from trispec.spec.lemmas import heavy_edges, rounds
from trispec.spec.lemmas.verified import VERIFIED_ALGORITHM
from trispec.spec.parameters import most_triangles, round_settings


@shared
def context_of_a_round(library: Library) -> Context:
    round_, context = one_round(library.constants), library.context()
    chosen, floor, call = round_.parameters, round_.scene.run.floor, round_.call
    context.know(chosen.threshold > 0, unfold=[chosen.threshold])
    context.know(chosen.rate <= 1, unfold=[chosen.rate])
    settings = round_settings(library.given.settings)
    is_positive = numerator_is_positive(library).at(asked_for(settings))
    context.know(chosen.rate > 0, is_positive, unfold=[chosen.rate])
    searches.know_the_search(library, context, chosen.search, 2 * chosen.threshold, settings)
    context.know(floor >= chosen.search.threshold, unfold=[floor])
    context.know(call.m <= m, context.total(EDGES, indicator(round_.is_light) <= 1))
    light = substituted(oracle.light_triangle(oracle.IS_LIGHT), round_.its_oracle)
    context.know(call.triangles <= T, context.total(TRIANGLES, light <= 1))
    fewer = context.prove(most_triangles(call.m) <= MOST, unfold=[MOST])
    halved = context.prove(MOST / 2**chosen.search.t <= chosen.search.threshold)
    context.know(most_triangles(call.m) / 2**chosen.search.t <= floor, fewer, halved)
    return context


@shared
def _all_heavy_edges_are_counted(library: Library) -> Theorem:
    round_, context = one_round(library.constants), context_of_a_round(library)
    lost = substituted(ON_EDGE * indicator(oracle.IS_MISSING), round_.its_oracle)
    return context.prove(
        substituted(oracle.COUNTED_WEIGHT, round_.its_oracle) == T - round_.call.triangles,
        weights.decomposition().at(round_.its_oracle),
        context.total(EDGES, lost <= 0, unfold=[oracle.IS_MISSING]),
    )


@derives(rounds.ROUND_GOES_WELL)
def _goes_well(library: Library) -> Shown:
    round_, context = one_round(library.constants), context_of_a_round(library)
    scene, call, bound = round_.scene, round_.call, 2 * round_.parameters.threshold
    values = round_.its_oracle | asked_for(round_settings(library.given.settings))
    is_sound, is_close = (substituted(event, values) for event in (IS_SOUND, IS_CLOSE))
    are_light = context.every(
        EDGES,
        implies(round_.is_light, ON_EDGE <= bound),
        a_member(EDGES, IS_RIGHT).at(values),
        when=is_sound,
    )
    searched, well = call(searching(library.constants).goes_well), scene.run.goes_well
    each = replace(library.given, settings=round_.parameters.search.settings)
    in_search = round_.parameters.search.t * (each.rarely(1, 4) + each.delta_and_rarely(2, 3))
    given_oracle = context.prove(
        chance([COINS], ~searched) <= indicator(~is_sound) + in_search,
        call.theorem(searches.seldom_goes_wrong(library)),
        [call.heaviest_edge(bound), are_light, at_most_one([COINS], ~searched)],
    )
    counted = _all_heavy_edges_are_counted(library)
    theorem = context.prove(
        chance(scene.coins, ~well) <= library.given.delta_and_rarely(2, 2),
        context.union(scene.coins, ~well, [~is_close, ~searched], counted, unfold=[well]),
        averaged(scene.coins, [COINS], indicator(~searched), given_oracle),
        library[heavy_edges.ORACLE_GUARANTEES].at(values),
        library[heavy_edges.HEAVY_ESTIMATE].at(values),
    )
    return Shown(scene, context, theorem)


def if_it_goes_well(library: Library, good: Formula, *by: Reason) -> Theorem:
    run = one_round(library.constants).scene.run
    names = [run.goes_well, run.output, run.ends_with_heavy]
    return context_of_a_round(library).prove(implies(run.goes_well, good), *by, unfold=names)


def _follows(library: Library, good: Formula, by: Sequence[Theorem] = ()) -> Shown:
    scene, context = one_round(library.constants).scene, context_of_a_round(library)
    certain = if_it_goes_well(library, good, [*by])
    theorem = context.prove(
        chance(scene.coins, ~good) <= library.given.delta_and_rarely(2, 2),
        context.union(scene.coins, ~good, [~scene.run.goes_well], certain),
        library[rounds.ROUND_GOES_WELL],
    )
    return Shown(scene, context, theorem, certain)


def _light_search(library: Library) -> Theorem:
    round_ = one_round(library.constants)
    return round_.call.theorem(searches.answer_is_close(library))


def floor_is(library: Library) -> Theorem:
    run = one_round(library.constants).scene.run
    claim = run.floor == run.parameters.floor(run.heavy_estimate)
    return Context().prove(claim, unfold=[run.floor])


@derives(rounds.ROUND_SUCCESS)
def _round_success(library: Library) -> Shown:
    runs = one_round(library.constants).scene.run.runs
    succeeds = VERIFIED_ALGORITHM.event(runs.member)
    return _follows(library, runs.seen_from_outside(runs.over.every(succeeds)))


@derives(rounds.HEAVY_AND_LIGHT_EXIT)
def _heavy_and_light(library: Library) -> Shown:
    run = one_round(library.constants).scene.run
    good = implies(run.ends_with_both, within(run.output, T, eps))
    return _follows(library, good, [_light_search(library)])


@derives(rounds.GUESS_MATCHES_LIGHT)
def _guess_matches_light(library: Library) -> Shown:
    round_ = one_round(library.constants)
    run, is_near = round_.scene.run, round_.call.theorem(searches.guess_is_near(library))
    good = implies(run.ends_with_both, between(run.guess / 2, run.light_triangles, 2 * run.guess))
    return _follows(library, good, [is_near])


@derives(rounds.FEW_LIGHT_TRIANGLES)
def _few_light_triangles(library: Library) -> Shown:
    run = one_round(library.constants).scene.run
    good = implies(run.light_triangles >= run.floor, run.ends_with_both)
    return _follows(library, good, [_light_search(library)])


def _silence(library: Library) -> list[Theorem]:
    return [library[rounds.FEW_LIGHT_TRIANGLES], floor_is(library)]


@derives(rounds.HEAVY_ONLY_EXIT)
def _heavy_only(library: Library) -> Shown:
    run = one_round(library.constants).scene.run
    good = implies(run.ends_with_heavy, within(run.output, T, eps))
    return _follows(library, good, _silence(library))


@derives(rounds.NON_TERMINATION)
def _non_termination(library: Library) -> Shown:
    run = one_round(library.constants).scene.run
    search, negligible = run.parameters.search, run.parameters.negligible
    bound = search.threshold * (1 + 1 / ((1 - search.settings.eps) * negligible))
    good = implies(T >= bound, run.ends_with_both | run.ends_with_heavy)
    return _follows(library, good, _silence(library))


@shared
def bound_is_close(library: Library) -> Theorem:
    """After a round that gives no output, T̂_H + U is within (1 ± ε)T, and up to U more."""
    run = one_round(library.constants).scene.run
    threshold, ends = run.parameters.search.threshold, run.ends_with_both | run.ends_with_heavy
    is_close = between((1 - eps) * T, run.heavy_estimate + threshold, (1 + eps) * T + threshold)
    return if_it_goes_well(library, implies(~ends, is_close), _silence(library))
