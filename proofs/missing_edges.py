"""Lemma A.2."""

from fractions import Fraction as Q

from trispec.proofs.cited import Cited
from trispec.proofs.engine.facts import exp2_of_log2, exp2_of_sum, exp_of_ln, power_below_exp
from trispec.proofs.engine.terms import (
    between,
    ceil,
    exp,
    ln,
    log2,
    named,
    smaller,
)
from trispec.proofs.proof import APPENDIX, Proof
from trispec.proofs.symbols import (
    T,
    any_delta,
    delta,
    eps,
    failure,
    m,
    n,
    p,
    real,
    root,
    some_n,
    t_e,
    whole,
)
from trispec.spec.constants import PAPER
from trispec.spec.errata import Erratum
from trispec.spec.statements import statement_with_id

LEMMA = Proof(statement_with_id("missing-heavy-edges"), APPENDIX)

known = [eps > 0, eps < Q(1, 16), *any_delta, root >= 1]
is_heavy = t_e >= root / (1 + eps)
heavy_edges, sampled = real("|E_H|", 0), real("t_e^O", 5000)
a_heavy_edge = {"t_e": 10_000}

LEMMA.printed(
    "heavy-edge-has-many",
    96,
    [
        *known,
        p > 0,
        sampled >= p * root,
        sampled <= (1 + eps) * t_e * p,
    ],
    is_heavy,
)
few_are_heavy = LEMMA.printed(
    "few-edges-are-heavy",
    96,
    [*known, T >= 0, heavy_edges * root / (1 + eps) <= 3 * T],
    heavy_edges <= 4 * T / root,
)

aim = delta * eps**2 * root**2 / t_e
i = named("i", ceil(log2(aim)))
rounding = [exp2_of_log2(aim), exp2_of_sum(log2(aim), 1)]
LEMMA.printed(
    "level-is-near-its-aim",
    96,
    [*known, t_e >= 1],
    (aim <= 2**i) & (2**i < 2 * aim),
    using=rounding,
)
LEMMA.printed(
    "level-is-not-negative",
    96,
    [*known, is_heavy],
    i >= 0,
    Erratum.SMALL_TAU,
    assuming=[aim >= 1],
    example={"sqrt(tau)": 1, "t_e": 1},
)
size = real("2^i", 4)
level = [*known, t_e >= 1, aim <= size, size < 2 * aim]
LEMMA.printed("level-is-not-too-high", 96, [*level, is_heavy], size <= root)

q_i = named("q_i", size / root)
numerator = PAPER.level * ln(n) / (delta * eps**2)
p_i = named("p_i", smaller(1, numerator / size))
q, prefix = real("q_i", Q(1, 10)), whole("q_i*m", 10)
both_early = named("Pr[both early | e late]", prefix * (prefix - 1) / ((m - 1) * (m - 2)))
LEMMA.printed(
    "two-edges-are-early",
    99,
    [m >= 3, between(0, prefix, m - 1), prefix <= q * m, q * m < prefix + 1],
    both_early >= q**2,
    Erratum.PREFIX_PAIRS,
    repair=both_early >= q**2 / 2,
    assuming=[q * m >= 7],
    example={"m": 100},
)
LEMMA.cites(102, Cited.NEGATIVE_ASSOCIATION)
LEMMA.printed(
    "misses-multiply",
    99,
    [q > 0, q < 1, p > 0, p <= 1, t_e >= 1],
    (1 - q**2 * p) ** t_e <= exp(-(t_e * q**2 * p)),
    using=[power_below_exp(q**2 * p, t_e)],
)
in_n = t_e * numerator * size / root**2
LEMMA.printed(
    "exponent-in-n",
    99,
    [*level, some_n, is_heavy],
    exp(-(t_e * q_i**2 * p_i)) <= exp(-in_n),
    Erratum.CAPPED_LEVEL,
    assuming=[p_i < 1],
    example={"n": 20_000, **a_heavy_edge},
)
LEMMA.printed(
    "miss-is-n-10",
    100,
    [*level, some_n],
    exp(-in_n) <= 1 / n**10,
    using=[exp_of_ln(-10, n)],
    example=a_heavy_edge,
)

early = 2 * delta * root * eps**2 / t_e
LEMMA.printed(
    "chance-of-being-early",
    109,
    [*level, some_n, 1 / n**10 <= early],
    1 / n**10 + size / root <= 2 * early,
    note="The paper takes n large enough for the last hypothesis.",
    example=a_heavy_edge,
)
each_edge = 4 * delta * root * eps**2
LEMMA.printed(
    "triangles-cancel",
    117,
    [*known, t_e >= 1],
    heavy_edges * 2 * early * t_e <= heavy_edges * each_edge,
)
LEMMA.printed(
    "expectation",
    118,
    [*known, few_are_heavy.claim],
    heavy_edges * each_edge <= 16 * delta * T * eps**2,
)
LEMMA.cites(120, Cited.MARKOV)
expected = real("E[missing]", 0)
markov = failure <= expected / (eps * T)
LEMMA.printed(
    "markov-gives-delta",
    120,
    [*known, T >= 1, expected <= 16 * delta * T * eps**2, markov],
    failure <= delta,
)
