"""From what a subject returned to plain numbers."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from math import fsum, isfinite
from numbers import Integral, Real
from typing import Any

from .binding import parameters_of, required
from .errors import Fault, Unfit

_LARGEST = 1e150
_ABSENT: Any = object()


def _shown(value: object) -> str:
    return f"the {type(value).__name__} {repr(value)[:200]}"


def number(value: Any, m: int) -> tuple[int | float | None, float]:
    """The estimate, and the width of the rounding error that a sum of m floats may carry."""
    # The usual answers first, as the checks below cost more than a tiny trial.
    if type(value) is int and abs(value) < _LARGEST:
        return value, 0.0
    if type(value) is float and abs(value) < _LARGEST:
        return value, 2 * abs(value) * sys.float_info.epsilon * max(m, 4)
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(value, numpy.ndarray) and value.ndim == 0:
        value = value[()]
    if value is None:
        return None, 0.0
    if isinstance(value, bool) or not isinstance(value, (Real, Decimal)):
        is_compound = isinstance(value, (tuple, Mapping))
        hint = " Set estimate to the index or key that holds it." if is_compound else ""
        raise Fault(f"Expected a number or None. It returned {_shown(value)}.{hint}")
    if isinstance(value, Integral) and int(value).bit_length() < 500:
        return int(value), 0.0
    estimate, precision = float(value), sys.float_info.epsilon
    if not (isfinite(estimate) and abs(estimate) < _LARGEST):
        raise Fault(f"Expected a finite estimate. It returned {estimate}.")
    if numpy and isinstance(value, numpy.floating):
        precision = max(precision, float(numpy.finfo(value.dtype).eps))
    # Narrow floats get only their last place, as m of those would excuse any error.
    return estimate, 2 * abs(estimate) * precision * (max(m, 4) if precision < 1e-10 else 4)


def _part(holder: Any, name: str) -> Any:
    if isinstance(holder, Mapping):
        return holder.get(name, _ABSENT)
    if name.isdecimal() and isinstance(holder, (tuple, list)):
        return holder[int(name)] if int(name) < len(holder) else _ABSENT
    return getattr(holder, name, _ABSENT)


def member_of(holders: Sequence[Any], path: str, setting: str, call: bool = False) -> Any:
    """An attribute, a key or an index, or several with dots between, of the first that has it."""
    for found in holders:
        for name in path.split("."):
            found = _ABSENT if found is _ABSENT else _part(found, name)
        if found is not _ABSENT:
            return found() if call and callable(found) else found
    raise Unfit(f"{setting}: the {type(holders[0]).__name__} that it gave has no {path!r}.")


def _attribute(holders: Sequence[Any], name: str) -> Any:
    values = (getattr(holder, name, None) for holder in holders)
    return next((value for value in values if value is not None), None)


def reported_edges(holders: Sequence[Any]) -> int | None:
    edges = _attribute(holders, "peak_edges")
    edges = edges() if callable(edges) else edges
    if edges is not None and not (isinstance(edges, Integral) and int(edges) >= 0):
        raise Fault(f"Expected peak_edges to be a count. It is {repr(edges)[:200]}.")
    return None if edges is None else int(edges)


def _vertex(key: Any) -> int | None:
    """A subject that reads a file may have kept the ids as text."""
    is_id = isinstance(key, Integral) or (isinstance(key, str) and key.isdecimal())
    return int(key) if is_id else None


def vertex_counts(
    pairs: Iterable[tuple[Any, Any]],
    n: int,
    first_id: int,
    read: Callable[[Any], tuple[int | float | None, float]],
) -> tuple[dict[int, float], float]:
    """In the harness's ids, and the coarsest unit among them."""
    counts: dict[int, float] = {}
    coarsest = 0.0
    for key, value in pairs:
        vertex, (count, unit) = _vertex(key), read(value)
        if vertex is None or count is None:
            raise Fault(f"Expected a vertex and its count. Seen: {f'{key!r}: {value!r}'[:200]}.")
        if 0 <= vertex - first_id < n:
            counts[vertex - first_id], coarsest = count, max(coarsest, unit)
        elif count:
            raise Fault(f"It counts {count} triangles at {vertex}, which is no vertex.")
    return counts, coarsest


def total_of(counts: Mapping[int, float], unit: float) -> tuple[float, float]:
    """Each triangle is counted at three vertices."""
    total = fsum(counts.values()) / 3
    return total, unit * len(counts) / 3 + 4 * abs(total) * sys.float_info.epsilon


def _is_table(value: Any) -> bool:
    """A mapping or an array, by vertex."""
    is_array = isinstance(value, (list, tuple)) or getattr(value, "ndim", 0) == 1
    return is_array or hasattr(value, "items") or hasattr(value, "typecode")


def _pairs(counts: Any, ends: Any, n: int, first_id: int) -> Iterable[Any]:
    if callable(counts) and required(parameters_of(counts)):
        return [(vertex, counts(vertex)) for vertex in sorted(set(ends.tolist()))]
    counts = counts() if callable(counts) else counts
    if not _is_table(counts):
        raise Fault(f"Expected a mapping or an array of counts by vertex. Seen: {_shown(counts)}.")
    if hasattr(counts, "items"):
        return list(counts.items())
    # With ids from 1, n entries start at that vertex and more leave index 0 unused.
    return enumerate(counts, start=first_id if len(counts) == n else 0)


def counted(
    result: Any,
    holders: Sequence[Any],
    by_vertex: str | None,
    ends: Any,
    size: tuple[int, int],
    first_id: int,
) -> dict[str, Any]:
    """The fields of an Answer."""
    (n, m), holders = size, [*holders, result]
    total, counts = getattr(result, "estimate", result), _attribute(holders, "by_vertex")
    total = total() if callable(total) else total
    is_pair = isinstance(total, tuple) and len(total) == 2
    if is_pair and (total[1] is None or _is_table(total[1])):
        total, counts = total
    elif isinstance(total, Mapping) and all(_vertex(key) is not None for key in total):
        total, counts = _ABSENT, total
    if by_vertex and total is not None:
        counts = member_of(holders, by_vertex, "by_vertex")
    fields: dict[str, Any] = {"reported_edges": reported_edges(holders)}
    if counts is not None and total is not None:
        pairs = _pairs(counts, ends, n, first_id)
        found = vertex_counts(pairs, n, first_id, lambda value: number(value, m))
        fields["by_vertex"], fields["vertex_unit"] = found
    fields["value"], fields["unit"] = total_of(*found) if total is _ABSENT else number(total, m)
    return fields


def plain(value: Any) -> Any:
    """A segmenter's or an oracle's answer in built-in types, which any Python can unpickle."""
    if value is None or type(value) is str:
        return value
    if isinstance(value, (Real, Decimal)):
        return int(value) if isinstance(value, Integral) else float(value)
    if isinstance(value, Mapping):
        return {plain(key): plain(item) for key, item in value.items()}
    return tuple(map(plain, value))
