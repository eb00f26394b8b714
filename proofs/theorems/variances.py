"""The variances of the light and the heavy estimate, averaged over what the oracle calls heavy.

The oracle expects K = pγ sampled triangles on an edge at its threshold. No bound here has to hold
on every edge at once, so none pays for a union bound.
"""

from fractions import Fraction as Q
from functools import cache

from trispec.proofs.definitions import oracle
from trispec.proofs.definitions.oracle import (
    COUNTED,
    COUNTED_WEIGHT,
    FIRST_SAMPLE,
    HEAVY,
    HEAVY_ESTIMATE,
    IS_LIGHT,
    LIGHT,
    SECOND_SAMPLE,
    SEEN,
    WEIGHT,
    gamma,
)
from trispec.proofs.definitions.verified import VERIFIED_COINS
from trispec.proofs.engine.terms import Formula, Term, as_term, between, exp, implies, named
from trispec.proofs.kernel import vertex_coins
from trispec.proofs.kernel.graph import (
    APEX,
    EDGES,
    ON,
    ON_EDGE,
    TRIANGLES,
    VERTICES,
    T,
    edge,
    vertex,
)
from trispec.proofs.kernel.language import chance, indicator, mean, unknown
from trispec.proofs.kernel.sums import swap
from trispec.proofs.kernel.theorem import Theorem, assume
from trispec.proofs.kernel.vertex_coins import (
    COLOURS,
    FIRST,
    MONOCHROME,
    OTHER_VERTICES,
    SECOND,
    colours,
    other_vertex,
    rate,
)
from trispec.proofs.theorems import calculus, counting, weights
from trispec.proofs.theorems.library import Library, Shown, derives, shared
from trispec.proofs.theorems.tactics import Context, averaged, mean_of_sum, summed, this_term
from trispec.spec.lemmas import verified_samples

LEAST_K = 240
K = rate * gamma
_SAMPLES = Context(rate > 0, rate <= 1, gamma > 0, K >= LEAST_K, colours >= 1)
_ANY_LIGHT = unknown("e is light", edge)
_COLOURING = oracle.colouring(_ANY_LIGHT)
_BY_COLOUR = [COLOURS], oracle.light_triangle(_ANY_LIGHT), indicator(MONOCHROME), 1 / colours**2
LIGHT_ERROR = named("the light error", LIGHT.estimate - LIGHT.triangles)
HEAVY_ERROR = named("the heavy error", HEAVY_ESTIMATE - COUNTED_WEIGHT)


@cache
def _colourful_moments() -> tuple[Theorem, Theorem]:
    run, overlaps = _COLOURING.run, vertex_coins.COLOURED_TRIANGLES
    error, context = run.estimate - run.triangles, Context(colours >= 1)
    return counting.triangle_moments(
        context, _BY_COLOUR, overlaps, 1 / colours**3, error, colours**2, [run.estimate]
    )


@derives(verified_samples.COLOURFUL_MEAN)
def _colourful_mean(_: Library) -> Shown:
    context, run = Context(colours >= 1), _COLOURING.run
    total = mean_of_sum(context, TRIANGLES, *_BY_COLOUR, _colourful_moments()[0])
    claim = mean([COLOURS], run.estimate) == run.triangles
    return Shown(_COLOURING, context, context.prove(claim, total, unfold=[run.estimate]))


@derives(verified_samples.COLOURFUL_VARIANCE)
def _colourful_variance(_: Library) -> Shown:
    context, run = Context(colours >= 1), _COLOURING.run
    variance = run.triangles * (colours**2 - 1) + run.pairs * (colours - 1)
    claim = mean([COLOURS], (run.estimate - run.triangles) ** 2) == variance
    return Shown(_COLOURING, context, context.prove(claim, _colourful_moments()[1]))


def _is_misjudged(event: Formula, when: Formula, gap: Term, exponent: Term) -> Theorem:
    return _SAMPLES.chernoff(
        FIRST_SAMPLE.chernoff(APEX),
        ([FIRST], APEX, FIRST_SAMPLE.has_vertex, rate),
        event,
        counting.one_apex_for_each_triangle(),
        when=when,
        gap=gap,
        exponent=exponent,
        unfold=[IS_LIGHT, exponent],
    )


@cache
def seldom_heavy() -> Theorem:
    """An edge with few triangles."""
    z, few = named("z", K / 19), ON_EDGE <= Q(7, 10) * gamma
    tail = _is_misjudged(~IS_LIGHT, few, K - rate * ON_EDGE, z)
    small = _SAMPLES.prove(2 * exp(-z) * K <= 8, calculus.decay("square", z), unfold=[z])
    return _SAMPLES.prove(implies(few, chance([FIRST], ~IS_LIGHT) * K <= 8), tail, small)


@cache
def _few_light_pairs() -> Theorem:
    light, most = indicator(IS_LIGHT), Q(11, 10) * gamma
    z, many = named("z", rate * ON_EDGE / 253), ON_EDGE >= most
    tail = _is_misjudged(IS_LIGHT, many, rate * ON_EDGE - K, z)
    small = _SAMPLES.prove(2 * exp(-z) * ON_EDGE <= most, calculus.decay("linear", z), unfold=[z])
    one_edge = _SAMPLES.prove(
        ON_EDGE * mean([FIRST], light) <= most, tail, small, _SAMPLES.total([FIRST], light <= 1)
    )
    counted = oracle.light_triangle(IS_LIGHT)
    has_light_edges = _SAMPLES.prove(
        counted * ON <= light * ON, this_term(EDGES, ON * HEAVY), unfold=["d is light"]
    )
    each = _SAMPLES.prove(mean([FIRST], light * ON_EDGE**2) <= most * ON_EDGE, one_edge)
    pairs = counting.few_pairs(counted, light, has_light_edges)
    return _SAMPLES.prove(
        mean([FIRST], LIGHT.pairs) <= 3 * T * most,
        _SAMPLES.total([FIRST], LIGHT.pairs <= EDGES.sum(light * ON_EDGE**2), pairs),
        summed(EDGES, [FIRST], light * ON_EDGE**2, each),
        counting.three_for_each_triangle(),
    )


