"""A number that notices every use of itself.

It is no subclass of int or float, as compiled code could read one of those unseen.
"""

import math
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import partial, partialmethod
from typing import Any

import numpy as np

Operation = Callable[..., Any]
_NUMBERS = (int, float, Fraction, Decimal, np.number)


def plain(number: Any) -> Any:
    return number.settled() if isinstance(number, StandIn) else number


class StandIn:
    """Any operation settles its value first, unless a subclass knows a cheaper way."""

    __slots__ = ()

    def settled(self) -> Any:
        raise NotImplementedError

    def combined(self, operation: Operation, other: Any, is_second: bool) -> Any:
        mine, other = self.settled(), plain(other)
        return operation(other, mine) if is_second else operation(mine, other)

    def compared(self, operation: Operation, other: Any) -> Any:
        return operation(self.settled(), plain(other))

    def changed(self, operation: Operation, *arguments: Any) -> Any:
        return operation(self.settled(), *arguments)

    def __int__(self) -> int:
        return int(plain(self.changed(math.trunc)))

    def __bool__(self) -> bool:
        return bool(self.compared(operator.ne, 0))

    def __reduce_ex__(self, protocol: Any) -> Any:
        value = self.settled()
        return type(value), (value,)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        value = self.settled()
        # numpy takes the logarithm of an object by calling its method `log`.
        if not hasattr(value, name) and isinstance(getattr(np, name, None), np.ufunc):
            return partial(getattr(np, name), value)
        return getattr(value, name)

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        boxed = (np.array(x, object) if isinstance(x, StandIn) else x for x in inputs)
        return getattr(ufunc, method)(*boxed, **options)


def _arithmetic(operation: Operation, is_second: bool) -> Operation:
    def method(self: StandIn, other: Any, *modulus: Any) -> Any:
        if modulus:
            return pow(self.settled(), plain(other), *modulus)
        if not isinstance(other, _NUMBERS):
            return NotImplemented
        return self.combined(operation, other, is_second)

    return method


def _comparison(operation: Operation) -> Operation:
    def method(self: StandIn, other: Any) -> Any:
        return self.compared(operation, other) if isinstance(other, _NUMBERS) else NotImplemented

    return method


def _change(self: StandIn, operation: Operation, *arguments: Any) -> Any:
    return self.changed(operation, *arguments)


def _add_operators() -> None:
    methods: dict[str, Any] = {}
    names = ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow", "lshift", "rshift")
    binary = {name: getattr(operator, f"__{name}__") for name in (*names, "and", "or", "xor")}
    for name, operation in {**binary, "divmod": divmod}.items():
        methods[name] = _arithmetic(operation, is_second=False)
        methods[f"r{name}"] = _arithmetic(operation, is_second=True)
    for name in ("lt", "le", "gt", "ge", "eq", "ne"):
        methods[name] = _comparison(getattr(operator, name))
    signs = (operator.neg, operator.pos, operator.invert, abs)
    roundings = (math.floor, math.ceil, math.trunc, round)
    for unary in (*signs, *roundings, operator.index, float, complex, hash, str, repr, format):
        methods[unary.__name__] = partialmethod(_change, unary)
    for name, method in methods.items():
        setattr(StandIn, f"__{name}__", method)


_add_operators()
