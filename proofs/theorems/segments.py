"""Lemma 3.1, and Lemma 4.1 with its moments: by Warnke's inequality, or by Chebyshev's."""

from fractions import Fraction as Q

from trispec.proofs.definitions.guessing import one_segment
from trispec.proofs.definitions.inputs import delta, eps, eta, tau
from trispec.proofs.engine.terms import (
    Formula,
    as_term,
    between,
    exp,
    implies,
    larger,
    named,
    within,
)
from trispec.proofs.kernel import graph, order, vertex_coins
from trispec.proofs.kernel.conclusions import Scene
from trispec.proofs.kernel.graph import APEX, EDGES, HEAVIEST, ON_EDGE, TRIANGLES, VERTICES, T, m, n
from trispec.proofs.kernel.language import chance, indicator, mean
from trispec.proofs.kernel.order import CUT, LENGTHS, ORDER, SAMPLED, SEGMENTS, p, segment, t
from trispec.proofs.kernel.theorem import Theorem, assume
from trispec.proofs.theorems import calculus, counting
from trispec.proofs.theorems.calculus import LN_N
from trispec.proofs.theorems.library import Library, Shown, derives, shared
from trispec.proofs.theorems.tactics import ALWAYS, Context, any_of_all, averaged, mean_of_sum
from trispec.spec.lemmas import concentration, segmentation
from trispec.spec.parameters import concentration_threshold

SCALE = named("max(tau, T)", larger(tau, T))
ERROR = named("the error", SAMPLED - p**3 * T)
IS_CLOSE = abs(SAMPLED - p**3 * T) <= eps * p**3 * larger(tau, T)
_SAMPLING = CUT, as_term(1), indicator(order.IS_SAMPLED), p**3


@derives(segmentation.SEGMENTATION)
def _segmentation(library: Library) -> Shown:
    context, is_f = Context(p > 0, p <= 1), indicator(order.IS_F)
    has_its_size = indicator(order.ENDS[order.end] - order.ENDS[order.start] == order.SIZE_OF_F)
    subsets = [order.A_SUBSET.at(order.ENDS), order.LENGTH]
    given_lengths = context.prove(mean([ORDER], is_f) == has_its_size / order.WAYS, subsets)
    law = context.prove(
        mean(CUT, is_f) == order.PRODUCT_LAW,
        averaged([LENGTHS, ORDER], [ORDER], is_f, given_lengths),
        context.prove(order.WAYS >= 1, subsets),
        order.LENGTH,
    )
    return Shown(Scene(segmentation.Subset(m, p, order.SIZE_OF_F, order.IS_F), CUT), context, law)


@shared
def independent_edges(library: Library) -> order.IndependentEdges:
    exists = SEGMENTS.has(segment)
    lemma = library[segmentation.SEGMENTATION]
    law = chance(CUT, order.IS_F) == order.PRODUCT_LAW
    return order.IndependentEdges(Context().prove(law, lemma, assume(exists)))


@shared
def _moments(library: Library) -> tuple[Theorem, Theorem]:
    overlaps, context = independent_edges(library).two_triangles(), Context(t >= 1)
    return counting.triangle_moments(context, _SAMPLING, overlaps, p**5, ERROR, as_term(1), [ERROR])


@derives(concentration.SAMPLED_MEAN)
def _mean(library: Library) -> Shown:
    context = Context(t >= 1)
    summed = mean_of_sum(context, TRIANGLES, *_SAMPLING, _moments(library)[0])
    theorem = context.prove(mean(CUT, SAMPLED) == p**3 * T, summed)
    return Shown(one_segment(library.constants), context, theorem)


@derives(concentration.SAMPLED_VARIANCE)
def _variance(library: Library) -> Shown:
    scene = one_segment(library.constants)
    return Shown(scene, Context(t >= 1), _moments(library)[1], unfold=[ERROR])


def _context(library: Library) -> Context:
    least = concentration_threshold(n, t, eta, library.given.settings)
    context = library.context(t >= 1, HEAVIEST <= eta, tau >= least)
    context.know(eta >= 0, assume(HEAVIEST <= eta))
    context.know(LN_N >= 1, calculus.ln_n_is_above_one())
    context.know(tau > 0, assume(tau >= least), unfold=[least])
    context.know(SCALE > 0, unfold=[SCALE])
    context.know(T <= SCALE, unfold=[SCALE])
    context.know(SCALE >= least, assume(tau >= least), unfold=[SCALE])
    return context


def _by_chebyshev(library: Library, context: Context) -> Theorem:
    pairs, one = one_segment(library.constants).run.pairs, as_term(1)
    few = context.prove(
        pairs <= 3 * T * eta,
        counting.few_pairs(one, one),
        context.total(EDGES, ON_EDGE**2 <= eta * ON_EDGE, graph.FEW_ON_AN_EDGE),
        counting.three_for_each_triangle(),
    )
    spread, band = named("spread", t**3 + 3 * eta * (t - 1)), eps * p**3 * SCALE
    variance = context.prove(
        mean(CUT, ERROR**2) == T * (p**3 - p**6) + pairs * (p**5 - p**6),
        library[concentration.SAMPLED_VARIANCE],
        unfold=[ERROR],
    )
    bounded = context.prove(
        mean(CUT, ERROR**2) <= p**6 * T * spread, variance, few, unfold=[spread]
    )
    enough = context.prove(between(0, spread, delta * eps**2 * SCALE), unfold=[spread, "U"])
    far = context.prove(implies(~IS_CLOSE, abs(ERROR) >= band), unfold=[ERROR, SCALE])
    tail = context.markov(CUT, ~IS_CLOSE, ERROR**2, band**2, far)
    small = context.prove(T * spread <= delta * eps**2 * SCALE**2, enough)
    return context.prove(chance(CUT, ~IS_CLOSE) <= delta, tail, bounded, small)


