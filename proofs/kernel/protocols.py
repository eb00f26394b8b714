"""The cited lower bound, on which section 5 rests."""

from trispec.proofs.engine.terms import all_of, implies, integers, sqrt
from trispec.proofs.kernel.axioms import Axiom
from trispec.proofs.kernel.language import symbol
from trispec.proofs.kernel.theorem import _instance

edges, few = integers("m tau_1")
CONSTANT, LARGE = symbol("c"), symbol("m_0")
TESTING_COST = symbol("the cost of TriTest", edges, few)

TESTING_IS_COSTLY = _instance(
    Axiom.TRIANGLE_TESTING,
    (CONSTANT > 0)
    & implies(
        all_of([edges >= LARGE, few > 0, few < sqrt(edges)]),
        TESTING_COST >= CONSTANT * edges / sqrt(few),
    ),
)
