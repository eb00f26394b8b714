"""The axioms about sums, expectations and whole numbers."""

from collections.abc import Sequence

from trispec.proofs.engine.terms import (
    Formula,
    Operand,
    Term,
    as_formula,
    as_term,
    implies,
    operands,
)
from trispec.proofs.kernel.axioms import Axiom
from trispec.proofs.kernel.language import (
    Range,
    bound_by,
    free,
    indicator,
    is_never_negative,
    is_whole,
    key,
    mean,
    name_of,
)
from trispec.proofs.kernel.substitution import Unsound, substituted
from trispec.proofs.kernel.theorem import Grounds, Theorem, _instance, _made

# A range to sum over, or coins to take the expectation over.
Over = Range | Sequence[Term]


def total(over: Over, body: Operand) -> Term:
    return over.sum(body) if isinstance(over, Range) else mean(over, body)


def _bound(over: Over) -> frozenset[str]:
    return bound_by(total(over, 0))


def _totalled(over: Over, claim: Formula) -> Formula:
    if claim.op in ("<=", "=", ">="):
        return Formula(claim.op, tuple(total(over, side) for side in operands(claim)))
    if claim.op == "and":
        first, second = (_totalled(over, as_formula(part)) for part in claim.args)
        return first & second
    if claim.op == "implies" and not free(claim.args[0]) & _bound(over):
        return implies(as_formula(claim.args[0]), _totalled(over, as_formula(claim.args[1])))
    raise Unsound("only an inequality can be summed, under a condition that all its terms share")


def monotone(over: Over, theorem: Theorem) -> Theorem:
    """From a ≤ b, that the sum or the expectation of a is at most that of b."""
    claim, given = _totalled(over, theorem.claim), theorem.given
    if isinstance(over, Range):
        given = tuple(x for x in given if key(x) != key(over.has(over.index)))
        if over.first > 1 or not is_never_negative(over.last):
            claim = implies(over.size >= 0, claim)
    if any(free(premise) & _bound(over) for premise in given):
        raise Unsound("a premise depends on what is summed over")
    return _made(claim, given, theorem.grounds | Grounds(frozenset({Axiom.MONOTONICITY})))


def swap(outer: Over, inner: Range, body: Operand) -> Theorem:
    sizes = free(inner.last) | (free(outer.last) if isinstance(outer, Range) else frozenset())
    if sizes & (_bound(outer) | _bound(inner)) or _bound(outer) & _bound(inner):
        raise Unsound("one of the ranges depends on the other")
    swapped = inner.sum(total(outer, body))
    return _instance(Axiom.LINEARITY, total(outer, inner.sum(body)) == swapped)


def conditioning(over: Sequence[Term], first: Sequence[Term], quantity: Operand) -> Theorem:
    if not _bound(first) <= _bound(over):
        raise Unsound("the coins that are tossed first must be among the others")
    return _instance(Axiom.CONDITIONING, mean(over, quantity) == mean(over, mean(first, quantity)))


def one_term(over: Range, body: Term, member: Term) -> Theorem:
    if not is_whole(member) or name_of(over.index) in free(member):
        raise Unsound("a member of a range is a whole number that does not depend on its index")
    alone = over.sum(indicator(over.index == member) * body)
    claim = alone == substituted(body, {over.index: member})
    return _instance(Axiom.FINITE_SUMS, implies(over.has(member), claim))


def telescope(over: Range, body: Term) -> Theorem:
    def at(member: Operand) -> Term:
        return substituted(body, {over.index: member})

    end = substituted(over.index + 1, {over.index: over.last})
    claim = over.sum(body - at(over.index + 1)) == at(over.first) - at(end)
    return _instance(Axiom.FINITE_SUMS, implies(over.size >= 0, claim))


def whole_gap(a: Operand, b: Operand) -> Theorem:
    a, b = as_term(a), as_term(b)
    if not (is_whole(a) and is_whole(b)):
        raise Unsound("these are not known to be whole numbers")
    return _instance(Axiom.WHOLE_NUMBERS, implies(a < b, a + 1 <= b))


def is_least(found: Term, candidate: Operand) -> Theorem:
    """If the candidate passes the test, so does the least number, and it is no larger."""
    search, candidate = found.args[0] if found.op == "named" else found, as_term(candidate)
    if search.op != "least":
        raise Unsound(f"{found.label} is not defined as a least number")
    index, test, start = search.args[0], as_formula(search.args[1]), search.value or 0
    passes = (candidate >= start) & substituted(test, {index: candidate})
    is_first = substituted(test, {index: found}) & (found <= candidate)
    return _instance(Axiom.WHOLE_NUMBERS, (found >= start) & implies(passes, is_first))
