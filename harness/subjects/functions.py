"""A Python function as a subject."""

import gc
import importlib
import importlib.util
import inspect
import os
import sys
import traceback
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from hashlib import sha256
from math import isfinite
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np

from trispec.errors import InputError
from trispec.oracles.calls import Answer, Input, SubjectError
from trispec.oracles.reading_parts import read_heavy_edges, read_segments
from trispec.oracles.stream import CountingStream
from trispec.spec.contracts import Contract, Promise
from trispec.spec.stream import Edge
from trispec.subjects.description import PARAMETERS, parameters

Function = Callable[..., Any]
_MOST_CHARACTERS = 2000
_LARGEST = 1e150


class EdgeStream(CountingStream):
    def edges(self) -> Iterator[Edge]:
        """One pass, an edge at a time."""
        return ((u, v) for chunk in self.chunks() for u, v in chunk.tolist())


def _error_text(error: BaseException) -> str:
    frames = [
        each for each in traceback.extract_tb(error.__traceback__) if each.filename != __file__
    ]
    place = f" at {frames[-1].filename}:{frames[-1].lineno}" if frames else ""
    return f"{type(error).__name__}{place}: {error}"[:_MOST_CHARACTERS]


def _estimate(value: object, m: int) -> tuple[int | float | None, float]:
    """The estimate, and the width of the rounding error that a sum of m floats may carry."""
    # The usual answers first, as the checks below cost more than a tiny trial.
    if type(value) is int and abs(value) < _LARGEST:
        return value, 0.0
    if type(value) is float and abs(value) < _LARGEST:
        return value, 2 * abs(value) * sys.float_info.epsilon * max(m, 4)
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if value is None:
        return None, 0.0
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise SubjectError(
            f"Expected a number or None. It returned the {type(value).__name__} "
            f"{repr(value)[:200]}."
        )
    if isinstance(value, Integral) and int(value).bit_length() < 500:
        return int(value), 0.0
    number = float(value)
    if not (isfinite(number) and abs(number) < _LARGEST):
        raise SubjectError(f"Expected a finite estimate. It returned {number}.")
    precision = np.finfo(value.dtype if isinstance(value, np.floating) else float).eps
    # Narrow floats get only their last place, as m of those would excuse any error.
    return number, 2 * abs(number) * float(precision) * (max(m, 4) if precision < 1e-10 else 4)


def _reported(returned: object) -> int | None:
    edges = getattr(returned, "peak_edges", None)
    if edges is not None and not (isinstance(edges, Integral) and int(edges) >= 0):
        raise SubjectError(f"Expected peak_edges to be a count. It is {repr(edges)[:200]}.")
    return None if edges is None else int(edges)


class FunctionSubject:
    trials = 20_000
    traces_memory = True

    def __init__(self, function: Function, name: str):
        self._function = function
        self._last: tuple[Input | None, Contract | None, dict[str, int | float]] = None, None, {}
        try:
            signature = inspect.signature(function)
        except (TypeError, ValueError):
            raise InputError(f"{name} is not a function whose arguments can be read.") from None
        named = list(signature.parameters.values())[1:]
        takes_all = any(each.kind is each.VAR_KEYWORD for each in named)
        names = set(PARAMETERS) & {each.name for each in named}
        self._keywords = frozenset(PARAMETERS if takes_all else names)
        # A ** may be there to ignore the seed, so only naming it promises to use it.
        self.takes = self._keywords - ({"seed"} - names)
        self.names = frozenset(names)
        try:
            signature.bind(None, **dict.fromkeys(self._keywords))
        except TypeError as error:
            raise InputError(
                f"{name} must take a stream, and then only keywords among {', '.join(PARAMETERS)}: "
                f"{error}."
            ) from None

    def _keywords_for(self, given: Input, contract: Contract) -> dict[str, int | float]:
        """One trial differs from the last only in its seed, as a rule."""
        last, last_contract, keywords = self._last
        is_alike = last and last.options is given.options and len(last.edges) == len(given.edges)
        if not (is_alike and last_contract is contract):
            every = parameters(given, contract)
            keywords = {name: x for name, x in every.items() if name in self._keywords}
            self._last = given, contract, keywords
        if "seed" in keywords:
            keywords["seed"] = given.seed
        return keywords

    def call(self, given: Input, contract: Contract, measure: bool) -> Answer:
        stream = EdgeStream(given.edges, given.n, given.chunk_size)
        keywords = self._keywords_for(given, contract)
        if measure:
            gc.collect()
            tracemalloc.start()
        try:
            returned = self._function(stream, **keywords)
            memory = tracemalloc.get_traced_memory()[1] if measure else None
            value: Any
            if contract.promise.counts_triangles:
                if type(returned) is int or type(returned) is float:
                    return Answer(
                        *_estimate(returned, len(given.edges)), stream.passes, None, memory
                    )
                value, unit = _estimate(getattr(returned, "estimate", returned), given.m)
                return Answer(value, unit, stream.passes, _reported(returned), memory)
            read = read_segments if contract.promise is Promise.SEGMENTER else read_heavy_edges
            return Answer(read(returned, given), 0.0, stream.passes, None, memory)
        except SubjectError:
            raise
        except BaseException as error:  # sys.exit in a subject is one more way to crash
            raise SubjectError(f"It raised {_error_text(error)}") from None
        finally:
            if measure:
                tracemalloc.stop()


def _import_file(path: Path) -> object:
    sys.path.insert(0, str(path.resolve().parent))
    # Under its own name, unless a module that is already loaded has that.
    name = path.stem if path.stem not in sys.modules else f"{path.stem}_{len(sys.modules)}"
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec is not None
    assert spec.loader is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@dataclass(frozen=True)
class NamedFunction:
    """module:function or path.py:function."""

    target: str
    folder: Path
    digest: str | None = None  # of its file, where the harness has looked
    exclusive_folder = None

    def sources(self) -> list[Path]:
        place = self.target.rpartition(":")[0]
        return [self.folder / place, self.folder / f"{place.replace('.', '/')}.py"]

    def digest_here(self) -> str:
        files = (path for path in self.sources() if os.access(path, os.R_OK) and path.is_file())
        return sha256(b"".join(path.read_bytes() for path in files)).hexdigest()

    def open(self, scratch: Path) -> FunctionSubject:
        place, _, name = self.target.rpartition(":")
        if place.endswith(".py") and not (self.folder / place).is_file():
            raise InputError(f"{self.target}: there is no file {self.folder / place}.")
        if self.digest not in (None, self.digest_here()):
            raise InputError(f"{self.target}: a worker has another version of its file.")
        sys.path.insert(0, str(self.folder))
        try:
            found: Any = (
                _import_file(self.folder / place)
                if place.endswith(".py")
                else importlib.import_module(place)
            )
        except BaseException as error:
            raise InputError(f"{self.target}: importing it raised {_error_text(error)}") from None
        for part in name.split("."):
            if not hasattr(found, part):
                raise InputError(f"{self.target}: {place} has no {name!r}.")
            found = getattr(found, part)
        return FunctionSubject(found, self.target)


@dataclass(frozen=True)
class GivenFunction:
    function: Function
    name: str
    exclusive_folder = None

    def sources(self) -> list[Path]:
        return []

    def open(self, scratch: Path) -> FunctionSubject:
        return FunctionSubject(self.function, self.name)
