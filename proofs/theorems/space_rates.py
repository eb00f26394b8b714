"""The Õ bounds on space: of the verified algorithm, and of a loop that runs it."""

from functools import cache

from trispec.proofs.definitions.guessing import Loop, log_pass, lowest, searching
from trispec.proofs.definitions.inputs import COINS, asked_for, eps, tau
from trispec.proofs.definitions.verified import (
    ANY,
    LEVEL_RATE,
    LEVELS,
    PREFIX,
    STRETCH,
    VERIFIED_COINS,
    level,
    numerator,
    root,
    values_of,
    verified,
)
from trispec.proofs.engine.terms import (
    Formula,
    Term,
    between,
    implies,
    larger,
    ln,
    named,
    reals,
    sqrt,
)
from trispec.proofs.kernel import order
from trispec.proofs.kernel.calls import Subroutine
from trispec.proofs.kernel.graph import EDGES, TRIANGLES, T, m, n
from trispec.proofs.kernel.language import indicator, mean
from trispec.proofs.kernel.order import t
from trispec.proofs.kernel.substitution import substituted
from trispec.proofs.kernel.sums import is_least, whole_gap
from trispec.proofs.kernel.theorem import Theorem, by_calculus
from trispec.proofs.theorems import calculus, guessing, levels, peaks, searches
from trispec.proofs.theorems.calculus import x, z
from trispec.proofs.theorems.library import Library, Shown, derives, shared
from trispec.proofs.theorems.space import stores_at_most_the_stream
from trispec.proofs.theorems.tactics import Coins, Context, Reason, averaged, summed, this_term
from trispec.spec.given import Given
from trispec.spec.lemmas import space, space_rates
from trispec.spec.lemmas.verified import VerifiedRun
from trispec.spec.parameters import most_colours, sample_settings, verified_parameters


@cache
def _all_levels() -> Theorem:
    context, last = Context(*levels.PREMISES, m >= 3), ANY.last_level
    before, here = STRETCH[order.start], levels.one_level()
    share = named("the share", numerator / root)
    context.know(share > 0, unfold=[share])
    context.know(root >= 1, context.prove(numerator < root))
    is_small = context.prove(
        PREFIX * LEVEL_RATE <= m * share, unfold=[PREFIX, LEVEL_RATE, share, "s_l"]
    )
    is_a_length = context.prove(before >= 0, here.at({level: level - 1}), unfold=[before])
    bound, triples = space.level_space(m, T, ANY, level), m * (m - 1) * (m - 2)
    just_two = 3 * PREFIX * (PREFIX - 1) * (m - PREFIX) / larger(triples, 1)
    early = named("both early", just_two)
    is_rare = context.prove(early * m <= 3 * PREFIX, here, unfold=[early])
    is_bound = bound == (PREFIX - before) * (1 - (1 - LEVEL_RATE) ** 2) + T * LEVEL_RATE * early
    each = context.prove(
        bound <= 3 * share * (m + T),
        context.prove(is_bound, unfold=[bound, early]),
        context.prove(LEVEL_RATE * early <= 3 * share, is_rare, is_small, here),
        context.prove(
            (PREFIX - before) * (1 - (1 - LEVEL_RATE) ** 2) <= 2 * m * share,
            is_small,
            is_a_length,
            here,
        ),
    )
    few = by_calculus(x <= 2 * ln(z), z >= 1, 2**x <= z).at({x: last - 1, z: root})
    counted = context.prove(
        last <= 1 + 2 * ln(root), few, is_least(last, last - 1), whole_gap(0, last)
    )
    claim = LEVELS.sum(bound) <= 6 * (1 + ln(root)) * numerator / root * (m + T)
    return context.prove(claim, context.total(LEVELS, each.claim, each), counted, unfold=[share])


@shared
def _numerator_is_large(library: Library) -> Theorem:
    K = verified_parameters(n, tau, library.given.settings).numerator
    return library.context().prove(K >= 240, calculus.ln_n_is_above_one(), unfold=[K])


@derives(space_rates.VERIFIED_RATE)
def _verified(library: Library) -> Shown:
    scene, context = verified(library.constants), library.context(tau > 0)
    chosen, bound = (
        verified_parameters(n, tau, library.given.settings),
        space_rates.rate(library.given, tau),
    )
    K, root, C = chosen.numerator, chosen.threshold, chosen.colours
    context.know(K >= 240, _numerator_is_large(library))
    context.know(root >= 1, unfold=[root])
    context.know(C >= 1, unfold=[C])
    most = most_colours(tau, sample_settings(library.given.settings))
    in_colours = context.prove(
        root <= 3 * K * C,
        context.prove(
            2 * sqrt(tau) <= 3 * K * most, calculus.ln_n_is_above_one(), unfold=[K, most]
        ),
        context.prove(most <= 2 * C, unfold=[C]),
        context.prove(root <= larger(sqrt(tau), 1), unfold=[root]),
    )
    exact = space.verified_space(n, m, T, tau, library.given.settings)
    unit = named("unit", K / root * (m + T))
    facts = [
        context.prove(
            implies(chosen.counts_exactly, m <= 3 * unit),
            in_colours,
            unfold=[unit, chosen.counts_exactly, chosen.rate],
        ),
        context.prove((m / C <= 3 * unit) & (unit >= 0), in_colours, unfold=[unit]),
        context.prove(m * (1 - (1 - chosen.rate) ** 2) <= 2 * unit, unfold=[unit, chosen.rate]),
        context.prove(
            implies(~chosen.counts_exactly, K < root), unfold=[chosen.counts_exactly, chosen.rate]
        ),
        whole_gap(m, 3),
    ]
    in_levels = substituted(LEVELS.sum(space.level_space(m, T, ANY, level)), values_of(chosen))
    few = implies((K < root) & (m >= 3), in_levels <= 6 * (1 + ln(root)) * unit)
    facts.append(context.prove(few, _all_levels().at(values_of(chosen)), unfold=[unit]))
    theorem = context.prove(
        mean(VERIFIED_COINS, scene.run.stored) <= bound,
        library[space.VERIFIED_SPACE],
        context.prove(exact <= 2 + 6 * (2 + ln(root)) * unit, facts, unfold=[exact, "kept"]),
        context.prove(bound == 2 + 6 * (2 + ln(root)) * unit, unfold=[bound, "f", unit]),
    )
    return Shown(scene, context, theorem)


