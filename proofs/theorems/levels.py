"""The heavy edges that P misses weigh at most 24T/K on average.

An edge that comes between the prefixes of levels l and l + 1 is missed only if level l closed no
path between its ends. That chance falls exponentially in 2^l, so the sum over levels telescopes.
"""

from fractions import Fraction as Q
from functools import cache

from trispec.proofs.definitions import oracle
from trispec.proofs.definitions.verified import (
    ANY,
    CLOSERS,
    ENTERS,
    IN_P,
    ITS_ORACLE,
    LEVEL_RATE,
    LEVELS,
    PREFIX,
    VERIFIED_COINS,
    level,
    numerator,
    root,
)
from trispec.proofs.engine.terms import (
    AnyNode,
    Operand,
    as_term,
    between,
    ceil,
    exp,
    implies,
    named,
)
from trispec.proofs.kernel import graph, order
from trispec.proofs.kernel.graph import EDGES, ON_EDGE, T, m
from trispec.proofs.kernel.language import Range, chance, indicator, mean
from trispec.proofs.kernel.order import ORDER, POSITION
from trispec.proofs.kernel.substitution import substituted
from trispec.proofs.kernel.sums import is_least, telescope, whole_gap
from trispec.proofs.kernel.theorem import Theorem, assume
from trispec.proofs.kernel.vertex_coins import FIRST, rate
from trispec.proofs.theorems import calculus, counting, variances
from trispec.proofs.theorems.tactics import Context, a_term, summed

PREMISES = numerator >= variances.LEAST_K, root > 0, numerator < root
CONTEXT = Context(*PREMISES)
prove, LAST = CONTEXT.prove, ANY.last_level
STEPS, _COINS = Range(level, LAST - 1, first=0), [ORDER, FIRST]
SCALE = ANY.scale(level)


def at(node: AnyNode, chosen: Operand) -> AnyNode:
    return substituted(node, {level: chosen})


_NEXT_PREFIX, _NEXT_RATE = at(PREFIX, level + 1), at(LEVEL_RATE, level + 1)
_STRETCH = {order.start: PREFIX, order.end: _NEXT_PREFIX}
_IS_LOST = substituted(order.IN_STRETCH, _STRETCH) & (CLOSERS < 1)
_IS_UNCAPPED = _NEXT_RATE < 1
_HAS_MANY = ON_EDGE >= Q(7, 10) * root


@cache
def rate_is_k_over_root() -> Theorem:
    claim = (ANY.rate * root == numerator) & (ANY.rate > 0) & (ANY.rate < 1)
    return prove(claim, unfold=[ANY.rate])


@cache
def last_level_sees_all() -> Theorem:
    exists = [is_least(LAST, ceil(root)), calculus.two_to_the(ceil(root), "outgrows")]
    return prove(2**LAST >= root, exists)


@cache
def one_level() -> Theorem:
    """For any l, its rate is a rate and its prefix is no shorter than the one before."""
    scales = prove(
        (SCALE > 0) & between(SCALE, at(SCALE, level + 1), root),
        calculus.two_to_the(level, "doubles"),
        unfold=[SCALE],
    )
    gaps = [whole_gap(-1, PREFIX), whole_gap(_NEXT_PREFIX, PREFIX)]
    lengths = between(0, PREFIX, _NEXT_PREFIX) & (_NEXT_PREFIX <= m)
    rates = prove((LEVEL_RATE > 0) & (LEVEL_RATE <= 1), scales, unfold=[LEVEL_RATE])
    return prove(lengths & rates.claim, prove(lengths, scales, gaps, unfold=[PREFIX]), rates)


@cache
def _missed_at_some_level() -> Theorem:
    missed, late = indicator(~IN_P), indicator(POSITION > PREFIX)
    is_a_step, enters = assume(STEPS.has(level)), indicator(ENTERS)
    here, above = a_term(LEVELS, enters, level), a_term(LEVELS, enters, level + 1)
    lost = indicator(_IS_UNCAPPED) * indicator(_IS_LOST)
    each = missed * (late - at(late, level + 1)) <= lost
    is_capped = prove(_NEXT_RATE <= 1, unfold=[LEVEL_RATE])
    steps = CONTEXT.total(STEPS, each, here, above, is_a_step, is_capped, unfold=[IN_P, ENTERS])
    first_is_capped = prove(at(LEVEL_RATE, 0) == 1, unfold=[LEVEL_RATE, SCALE])
    starts_late = prove(
        missed <= at(late, 0), a_term(LEVELS, enters, 0), first_is_capped, unfold=[IN_P, ENTERS]
    )
    whole = whole_gap(m - 1, at(PREFIX, LAST))
    sees_all = prove(at(PREFIX, LAST) >= m, last_level_sees_all(), whole, unfold=[PREFIX, SCALE])
    ends_early = prove(at(late, LAST) == 0, sees_all, order.IN_THE_STREAM)
    return prove(missed <= STEPS.sum(lost), steps, telescope(STEPS, late), starts_late, ends_early)


SHARE = named("q", 2**level / root)
SLOPE = named("A", Q(97, 200) * ON_EDGE * numerator / root)


