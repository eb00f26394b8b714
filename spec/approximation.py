"""What it means for an answer to be accurate. Every promise in trispec is one of these."""

from dataclasses import dataclass
from fractions import Fraction

from trispec.spec.arithmetic import Truth, Value, all_of, implies, negation

Number = Fraction | int


@dataclass(frozen=True)
class Accuracy:
    """low·T ≤ X ≤ high·T + β. FAIL is a good answer only where T is below `may_fail_below`."""

    low: Value
    high: Value
    beta: Value = None
    may_fail_below: Value = None

    def range_for(self, truth: Value) -> tuple[Value, Value]:
        most = self.high * truth
        return self.low * truth, most if self.beta is None else most + self.beta

    def truths_for(self, estimate: Number) -> tuple[Fraction, Fraction]:
        """The least and the most that T can be, if this estimate is accurate."""
        return Fraction(estimate - (self.beta or 0)) / self.high, Fraction(estimate) / self.low

    def admits(self, estimate: Value, truth: Value) -> Truth:
        least, most = self.range_for(truth)
        return all_of(least <= estimate, estimate <= most)

    def is_kept(self, answered: Truth, estimate: Value, truth: Value) -> Truth:
        if self.may_fail_below is None:
            return all_of(answered, self.admits(estimate, truth))
        return all_of(
            implies(answered, self.admits(estimate, truth)),
            implies(negation(answered), truth < self.may_fail_below),
        )


EXACTLY = Accuracy(1, 1)


def two_sided(eps: Value, may_fail_below: Value = None) -> Accuracy:
    """X ∈ (1 ± ε)T."""
    return Accuracy(1 - eps, 1 + eps, may_fail_below=may_fail_below)


def one_sided(alpha: Value, beta: Value = None) -> Accuracy:
    """Definition 2.1: T ≤ X ≤ αT + β."""
    return Accuracy(1, alpha, beta)


def within(estimate: Value, truth: Value, eps: Value) -> Truth:
    return two_sided(eps).admits(estimate, truth)


def is_mixed_approximation(estimate: Value, truth: Value, alpha: Value, beta: Value) -> Truth:
    return one_sided(alpha, beta).admits(estimate, truth)
