"""Remark 4.4, and the main results: Theorems 4.8, 4.1, 1.1 and 4.9, and Remark 4.3."""

from dataclasses import replace

from trispec.proofs.definitions.guessing import one_pass, phase
from trispec.proofs.definitions.inputs import COINS, eps, rounds
from trispec.proofs.definitions.rounds import LOGLOG, loglog_pass, one_round, p_pass
from trispec.proofs.engine.terms import Formula, between, implies, reals, within
from trispec.proofs.kernel.conclusions import Scene
from trispec.proofs.kernel.graph import T
from trispec.proofs.kernel.language import chance, either
from trispec.proofs.kernel.substitution import substituted
from trispec.proofs.kernel.sums import is_least
from trispec.proofs.kernel.theorem import Theorem
from trispec.proofs.theorems import rounds as of_a_round
from trispec.proofs.theorems import searches
from trispec.proofs.theorems.library import Library, Shown, derives, shared
from trispec.proofs.theorems.tactics import Context, a_member, any_of_all
from trispec.spec.given import AlgorithmRun
from trispec.spec.lemmas import guessing, one_sided
from trispec.spec.lemmas.rounds import HEAVY_AND_LIGHT_EXIT, HEAVY_ONLY_EXIT, ROUND_GOES_WELL
from trispec.spec.statements import Statement

[X] = reals("X")


@derives(one_sided.ONE_SIDED_SCALING)
def _scaling(library: Library) -> Shown:
    context, inner = Context(eps > 0), eps / (2 + eps)
    scene = Scene(library.given.seen_as(AlgorithmRun, estimate=X))
    claim = implies(within(X, T, inner), between(T, X / (1 - inner), (1 + eps) * T))
    return Shown(scene, context, context.prove(claim), unfold=["e"])


@shared
def context_of_p_pass(library: Library) -> Context:
    return library.context(rounds >= 1)


@derives(one_sided.P_PASS_GOES_WELL)
def _goes_well(library: Library) -> Shown:
    phases, context = p_pass(library.constants), context_of_p_pass(library)
    each, over = replace(library.given, settings=phases.settings), phases.loop.over
    well, first = (
        phases.scene.run.goes_well,
        phases.first(one_pass(library.constants).scene.run.goes_well),
    )
    in_a_round = context.prove(
        chance([COINS], ~phases.round_goes_well) <= each.delta_and_rarely(2, 2),
        phases.round.theorem(library[ROUND_GOES_WELL]),
    )
    at_first = context.prove(
        chance([COINS], ~first) <= each.delta_and_rarely(1, 2),
        phases.first.theorem(library[guessing.ONE_PASS_GOES_WELL]),
    )
    theorem = context.prove(
        chance([COINS], ~well) <= library.given.delta_and_rarely(2 * (rounds + 1), 2),
        context.union([COINS], ~well, [~first, ~over.every(phases.round_goes_well)], unfold=[well]),
        any_of_all(context, over, [COINS], phases.round_goes_well, in_a_round),
        at_first,
    )
    return Shown(phases.scene, context, theorem)


@shared
def first_pass_is_right(library: Library) -> Theorem:
    phases, first = p_pass(library.constants), one_pass(library.constants).scene
    well, claim = phases.scene.run.goes_well, phases.first(first.event(guessing.ONE_PASS))
    theorem = phases.first.theorem(library[guessing.ONE_PASS])
    return context_of_p_pass(library).prove(implies(well, claim), theorem, unfold=[well])


def this_round_goes_well(library: Library) -> Theorem:
    phases = p_pass(library.constants)
    well, member = phases.scene.run.goes_well, a_member(phases.loop.over, phases.round_goes_well)
    return Context().prove(implies(well, phases.round_goes_well), member, unfold=[well])


def in_each_round(library: Library, good: Formula, *by: Theorem) -> Theorem:
    """What holds of a round that goes well holds of round i, where all goes well."""
    phases, scene = p_pass(library.constants), one_round(library.constants).scene
    inside = of_a_round.context_of_a_round(library).prove(implies(scene.run.goes_well, good), *by)
    return context_of_p_pass(library).prove(
        implies(phases.scene.run.goes_well, phases.round(good)),
        phases.round.theorem(inside),
        this_round_goes_well(library),
    )


