"""The compiled inner loops.

They share one file because numba renews a cached kernel only when that kernel's own file changes.
A graph here is in compressed rows: row r is neighbours[starts[r]:starts[r + 1]], sorted.
"""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from trispec.spec.stream import EdgeArray, Flags, Integers

Key = NDArray[np.uint64]
ABSENT = -1


@njit(cache=True, forceinline=True)
def _mix(word: np.uint64) -> np.uint64:
    """A bijection of 64-bit words, with SplitMix64's shifts and multipliers."""
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@njit(cache=True)
def hashed_uniforms(vertices: Integers, key: Key) -> NDArray[np.float64]:
    """A multiple of 2^-53 in [0, 1) for each vertex."""
    uniforms, first, second = np.empty(len(vertices)), key[0], key[1]
    for index in range(len(vertices)):
        word = _mix(_mix(np.uint64(vertices[index]) ^ first) + second)
        uniforms[index] = np.int64(word >> np.uint64(11)) * 2.0**-53
    return uniforms


@njit(cache=True)
def rates_above(uniforms: NDArray[np.float64], rates: NDArray[np.float64]) -> Integers:
    counts = np.full(len(uniforms), np.sum(rates >= 1), np.int64)
    for rate in rates[rates < 1]:
        for index in range(len(uniforms)):
            counts[index] += uniforms[index] < rate
    return counts


@njit(cache=True, forceinline=True)
def _slot(table: Integers, vertex: np.int64) -> int:
    """Where linear probing finds the vertex, or the empty slot that it would take."""
    mask = len(table) - 1
    slot = int(np.int64(_mix(np.uint64(vertex)))) & mask
    while table[slot, 1] != ABSENT and table[slot, 0] != vertex:
        slot = (slot + 1) & mask
    return slot


@njit(cache=True)
def _doubled(table: Integers) -> Integers:
    larger = np.full((2 * len(table), 2), ABSENT, np.int64)
    for old in range(len(table)):
        if table[old, 1] != ABSENT:
            slot = _slot(larger, table[old, 0])
            larger[slot, 0], larger[slot, 1] = table[old, 0], table[old, 1]
    return larger


@njit(cache=True)
def number_vertices(vertices: Integers) -> tuple[Integers, Integers, int]:
    """Number the distinct vertices from 0: each one's number, a table of them, and how many."""
    table = np.full((16, 2), ABSENT, np.int64)
    numbers, count, index = np.empty_like(vertices), 0, 0
    while True:
        while index < len(vertices) and 2 * count < len(table):
            slot = _slot(table, vertices[index])
            if table[slot, 1] == ABSENT:
                table[slot, 0], table[slot, 1] = vertices[index], count
                count += 1
            numbers[index] = table[slot, 1]
            index += 1
        if index == len(vertices):
            return numbers, table, count
        table = _doubled(table)


@njit(cache=True, forceinline=True)
def _rows(table: Integers, starts: Integers, u: np.int64, v: np.int64) -> tuple[int, int, int, int]:
    """The bounds of the shorter row of u and v, then of the longer."""
    a, b = table[_slot(table, u), 1], table[_slot(table, v), 1]
    if a == ABSENT or b == ABSENT:
        return 0, 0, 0, 0
    if starts[a + 1] - starts[a] > starts[b + 1] - starts[b]:
        a, b = b, a
    return starts[a], starts[a + 1], starts[b], starts[b + 1]


@njit(cache=True, forceinline=True)
def _seek(neighbours: Integers, position: int, end: int, vertex: np.int64) -> int:
    """The first position not below the vertex. Galloping keeps a hub's long row cheap."""
    step = 1
    while position < end and neighbours[position] < vertex:
        if position + step < end and neighbours[position + step] < vertex:
            position += step
            step *= 2
        elif step > 1:
            step //= 2
        else:
            position += 1
    return position


@njit(cache=True)
def close_enough_wedges(
    table: Integers,
    starts: Integers,
    neighbours: Integers,
    spans: NDArray[np.int16],
    edges: EdgeArray,
    needed: int,
) -> Flags:
    """Whether each edge closes `needed` wedges whose two arcs have overlapping spans."""
    enough = np.zeros(len(edges), np.bool_)
    for index in range(len(edges)):
        a, a_end, b, b_end = _rows(table, starts, edges[index, 0], edges[index, 1])
        missing = needed
        while 0 < missing <= a_end - a:
            b = _seek(neighbours, b, b_end, neighbours[a])
            if b < b_end and neighbours[b] == neighbours[a]:
                missing -= max(spans[a, 0], spans[b, 0]) < min(spans[a, 1], spans[b, 1])
                b += 1
            a += 1
        enough[index] = missing == 0
    return enough


@njit(cache=True)
def closed_wedges_by_marks(
    table: Integers, starts: Integers, neighbours: Integers, marked: Flags, edges: EdgeArray
) -> Integers:
    """For each edge, how many wedges it closes that have 0, 1 and 2 marked arcs."""
    counts = np.zeros((len(edges), 3), np.int64)
    for index in range(len(edges)):
        a_start, a_end, b, b_end = _rows(table, starts, edges[index, 0], edges[index, 1])
        for a in range(a_start, a_end):
            b = _seek(neighbours, b, b_end, neighbours[a])
            if b < b_end and neighbours[b] == neighbours[a]:
                counts[index, int(marked[a]) + int(marked[b])] += 1
                b += 1
    return counts


@njit(cache=True)
def count_oriented_triangles(starts: Integers, neighbours: Integers) -> int:
    """The triangles of a graph in which each edge is an arc one way, with no directed cycle."""
    is_neighbour = np.zeros(len(starts) - 1, np.uint8)
    total = 0
    for u in range(len(starts) - 1):
        row = neighbours[starts[u] : starts[u + 1]]
        for v in row:
            is_neighbour[v] = 1
        for v in row:
            for w in neighbours[starts[v] : starts[v + 1]]:
                total += is_neighbour[np.uint64(w)]
        for v in row:
            is_neighbour[v] = 0
    return total
