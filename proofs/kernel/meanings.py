"""What the functions of spec/arithmetic.py mean for terms."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Any

from trispec.proofs.engine import terms
from trispec.proofs.engine.terms import Formula, Node, Term, as_term, integers
from trispec.proofs.kernel import language
from trispec.proofs.kernel.language import Range
from trispec.spec import arithmetic


@dataclass(frozen=True, eq=False)
class Family:
    """One member that stands for all those of a range. It may belong to a subroutine."""

    over: Range
    member: Any
    seen_from_outside: Callable[[Formula], Formula] = lambda formula: formula


def as_truth(truth: Formula | bool) -> Formula:
    return as_term(0) == (0 if truth else 1) if isinstance(truth, bool) else truth


def _every(family: Family, holds: Callable[[Any], Formula]) -> Formula:
    return family.seen_from_outside(family.over.every(as_truth(holds(family.member))))


def _least(_: Formula, start: int, test: Callable[[Term], Formula]) -> Term:
    [index] = integers("k")
    return language.least(index, start, test(index))


def _sum(name: str, first: int, last: Term, body: Callable[[Term], Term]) -> Term:
    [index] = integers(name)
    return Range(index, last, first).sum(body(index))


def _called(name: str, value: Term | Formula) -> Node:
    if isinstance(value, Formula):
        return language.condition(name, value)
    return terms.named(name, value)


def _all_of(*parts: Formula | bool) -> Formula:
    return terms.all_of(as_truth(part) for part in parts if part is not True)


_MEANINGS: dict[arithmetic.Operation, Callable[..., Any]] = {
    arithmetic.ln: terms.ln,
    arithmetic.sqrt: terms.sqrt,
    arithmetic.larger: terms.larger,
    arithmetic.smaller: terms.smaller,
    arithmetic.exact: as_term,
    arithmetic.repeated_root: lambda x, times: as_term(x) ** (1 / 2 ** as_term(times)),
    arithmetic.called: _called,
    arithmetic.all_of: _all_of,
    arithmetic.any_of: lambda *parts: reduce(or_, map(as_truth, parts)),
    arithmetic.negation: lambda formula: ~formula,
    arithmetic.implies: lambda a, b: terms.implies(as_truth(a), as_truth(b)),
    arithmetic.either: lambda test, a, b: language.either(as_truth(test), a, b),
    arithmetic.search: _least,
    arithmetic.sum_over: _sum,
}
for operation, meaning in _MEANINGS.items():
    operation.register(Node, meaning)
arithmetic.every.register(Family, _every)