@derives(one_sided.P_PASS_CORRECTNESS)
def _correctness(library: Library) -> Shown:
    phases, context = p_pass(library.constants), context_of_p_pass(library)
    run, round_, loop = phases.scene.run, one_round(library.constants).scene.run, phases.loop
    well, inner = run.goes_well, phases.settings.eps
    ends, threshold = (
        round_.ends_with_both | round_.ends_with_heavy,
        round_.parameters.search.threshold,
    )
    exits = library[HEAVY_AND_LIGHT_EXIT], library[HEAVY_ONLY_EXIT]
    outputs = in_each_round(library, implies(ends, within(round_.output, T, eps)), *exits)
    found = context.prove(
        implies(well & phases.is_found, within(phases.found, T, inner)),
        [
            outputs.at({phase: loop.last}),
            searches.stops_in_range(loop),
            first_pass_is_right(library),
        ],
        unfold=[phases.is_found, phases.found],
    )
    is_close = between((1 - eps) * T, round_.heavy_estimate + threshold, (1 + eps) * T + threshold)
    bounds = in_each_round(library, implies(~ends, is_close), of_a_round.bound_is_close(library))
    last = substituted(phases.round(threshold), {phase: rounds})
    bounded = context.prove(
        implies(
            well & ~phases.is_found, between((1 - inner) * T, phases.bound, (1 + inner) * T + last)
        ),
        [bounds.at({phase: rounds}), is_least(loop.last, rounds)],
        unfold=[phases.is_found, phases.bound],
    )
    good = between(T, run.estimate, (1 + eps) * T + either(run.ends_early, 0, last / (1 - inner)))
    certain = context.prove(
        implies(well, good), found, bounded, unfold=[run.estimate, run.ends_early]
    )
    theorem = context.prove(
        chance([COINS], ~good) <= library.given.delta_and_rarely(2 * (rounds + 1), 2),
        context.union([COINS], ~good, [~well], certain),
        library[one_sided.P_PASS_GOES_WELL],
    )
    return Shown(phases.scene, context, theorem)


def _implied(library: Library, source: Statement, good: Formula, *by: Theorem) -> Shown:
    scene, context = p_pass(library.constants).scene, context_of_p_pass(library)
    theorem = context.prove(
        chance([COINS], ~good) <= library.given.delta_and_rarely(2 * (rounds + 1), 2),
        context.union([COINS], ~good, [~scene.event(source)], *by),
        library[source],
    )
    return Shown(scene, context, theorem)


def _is_mixed(library: Library) -> Formula:
    run = p_pass(library.constants).scene.run
    return between(T, run.estimate, (1 + eps) * T + run.beta)


@derives(one_sided.P_PASS)
def _p_pass(library: Library) -> Shown:
    threshold = one_round(library.constants).parameters.search.threshold
    is_positive = of_a_round.context_of_a_round(library).prove(threshold > 0)
    in_the_last = p_pass(library.constants).round.theorem(is_positive).at({phase: rounds})
    has_beta = context_of_p_pass(library).prove(
        p_pass(library.constants).scene.run.beta >= 0, in_the_last
    )
    return _implied(library, one_sided.P_PASS_CORRECTNESS, _is_mixed(library), has_beta)


@derives(one_sided.MAIN_RESULT)
def _main_result(library: Library) -> Shown:
    return _implied(library, one_sided.P_PASS, _is_mixed(library))


@derives(one_sided.EARLY_TERMINATION)
def _early_termination(library: Library) -> Shown:
    run = p_pass(library.constants).scene.run
    good = implies(run.ends_early, between(T, run.estimate, (1 + eps) * T))
    return _implied(library, one_sided.P_PASS_CORRECTNESS, good)


def has_a_round() -> Theorem:
    return is_least(LOGLOG[rounds], 1)


@derives(one_sided.LOGLOG_PASS)
def _loglog_pass(library: Library) -> Shown:
    scene, context, source = (
        loglog_pass(library.constants),
        library.context(),
        one_sided.EARLY_TERMINATION,
    )
    good = between(T, scene.run.estimate, (1 + eps) * T)
    is_early = substituted(p_pass(library.constants).scene.event(source), LOGLOG)
    theorem = context.prove(
        chance([COINS], ~good) <= library.given.delta_and_rarely(2 * (LOGLOG[rounds] + 1), 2),
        context.union([COINS], ~good, [~is_early], unfold=[scene.run.estimate]),
        [library[source].at(LOGLOG), has_a_round()],
    )
    return Shown(scene, context, theorem)
