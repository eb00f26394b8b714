"""The `proved` profile: constants that the audit derives, and that sample graphs within reach.

The paper pays ln n for a union bound over all edges, and c = 216,200 for Warnke's inequality. These
formulas come from Chebyshev's inequality with the exact variances, which needs neither. The proofs
call these very methods, so a smaller multiplier makes `trispec audit` fail.
"""

from dataclasses import dataclass
from fractions import Fraction

from trispec.spec.arithmetic import Value, larger, ln, sqrt
from trispec.spec.profile import Constants


@dataclass(frozen=True)
class ProvedConstants(Constants):
    name = "proved"
    most_eps = most_delta = Fraction(1, 2)

    missing: float = 0  # the multiplier for the heavy edges that are not kept

    def level_numerator(self, eps: Value, delta: Value, n: Value) -> Value:
        # The missing weight has a mean of at most 24T/K, and may be εT/3. The heavy estimate has
        # a variance of at most 3T²/K, and shares the other 2εT/3 with the light one.
        return (self.missing / eps + self.level / eps**2) / delta

    def colours(self, eps: Value, delta: Value, tau: Value) -> Value:
        # A T as low as τ(1 − ε)/(1 + ε) may be answered, and must then be estimated well.
        return (1 - eps) / (1 + eps) * delta * eps**2 * sqrt(tau) / self.colour

    def oracle_numerator(self, eps: Value, delta: Value, n: Value) -> Value:
        # Here Chernoff's bound on every edge costs no more than a variance would.
        return self.oracle * ln(larger(n, 3) ** 2 / delta) / eps**2

    def concentration_threshold(
        self, eps: Value, delta: Value, n: Value, t: Value, eta: Value
    ) -> Value:
        # t³·T_j has a variance of at most T(t³ + 3η(t − 1)).
        return self.threshold * (t**3 + 3 * eta * (t - 1)) / (delta * eps**2)

    def delta_of_each(self, delta: Value, runs: Value) -> Value:
        return delta / runs

    def delta_of_part(self, delta: Value, parts: int) -> Value:
        return delta / parts

    def delta_for_all_edges(self, delta: Value, m: Value) -> Value:
        return delta / max(1, m)

    def high_probability_failure(self, delta: Value, times: Value, n: Value, power: int) -> Value:
        return times * delta


PROVED = ProvedConstants(
    level=7,
    missing=72,
    colour=4,
    oracle=12,
    threshold=1,
    verified_share=Fraction(1),
    segment_share=Fraction(2, 7),
    negligible_share=Fraction(1),
)