STEP = named("c_e", 2 * p**2 * ON_EDGE + 30 * LN_N)
LARGEST_STEP = named("the largest step", 2 * p**2 * eta + 30 * LN_N)
_IS_TYPICAL: Formula = VERTICES.sum(APEX * order.PATH_IS_SAMPLED) <= STEP


def _seldom_atypical(library: Library, context: Context) -> Theorem:
    """The second term of Warnke's bound."""
    exponent = named("10 ln n", 10 * LN_N)
    tail = context.chernoff(
        independent_edges(library).chernoff(),
        (CUT, APEX, order.PATH_IS_SAMPLED, p**2),
        ~_IS_TYPICAL,
        counting.one_apex_for_each_triangle(),
        when=ALWAYS,
        gap=p**2 * ON_EDGE + 30 * LN_N,
        exponent=exponent,
        unfold=[STEP, exponent],
    )
    tiny = context.prove(
        exp(-exponent) * n**10 <= 1, calculus.below_n_to_the(10, exponent), unfold=[exponent]
    )
    atypical = chance(CUT, ~EDGES.every(_IS_TYPICAL))
    anywhere = any_of_all(context, EDGES, CUT, _IS_TYPICAL, tail)
    on_edges = context.total(EDGES, ON_EDGE <= n, graph.FEW_ON_AN_EDGE, graph.FEW_ON_ANY_EDGE)
    return context.prove(
        atypical * EDGES.sum(ON_EDGE) * n**5 <= Q(1, 2),
        context.prove(atypical * n**8 <= 1, anywhere, tiny, graph.FEW_EDGES),
        context.prove(EDGES.sum(ON_EDGE) <= n**3 / 2, on_edges, graph.FEW_EDGES),
    )


def _by_warnke(library: Library, context: Context) -> Theorem:
    band = named("the band", eps * p**3 * SCALE)
    square = indicator(ON_EDGE >= 1) * (2 * STEP) ** 2
    squares = EDGES.sum(square)
    per_triangle = named("per triangle", 32 * p**4 * eta + 7200 * LN_N**2)
    each = square <= per_triangle * ON_EDGE
    few = context.prove(ON_EDGE <= eta, graph.FEW_ON_AN_EDGE)
    bounded = context.prove(
        squares <= 3 * T * per_triangle,
        context.total(EDGES, each, few, unfold=[STEP, per_triangle]),
        counting.three_for_each_triangle(),
    )
    context.know(band > 0, unfold=[band])
    context.know(LARGEST_STEP >= 1, unfold=[LARGEST_STEP])
    context.know(per_triangle >= 0, unfold=[per_triangle])
    unit = named("unit", p**5 * eta + p * LN_N**2)
    denominator = 2 * p * squares + Q(2, 3) * band * 2 * LARGEST_STEP
    terms = 6 * p * per_triangle + Q(4, 3) * eps * p**3 * LARGEST_STEP
    collected = context.prove(terms <= 43_240 * unit, unfold=[per_triangle, LARGEST_STEP, unit])
    at_most = context.prove(denominator <= SCALE * terms, bounded, unfold=[band])
    need = named("need", eta * LN_N * t + LN_N**3 * t**5)
    enough = context.prove(
        216_200 * LN_N * unit <= eps**2 * p**6 * SCALE,
        context.prove(216_200 * need <= eps**2 * SCALE, unfold=[need, "U"]),
        context.prove(LN_N * unit == p**6 * need, unfold=[need, unit]),
    )
    below = context.prove(denominator <= 43_240 * SCALE * unit, collected, at_most)
    above = context.prove(band**2 >= 216_200 * LN_N * unit * SCALE, enough, unfold=[band])
    is_positive = context.prove(denominator > 0, context.total(EDGES, square >= 0))
    exponent = band**2 / denominator
    steep = context.prove(exponent >= 5 * LN_N, below, above, is_positive)
    first_term = context.prove(
        exp(-exponent) <= 1 / n**5, calculus.below_n_to_the(5, exponent), steep
    )
    strays = abs(SAMPLED - mean(CUT, SAMPLED)) >= band
    mean_is = library[concentration.SAMPLED_MEAN]
    steps = between(1, STEP, LARGEST_STEP)
    return context.prove(
        chance(CUT, ~IS_CLOSE) <= 1 / n**4,
        independent_edges(library).warnke(STEP, LARGEST_STEP).at({vertex_coins.gap: band}),
        context.every(EDGES, steps, few, unfold=[STEP, LARGEST_STEP]),
        context.union(CUT, ~IS_CLOSE, [strays], mean_is, unfold=[band, SCALE]),
        first_term,
        _seldom_atypical(library, context),
    )


@derives(concentration.CONCENTRATION)
def _concentration(library: Library) -> Shown:
    context = _context(library)
    argument = _by_warnke if library.constants.has_rare_events else _by_chebyshev
    return Shown(one_segment(library.constants), context, argument(library, context))


def _restated(library: Library, event: Formula) -> Shown:
    context, bound = _context(library), library.given.rarely(1, 4)
    implied = context.union(CUT, ~event, [~IS_CLOSE])
    theorem = context.prove(
        chance(CUT, ~event) <= bound, implied, library[concentration.CONCENTRATION]
    )
    return Shown(one_segment(library.constants), context, theorem)


@derives(concentration.INFORMAL_CONCENTRATION)
def _informal(library: Library) -> Shown:
    return _restated(library, IS_CLOSE)


@derives(concentration.RELATIVE_CONCENTRATION)
def _relative(library: Library) -> Shown:
    return _restated(library, implies(tau <= T, within(SAMPLED, p**3 * T, eps)))