@cache
def _lost_at_one_level() -> Theorem:
    when, size = _HAS_MANY & _IS_UNCAPPED, named("y", SHARE * m)
    below = prove(2**level < root, is_least(LAST, level), assume(STEPS.has(level)))
    doubles, next_scale = calculus.two_to_the(level, "doubles"), at(SCALE, level + 1)
    is_scale = (SCALE == SHARE * root) & (next_scale <= 2 * SCALE) & (next_scale > 0) & (SHARE > 0)
    scales = prove(is_scale, below, doubles, unfold=[SCALE, SHARE])
    is_high = (2 * SCALE >= numerator) & (2 * LEVEL_RATE * SCALE >= numerator)
    high = prove(implies(when, is_high), scales, unfold=[LEVEL_RATE])
    long = prove(implies(when, size >= 100), scales, high, graph.FEW_ON_AN_EDGE, unfold=[size])
    is_near = (PREFIX >= size - 1) & (_NEXT_PREFIX <= 2 * size)
    near = prove(is_near, scales, unfold=[PREFIX, size])
    pairs, width = PREFIX * (PREFIX - 1), (_NEXT_PREFIX - PREFIX) / m
    both_early = named("both early", pairs / m**2)
    is_wide = (pairs >= Q(97, 100) * size**2) & (_NEXT_PREFIX - PREFIX <= Q(101, 100) * size)
    wide = prove(implies(when, is_wide & (size > 0)), long, near)
    in_shares = (both_early >= Q(97, 100) * SHARE**2) & (width <= Q(101, 100) * SHARE)
    shares = prove(implies(when, in_shares), wide, unfold=[size, both_early])
    dense = prove(implies(when, 2 * LEVEL_RATE * SHARE * root >= numerator), high, scales)
    exponent = ON_EDGE * LEVEL_RATE * both_early
    steep = prove(
        implies(when, exponent >= SLOPE * SHARE),
        prove(implies(when, both_early >= Q(97, 100) * SHARE**2), shares),
        dense,
        prove(SHARE > 0, scales),
        unfold=[SLOPE],
    )
    law = order.NO_CLOSED_PATH.at(_STRETCH | {rate: LEVEL_RATE})
    is_likely = chance(_COINS, _IS_LOST) <= width * exp(-exponent)
    cited = prove(is_likely, law, one_level(), unfold=[both_early])
    claim = chance(_COINS, _IS_LOST) <= Q(101, 100) * SHARE * exp(-(SLOPE * SHARE))
    narrow = prove(implies(when, (width <= Q(101, 100) * SHARE) & (SHARE > 0)), shares, scales)
    return prove(implies(when, claim), cited, steep, narrow)


@cache
def _seldom_missed() -> Theorem:
    """An edge with many triangles."""
    left = named("what is left", 1 / (1 + SLOPE * SHARE))
    lost, factor = indicator(_IS_UNCAPPED) * indicator(_IS_LOST), Q(101, 100) * Q(12, 5)
    positive = prove((SHARE > 0) & (SLOPE >= 0), unfold=[SHARE, SLOPE])
    doubles = prove(
        at(SHARE, level + 1) == 2 * SHARE, calculus.two_to_the(level, "doubles"), unfold=[SHARE]
    )
    drop, term = left - at(left, level + 1), SLOPE * SHARE * exp(-(SLOPE * SHARE))
    decays = calculus.decay("telescoping", SLOPE * SHARE)
    steps = prove(between(0, term, Q(12, 5) * drop), decays, positive, doubles, unfold=[left])
    each = implies(_HAS_MANY, SLOPE * mean(_COINS, lost) <= factor * drop)
    one_step = prove(each, _lost_at_one_level(), steps, positive)
    ends = prove((at(left, 0) <= 1) & (at(left, LAST) >= 0), unfold=[left, SHARE, SLOPE])
    total = mean(_COINS, STEPS.sum(lost))
    telescoped = prove(
        implies(_HAS_MANY, SLOPE * total <= factor),
        summed(STEPS, _COINS, lost, one_step),
        telescope(STEPS, left),
        ends,
    )
    missed = CONTEXT.total(_COINS, _missed_at_some_level().claim, _missed_at_some_level())
    claim = implies(_HAS_MANY, chance(_COINS, ~IN_P) * numerator <= 8)
    return prove(claim, telescoped, missed, unfold=[SLOPE])


def of_its_oracle(theorem: Theorem) -> Theorem:
    return theorem.at(ITS_ORACLE)


@cache
def missing_weight() -> Theorem:
    is_missing = substituted(oracle.IS_MISSING, ITS_ORACLE)
    is_heavy = substituted(~oracle.IS_LIGHT, ITS_ORACLE)
    either_way = [
        CONTEXT.union(_COINS, is_missing, [cause], unfold=[is_missing])
        for cause in (is_heavy, ~IN_P)
    ]
    one_edge = prove(
        chance(_COINS, is_missing) * numerator <= 8,
        either_way,
        _seldom_missed(),
        of_its_oracle(variances.seldom_heavy()),
        rate_is_k_over_root(),
    )
    lost = ON_EDGE * indicator(is_missing)
    each = prove(mean(_COINS, lost) * numerator <= as_term(8) * ON_EDGE, one_edge)
    missing = mean(VERIFIED_COINS, substituted(oracle.MISSING, ITS_ORACLE))
    total = summed(EDGES, _COINS, lost, each)
    return prove(missing * numerator <= 24 * T, total, counting.three_for_each_triangle())
