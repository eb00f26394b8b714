"""Arithmetic and logic that take a solver's terms as well as numbers.

Python's own operators do already. Each function here is written for numbers, and the proofs
register what it means for terms. So one formula both scores a trial and is the theorem to prove.
"""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import count
from typing import Any

Value = Any  # a number, or a term
Truth = Any  # a bool, or a formula
Family = Any  # a sequence, or one member that stands for them all


class Operation:
    def __init__(self, on_numbers: Callable[..., Any]):
        self._on_numbers = on_numbers
        self._meanings: dict[type, Callable[..., Any]] = {}

    def register(self, kind: type, meaning: Callable[..., Any]) -> None:
        """What to do where an argument is of this kind."""
        self._meanings[kind] = meaning

    def __call__(self, *arguments: Any) -> Any:
        for kind, meaning in self._meanings.items():
            if any(isinstance(argument, kind) for argument in arguments):
                return meaning(*arguments)
        return self._on_numbers(*arguments)


ln = Operation(math.log)
sqrt = Operation(math.sqrt)
larger = Operation(max)
smaller = Operation(min)
# A root or a logarithm is a float. From here on the arithmetic is exact.
exact = Operation(Fraction)


@Operation
def all_of(*conditions: bool) -> bool:
    return all(conditions)


@Operation
def any_of(*conditions: bool) -> bool:
    return any(conditions)


@Operation
def negation(condition: bool) -> bool:
    return not condition


@Operation
def implies(premise: bool, conclusion: bool) -> bool:
    return bool(conclusion or not premise)


@Operation
def either(condition: bool, if_so: Value, if_not: Value) -> Value:
    return if_so if condition else if_not


@Operation
def every(family: Iterable[Any], holds: Callable[[Any], bool]) -> bool:
    return all(map(holds, family))


@Operation
def called(name: str, value: Value) -> Value:
    """The value itself. A theorem shows it by this name."""
    return value


@Operation
def repeated_root(x: Value, times: int) -> float:
    """x^(1/2^times)."""
    root = float(x)
    for _ in range(times):
        root = math.sqrt(root)
    return root


@Operation
def sum_over(name: str, first: int, last: int, term: Callable[[int], Value]) -> Value:
    """A theorem shows the index by this name."""
    return sum(map(term, range(first, last + 1)))


@Operation
def search(passes_at_once: bool, start: int, test: Callable[[int], bool]) -> int:
    return start if passes_at_once else next(filter(test, count(start + 1)))


def least(start: int, test: Callable[[Value], Truth]) -> Value:
    """The least whole number from `start` that passes the test."""
    return search(test(start), start, test)
