"""The seed, which may go to a generator and nowhere else.

A counter that hashes its seed has coins that no path decides. Repeating a call would miss one that
rarely matters, and this misses none.
"""

import operator
from typing import Any

import numpy as np

from trispec.oracles.calls import SEED_LIMIT
from trispec.subjects.coins.call import CoinCall, Origin
from trispec.subjects.coins.lazy_draw import LazyDraw
from trispec.subjects.coins.stand_in import Operation, StandIn, plain

_KEPT_BITS = 30


def _keeps_it_random(operation: Operation, other: int, is_second: bool) -> bool:
    if operation in (operator.add, operator.sub, operator.xor):
        return True
    if operation is operator.mul:
        return other != 0
    if operation is operator.or_:
        return 0 <= other < 1 << 8
    if operation is operator.and_:
        return (other % SEED_LIMIT).bit_count() >= _KEPT_BITS
    if operation is operator.mod:
        return not is_second and other >= 1 << _KEPT_BITS
    return operation is operator.lshift and not is_second


class Seed(StandIn):
    __slots__ = ("_call", "_is_derived", "value")

    def __init__(self, call: CoinCall, value: int, is_derived: bool = False):
        self._call, self.value, self._is_derived = call, value, is_derived

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return int

    def settled(self) -> int:
        self._call.chooser_for_a_draw().give_up(
            "it reads its seed, as a hash does, and does not just hand it to random or numpy.random"
        )
        return self.value

    def combined(self, operation: Operation, other: Any, is_second: bool) -> Any:
        """As in Random(seed + 1), or in seed % 2**32."""
        is_whole = not isinstance(other, StandIn) and isinstance(other, int | np.integer)
        if is_whole and _keeps_it_random(operation, other := int(other), is_second):
            value = operation(other, self.value) if is_second else operation(self.value, other)
            return Seed(self._call, value, is_derived=True)
        return super().combined(operation, other, is_second)

    def compared(self, operation: Operation, other: Any) -> Any:
        """As in `if seed`, or in a check of its range."""
        if self._is_derived or 0 < plain(other) < SEED_LIMIT - 1:
            return super().compared(operation, other)
        return operation(self.value, plain(other))


def origin_of(seed: Any) -> Origin:
    if seed is None:
        return Origin(object())
    if type(seed) is Seed:
        return Origin(abs(seed.value))  # Python's generator drops the sign
    if type(seed) is LazyDraw and (name := seed.as_a_seed()):
        return Origin(name)
    # A constant, the clock, or a hash: nothing says how it varies from call to call.
    return Origin(repr(seed), is_random=False)
