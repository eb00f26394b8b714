"""The variables that the algorithms are given."""

from fractions import Fraction as Q

from trispec.proofs.engine.terms import Term, integers, reals
from trispec.proofs.kernel import meanings, protocols
from trispec.proofs.kernel.graph import T, m, n
from trispec.proofs.kernel.language import coins
from trispec.spec.constants import Constants
from trispec.spec.given import Given
from trispec.spec.task import Settings

Family = meanings.Family
eps, delta, tau, eta, alpha, beta = reals("eps delta tau eta alpha beta")
rounds, many = integers("rounds tau_2")
# All that one algorithm tosses, as another that runs it sees them.
COINS = coins("coins")

# Where each statement's premises are seen to hold. Any other variable is 1.
EXAMPLE: dict[Term, Q | int] = {
    n: 1000,
    m: 10_000,
    T: 100,
    eps: Q(1, 10),
    delta: Q(1, 10),
    tau: 10**20,
    alpha: 2,
    many: 2,
    protocols.edges: 10_000,
}


def given(constants: Constants) -> Given:
    return Given(n, m, T, Settings(eps, delta, constants))


def asked_for(settings: Settings) -> dict[Term, Term]:
    """What a part of an algorithm gets for ε and δ."""
    return {eps: settings.eps, delta: settings.delta}