_INPUTS = reals("m' T' tau' m'' T'' tau''")


@shared
def _rate_is_monotone(library: Library) -> Theorem:
    edges, triangles, guess, more_edges, more_triangles, lower = _INPUTS
    context, settings = library.context(), library.given.settings
    small = space_rates.rate(Given(n, edges, triangles, settings), guess)
    large = space_rates.rate(Given(n, more_edges, more_triangles, settings), lower)
    high, low = (verified_parameters(n, at, settings).threshold for at in (guess, lower))
    ordered = context.prove((low >= 1) & implies(lower <= guess, low <= high), unfold=[low])
    tangent = by_calculus(x * ln(z) <= x * ln(x) + z - x, x > 0, z > 0).at({x: low, z: high})
    falls = [named("f", (ln(at) + 2) / at) for at in (high, low)]
    falling = context.prove(
        (falls[1] >= 0) & implies(lower <= guess, falls[0] <= falls[1]),
        ordered,
        tangent,
        unfold=["f"],
    )
    is_part = between(0, edges, more_edges) & between(0, triangles, more_triangles)
    claim = implies(is_part, (large >= 0) & implies(lower <= guess, small <= large))
    return context.prove(claim, falling, _numerator_is_large(library), unfold=[small])


def rate_grows(library: Library, part: Given, guess: Term, whole: Given, lower: Term) -> Theorem:
    """With the edges and the triangles, and as the guess falls."""
    values = part.m, part.triangles, guess, whole.m, whole.triangles, lower
    inputs = dict(zip(_INPUTS, values, strict=True))
    return _rate_is_monotone(library).at(inputs | asked_for(part.settings))


def _on_success(
    library: Library,
    context: Context,
    runs: tuple[Loop, Subroutine, VerifiedRun, Coins],
    well: Formula,
    least: Term,
    *by: Reason,
) -> Theorem:
    """Where all goes well, no run is made with a guess below `least`."""
    loop, call, run, coins = runs
    whole = Given(n, m, T, run.settings)
    bound, is_high = space_rates.rate(whole, least), indicator(run.tau >= least)
    counted, grows = is_high * run.stored, rate_grows(library, run, run.tau, whole, least)
    given_its_edges = context.prove(
        mean([COINS], counted) <= bound,
        call.theorem(library[space_rates.VERIFIED_RATE]),
        grows,
        *by,
    )
    each = context.prove(
        mean(coins, counted) <= bound, averaged(coins, [COINS], counted, given_its_edges)
    )
    total, not_negative = loop.over.sum(counted), context.total(loop.over, counted >= 0)
    peak = peaks.peak_is_at_most(
        context,
        loop,
        run.stored,
        total + indicator(~well) * m,
        [*this_term(loop.over, counted), not_negative],
        call.theorem(stores_at_most_the_stream(library)),
        *by,
    )
    held = indicator(well) * loop.peak(run.stored)
    return context.prove(
        mean(coins, held) <= loop.over.size * bound,
        context.total(coins, held <= total, peak, not_negative),
        summed(loop.over, coins, counted, each),
    )


@derives(space_rates.LOG_PASS_RATE)
def _log_pass(library: Library) -> Shown:
    passes, context = log_pass(library.constants), guessing.context_of_log_pass(library)
    runs, well = (passes.loop, passes.call, passes.run, [COINS]), passes.scene.run.goes_well
    reasons = peaks.passes_stop_in_time(library), guessing.guess_is_positive(library)
    return Shown(passes.scene, context, _on_success(library, context, runs, well, T / 2, *reasons))


@shared
def of_a_search(library: Library) -> Theorem:
    search, context = searching(library.constants), searches.context_of_a_search(library)
    run, well = search.run, search.goes_well
    least = (1 - eps) * larger(lowest, T / 2) / t**3
    is_made = well & (order.segment <= search.loop.last)
    is_high = context.prove(
        implies(is_made, run.tau >= least) & (run.tau > 0),
        [searches.stops_in_time(library), searches.guess_is_positive(library)],
    )
    is_part = context.prove(
        (run.m <= m) & (run.triangles <= T),
        context.total(EDGES, indicator(order.IN_SEGMENT) <= 1),
        context.total(TRIANGLES, indicator(order.IS_SAMPLED) <= 1),
    )
    runs = search.loop, search.call, run, search.coins
    return _on_success(library, context, runs, well, least, is_high, is_part)
