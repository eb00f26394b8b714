"""Lemmas 4.7 to 4.9: the space of p-Pass. γ is n^(1/2^i), and the factor 1 − ε is a constant."""

from fractions import Fraction as Q

from trispec.proofs.engine.terms import Term, between, ln, named, soft_o, sqrt, within
from trispec.proofs.probabilities import expected_over_all_runs, stated_as_conditional
from trispec.proofs.proof import SECTION_4, Proof
from trispec.proofs.symbols import (
    T_H,
    T_L,
    T,
    U,
    delta,
    eps,
    failure,
    gamma,
    guess,
    heavy,
    logarithmic_t,
    m,
    n,
    p,
    real,
    same_order,
    sizes,
    small_eps,
    target_space,
    verified_space,
    whole,
)
from trispec.spec.errata import Erratum
from trispec.spec.statements import statement_with_id

NON_TERMINATION = Proof(statement_with_id("non-termination"), SECTION_4)
heavy_is_close = within(heavy, T_H, eps)
stated_as_conditional(NON_TERMINATION, 244, failure <= delta)
NON_TERMINATION.printed(
    "estimate-is-half-of-heavy",
    247,
    [*small_eps, T_H >= 0, heavy_is_close],
    between(T_H / 2, (1 - eps) * T_H, heavy),
)
in_gamma = [soft_o(eps, 1), same_order(U, gamma / eps**2), soft_o(T_L, U), soft_o(eps * T_H, U)]
NON_TERMINATION.printed(
    "parts-are-bounded", 249, in_gamma, soft_o(T_L + T_H, gamma / eps**2 + gamma / eps**3)
)
NON_TERMINATION.printed(
    "heavy-part-dominates", 249, in_gamma, soft_o(gamma / eps**2 + gamma / eps**3, gamma / eps**3)
)


ROUND = Proof(statement_with_id("round-space"), SECTION_4)
light_edges = whole("m_L")
parts = [*sizes, soft_o(1, gamma), soft_o(light_edges, m), same_order(T, T_L + T_H)]
estimate = same_order(heavy, T_H)


def segment_space(tau_j: Term) -> Term:
    return verified_space(light_edges, T_L, tau_j / logarithmic_t**3)


answered = [
    *parts,
    estimate,
    same_order(T_L, guess),
    soft_o(eps * heavy, guess),
]
ROUND.printed("light-is-a-share-of-heavy", 261, answered, soft_o(eps * T_H, T_L))
ROUND.printed("light-is-a-share-of-all", 262, answered, soft_o(eps * T, T_L) & soft_o(T_L, T))
ROUND.printed(
    "space-in-light", 264, answered, soft_o(segment_space(guess), verified_space(m, T, T_L))
)
ROUND.printed(
    "space-in-t", 265, answered, soft_o(verified_space(m, T, T_L), verified_space(m, T, eps * T))
)
ROUND.printed(
    "power-is-2-5", 265, sizes, same_order(verified_space(m, T, eps * T), target_space(Q(5, 2)))
)
heavy_only = [
    *parts,
    estimate,
    soft_o(T_L, eps * T_H),
    soft_o(eps * heavy, guess),
]
ROUND.printed("heavy-is-nearly-all", 268, heavy_only, same_order(T, T_H))
ROUND.printed(
    "space-in-heavy",
    270,
    heavy_only,
    soft_o(segment_space(guess), verified_space(m, T, eps * heavy)),
)
ROUND.printed(
    "heavy-power-is-2-5",
    270,
    heavy_only,
    soft_o(verified_space(m, T, eps * heavy), target_space(Q(5, 2))),
)

# The round before had the threshold γ².
arrived = soft_o(eps * T, gamma**2 / eps**2)
ROUND.printed(
    "earlier-round-bounds-t",
    274,
    [*sizes, soft_o(T, gamma**2 / eps**3)],
    arrived,
)
ROUND.printed(
    "first-pass-bounds-t",
    274,
    [*sizes, same_order(gamma**2, n)],
    arrived,
    Erratum.FIRST_ROUND,
    assuming=[soft_o(T, n / eps**2)],
    note="Round 1 has no earlier round, and the corrected Corollary 3.6 serves.",
)
ROUND.printed(
    "bound-on-root-t",
    274,
    [*sizes, arrived],
    soft_o(eps ** Q(7, 2) * sqrt(T), gamma / eps**2),
    note="True as printed. The next line uses the stronger bound with eps^2 for eps^-2.",
)
incident = named("E|O|", m * (1 - (1 - p) ** 2))
ROUND.printed(
    "oracle-size",
    276,
    [m >= 1, p > 0, p <= 1],
    incident == p * 2 * m,
    Erratum.ORACLE_SIZE,
    repair=incident <= p * 2 * m,
    note="The degrees sum to 2m.",
    example={"m": 1},
)
oracle_space = m / (eps**2 * gamma)
ROUND.printed(
    "oracle-size-in-gamma", 276, sizes, soft_o(50 * ln(n) / (eps**2 * gamma) * 2 * m, oracle_space)
)
oracle_in_t = m / (eps ** Q(7, 2) * sqrt(T))
ROUND.printed("oracle-size-in-t", 276, [*sizes, arrived], soft_o(oracle_space, oracle_in_t))
ROUND.printed(
    "parts-add", 281, sizes, soft_o(target_space(Q(5, 2)) + oracle_in_t, target_space(Q(7, 2)))
)
expected_over_all_runs(
    ROUND, 255, sizes, target_space(Q(5, 2)) + oracle_in_t, target_space(Q(7, 2))
)


TOTAL = Proof(statement_with_id("p-pass-space"), SECTION_4)
first_pass = verified_space(m, T, guess / logarithmic_t**3)
TOTAL.printed(
    "first-pass",
    289,
    [*sizes, soft_o(1, guess)],
    soft_o(first_pass, target_space(Q(7, 2))),
    Erratum.CLAIM_SAYS_LESS,
    assuming=[soft_o(T, guess)],
    note="The first true guess is answered, so T is at most twice any guess that is run.",
)
later, earlier = (verified_space(m, T, each / eps**2) for each in (sqrt(gamma), gamma))
TOTAL.printed(
    "space-grows-with-the-round",
    291,
    [*sizes, soft_o(1, gamma)],
    soft_o(later, earlier),
    Erratum.REVERSED_GROWTH,
    repair=soft_o(earlier, later),
    note="On the bounds s(m, U_i), which is all that can be compared.",
)
silent = [*sizes, soft_o(T, gamma / eps**3)]
TOTAL.printed("last-round", 293, silent, soft_o(earlier, target_space(Q(7, 2))))
last = real("terminating_round")
phases = [
    *silent,
    soft_o(T, guess),
    soft_o(last, target_space(Q(7, 2))),
]
expected_over_all_runs(TOTAL, 291, phases, first_pass + earlier + last, target_space(Q(7, 2)))
