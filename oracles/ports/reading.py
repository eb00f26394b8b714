"""A transcript, from what a port returned or printed."""

import json
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from math import isfinite
from numbers import Real
from typing import Any

import numpy as np

from trispec.oracles.calls import SubjectError
from trispec.oracles.ports.transcripts import RECORD, RESULT, Field, Shape, Transcript, listed

_EXPECTED = {
    Shape.TEXT: "text",
    Shape.TRUTH: "true or false",
    Shape.COUNT: "a whole number, at least 0",
    Shape.COUNTS: "a list of whole numbers",
    Shape.REAL: "a finite number",
    Shape.REAL_OR_NONE: "a finite number or null",
    Shape.EDGES: "a list of edges, each a pair of vertices",
    Shape.LEVELS: "a list of lists of edges",
}
_LARGEST_COUNT = 1 << 53


def _real(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not isfinite(value):
        raise ValueError
    return float(value)


def _count(value: Any) -> int:
    if type(value) is not int and _real(value).is_integer():
        value = int(value)
    if type(value) is not int or not 0 <= value <= _LARGEST_COUNT:
        raise ValueError
    return value


def _items(value: Any) -> Collection[Any]:
    if isinstance(value, str | Mapping) or not isinstance(value, Collection):
        raise ValueError
    return value


def _read(shape: Shape, value: Any) -> Any:
    match shape:
        case Shape.TEXT if isinstance(value, str):
            return str(value)
        case Shape.TRUTH if isinstance(value, int | np.bool_) and value in (0, 1):
            return bool(value)
        case Shape.COUNT:
            return _count(value)
        case Shape.COUNTS:
            return list(map(_count, _items(value)))
        case Shape.REAL | Shape.REAL_OR_NONE:
            return None if value is None else _real(value)
        case Shape.EDGES:
            return listed([(_count(u), _count(v)) for u, v in _items(value)])
        case Shape.LEVELS:
            return [_read(Shape.EDGES, level) for level in _items(value)]
    raise ValueError


def _fields(given: Any, known: Mapping[str, Field], where: str) -> dict[str, Any]:
    if not isinstance(given, Mapping):
        raise SubjectError(f"Expected {where} to have named fields. It is {repr(given)[:200]}.")
    fields = {}
    for name, value in given.items():
        if name not in known:
            [likeliest] = get_close_matches(str(name), list(known), n=1, cutoff=0)
            raise SubjectError(f"{repr(name)[:80]} is no field of {where}. Is it {likeliest!r}?")
        shape = known[name].shape
        if value is None and shape is not Shape.REAL_OR_NONE:
            continue
        try:
            fields[name] = _read(shape, value)
        except (OverflowError, TypeError, ValueError):
            raise SubjectError(
                f"Expected {name} in {where} to be {_EXPECTED[shape]}. It is {repr(value)[:200]}."
            ) from None
    return fields


def read_transcript(returned: Any) -> Transcript:
    """Every field but the estimate may be left out. Raises SubjectError."""
    if returned is None or isinstance(returned, Real):
        returned = {"estimate": returned}
    records = None
    if isinstance(returned, Mapping):
        returned = dict(returned)
        records = returned.pop("trace", None)
    transcript = _fields(returned, RESULT, "its result")
    if "estimate" not in transcript:
        raise SubjectError("Its result has no estimate. For FAIL, give null or None.")
    if records is not None:
        if not isinstance(records, list | tuple):
            raise SubjectError(f"Expected trace to be a list. It is {repr(records)[:200]}.")
        transcript["trace"] = [
            _fields(record, RECORD, f"trace[{index}]") for index, record in enumerate(records)
        ]
    return transcript


def parse_transcript(text: str) -> Transcript:
    try:
        return read_transcript(None if text.strip() == "FAIL" else json.loads(text))
    except (RecursionError, ValueError) as error:
        raise SubjectError(
            f'Expected JSON on one line after "answer" ({error}). It printed {text[:200]!r}.'
        ) from None
