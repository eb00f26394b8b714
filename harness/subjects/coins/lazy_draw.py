"""A draw from a wide range, which stays undecided until a comparison needs to know its side.

`random()` is a whole number below 2^53, times 2^-53. Arithmetic that keeps or reverses order is
only recorded. A comparison then finds by bisection, with the real float operations, the point at
which its result changes, and the chooser picks a side. So every chance is the real one.
"""

import math
import operator
from bisect import bisect_left
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from trispec.oracles.chooser import MOST_OUTCOMES
from trispec.subjects.coins.call import CoinCall
from trispec.subjects.coins.stand_in import Operation, StandIn, plain

# An operation, its other arguments, their types (1 and 1.0 are one key), and whether they go first.
Step = tuple[Operation, tuple[Any, ...], tuple[type, ...], bool]
Steps = tuple[Step, ...]
# The chance of each part of a range, and its start, its stop and its result.
Fork = tuple[tuple[float, ...], tuple[tuple[int, int, Any], ...]]

_MONOTONE = {operator.add, operator.sub, operator.mul}
_MONOTONE_IN_THE_FIRST = {operator.truediv, operator.floordiv, operator.rshift}
_MONOTONE_ALONE = {operator.neg, operator.pos, math.floor, math.ceil, math.trunc, round}
# A draw with no more values than this is made at once, and is a real number.
_FEW = 16
# A part this rare, as in `random() == 0`, would add a path and move no mean.
_NEGLIGIBLE_BITS = 50
# A draw with 2^19 values, about half a million, may seed another generator.
_SEED_BITS = 19
_TO_A_FLOAT: Steps = ((operator.mul, (2.0**-53,), (float,), False),)


def _value(steps: Steps, number: Any) -> Any:
    for operation, others, _, is_second in steps:
        number = operation(*others, number) if is_second else operation(number, *others)
    return number


def _first_change(steps: Steps, start: int, stop: int) -> int:
    first = _value(steps, start)
    # A range of more than 2^63 numbers has no length, so it is halved first.
    while (stop - start) >> 62:
        middle = (start + stop) // 2
        start, stop = (middle, stop) if _value(steps, middle) == first else (start, middle)
    return start + bisect_left(range(start, stop), True, key=lambda x: _value(steps, x) != first)


@lru_cache(maxsize=1 << 12)
def _fork(steps: Steps, start: int, stop: int) -> Fork | None:
    """The parts of the range on which the result is constant, unless there are too many."""
    parts, width = [], stop - start
    for _ in range(MOST_OUTCOMES):
        end = _first_change(steps, start, stop)
        if end - start > width >> _NEGLIGIBLE_BITS:
            parts.append((start, end, _value(steps, start)))
        if (start := end) == stop:
            return tuple((high - low) / width for low, high, _ in parts), tuple(parts)
    return None


@dataclass(eq=False, slots=True)
class _Range:
    """Where the draw may still lie. All that is computed from it shares this."""

    call: CoinCall
    start: int
    stop: int


def _is_finite(number: Any) -> bool:
    return not isinstance(number, StandIn) and (type(number) is int or math.isfinite(number))


class LazyDraw(StandIn):
    __slots__ = ("_range", "_steps")

    def __init__(self, within: _Range, steps: Steps = ()):
        self._range, self._steps = within, steps

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """So that isinstance takes it for the number that it stands for."""
        return type(_value(self._steps, self._range.start))

    def _decided(self, steps: Steps) -> Any:
        within = self._range
        chooser = within.call.chooser_for_a_draw()
        if fork := _fork(steps, within.start, within.stop):
            within.start, within.stop, result = fork[1][chooser.choose(fork[0])]
            return result
        chooser.give_up("it needs a random number's whole value, as a priority or a hash does")
        within.start += chooser.below(within.stop - within.start)
        within.stop = within.start + 1
        return _value(steps, within.start)

    def settled(self) -> Any:
        return self._decided(self._steps)

    def _then(self, operation: Operation, others: tuple[Any, ...], is_second: bool = False) -> Any:
        steps = (*self._steps, (operation, others, tuple(map(type, others)), is_second))
        first, last = _value(steps, self._range.start), _value(steps, self._range.stop - 1)
        if first == last or (type(first) is int and abs(last - first) < _FEW):
            return self._decided(steps)
        return LazyDraw(self._range, steps)

    def combined(self, operation: Operation, other: Any, is_second: bool) -> Any:
        is_monotone = operation in _MONOTONE or (
            operation in _MONOTONE_IN_THE_FIRST and not is_second
        )
        if is_monotone and _is_finite(other):
            return self._then(operation, (other,), is_second)
        return super().combined(operation, other, is_second)

    def changed(self, operation: Operation, *arguments: Any) -> Any:
        if operation in _MONOTONE_ALONE:
            return self._then(operation, tuple(map(plain, arguments)))
        return super().changed(operation, *arguments)

    def compared(self, operation: Operation, other: Any) -> Any:
        if other is self:  # as in numpy's test for NaN
            return operation(0, 0)
        if isinstance(other, StandIn):
            return super().compared(operation, other)
        if operation is operator.eq or operation is operator.ne:
            is_equal = self.compared(operator.ge, other) and self.compared(operator.le, other)
            return is_equal if operation is operator.eq else not is_equal
        return self._decided((*self._steps, (operation, (other,), (type(other),), False)))

    def as_a_seed(self) -> tuple[object, Any] | None:
        """What tells it from other seeds, if it has enough values left to be one."""
        start, stop = self._range.start, self._range.stop
        near = start + ((stop - start) >> _SEED_BITS)
        if _value(self._steps, start) == _value(self._steps, near):
            return None
        return self._range, _value(self._steps, 1 << _SEED_BITS)


def uniform(call: CoinCall) -> Any:
    if call.chooser.doubt:
        return call.chooser.spare.random()
    return LazyDraw(_Range(call, 0, 1 << 53), _TO_A_FLOAT)


def below(call: CoinCall, count: int) -> Any:
    if count <= _FEW or call.chooser.doubt:
        return call.chooser.below(count)
    return LazyDraw(_Range(call, 0, count))
