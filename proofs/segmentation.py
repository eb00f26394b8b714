"""Lemmas 3.1 and 3.2."""

from trispec.proofs.proof import SECTION_3, Proof
from trispec.proofs.symbols import concentration_threshold, eps, m, p, real, same_order, tau, whole
from trispec.spec.statements import statement_with_id

SEGMENTATION = Proof(statement_with_id("segmentation"), SECTION_3)
k, ways = whole("k", 2), whole("binom(m, k)", 3)
independent = p**k * (1 - p) ** (m - k)
SEGMENTATION.printed(
    "binomials-cancel",
    60,
    [p > 0, p < 1, ways >= 1],
    ways * independent * (1 / ways) == independent,
)

INFORMAL = Proof(statement_with_id("informal-concentration"), SECTION_3)
eta = real("eta")
INFORMAL.printed(
    "restates-lemma-4-1",
    68,
    [same_order(tau, concentration_threshold(p, eta))],
    same_order(tau, eta / (eps**2 * p) + 1 / (eps**2 * p**5)),
)
