"""Steps that many derivations take. The union bound, Markov and Chebyshev are derived here."""

from collections.abc import Iterable, Sequence
from functools import cache

from trispec.proofs.engine.terms import (
    Formula,
    Operand,
    Term,
    as_term,
    between,
    exp,
    implies,
    integers,
    named,
)
from trispec.proofs.kernel import vertex_coins
from trispec.proofs.kernel.graph import VERTICES
from trispec.proofs.kernel.language import Range, chance, indicator, mean
from trispec.proofs.kernel.lowering import Lowering
from trispec.proofs.kernel.substitution import substituted
from trispec.proofs.kernel.sums import Over, conditioning, monotone, one_term, swap
from trispec.proofs.kernel.theorem import Theorem, assume, prove

Coins = Sequence[Term]
Reason = Theorem | Sequence[Theorem]
Unfold = Iterable[Term | Formula | str]
ALWAYS = as_term(0) == 0


@cache
def _unknowns(formula: Formula, unfolded: frozenset[str]) -> frozenset[int]:
    lowering = Lowering(unfolded)
    lowering.formula(formula)
    return frozenset(lowering.unknowns)


def flat(reasons: Iterable[Reason]) -> list[Theorem]:
    return [x for reason in reasons for x in (reason if isinstance(reason, list) else [reason])]  # type: ignore[misc]


class Context:
    """Premises, and what is known from them. A step gets those that speak only of its own terms."""

    def __init__(self, *premises: Formula):
        self.premises = premises
        self._known = list(map(assume, premises))

    def prove(self, claim: Formula, *by: Reason, unfold: Unfold = ()) -> Theorem:
        names = frozenset(name if isinstance(name, str) else name.label for name in unfold)
        used = flat(by)
        terms = _unknowns(claim, names).union(*(_unknowns(x.claim, names) for x in used))
        relevant = [fact for fact in self._known if _unknowns(fact.claim, names) <= terms]
        return prove(claim, [*relevant, *used], names)

    def know(self, claim: Formula, *by: Reason, unfold: Unfold = ()) -> Theorem:
        self._known.append(theorem := self.prove(claim, *by, unfold=unfold))
        return theorem

    def total(self, over: Over, claim: Formula, *by: Reason, unfold: Unfold = ()) -> Theorem:
        """An inequality, proved of one term or outcome and then summed or averaged."""
        return monotone(over, self.prove(claim, *by, unfold=unfold))

    def every(
        self, over: Range, test: Formula, *by: Reason, when: Formula = ALWAYS, unfold: Unfold = ()
    ) -> Theorem:
        return self.total(over, implies(when, indicator(~test) <= 0), *by, unfold=unfold)

    def union(
        self, coins: Coins, bad: Formula, causes: list[Formula], *by: Reason, unfold: Unfold = ()
    ) -> Theorem:
        """The union bound, where the bad event implies one of the causes."""
        claim = indicator(bad) <= sum(map(indicator, causes[1:]), indicator(causes[0]))
        return self.total(coins, claim, *by, unfold=unfold)

    def markov(self, coins: Coins, bad: Formula, size: Term, least: Term, *by: Reason) -> Theorem:
        """Where the bad event makes `size` at least `least`. With a square, it is Chebyshev's."""
        return self.total(coins, indicator(bad) * least <= size, *by)

    def chernoff(
        self,
        law: Theorem,
        sampling: tuple[Coins, Term, Term, Term],
        event: Formula,
        *by: Reason,
        when: Formula,
        gap: Term,
        exponent: Term,
        weights: Sequence[Theorem] = (),
        unfold: Unfold = (),
    ) -> Theorem:
        """`sampling` is the coins, each vertex's weight, its coin, and that coin's bias."""
        coins, weight, coin, bias = sampling
        at_gap, mu = {vertex_coins.gap: named("the gap", gap)}, bias * VERTICES.sum(weight)
        gap, names = at_gap[vertex_coins.gap], [*unfold, "the gap"]
        strays = substituted(vertex_coins.strays(weight, coin, bias), at_gap)
        inside = implies(when, indicator(event) <= indicator(strays))
        is_steep = (gap > 0) & (gap**2 >= exponent * (2 * mu + gap))
        steep = self.prove(implies(when, is_steep), *by, unfold=names)
        ratio = gap**2 / (2 * mu + gap)
        return self.prove(
            implies(when, chance(coins, event) <= 2 * exp(-exponent)),
            law.at(at_gap),
            self.every(VERTICES, between(0, weight, 1), *weights),
            self.total(coins, inside, *by, unfold=names),
            self.prove(implies(when & (mu >= 0), (gap > 0) & (ratio >= exponent)), steep),
            self.prove(mu >= 0, self.total(VERTICES, weight >= 0, *weights)),
        )


def summed(over: Range, coins: Coins, quantity: Term, theorem: Theorem) -> list[Theorem]:
    """From a bound on the mean of each term, one on the mean of their sum."""
    return [monotone(over, theorem), swap(coins, over, quantity)]


def averaged(coins: Coins, first: Coins, quantity: Term, theorem: Theorem) -> list[Theorem]:
    """From a bound on the mean over some coins, one on the mean over all."""
    return [monotone(coins, theorem), conditioning(coins, first, quantity)]


def any_of_all(context: Context, over: Range, coins: Coins, test: Formula, each: Theorem) -> Reason:
    """The union bound over a range, from a bound on the chance that one member fails the test."""
    fails = indicator(~test)
    not_negative = context.total(over, fails >= 0)
    counted = context.total(coins, indicator(~over.every(test)) <= over.sum(fails), not_negative)
    return [counted, *summed(over, coins, fails, each)]


def at_most_one(coins: Coins, event: Formula) -> Theorem:
    return monotone(coins, prove(indicator(event) <= 1))


def a_term(over: Range, body: Term, member: Operand, *by: Theorem) -> Theorem:
    """One term of a sum is at most the sum, where none is negative."""
    [chosen] = integers("chosen")
    inside = prove(indicator(over.index == chosen) * body <= body, by)
    claim = substituted(body, {over.index: chosen}) <= over.sum(body)
    reasons = [monotone(over, inside), one_term(over, body, chosen)]
    return prove(implies(over.has(chosen), claim), reasons).at({chosen: member})


def this_term(over: Range, body: Term, *by: Theorem) -> list[Theorem]:
    return [a_term(over, body, over.index, *by), assume(over.has(over.index))]


def a_member(over: Range, test: Formula) -> Theorem:
    """What holds of every member holds of this one."""
    return prove(implies(over.every(test), test), this_term(over, indicator(~test)))


def mean_of_sum(
    context: Context, over: Range, coins: Coins, weight: Term, coin: Term, bias: Term, law: Theorem
) -> Theorem:
    each = context.prove(mean(coins, weight * coin) == bias * weight, law)
    claim = mean(coins, over.sum(weight * coin)) == bias * over.sum(weight)
    return context.prove(claim, summed(over, coins, weight * coin, each))
