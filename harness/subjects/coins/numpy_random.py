"""Stand-ins for numpy's generators. Its classes are compiled, so their names are replaced."""

import pickle
from collections.abc import Callable, Hashable
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.random import MT19937, PCG64, PCG64DXSM, SFC64, Generator, Philox, RandomState
from numpy.random import SeedSequence as RealSequence

from trispec.subjects.coins import numpy_draws
from trispec.subjects.coins.call import CoinCall, Origin
from trispec.subjects.coins.seed import origin_of

GLOBAL: RandomState = vars(np.random.mtrand)["_rand"]
_REAL = {name: getattr(np.random, name) for name in np.random.__all__}
_BIT_GENERATORS = (MT19937, PCG64, PCG64DXSM, Philox, SFC64)
_DRAWS = {Generator: numpy_draws.OF_A_GENERATOR, RandomState: numpy_draws.OF_A_RANDOM_STATE}


def state_of(source: Any) -> Hashable:
    if type(source) is _Proxy:
        return id(source)
    return pickle.dumps(source.get_state(False) if type(source) is RandomState else source.state)


def _name_of(source: Any) -> Hashable:
    return "numpy.random" if source is GLOBAL else state_of(source)


class _Proxy:
    """A seed sequence, a bit generator or a generator. What it cannot do, a real one does."""

    def __init__(self, kind: type, source: Any = None, origin: Origin | None = None):
        self._kind, self._origin = kind, origin
        # What moves on with each draw. Generators may share it.
        self._source = self if source is None else source
        self._spawned = 0

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return self._kind

    @cached_property
    def _real(self) -> Any:
        if type(self._source) is RandomState:
            return self._source
        if type(self._source) is not _Proxy:
            return self._kind(self._source)
        return Generator(PCG64()) if self._kind is Generator else self._kind()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        if name in _DRAWS.get(self._kind, ()) or callable(getattr(self._kind, name, None)):
            return partial(self._method, name)
        if CoinCall.current:
            CoinCall.current.chooser.give_up(f"it reads a numpy generator's {name}")
        return getattr(self._real, name)

    def __reduce_ex__(self, protocol: Any) -> Any:
        if CoinCall.current:
            CoinCall.current.chooser.give_up("it copies a generator's state")
        return self._real.__reduce_ex__(protocol)

    def _method(self, name: str, /, *arguments: Any, **options: Any) -> Any:
        if call := CoinCall.current:
            try:
                return self._followed(call, name, *arguments, **options)
            except Exception:
                call.chooser.give_up(f"its use of numpy's {name} cannot be enumerated")
        if name in ("ranf", "sample"):
            name = "random_sample"
        return getattr(self._real, name)(*arguments, **options)

    def _followed(self, call: CoinCall, name: str, /, *arguments: Any, **options: Any) -> Any:
        if name == "seed" and self._kind is RandomState:
            return _seed_the_old_way(call, self._source, *arguments, **options)
        if name == "spawn" and self._kind is RealSequence:
            return self._children(*arguments, **options)
        if name == "spawn" and self._kind is Generator:
            bits = self._source
            children = bits._sequence._children(*arguments, **options)
            return [_generator(call, _bits(bits._kind, call, child)) for child in children]
        return _DRAWS[self._kind][name](
            call.reader_of(self._source, _name_of), *arguments, **options
        )

    def _children(self, n_children: int) -> list["_Proxy"]:
        assert self._origin
        name, is_random = self._origin
        places = range(self._spawned, self._spawned + n_children)
        self._spawned += n_children
        return [_Proxy(RealSequence, None, Origin((name, "child", x), is_random)) for x in places]


def _sequence(call: CoinCall, entropy: Any = None) -> Any:
    if type(entropy) is _Proxy:
        return entropy
    words = list(entropy) if isinstance(entropy, list | tuple) else [entropy]
    while len(words) > 1 and type(words[-1]) is int and words[-1] == 0:
        words.pop()  # numpy pads the words with zeros
    words = [int(word) if issubclass(type(word), np.integer) else word for word in words]
    origins = list(map(origin_of, words))
    origin = Origin(tuple(x.name for x in origins), any(x.is_random for x in origins))
    return _Proxy(RealSequence, None, origin)


def _bits(kind: type, call: CoinCall, seed: Any = None) -> Any:
    bits: Any = _Proxy(kind)
    bits._sequence = _sequence(call, seed)
    name, is_random = bits._sequence._origin
    call.seed(bits, Origin((kind, name), is_random))
    return bits


def _generator(call: CoinCall, bit_generator: Any) -> Any:
    return _Proxy(Generator, bit_generator)


def _default_rng(call: CoinCall, seed: Any = None) -> Any:
    if isinstance(seed, Generator):
        return seed
    return _generator(call, seed if isinstance(seed, _BIT_GENERATORS) else _bits(PCG64, call, seed))


def _seed_the_old_way(call: CoinCall, source: Any, seed: Any = None) -> None:
    name, is_random = origin_of(seed)
    call.seed(source, Origin((RandomState, name), is_random))


def _random_state(call: CoinCall, seed: Any = None) -> Any:
    if isinstance(seed, _BIT_GENERATORS):
        return _Proxy(RandomState, seed)
    state = _Proxy(RandomState)
    _seed_the_old_way(call, state, seed)
    return state


class _Maker:
    """In the place of a class, or of default_rng."""

    def __init__(self, name: str, make: Callable[..., Any]):
        self._name, self._real, self._make = name, _REAL[name], make

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        if call := CoinCall.current:
            try:
                return self._make(call, *arguments, **options)
            except TypeError:
                call.chooser.give_up(f"its use of numpy's {self._name} cannot be enumerated")
        return self._real(*arguments, **options)

    def __instancecheck__(self, instance: object) -> bool:
        return isinstance(instance, self._real)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)


def proxy_for(generator: Generator | RandomState) -> Any:
    """For one that was made before the call."""
    if isinstance(generator, Generator):
        return _Proxy(Generator, generator.bit_generator)
    return _Proxy(RandomState, generator)


_MAKERS: dict[str, Callable[..., Any]] = {
    "default_rng": _default_rng,
    "Generator": _generator,
    "RandomState": _random_state,
    "SeedSequence": _sequence,
    **{kind.__name__: partial(_bits, kind) for kind in _BIT_GENERATORS},
}
FUNCTIONS = {name: _Maker(name, make) for name, make in _MAKERS.items()} | {
    name: getattr(proxy_for(GLOBAL), name)
    for name in _REAL
    if hasattr(RandomState, name) or name in numpy_draws.OF_A_RANDOM_STATE
}
