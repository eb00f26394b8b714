"""Theorems 1.1, 4.1 and 4.9, with Remarks 4.2 and 4.3 and the outline of section 4."""

from fractions import Fraction as Q

from trispec.proofs.engine.facts import exp2_of_log2, increasing
from trispec.proofs.engine.terms import between, ceil, ln, log2, named, soft_o, sqrt, within
from trispec.proofs.probabilities import expected_over_all_runs
from trispec.proofs.proof import SECTION_1, SECTION_4, Proof
from trispec.proofs.symbols import (
    T,
    X,
    delta,
    eps,
    gamma,
    m,
    n,
    real,
    same_order,
    sizes,
    small_eps,
    some_n,
    target_space,
    whole,
)
from trispec.spec.errata import Erratum
from trispec.spec.statements import statement_with_id

beta, space, rounds = real("beta"), real("space"), whole("rounds")
target = target_space(Q(7, 2))


def _additive_error(proof: Proof, line: int) -> None:
    """γ is n^(1/2^p)."""
    given = [soft_o(eps, 1), soft_o(1, gamma), same_order(beta, gamma / eps**2)]
    proof.printed(
        "additive-error",
        line,
        given,
        soft_o(beta, gamma),
        Erratum.HIDDEN_EPS,
        repair=soft_o(beta, gamma / eps**2),
    )


def _early_exit(proof: Proof, line: int) -> None:
    proof.printed(
        "early-exit-is-one-sided",
        line,
        [*small_eps, T >= 0, within(X, T, eps)],
        between(T, X, (1 + eps) * T),
        Erratum.TWO_SIDED_EXITS,
        repair=between(T, X / (1 - eps), (1 + 4 * eps) * T),
        example={"X": 95},
    )


INFORMAL = Proof(statement_with_id("main-result"), SECTION_1)
_additive_error(INFORMAL, 72)


P_PASS = Proof(statement_with_id("p-pass"), SECTION_4)
P_PASS.printed("passes-are-linear", 6, [rounds >= 1], 3 * rounds + 1 <= 4 * rounds)
_additive_error(P_PASS, 6)
expected_over_all_runs(P_PASS, 6, [*sizes, soft_o(space, target)], space, target)
P_PASS.printed("failure-buys-space", 15, [*sizes, soft_o(T, n)], soft_o(m / sqrt(n), m / sqrt(T)))
P_PASS.printed(
    "round-buys-more-space", 17, [*sizes, soft_o(T, sqrt(n))], soft_o(m / n ** Q(1, 4), m / sqrt(T))
)


FEW_TRIANGLES = Proof(statement_with_id("space-with-few-triangles"), SECTION_4)
FEW_TRIANGLES.printed(
    "m-dominates",
    9,
    [*sizes, soft_o(T, m), soft_o(space, target)],
    soft_o(space, m / (delta * eps ** Q(7, 2) * sqrt(T))),
)

EARLY = Proof(statement_with_id("early-termination"), SECTION_4)
_early_exit(EARLY, 12)

LOGLOG = Proof(statement_with_id("loglog-pass"), SECTION_4)
loglog = log2(log2(n))
LOGLOG.printed(
    "threshold-collapses",
    302,
    [some_n],
    log2(n) / 2 ** named("p", ceil(loglog)) <= 1,
    using=[exp2_of_log2(log2(n))],
    note="To base 2, n^(1/2^p) is at most 2.",
)
bits = real("log2(n)", 1500)
LOGLOG.printed(
    "threshold-collapses-in-any-base",
    302,
    [bits >= 2, rounds >= ln(bits * ln(2))],
    bits / 2**rounds <= log2(bits),
    Erratum.BASE_OF_ROUNDS,
    assuming=[rounds >= log2(bits)],
    using=[exp2_of_log2(bits), increasing(log2, 2, bits)],
    note="The claim is n^(1/2^p) <= log2(n). To base e, any power of log2(n) fails for a large n.",
    example={"log2(n)": 1500, "rounds": 7},
)
_early_exit(LOGLOG, 308)
silent = [
    *sizes,
    soft_o(T, gamma / eps**3),
    soft_o(gamma, 1),
]
LOGLOG.printed("few-triangles-remain", 308, silent, soft_o(T, eps**-3))
shrunk = m / sqrt(eps**-3 * log2(n))
LOGLOG.printed(
    "whole-stream-is-small",
    310,
    silent,
    soft_o(m, shrunk),
    Erratum.LAST_PASS_SPACE,
    repair=soft_o(m, m / (eps ** Q(3, 2) * sqrt(T))),
)
LOGLOG.printed(
    "last-pass-is-in-budget", 310, silent, soft_o(shrunk, m / (eps ** Q(7, 2) * sqrt(T)))
)
in_rounds = soft_o(space, target)
expected_over_all_runs(LOGLOG, 305, [*sizes, in_rounds], space, target)
