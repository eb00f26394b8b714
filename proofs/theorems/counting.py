"""Sums over the triangles and edges of any graph, and the second moment of such a sum."""

from collections.abc import Sequence
from functools import cache

from trispec.proofs.definitions.oracle import pairs_of
from trispec.proofs.engine.terms import Term, named
from trispec.proofs.kernel import graph
from trispec.proofs.kernel.graph import (
    APEX,
    CORNER,
    EDGES,
    ON,
    ON_EDGE,
    OTHER_TRIANGLES,
    SHARED,
    TRIANGLES,
    VERTICES,
    T,
    of_the_other,
    other,
    triangle,
)
from trispec.proofs.kernel.language import Range, indicator, mean
from trispec.proofs.kernel.substitution import substituted
from trispec.proofs.kernel.sums import monotone, one_term, swap
from trispec.proofs.kernel.theorem import Theorem, assume
from trispec.proofs.theorems.tactics import Coins, Context, Reason, Unfold, summed

ANY_GRAPH = Context()


@cache
def three_for_each_triangle() -> Theorem:
    reasons = swap(EDGES, TRIANGLES, ON), monotone(TRIANGLES, graph.THREE_EDGES)
    return ANY_GRAPH.prove(EDGES.sum(ON_EDGE) == 3 * T, *reasons)


@cache
def one_apex_for_each_triangle() -> Theorem:
    return ANY_GRAPH.prove(
        VERTICES.sum(APEX) == ON_EDGE,
        monotone(VERTICES, graph.ONE_TRIANGLE),
        monotone(TRIANGLES, graph.ONE_APEX),
        swap(VERTICES, TRIANGLES, CORNER),
    )


def few_pairs(counted: Term, allowed: Term, *by: Reason) -> Theorem:
    """Where a counted triangle has only allowed edges, their pairs are at most Σ allowed·t_e²."""
    both, on_both = counted * of_the_other(counted), ON * of_the_other(ON)
    through = ANY_GRAPH.total(EDGES, both * on_both <= allowed * on_both, *by)
    one_pair = both * indicator(SHARED == 2) <= EDGES.sum(allowed * on_both)
    with_others = ANY_GRAPH.total(OTHER_TRIANGLES, one_pair, through, graph.FOUR_OVERLAPS)
    return ANY_GRAPH.prove(
        pairs_of(counted) <= EDGES.sum(allowed * ON_EDGE**2),
        monotone(TRIANGLES, with_others),
        monotone(TRIANGLES, swap(OTHER_TRIANGLES, EDGES, allowed * on_both)),
        swap(TRIANGLES, EDGES, allowed * ON * ON_EDGE),
        unfold=["pairs"],
    )


def second_moment(
    context: Context,
    ranges: tuple[Range, Range],
    sampling: tuple[Coins, Term, Term, Term],
    covariance: Term,
    laws: Sequence[Theorem],
    error: Term,
    scale: Term,
    *by: Reason,
    unfold: Unfold = (),
) -> Theorem:
    """E[error²] as a sum over pairs, where error = scale·Σ weight·(coin − bias)."""
    (over, others), (coins, weight, coin, bias) = ranges, sampling
    deviation = named("deviation", weight * (coin - bias))
    pair = deviation * substituted(deviation, {over.index: others.index})
    weighted = weight * substituted(weight, {over.index: others.index}) * covariance
    total = over.sum(deviation)
    one_pair = context.prove(mean(coins, pair) == weighted, [*laws], unfold=[deviation])
    with_others = context.prove(
        mean(coins, deviation * total) == others.sum(weighted),
        summed(others, coins, pair, one_pair),
    )
    is_total = context.prove(error == scale * total, *by, unfold=[deviation, *unfold])
    return context.prove(
        mean(coins, error**2) == scale**2 * over.sum(others.sum(weighted)),
        summed(over, coins, deviation * total, with_others),
        context.total(coins, error**2 == scale**2 * total**2, is_total),
    )


def on_the_diagonal(over: Range, others: Range, weight: Term) -> Theorem:
    """The pairs of a member with itself sum to Σ weight²."""
    moved = substituted(weight, {over.index: others.index})
    claim = others.sum(weight * moved * indicator(others.index == over.index)) == weight**2
    alone = one_term(others, moved, over.index)
    return ANY_GRAPH.total(over, claim, alone, assume(over.has(over.index)))


def triangle_moments(
    context: Context,
    sampling: tuple[Coins, Term, Term, Term],
    overlaps: Theorem,
    on_an_edge: Term,
    error: Term,
    scale: Term,
    unfold: Unfold,
) -> tuple[Theorem, Theorem]:
    """The mean of one triangle's coin, and E[error²], from the four ways in which two overlap.

    `on_an_edge` is the chance that two triangles with a common edge both survive.
    """
    coins, counted, coin, bias = sampling
    itself = overlaps.at({other: triangle})
    one = context.prove(mean(coins, coin) == bias, itself, assume(TRIANGLES.has(triangle)))
    another = context.prove(
        mean(coins, of_the_other(coin)) == bias,
        one.at({triangle: other}),
        assume(OTHER_TRIANGLES.has(other)),
    )
    alone, shared = bias - bias**2, on_an_edge - bias**2
    covariance = indicator(other == triangle) * alone + indicator(SHARED == 2) * shared
    joint = mean(coins, coin * of_the_other(coin)) == bias**2 + covariance
    laws = [one, another, context.prove(joint, overlaps, graph.FOUR_OVERLAPS)]
    ranges = TRIANGLES, OTHER_TRIANGLES
    variance = scale**2 * (TRIANGLES.sum(counted) * alone + pairs_of(counted) * shared)
    return one, context.prove(
        mean(coins, error**2) == variance,
        second_moment(context, ranges, sampling, covariance, laws, error, scale, unfold=unfold),
        on_the_diagonal(*ranges, counted),
        ANY_GRAPH.total(TRIANGLES, counted**2 == counted),
        unfold=["pairs"],
    )
