"""Claims 3.3 and 3.4, Remark 3.5 and Corollary 3.6."""

from fractions import Fraction as Q

from trispec.proofs.definitions.guessing import (
    log_pass,
    one_pass,
    phase,
)
from trispec.proofs.definitions.inputs import COINS, eps
from trispec.proofs.engine.terms import Formula, implies, within
from trispec.proofs.kernel import graph
from trispec.proofs.kernel.conclusions import Scene
from trispec.proofs.kernel.graph import T, m, n
from trispec.proofs.kernel.language import chance
from trispec.proofs.kernel.sums import is_least, whole_gap
from trispec.proofs.kernel.theorem import Theorem, assume
from trispec.proofs.theorems import calculus, searches
from trispec.proofs.theorems.library import Library, Shown, derives, shared
from trispec.proofs.theorems.searches import MOST
from trispec.proofs.theorems.tactics import Context, a_member, any_of_all
from trispec.spec.lemmas import guessing
from trispec.spec.lemmas.verified import VERIFIED_ALGORITHM
from trispec.spec.parameters import guess_count, log_pass_guess, search_settings

GUESSES = guess_count(m)


@shared
def context_of_log_pass(library: Library) -> Context:
    context = library.context()
    powers = [calculus.two_to_the(n, "cubes"), calculus.two_to_the(n, "outgrows")]
    is_past = context.prove(2 ** (3 * n) >= n**3, powers)
    enough = context.prove((2 ** (3 * n)) ** 2 >= m**3, is_past, graph.FEW_EDGES)
    found = [is_least(GUESSES, 3 * n), enough]
    context.know(GUESSES <= 3 * n, found)
    context.know((2**GUESSES) ** 2 >= m**3, found)
    return context


@shared
def guess_is_positive(library: Library) -> Theorem:
    passes, context = log_pass(library.constants), context_of_log_pass(library)
    exists = [assume(passes.loop.over.has(phase)), is_least(GUESSES, 0)]
    return context.prove(
        passes.guess > 0, context.prove(m > 1, exists), unfold=[passes.guess, MOST]
    )


def succeeds(library: Library) -> Formula:
    return VERIFIED_ALGORITHM.event(log_pass(library.constants).run)  # type: ignore[no-any-return]


@derives(guessing.LOG_PASS_GOES_WELL)
def _all_passes_succeed(library: Library) -> Shown:
    passes, context = log_pass(library.constants), context_of_log_pass(library)
    each = context.prove(
        chance([COINS], ~succeeds(library)) <= passes.run.delta_and_rarely(2, 3),
        passes.call.theorem(library[VERIFIED_ALGORITHM]),
        guess_is_positive(library),
    )
    theorem = context.prove(
        chance([COINS], ~passes.scene.run.goes_well) <= library.given.delta_and_rarely(6, 2),
        any_of_all(context, passes.loop.over, [COINS], succeeds(library), each),
    )
    return Shown(passes.scene, context, theorem)


@derives(guessing.LOG_PASS)
def _log_pass(library: Library) -> Shown:
    passes, context = log_pass(library.constants), context_of_log_pass(library)
    loop, estimate = passes.loop, passes.scene.run.estimate
    each, last_guess = a_member(loop.over, succeeds(library)), log_pass_guess(m, GUESSES)
    is_low = context.prove(last_guess <= 1, unfold=[last_guess, MOST])
    has_no_guess = context.prove(
        implies(GUESSES < 1, T < 1), whole_gap(0, GUESSES), graph.FEW_TRIANGLES
    )
    good, bad_pass = within(estimate, T, eps), ~loop.over.every(succeeds(library))
    certain = context.prove(
        implies(~good, bad_pass),
        [each.at({phase: loop.last}), each.at({phase: GUESSES})],
        [searches.stops_in_range(loop), is_least(loop.last, GUESSES)],
        [is_low, has_no_guess, whole_gap(0, T)],
        unfold=[estimate],
    )
    theorem = context.prove(
        chance([COINS], ~good) <= library.given.delta_and_rarely(6, 2),
        context.union([COINS], ~good, [bad_pass], certain),
        library[guessing.LOG_PASS_GOES_WELL],
    )
    return Shown(passes.scene, context, theorem)


@shared
def context_of_one_pass(library: Library) -> Context:
    context, settings = library.context(), search_settings(library.given.settings)
    searches.know_the_search(library, context, one_pass(library.constants).parameters, n, settings)
    return context


@derives(guessing.ONE_PASS_GOES_WELL)
def _search_goes_well(library: Library) -> Shown:
    first, context = one_pass(library.constants), context_of_one_pass(library)
    theorem = context.prove(
        chance([COINS], ~first.scene.run.goes_well) <= library.given.delta_and_rarely(1, 2),
        first.call.theorem(searches.seldom_goes_wrong(library)),
        graph.FEW_ON_ANY_EDGE,
    )
    return Shown(first.scene, context, theorem)


def _by_the_search(library: Library, good: Formula) -> Shown:
    first, context = one_pass(library.constants), context_of_one_pass(library)
    run, is_close = first.scene.run, first.call.theorem(searches.answer_is_close(library))
    names = [run.goes_well, run.answered, run.estimate]
    certain = context.prove(implies(run.goes_well, good), is_close, unfold=names)
    theorem = context.prove(
        chance([COINS], ~good) <= library.given.delta_and_rarely(1, 2),
        context.union([COINS], ~good, [~run.goes_well], certain),
        library[guessing.ONE_PASS_GOES_WELL],
    )
    return Shown(first.scene, context, theorem, certain)


def _fails_only_below(library: Library) -> Formula:
    first = one_pass(library.constants)
    return implies(~first.scene.run.answered, T < first.parameters.threshold)


@derives(guessing.ONE_PASS)
def _one_pass(library: Library) -> Shown:
    run = one_pass(library.constants).scene.run
    answers_well = implies(run.answered, within(run.estimate, T, eps))
    return _by_the_search(library, answers_well & _fails_only_below(library))


@derives(guessing.ONE_PASS_FAILURE)
def _one_pass_failure(library: Library) -> Shown:
    return _by_the_search(library, _fails_only_below(library))


@derives(guessing.SQUARED_ERROR)
def _squared_error(library: Library) -> Shown:
    context = Context(eps > 0, eps <= Q(1, 10))
    claim = (1 - 2 * eps <= (1 - eps) ** 2) & ((1 + eps) ** 2 <= 1 + Q(21, 10) * eps)
    return Shown(Scene(library.given), context, context.prove(claim))
