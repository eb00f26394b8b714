"""Definition 5.2's two problems, and the gadgets of Lemma 5.1."""

from enum import StrEnum
from fractions import Fraction
from math import floor

from trispec.spec.arithmetic import Truth, Value, all_of
from trispec.spec.stream import Edge


def tri_test(triangles: int, tau: int) -> int | None:
    """TriTest, of a graph with this many triangles. None is outside the promise."""
    return {0: 0, tau: 1}.get(triangles)


def tol_tri_test(triangles: int, tau_1: int, tau_2: int) -> int | None:
    """TolTriTest."""
    return 2 if triangles >= tau_2 else tri_test(triangles, tau_1)


def thresholds(alpha: Value, beta: Value) -> tuple[Value, Value]:
    """The τ_1 and τ_2 of Theorem 5.4, as corrected."""
    tau_1 = floor(2 * beta)
    return tau_1, floor(alpha * tau_1 + beta) + 1


def separates(alpha: Value, beta: Value, tau_1: Value, tau_2: Value) -> Truth:
    """Theorem 5.4: when an (α, β) approximation tells the three cases apart."""
    return all_of(beta < tau_1, alpha * tau_1 + beta < tau_2)


def decode(estimate: Fraction, tau_1: int, tau_2: int) -> int:
    """TolTriTest, from such an approximation."""
    return 0 if estimate < tau_1 else 1 if estimate < tau_2 else 2


class Gadget(StrEnum):
    J = "J"
    J_PLUS = "J+"
    # Not in the paper. It has as many edges as J+, for an algorithm that is told the length.
    J_WITH_SPARE = "J with a spare edge"


def gadget(kind: Gadget, tau_2: int, first: int) -> list[Edge]:
    """On the τ_2 + 4 vertices from `first`. The edge that J lacks comes last."""
    t_1, t_2, *pages, spare_1, spare_2 = range(first, first + tau_2 + 4)
    extra = {Gadget.J: [], Gadget.J_PLUS: [(t_1, t_2)], Gadget.J_WITH_SPARE: [(spare_1, spare_2)]}
    return [(u, t) for u in pages for t in (t_1, t_2)] + extra[kind]
