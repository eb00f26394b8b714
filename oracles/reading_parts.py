"""What a segmenter or an oracle returned, in one form."""

from collections.abc import Iterable, Mapping
from itertools import accumulate, pairwise
from math import isfinite
from numbers import Real
from typing import Any

import numpy as np

from trispec.oracles.calls import Input
from trispec.spec.contracts import Promise
from trispec.spec.stream import Edge


def as_edge(edge: Iterable[Any]) -> Edge:
    u, v = sorted(map(int, edge))
    return u, v


def read_segments(returned: Iterable[Any], given: Input) -> list[list[Edge]]:
    """From the segments' edges, or from their lengths if they are consecutive."""
    parts = [part if isinstance(part, Real) else list(map(as_edge, part)) for part in returned]
    lengths = [float(part) for part in parts if isinstance(part, Real)]
    if not lengths:
        return [part for part in parts if isinstance(part, list)]
    if len(lengths) < len(parts) or sum(lengths) != given.m or any(x < 0 or x % 1 for x in lengths):
        raise ValueError(f"lengths must be whole numbers that sum to m = {given.m}")
    edges = list(map(as_edge, given.edges.tolist()))
    return [edges[start:end] for start, end in pairwise(accumulate(map(int, lengths), initial=0))]


def read_heavy_edges(returned: Any, given: Input) -> dict[Edge, float]:
    """From a function of an edge's ends, a mapping, or the numbers u, v, estimate, u, v, …"""
    found: Iterable[tuple[Any, Any]]
    if callable(returned):
        found = (((u, v), returned(u, v)) for u, v in given.edges.tolist())
    elif isinstance(returned, Mapping):
        found = returned.items()
    else:
        found = ((row[:2], row[2]) for row in np.asarray(returned, float).reshape(-1, 3))
    heavy = {as_edge(edge): float(estimate) for edge, estimate in found if estimate is not None}
    if not all(map(isfinite, heavy.values())):
        raise ValueError("an estimate is not finite")
    return heavy


def read_part(promise: Promise, given: Input, returned: Any) -> object:
    read = read_segments if promise is Promise.SEGMENTER else read_heavy_edges
    return read(returned, given)
