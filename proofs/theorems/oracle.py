"""Lemmas 4.2 and 4.4 by Chernoff's bound on every edge, and with them Lemmas A.1 and A.4."""

from fractions import Fraction as Q
from functools import cache

from trispec.proofs.definitions.inputs import delta, eps
from trispec.proofs.definitions.oracle import (
    COUNTED,
    COUNTED_WEIGHT,
    EDGE_WEIGHT,
    FIRST_SAMPLE,
    HEAVY_ESTIMATE,
    IS_LIGHT,
    ORACLE_COINS,
    SECOND_SAMPLE,
    SEEN,
    SEEN_WEIGHT,
    WEIGHT,
    gamma,
    oracle,
)
from trispec.proofs.engine.terms import Formula, Term, exp, implies, larger, ln, named, within
from trispec.proofs.kernel import graph
from trispec.proofs.kernel.graph import APEX, EDGES, ON_EDGE, VERTICES, m, n
from trispec.proofs.kernel.language import chance, indicator
from trispec.proofs.kernel.theorem import Theorem, assume
from trispec.proofs.kernel.vertex_coins import FIRST, SECOND, Sample, rate
from trispec.proofs.theorems import calculus, counting, weights
from trispec.proofs.theorems.calculus import LN_N
from trispec.proofs.theorems.library import Library, Shown, derives, shared
from trispec.proofs.theorems.tactics import Context, a_member, any_of_all, averaged
from trispec.spec.lemmas import heavy_edges
from trispec.spec.parameters import level_rate, oracle_numerator, oracle_rate
from trispec.spec.statements import Statement

_SAMPLES = rate < 1
IS_RIGHT = implies(~IS_LIGHT, within(SEEN / rate, ON_EDGE, eps)) & implies(
    ~~IS_LIGHT, ON_EDGE <= 2 * gamma
)
IS_SOUND = EDGES.every(IS_RIGHT)
IS_CLOSE = within(HEAVY_ESTIMATE, COUNTED_WEIGHT, eps)


def _exponent(library: Library) -> Term:
    numerator = oracle_numerator(n, library.given.settings)
    return named("z", eps**2 * numerator / (3 * (1 + eps) * (2 + eps)))


@shared
def numerator_is_positive(library: Library) -> Theorem:
    numerator = oracle_numerator(n, library.given.settings)
    return library.context().prove(numerator > 0, calculus.ln_n_is_above_one(), unfold=[numerator])


@shared
def _context(library: Library) -> Context:
    least = oracle_rate(n, gamma, library.given.settings)
    context = library.context(gamma > 0, rate <= 1, rate >= least)
    numerator, is_enough = oracle_numerator(n, library.given.settings), assume(rate >= least)
    context.know(numerator > 0, numerator_is_positive(library))
    context.know(rate > 0, is_enough, unfold=[least])
    context.know(implies(_SAMPLES, rate * gamma >= numerator), is_enough, unfold=[least])
    return context


@shared
def _union_is_small(library: Library) -> Theorem:
    """Over all m edges, for a chance of 2·exp(−z) on each."""
    context, z = library.context(), _exponent(library)
    if library.constants.has_rare_events:
        context.know(LN_N >= 1, calculus.ln_n_is_above_one())
        tiny, steep = calculus.below_n_to_the(5, z), z >= 5 * LN_N
    else:
        base = larger(n, 3) ** 2 / delta
        tiny, steep = calculus.below_a_power(z, base, 1), z >= ln(base)
    allowed = library.given.rarely(1, 3)
    each = context.prove(exp(-z) * n**2 <= allowed, tiny, context.prove(steep, unfold=[z, "K_O"]))
    return context.prove(m * (2 * exp(-z)) <= allowed, each, graph.FEW_EDGES)


@cache
def whole_sample_is_exact(sample: Sample, weight: Term) -> Theorem:
    claim = implies(rate == 1, weight * sample.has_vertex == weight)
    return Context().total(VERTICES, claim, sample.one_vertex(), unfold=[sample.has_vertex])


@derives(heavy_edges.ORACLE_GUARANTEES)
def _oracle_guarantees(library: Library) -> Shown:
    context, z = _context(library), _exponent(library)
    numerator, apexes = (
        oracle_numerator(n, library.given.settings),
        counting.one_apex_for_each_triangle(),
    )
    mu = named("mu", rate * VERTICES.sum(APEX))
    gap = named("a", larger(eps * mu, rate * gamma - mu))
    is_mean = context.prove((mu == rate * ON_EDGE) & (mu >= 0), apexes, unfold=[mu])
    is_far = context.prove(
        implies(~IS_RIGHT, abs(SEEN - mu) >= gap), is_mean, unfold=[gap, IS_LIGHT]
    )
    is_wide = (gap > 0) & (gap >= eps * mu) & (gap * (1 + eps) >= eps * numerator)
    wide = context.prove(implies(_SAMPLES, is_wide), unfold=[gap, mu])
    steep = context.prove(
        implies(_SAMPLES, (gap > 0) & (gap**2 >= z * (2 * mu + gap))), wide, unfold=[z]
    )
    sampled = context.chernoff(
        FIRST_SAMPLE.chernoff(APEX),
        ([FIRST], APEX, FIRST_SAMPLE.has_vertex, rate),
        ~IS_RIGHT,
        is_far,
        steep,
        when=_SAMPLES,
        gap=gap,
        exponent=z,
        unfold=[mu],
    )
    whole = whole_sample_is_exact(FIRST_SAMPLE, APEX)
    never = implies(rate == 1, indicator(~IS_RIGHT) <= 0)
    exact = context.total([FIRST], never, whole, apexes, unfold=[IS_LIGHT])
    each = context.prove(chance([FIRST], ~IS_RIGHT) <= 2 * exp(-z), sampled, exact)
    theorem = context.prove(
        chance(ORACLE_COINS, ~IS_SOUND) <= library.given.rarely(1, 3),
        any_of_all(context, EDGES, [FIRST], IS_RIGHT, each),
        _union_is_small(library),
    )
    return Shown(oracle(library.constants), context, theorem)


