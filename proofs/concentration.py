"""Lemma 4.1, with the constant c that it leaves open, and Remark 4.5."""

from fractions import Fraction as Q

from trispec.proofs.cited import Cited, chernoff_far_above
from trispec.proofs.engine.facts import exp_of_ln
from trispec.proofs.engine.terms import all_of, between, exp, larger, ln, named, smaller, within
from trispec.proofs.proof import SECTION_4, Proof
from trispec.proofs.symbols import (
    T,
    eps,
    ln_n_is_above_one,
    n,
    p,
    real,
    small_eps,
    some_n,
    tau,
    whole,
)
from trispec.spec.errata import Erratum
from trispec.spec.statements import statement_with_id

LEMMA = Proof(statement_with_id("concentration"), SECTION_4)

t_i, edges, eta = whole("t_i", 1), whole("m'", 28), real("eta", 10)
c_i = named("c_i", 2 * p**2 * t_i + 30 * ln(n))
M = named("M", larger(T, tau))
rate = [p > 0, p <= 1]
one_edge = [some_n, *rate, between(1, t_i, n - 2)]

LEMMA.cites(46, Cited.WARNKE)
gamma_i = named("gamma_i", smaller(1, c_i / (t_i - c_i)))
d_i = named("d_i", larger(t_i, 2 * c_i))
LEMMA.printed(
    "warnke-applies",
    46,
    [*one_edge, t_i != c_i],
    (c_i <= t_i) & (gamma_i > 0),
    Erratum.WARNKE_PREMISE,
    repair=all_of([c_i <= d_i, c_i / (d_i - c_i) <= 1, c_i / (d_i - c_i) >= 1 / t_i]),
    using=[ln_n_is_above_one],
    example={"n": 3},
)
LEMMA.printed(
    "steps-are-at-most-2c",
    51,
    [*one_edge, t_i > c_i],
    c_i + gamma_i * (t_i - c_i) <= 2 * c_i,
    example={"n": 10**4, "t_i": 1000},
)

mean = named("E[Y_i]", p**2 * t_i)
excess = 1 + 30 * ln(n) / (p**2 * t_i)
chance = real("Pr[Y_i > c_i]", 0)
tail = chance <= chernoff_far_above(mean, excess)
many, few = p**2 * t_i >= 30 * ln(n), p**2 * t_i <= 30 * ln(n)
large = {"n": 10**4, "t_i": 2000}
LEMMA.cites(54, Cited.CHERNOFF)
LEMMA.printed("chernoff-applies", 56, one_edge, (c_i == mean + excess * mean) & (excess >= 1))
LEMMA.printed(
    "tail-with-many-triangles",
    58,
    [*one_edge, many, tail],
    chance <= exp(-(p**2 * t_i / 3)),
    example=large,
)
LEMMA.printed(
    "tail-with-few-triangles", 59, [*one_edge, few, tail], chance <= exp(-(30 * ln(n) / 3))
)
LEMMA.printed(
    "many-triangles-give-n-10",
    62,
    [*one_edge, many],
    exp(-(p**2 * t_i / 3)) <= n**-10,
    using=[exp_of_ln(-10, n)],
    example=large,
)
LEMMA.printed(
    "few-triangles-give-n-10",
    62,
    [some_n],
    exp(-(30 * ln(n) / 3)) <= n**-10,
    using=[exp_of_ln(-10, n)],
)

atypical, inverses = real("1 - Pr[Gamma]", 0), real("sum(1/gamma_i)", 1)
counts = [
    some_n,
    between(0, T, n * (n - 1) * (n - 2) / 6),
    between(0, edges, n * (n - 1) / 2),
    edges <= 3 * T,
]
union = [*counts, between(0, atypical, edges * n**-10), between(0, inverses, 3 * T)]
[
    LEMMA.printed("union-bound", 65, union, atypical * inverses <= 3 * T * edges * n**-10),
    LEMMA.printed(
        "second-term-is-n-6",
        65,
        counts,
        3 * T * edges * n**-10 <= n**-6,
        Erratum.SECOND_TERM,
        repair=3 * T * edges * n**-10 <= n**-5 / 4,
        note="The counterexample is K_8.",
        example={"n": 8, "T": 56, "m'": 28},
    ),
]

squares, largest = real("sum(t_i^2)", 100), real("max(c_i)", 100)
known = [eps > 0, eps < Q(1, 10), *rate, some_n, T >= 0, tau > 0]
LEMMA.printed(
    "denominator-is-warnkes",
    70,
    [*known, largest > 0],
    Q(2, 3) * eps * p**3 * M * 2 * largest <= Q(2, 3) * eps * p**3 * T * 2 * largest,
    Erratum.T_FOR_MAXIMUM,
    repair=Q(2, 3) * eps * p**3 * M * 2 * largest <= Q(4, 3) * eps * p**3 * M * largest,
    example={"T": 1},
)
LEMMA.printed(
    "square-of-a-sum",
    71,
    one_edge,
    2 * p * (1 - p) * (2 * c_i) ** 2 <= 8 * p * (2 * p**4 * t_i**2 + 1800 * ln(n) ** 2),
    Erratum.SQUARE_OF_SUM,
    repair=2 * p * (1 - p) * (2 * c_i) ** 2 <= 8 * p * (8 * p**4 * t_i**2 + 1800 * ln(n) ** 2),
    note="One term of the sum. In a clique all are alike.",
    example={"n": 10_002, "t_i": 10_000, "p": Q(1, 4)},
)
expanded = 16 * p * p**4 * squares + 14400 * p * edges * ln(n) ** 2
LEMMA.printed(
    "sum-expands",
    73,
    [some_n],
    8 * p * (2 * p**4 * squares + 1800 * edges * ln(n) ** 2) == expanded,
)
sums = [some_n, *rate, edges <= 3 * T, squares <= 3 * T * eta]
LEMMA.printed(
    "sums-are-bounded", 75, sums, expanded <= 48 * p**5 * T * eta + 43200 * p * T * ln(n) ** 2
)
last_term = Q(4, 3) * eps * p**3 * M * (2 * p**2 * eta + 30 * ln(n))
LEMMA.printed(
    "terms-collect",
    78,
    [*known, eta >= 0],
    48 * p**5 * T * eta + 43200 * p * T * ln(n) ** 2 + last_term
    <= M * (48 * p**5 * eta + 43280 * p * ln(n) ** 2 + Q(8, 3) * eps * p**5 * eta),
    using=[ln_n_is_above_one],
)
LEMMA.printed(
    "event-is-the-one-bounded",
    82,
    [eps > 0, eps < Q(1, 10), *rate, T >= 0, tau > 0],
    (1 + eps) * p**3 * T >= p**3 * T + eps * p**3 * M,
    Erratum.T_FOR_MAXIMUM,
    assuming=[T >= tau],
    note="Otherwise the printed event is larger than the one that line 48 bounds.",
    example={"T": 1},
)


REMARK = Proof(statement_with_id("relative-concentration"), SECTION_4)
sampled = real("T_p", Q(25, 2))
REMARK.printed(
    "error-is-relative",
    89,
    [
        *small_eps,
        *rate,
        T >= tau,
        abs(sampled - p**3 * T) < eps * p**3 * M,
    ],
    within(sampled, p**3 * T, eps),
)
