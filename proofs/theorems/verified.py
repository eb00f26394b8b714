"""Lemmas A.2 and A.3, and Theorem 3.1: from the appendix's lemmas, or from the variances."""

from collections.abc import Callable
from fractions import Fraction as Q

from trispec.proofs.definitions import oracle
from trispec.proofs.definitions.inputs import asked_for, delta, eps, tau
from trispec.proofs.definitions.verified import (
    ITS_ORACLE,
    VERIFIED_COINS,
    samples,
    under,
    values_of,
    verified,
)
from trispec.proofs.engine.terms import Formula, as_term, implies, larger, named, within
from trispec.proofs.kernel.graph import T, n
from trispec.proofs.kernel.language import chance, indicator, mean
from trispec.proofs.kernel.substitution import substituted
from trispec.proofs.kernel.sums import whole_gap
from trispec.proofs.kernel.theorem import Theorem, assume
from trispec.proofs.theorems import calculus, levels, variances, weights
from trispec.proofs.theorems.library import Library, Shown, derives, shared
from trispec.proofs.theorems.oracle import IS_CLOSE
from trispec.proofs.theorems.tactics import Context
from trispec.proofs.theorems.variances import HEAVY_ERROR, LIGHT_ERROR
from trispec.spec.lemmas import heavy_edges, verified_samples
from trispec.spec.lemmas import verified as theorem_3_1
from trispec.spec.parameters import Sampling, sample_settings, sampling, verified_parameters

COINS = VERIFIED_COINS
# An answer can come from a T this far below τ.
BAND = named("the band", eps * larger(T, tau * (1 - eps) / (1 + eps)))


def know_the_samples(context: Context, chosen: Sampling) -> Callable[[Theorem], Theorem]:
    """For a run that samples. Gives what turns a theorem about any K, √τ and C into its own."""
    does, K, root, C = (
        assume(~chosen.counts_exactly),
        chosen.numerator,
        chosen.threshold,
        chosen.colours,
    )
    context.know(K >= variances.LEAST_K, calculus.ln_n_is_above_one(), unfold=[K])
    context.know(root >= 1, unfold=[root])
    context.know(C >= 1, unfold=[C])
    context.know(K < root, does, unfold=[chosen.counts_exactly, chosen.rate])
    context.know(root**2 == tau, context.prove(root > 1, context.prove(K < root)), unfold=[root])
    context.know(chosen.rate * root == K, context.prove(K < root), unfold=[chosen.rate])
    context.know(chosen.rate * root >= variances.LEAST_K, context.prove(chosen.rate * root == K))
    context.know((chosen.rate > 0) & (chosen.rate <= 1), unfold=[chosen.rate])
    return lambda theorem: theorem.at(ITS_ORACLE).at(values_of(chosen))


def _few_colours(context: Context, chosen: Sampling, most: Formula) -> Theorem:
    does, root = assume(~chosen.counts_exactly), chosen.threshold
    is_root = context.prove(root**2 == tau)
    names = [chosen.counts_exactly, chosen.colours, "C_0"]
    return context.prove(most, does, is_root, unfold=names)


@shared
def _samples(library: Library) -> tuple[Context, Sampling, Callable[[Theorem], Theorem]]:
    chosen = sampling(n, tau, library.given.settings)
    context = library.context(tau > 0, ~chosen.counts_exactly)
    return context, chosen, know_the_samples(context, chosen)


@derives(verified_samples.MISSING_HEAVY_EDGES)
def _missing_heavy_edges(library: Library) -> Shown:
    (context, chosen, _), scene = _samples(library), samples(library.constants)
    missing, K = scene.run.missing, chosen.numerator
    good = missing <= eps * T
    on_average = context.prove(
        mean(COINS, missing) * K <= 24 * T, levels.missing_weight().at(values_of(chosen))
    )
    # A whole number above εT is at least 1, which settles the case T = 0.
    least = named("least", larger(eps * T, indicator(T <= 0)))
    is_large = context.prove(
        implies(~good, missing >= least), whole_gap(0, missing), unfold=[least]
    )
    enough = context.prove(delta * eps * K >= 24, calculus.ln_n_is_above_one(), unfold=[K])
    theorem = context.prove(
        chance(COINS, ~good) <= delta,
        context.markov(COINS, ~good, missing, least, is_large),
        context.prove((least > 0) & (least >= eps * T), unfold=[least]),
        on_average,
        enough,
    )
    return Shown(scene, context, theorem)