@shared
def light_variance(library: Library) -> Theorem:
    exact = library[verified_samples.COLOURFUL_VARIANCE].at({_ANY_LIGHT: IS_LIGHT})
    at_most_all = _SAMPLES.total(TRIANGLES, oracle.light_triangle(IS_LIGHT) <= 1)
    bound = T * colours**2 + LIGHT.pairs * colours
    pairs = _SAMPLES.prove(LIGHT.pairs >= 0)
    given_oracle = _SAMPLES.prove(
        mean([COLOURS], LIGHT_ERROR**2) <= bound, exact, at_most_all, pairs, unfold=[LIGHT_ERROR]
    )
    return _SAMPLES.prove(
        mean(VERIFIED_COINS, LIGHT_ERROR**2) <= T * colours * (colours + Q(33, 10) * gamma),
        averaged(VERIFIED_COINS, [COLOURS], LIGHT_ERROR**2, given_oracle),
        _few_light_pairs(),
    )


LOAD = named("the weight through w", EDGES.sum(COUNTED * WEIGHT))
_BY_VERTEX = [SECOND], LOAD, SECOND_SAMPLE.has_vertex, rate


@cache
def _by_vertex() -> Theorem:
    """The heavy estimate is a sum over the vertices, which are sampled independently."""
    sampled = VERTICES.sum(LOAD * SECOND_SAMPLE.has_vertex)
    return _SAMPLES.prove(
        (HEAVY_ERROR * rate == sampled - rate * VERTICES.sum(LOAD))
        & (VERTICES.sum(LOAD) == COUNTED_WEIGHT),
        swap(EDGES, VERTICES, COUNTED * WEIGHT * SECOND_SAMPLE.has_vertex),
        swap(EDGES, VERTICES, COUNTED * WEIGHT),
        unfold=[HEAVY_ERROR, HEAVY_ESTIMATE],
    )


@cache
def _few_heavy_edges() -> Theorem:
    sampling = [FIRST], APEX, FIRST_SAMPLE.has_vertex, rate
    seen = mean_of_sum(_SAMPLES, VERTICES, *sampling, FIRST_SAMPLE.one_vertex())
    markov = _SAMPLES.total([FIRST], HEAVY * K <= SEEN, unfold=[IS_LIGHT])
    apexes = counting.one_apex_for_each_triangle()
    each = _SAMPLES.prove(mean([FIRST], HEAVY) * gamma <= ON_EDGE, markov, seen, apexes)
    claim = mean([FIRST], EDGES.sum(HEAVY)) * gamma <= 3 * T
    return _SAMPLES.prove(
        claim, summed(EDGES, [FIRST], HEAVY, each), counting.three_for_each_triangle()
    )


@cache
def heavy_variance() -> Theorem:
    one, ranges = SECOND_SAMPLE.one_vertex(), (VERTICES, OTHER_VERTICES)
    another = [one.at({vertex: other_vertex}), assume(OTHER_VERTICES.has(other_vertex))]
    covariance = indicator(other_vertex == vertex) * (rate - rate**2)
    laws = [one, *another, SECOND_SAMPLE.two_vertices()]
    exact = counting.second_moment(
        _SAMPLES, ranges, _BY_VERTEX, covariance, laws, HEAVY_ERROR, 1 / rate, _by_vertex()
    )
    heavy_edges = EDGES.sum(HEAVY)
    each = between(0, COUNTED * WEIGHT, HEAVY)
    loads = _SAMPLES.total(EDGES, each, weights.on_a_vertex(), unfold=["e is counted"])
    squares = _SAMPLES.prove(
        between(0, VERTICES.sum(LOAD**2), heavy_edges * T),
        _SAMPLES.total(VERTICES, between(0, LOAD**2, heavy_edges * LOAD), loads),
        _by_vertex(),
        weights.decomposition(),
    )
    given_oracle = _SAMPLES.prove(
        mean([SECOND], HEAVY_ERROR**2) * rate <= heavy_edges * T,
        exact,
        counting.on_the_diagonal(*ranges, LOAD),
        squares,
    )
    return _SAMPLES.prove(
        mean(VERIFIED_COINS, HEAVY_ERROR**2) * K <= 3 * T**2,
        averaged(VERIFIED_COINS, [SECOND], HEAVY_ERROR**2, given_oracle),
        _few_heavy_edges(),
    )


@cache
def errors_are_uncorrelated() -> Theorem:
    """Given all the other coins, the heavy error has mean 0."""
    sampled = mean_of_sum(_SAMPLES, VERTICES, *_BY_VERTEX, SECOND_SAMPLE.one_vertex())
    is_centred = HEAVY_ERROR * rate == VERTICES.sum(LOAD * (SECOND_SAMPLE.has_vertex - rate))
    centred = _SAMPLES.total([SECOND], is_centred, _by_vertex())
    product = LIGHT_ERROR * HEAVY_ERROR
    given_the_rest = _SAMPLES.prove(mean([SECOND], product) == as_term(0), sampled, centred)
    reasons = averaged(VERIFIED_COINS, [SECOND], product, given_the_rest)
    return _SAMPLES.prove(mean(VERIFIED_COINS, product) == 0, reasons)
