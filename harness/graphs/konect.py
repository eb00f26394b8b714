"""KONECT's edge lists, whose first line says what the columns are: two ends, a weight, a time."""

import re
from collections.abc import Callable

import numpy as np

from trispec.errors import InputError
from trispec.graphs.graph import Rows
from trispec.graphs.text import Text
from trispec.plurals import count_of
from trispec.spec.stream import EdgeArray

_BANNER = re.compile(rb"\s*%\s*(sym|asym|bip)\b[ \t]*(\w*)")


def has_banner(text: Text) -> bool:
    return bool(_BANNER.match(text.data))


def _left_standing(pairs: EdgeArray, events: EdgeArray, is_directed: bool) -> EdgeArray:
    """An event is a sign and a time. An edge stands if its last event added it."""
    signs, times = events.T
    if not np.isin(signs, (-1, 1)).all():
        raise InputError("is a dynamic KONECT file, so its third column must be +1 or -1.")
    edges = pairs if is_directed else np.sort(pairs, axis=1)
    latest_first = np.argsort(times, kind="stable")[::-1]
    last = np.sort(latest_first[np.unique(edges[latest_first], axis=0, return_index=True)[1]])
    standing: EdgeArray = pairs[last[signs[last] > 0]]
    return standing


def rows_of(pairs: EdgeArray, text: Text, events: Callable[[], EdgeArray]) -> Rows:
    """As the banner says that they are meant. Without one they are the edges."""
    banner = _BANNER.match(text.data)
    kind, weights = banner.groups() if banner else (b"", b"")
    notes, vertices = [], 0
    if kind == b"bip":
        notes.append("It is a KONECT bipartite file, so its two columns are different vertices.")
        left, right = (np.unique(column, return_inverse=True)[1] for column in pairs.T)
        pairs = np.column_stack((2 * left, 2 * right + 1))
    if weights == b"dynamic" and len(pairs):
        standing = _left_standing(pairs, events(), kind == b"asym")
        notes.append(
            "It is a KONECT dynamic file, so this is the graph after its last change, without "
            f"{count_of(len(pairs) - len(standing), 'row')} that deleted an edge or came earlier."
        )
        pairs, vertices = standing, len(np.unique(pairs))
    return Rows(pairs, vertices, notes)