def _light_variance(
    library: Library, context: Context, chosen: Sampling, own: Callable[[Theorem], Theorem]
) -> Theorem:
    C, root = chosen.colours, chosen.threshold
    claim = mean(COINS, under(chosen, LIGHT_ERROR) ** 2) <= Q(17, 5) * T * C * root
    few = _few_colours(context, chosen, C <= root / 10)
    return context.prove(claim, own(variances.light_variance(library)), few)


@derives(verified_samples.LIGHT_TRIANGLES)
def _light_triangles(library: Library) -> Shown:
    (context, chosen, own), scene = _samples(library), samples(library.constants)
    run, error, root = scene.run, under(chosen, LIGHT_ERROR), chosen.threshold
    good = abs(run.light_estimate - run.light_triangles) < eps * larger(T, tau / 2)
    band = named("band", eps * larger(T, tau / 2))
    far = context.prove(implies(~good, abs(error) >= band) & (band > 0), unfold=[band, error])
    wide = context.prove((band > 0) & (2 * band**2 >= eps**2 * T * root**2), unfold=[band])
    theorem = context.prove(
        chance(COINS, ~good) <= delta,
        context.markov(COINS, ~good, error**2, band**2, far),
        _light_variance(library, context, chosen, own),
        context.prove(
            (band > 0) & (Q(17, 5) * T * chosen.colours * root <= delta * band**2),
            _few_colours(context, chosen, 7 * chosen.colours <= delta * eps**2 * root),
            wide,
        ),
    )
    return Shown(scene, context, theorem)


def _from_the_lemmas(library: Library, context: Context, chosen: Sampling, far: Formula) -> Theorem:
    """The paper's argument."""
    inner, scene = sample_settings(library.given.settings), samples(library.constants)
    of_samples = [verified_samples.MISSING_HEAVY_EDGES, verified_samples.LIGHT_TRIANGLES]
    lemmas = [library[lemma].at(asked_for(inner)) for lemma in of_samples]
    heavy = library[heavy_edges.HEAVY_TRIANGLES].at(asked_for(inner) | ITS_ORACLE)
    events = [substituted(scene.event(lemma), asked_for(inner)) for lemma in of_samples]
    events.append(under(chosen, substituted(IS_CLOSE, asked_for(inner))))
    parts = weights.decomposition().at(ITS_ORACLE).at(values_of(chosen))
    causes = [~event for event in events]
    return context.prove(
        chance(COINS, far) <= delta + 2 / n**3,
        context.union(COINS, far, causes, parts, unfold=[BAND]),
        lemmas,
        heavy.at(values_of(chosen)),
    )


def _from_the_variances(
    library: Library, context: Context, chosen: Sampling, far: Formula
) -> Theorem:
    """Markov's inequality for the missing weight, and Chebyshev's for both estimates at once."""
    K, root, C = chosen.numerator, chosen.threshold, chosen.colours

    def own(theorem: Theorem) -> Theorem:
        return theorem.at(ITS_ORACLE).at(values_of(chosen))

    missing, light, heavy = (under(chosen, x) for x in (oracle.MISSING, LIGHT_ERROR, HEAVY_ERROR))
    context.know(BAND > 0, unfold=[BAND])
    context.know(eps * T <= BAND, unfold=[BAND])
    is_missed, strays = missing >= BAND / 3, abs(light + heavy) >= 2 * BAND / 3
    on_average = context.prove(
        mean(COINS, missing) * K <= 24 * T, levels.missing_weight().at(values_of(chosen))
    )
    markov = context.markov(COINS, is_missed, missing, BAND / 3)
    missed = context.prove(chance(COINS, is_missed) * eps * K <= 72, markov, on_average)
    of_heavy = context.prove(
        mean(COINS, heavy**2) * eps**2 * K <= 3 * BAND**2,
        context.prove(mean(COINS, heavy**2) * K <= 3 * T**2, own(variances.heavy_variance())),
    )
    narrow = named("(1 - eps)/(1 + eps)", (1 - eps) / (1 + eps))
    few = _few_colours(context, chosen, 16 * C <= (1 - eps) / (1 + eps) * delta * eps**2 * root)
    of_light = context.prove(
        mean(COINS, light**2) <= Q(17, 80) * delta * BAND**2,
        _light_variance(library, context, chosen, own),
        context.prove(
            16 * T * C * root <= delta * BAND**2,
            context.prove(16 * C * root <= narrow * delta * eps**2 * tau, few, unfold=[narrow]),
            context.prove(narrow * eps**2 * tau * T <= BAND**2, unfold=[narrow, BAND]),
        ),
    )
    independent = context.prove(
        mean(COINS, light * heavy) == 0, own(variances.errors_are_uncorrelated())
    )
    strayed = context.prove(
        (chance(COINS, strays) - delta / 2) * eps**2 * K <= 7,
        context.markov(COINS, strays, (light + heavy) ** 2, (2 * BAND / 3) ** 2),
        [of_heavy, of_light, independent],
    )
    return context.prove(
        chance(COINS, far) <= delta,
        context.union(
            COINS, far, [is_missed, strays], own(weights.decomposition()), unfold=[light, heavy]
        ),
        [missed, strayed],
        context.prove(delta * eps**2 * K >= 2 * (72 * eps + 7), unfold=[K]),
    )