_IS_WEIGHED_WELL = implies(~IS_LIGHT & IS_RIGHT, within(SEEN_WEIGHT, rate * EDGE_WEIGHT, eps))


def _one_heavy_edge(library: Library) -> Theorem:
    """Given the first sample, the second is a sum of independent weights."""
    context, z = _context(library), _exponent(library)
    numerator, when = oracle_numerator(n, library.given.settings), ~IS_LIGHT & IS_RIGHT & _SAMPLES
    mu = named("mu", rate * EDGE_WEIGHT)
    many = context.prove(implies(when, numerator <= (1 + eps) * rate * ON_EDGE), unfold=[IS_LIGHT])
    large = context.prove(
        implies(when, numerator <= 3 * (1 + eps) * mu), many, weights.on_an_edge(), unfold=[mu]
    )
    is_steep = (eps * mu > 0) & ((eps * mu) ** 2 >= z * (2 * mu + eps * mu))
    sampled = context.chernoff(
        SECOND_SAMPLE.chernoff(WEIGHT),
        ([SECOND], WEIGHT, SECOND_SAMPLE.has_vertex, rate),
        ~_IS_WEIGHED_WELL,
        context.prove(implies(numerator <= 3 * (1 + eps) * mu, is_steep), unfold=[z]),
        large,
        weights=[weights.on_a_vertex()],
        when=when,
        gap=eps * mu,
        exponent=z,
        unfold=[mu],
    )
    never = implies(~when, indicator(~_IS_WEIGHED_WELL) <= 0)
    whole = whole_sample_is_exact(SECOND_SAMPLE, WEIGHT)
    otherwise = context.total([SECOND], never, whole, weights.on_an_edge())
    return context.prove(chance([SECOND], ~_IS_WEIGHED_WELL) <= 2 * exp(-z), sampled, otherwise)


@derives(heavy_edges.HEAVY_ESTIMATE)
def _heavy_estimate(library: Library) -> Shown:
    context, fails = _context(library), indicator(~_IS_WEIGHED_WELL)
    all_are_close = EDGES.every(_IS_WEIGHED_WELL)
    summed = context.total(
        EDGES,
        implies(
            IS_SOUND & all_are_close,
            within(COUNTED * SEEN_WEIGHT, rate * COUNTED * EDGE_WEIGHT, eps),
        ),
        a_member(EDGES, IS_RIGHT),
        a_member(EDGES, _IS_WEIGHED_WELL),
        unfold=["e is counted"],
    )
    each = context.prove(
        chance(ORACLE_COINS, ~_IS_WEIGHED_WELL) <= 2 * exp(-_exponent(library)),
        averaged(ORACLE_COINS, [SECOND], fails, _one_heavy_edge(library)),
    )
    causes = [~IS_SOUND, ~all_are_close]
    theorem = context.prove(
        chance(ORACLE_COINS, ~IS_CLOSE) <= library.given.rarely(2, 3),
        context.union(ORACLE_COINS, ~IS_CLOSE, causes, summed, unfold=[HEAVY_ESTIMATE]),
        library[heavy_edges.ORACLE_GUARANTEES],
        any_of_all(context, EDGES, ORACLE_COINS, _IS_WEIGHED_WELL, each),
        _union_is_small(library),
    )
    return Shown(oracle(library.constants), context, theorem)


def _at_the_last_level(library: Library, lemma: Statement, event: Formula, times: int) -> Shown:
    settings = library.given.settings
    its_rate, least = level_rate(n, gamma, settings), oracle_rate(n, gamma, settings)
    context = library.context(delta <= Q(1, 5), gamma > 0, rate == its_rate)
    is_enough = context.prove(
        (rate <= 1) & (rate >= least),
        assume(rate == its_rate),
        calculus.ln_n_is_above_one(),
        unfold=[its_rate, least, "K", "K_O"],
    )
    claim = chance(ORACLE_COINS, ~event) <= times / n**3
    theorem = context.prove(claim, library[lemma], is_enough)
    return Shown(oracle(library.constants), context, theorem)


@derives(heavy_edges.VERIFIED_ORACLE, only="paper")
def _verified_oracle(library: Library) -> Shown:
    return _at_the_last_level(library, heavy_edges.ORACLE_GUARANTEES, IS_SOUND, 1)


@derives(heavy_edges.HEAVY_TRIANGLES, only="paper")
def _heavy_triangles(library: Library) -> Shown:
    return _at_the_last_level(library, heavy_edges.HEAVY_ESTIMATE, IS_CLOSE, 2)
