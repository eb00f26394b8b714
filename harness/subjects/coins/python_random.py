"""Stand-ins for `random`. Its other methods are written in Python, on top of these few."""

import operator
import os
import random
from collections.abc import Callable
from functools import partial
from typing import Any

from trispec.subjects.coins import lazy_draw
from trispec.subjects.coins.call import CoinCall, Origin
from trispec.subjects.coins.seed import Seed, origin_of
from trispec.subjects.coins.stand_in import StandIn

GLOBAL: random.Random = vars(random)["_inst"]
_REAL = {
    name: getattr(random.Random, name)
    for name in ("seed", "random", "getrandbits", "_randbelow", "getstate", "setstate")
}


def state_of(generator: random.Random) -> Any:
    return _REAL["getstate"](generator)


def _name_of(generator: random.Random) -> object:
    return "random" if generator is GLOBAL else state_of(generator)


def _seed(call: CoinCall, generator: random.Random, a: Any = None, version: int = 2) -> None:
    name, is_random = origin_of(a)
    call.seed(generator, Origin(("random", name), is_random))
    if isinstance(a, StandIn):
        a = a.value if type(a) is Seed else None
    _REAL["seed"](generator, a, version)  # it may outlive the call
    call.watch(generator, state_of)


def _random(call: CoinCall, generator: random.Random) -> Any:
    return call.reader_of(generator, _name_of).draw("random", lazy_draw.uniform, call)


def _randbelow(call: CoinCall, generator: random.Random, n: int) -> Any:
    n = operator.index(n)
    return call.reader_of(generator, _name_of).draw(n, lazy_draw.below, call, n)


def _getrandbits(call: CoinCall, generator: random.Random, k: int) -> Any:
    k = operator.index(k)
    return call.reader_of(generator, _name_of).draw(("bits", k), lazy_draw.below, call, 1 << k)


def _standing_in(real: Callable[..., Any], stand_in: Callable[..., Any]) -> Callable[..., Any]:
    def method(*arguments: Any, **options: Any) -> Any:
        if CoinCall.current is None:
            return real(*arguments, **options)
        return stand_in(CoinCall.current, *arguments, **options)

    return method


def _giving_up(real: Callable[..., Any], reason: str) -> Callable[..., Any]:
    def stand_in(call: CoinCall, *arguments: Any, **options: Any) -> Any:
        call.chooser.give_up(reason)
        return real(*arguments, **options)

    return _standing_in(real, stand_in)


# Set on the class, they also serve its subclasses, and generators that were made on import.
METHODS = {
    "seed": _standing_in(_REAL["seed"], _seed),
    "random": _standing_in(_REAL["random"], _random),
    "getrandbits": _standing_in(_REAL["getrandbits"], _getrandbits),
    "_randbelow": _standing_in(_REAL["_randbelow"], _randbelow),
    "getstate": _giving_up(_REAL["getstate"], "it copies a generator's state"),
    "setstate": _giving_up(_REAL["setstate"], "it sets a generator's state"),
}
urandom = _giving_up(os.urandom, "it draws from the operating system")
# SystemRandom, and so `secrets`, read from the second.
FUNCTIONS = {name: partial(METHODS[name], GLOBAL) for name in METHODS if hasattr(random, name)} | {
    "_urandom": urandom
}