@shared
def _estimate_is_close(library: Library) -> Theorem:
    run, chosen = (
        verified(library.constants).run,
        verified_parameters(n, tau, library.given.settings),
    )
    context, does = library.context(tau > 0), ~chosen.counts_exactly
    sampled = library.context(tau > 0, does)
    know_the_samples(sampled, chosen)
    far = abs(under(chosen, oracle.LIGHT.estimate + oracle.HEAVY_ESTIMATE) - T) > BAND
    argument = _from_the_lemmas if library.constants.has_rare_events else _from_the_variances
    if_it_samples = argument(library, sampled, chosen, far).discharged(keeping=context.premises)
    bad = abs(run.estimate - T) > BAND
    is_wide = context.prove(BAND > 0, unfold=[BAND])
    needs = indicator(bad) <= indicator(does) * indicator(far)
    return context.prove(
        chance(COINS, bad) <= library.given.delta_and_rarely(2, 3),
        context.total(COINS, needs, is_wide, unfold=[run.estimate]),
        if_it_samples,
    )


def _when_close(library: Library, good: Formula) -> Shown:
    scene, context = verified(library.constants), library.context(tau > 0)
    far = abs(scene.run.estimate - T) > BAND
    theorem = context.prove(
        chance(COINS, ~good) <= library.given.delta_and_rarely(2, 3),
        context.union(COINS, ~good, [far], unfold=[BAND, scene.run.answered]),
        _estimate_is_close(library),
    )
    return Shown(scene, context, theorem)


@derives(theorem_3_1.VERIFIED_ALGORITHM)
def _verified_algorithm(library: Library) -> Shown:
    run = verified(library.constants).run
    answers_well = implies(run.answered, within(run.estimate, T, eps))
    return _when_close(library, answers_well & implies(~run.answered, T < tau))


@derives(theorem_3_1.NOT_TOO_LARGE)
def _property_ii(library: Library) -> Shown:
    estimate = verified(library.constants).run.estimate
    return _when_close(library, estimate <= (1 + eps) * T + eps * tau)


@derives(theorem_3_1.PASSED_ITS_TEST)
def _property_i(library: Library) -> Shown:
    scene, context = verified(library.constants), Context()
    claim = implies(scene.run.answered, scene.run.estimate >= (1 - eps) * tau)
    return Shown(scene, context, context.prove(claim, unfold=[scene.run.answered]))


@derives(theorem_3_1.SUCCESSFUL_EXECUTION)
def _successful_execution(library: Library) -> Shown:
    scene, context = verified(library.constants), library.context(tau > 0)
    good = implies(scene.run.answered, within(scene.run.estimate, T, eps))
    source = theorem_3_1.VERIFIED_ALGORITHM
    theorem = context.prove(
        chance(COINS, ~good) <= as_term(library.given.delta_and_rarely(2, 3)),
        context.union(COINS, ~good, [~scene.event(source)]),
        library[source],
    )
    return Shown(scene, context, theorem)
