"""Putting the stand-ins in place for one call, and the real things back after it."""

import os
import random
import sys
from collections.abc import Callable
from functools import partial
from types import BuiltinMethodType, MethodType, ModuleType
from typing import Any

import numpy as np
from numpy.random import Generator, RandomState

from trispec.oracles.chooser import Chooser
from trispec.subjects.coins import numpy_random, python_random
from trispec.subjects.coins.call import CoinCall

Namespace = dict[str, Any]

_STAND_INS: list[tuple[Namespace, Namespace]] = [
    (vars(random), python_random.FUNCTIONS),
    (vars(np.random), numpy_random.FUNCTIONS),
    (vars(os), {"urandom": python_random.urandom}),
]
_REAL = [(space, {name: space[name] for name in names}) for space, names in _STAND_INS]
# By the id of the real thing.
_BY_ID = {id(space[name]): x for space, names in _STAND_INS for name, x in names.items()}
_OWN_METHODS = {name: vars(random.Random).get(name) for name in python_random.METHODS}
# They make generators, or compile calls of them, and must see the real ones.
_LEFT_ALONE = {*sys.stdlib_module_names, "hypothesis", "numba", "numpy", "scipy"}
_BOUND = (BuiltinMethodType, MethodType, type(np.random.random))


def _stand_in_for(value: Any) -> Any:
    if id(value) in _BY_ID:
        return _BY_ID[id(value)]
    if type(value) in (Generator, RandomState):
        return numpy_random.proxy_for(value)
    if type(value) in _BOUND:
        owner, name = getattr(value, "__self__", None), getattr(value, "__name__", "")
        if type(owner) in (Generator, RandomState):
            return getattr(_stand_in_for(owner), name)
        if type(owner) is random.Random and name in python_random.METHODS:
            return partial(python_random.METHODS[name], owner)
    return None


def _imported_names(function: Callable[..., Any]) -> list[tuple[Namespace, str]]:
    """Where modules hold their own reference, as after `from random import random`."""
    spaces = [
        vars(module)
        for name, module in list(sys.modules.items())
        if type(module) is ModuleType
        and name.partition(".")[0] not in _LEFT_ALONE
        and not name.startswith(("trispec.subjects", "trispec.oracles"))
    ]
    # A function that was sent by value belongs to no module.
    spaces.append(getattr(function, "__globals__", {}))
    return [
        (space, name)
        for space in {id(space): space for space in spaces}.values()
        for name, value in list(space.items())
        if _stand_in_for(value) is not None
    ]


def _set_methods(methods: Namespace) -> None:
    for name, method in methods.items():
        if method:
            setattr(random.Random, name, method)
        else:
            delattr(random.Random, name)


class StandIns:
    """For one function, once it has made its imports."""

    def __init__(self, function: Callable[..., Any]):
        self._imported = _imported_names(function)
        self._swapped: list[tuple[Namespace, str, Any, Any]] = []

    def put_in_place(self, chooser: Chooser) -> CoinCall:
        call, chooser.is_heeded = CoinCall(chooser), True
        call.watch(python_random.GLOBAL, python_random.state_of)
        call.watch(numpy_random.GLOBAL, numpy_random.state_of)
        for space, name in self._imported:
            if (stand_in := _stand_in_for(space.get(name))) is not None:
                self._swapped.append((space, name, space[name], stand_in))
                space[name] = stand_in
        for space, stand_ins in _STAND_INS:
            space.update(stand_ins)
        _set_methods(python_random.METHODS)
        CoinCall.current = call
        return call

    def take_away(self, call: CoinCall) -> None:
        CoinCall.current = None
        _set_methods(_OWN_METHODS)
        for space, real in _REAL:
            space.update(real)
        while self._swapped:
            space, name, value, stand_in = self._swapped.pop()
            if space.get(name) is stand_in:  # else the call has assigned to it
                space[name] = value
        call.end()
