"""Lemma 4.2, whose proof is in the appendix, and Lemma A.1. A witness shows the law of t_e^O."""

from fractions import Fraction as Q

from trispec.proofs.cited import Cited, chernoff_below, chernoff_both_sides, chernoff_far_above
from trispec.proofs.engine.facts import exp_of_ln
from trispec.proofs.engine.terms import between, exp, ln, named, smaller
from trispec.proofs.proof import APPENDIX, SECTION_4, Proof
from trispec.proofs.symbols import (
    any_delta,
    delta,
    eps,
    gamma,
    m,
    n,
    p,
    real,
    simple_graph,
    small_eps,
    some_n,
    t_e,
)
from trispec.spec.errata import Erratum
from trispec.spec.statements import statement_with_id

LEMMA = Proof(statement_with_id("oracle-guarantees"), APPENDIX)

sampled, chance = real("t_e^O", 10), real("chance", 0)
numerator = 50 * ln(n) / eps**2
mu = named("mu", t_e * p)
rate = [p > 0, p <= 1, gamma >= 1]
known = [*small_eps, some_n, between(1, gamma, n)]
capped = named("p", smaller(1, numerator / gamma))
uncapped = [*small_eps, some_n, *rate, p * gamma >= numerator]

LEMMA.cites(68, Cited.CHERNOFF)
LEMMA.printed(
    "light-sample-is-below-half",
    68,
    [*rate, sampled < p * gamma, t_e > 2 * gamma],
    sampled < Q(1, 2) * t_e * p,
)
LEMMA.printed(
    "lower-tail",
    70,
    [*rate, chance <= chernoff_below(mu, Q(1, 2))],
    chance <= exp(-(Q(1, 2) ** 2 / 2 * t_e * p)),
)
LEMMA.printed(
    "lower-tail-in-gamma",
    71,
    [*rate, t_e > 2 * gamma],
    exp(-(Q(1, 2) ** 2 / 2 * t_e * p)) <= exp(-(p * gamma / 4)),
)
LEMMA.printed(
    "lower-tail-in-n",
    71,
    known,
    exp(-(capped * gamma / 4)) <= exp(-(numerator / 4)),
    Erratum.CAPPED_ORACLE,
    assuming=[capped < 1],
)
LEMMA.printed(
    "lower-tail-is-n-10", 71, known, exp(-(numerator / 4)) <= n**-10, using=[exp_of_ln(-10, n)]
)

kappa = named("kappa", p * gamma / mu - 1)
few = [*rate, t_e >= 1, t_e < gamma / 2]
LEMMA.printed("chernoff-applies", 73, few, (mu <= p * gamma / 2) & (kappa > 1))
LEMMA.printed("upper-tail", 75, few, chernoff_far_above(mu, kappa) == exp(-((p * gamma - mu) / 3)))
LEMMA.printed("upper-tail-in-gamma", 76, few, exp(-((p * gamma - mu) / 3)) <= exp(-(p * gamma / 6)))
LEMMA.printed(
    "upper-tail-in-n",
    76,
    known,
    exp(-(capped * gamma / 6)) <= exp(-(numerator / 6)),
    Erratum.CAPPED_ORACLE,
    assuming=[capped < 1],
)
LEMMA.printed(
    "upper-tail-is-n-7", 76, known, exp(-(numerator / 6)) <= n**-7, using=[exp_of_ln(-7, n)]
)

LEMMA.printed(
    "both-tails-in-n",
    80,
    [*uncapped, t_e >= gamma / 2],
    chernoff_both_sides(mu, eps) <= 2 * exp(-(Q(50, 3) * ln(n))),
    Erratum.TWO_SIDED_CHERNOFF,
    repair=chernoff_both_sides(mu, eps) <= 2 * exp(-(Q(25, 3) * ln(n))),
    note="Even where p is not capped.",
    example={"n": 10**6, "gamma": 600_000, "t_e": 300_000},
)
LEMMA.printed(
    "both-tails-are-n-7",
    80,
    [some_n],
    2 * exp(-(Q(50, 3) * ln(n))) <= n**-7,
    using=[exp_of_ln(-8, n)],
)
LEMMA.printed(
    "union-bound",
    f"{SECTION_4}:105",
    [some_n, *simple_graph, between(0, chance, n**-7)],
    m * chance <= 1 / n**3,
)


VERIFIED = Proof(statement_with_id("verified-oracle"), APPENDIX)
level_numerator = 10 * ln(n) / (delta * eps**2)

VERIFIED.printed(
    "rate-is-high-enough",
    88,
    [*small_eps, *any_delta, some_n],
    level_numerator >= numerator,
    Erratum.VERIFIED_ORACLE_RATE,
    assuming=[delta <= Q(1, 5)],
)
