"""The compiled inner loops.

They share one file because numba renews a cached kernel only when that kernel's own file changes.
A graph here is in compressed rows: row r is neighbours[starts[r]:starts[r + 1]]. Indices are
unsigned where it matters, which spares each access a test for a negative one.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numpy.typing import NDArray

from trispec.spec.stream import EdgeArray, Flags, Integers

Kernel = TypeVar("Kernel", bound=Callable[..., Any])
Key = NDArray[np.uint64]
Numbers = NDArray[np.uint32]
ABSENT = -1
_index = np.uint64


def _compiled(function: Kernel) -> Kernel:
    """numba caches beside this file, or else in the user's cache folder, or else not at all."""
    inline = function.__name__.startswith("_")
    try:
        return cast(Kernel, njit(cache=True, forceinline=inline)(function))
    except RuntimeError:
        return cast(Kernel, njit(forceinline=inline)(function))


@_compiled
def _mix(word: np.uint64) -> np.uint64:
    """A bijection of 64-bit words, with SplitMix64's shifts and multipliers."""
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@_compiled
def hashed_uniforms(vertices: Integers, key: Key) -> NDArray[np.float64]:
    """A multiple of 2^-53 in [0, 1) for each vertex."""
    uniforms, first, second = np.empty(len(vertices)), key[0], key[1]
    for index in range(len(vertices)):
        word = _mix(_mix(np.uint64(vertices[index]) ^ first) + second)
        uniforms[index] = np.int64(word >> np.uint64(11)) * 2.0**-53
    return uniforms


@_compiled
def rates_above(uniforms: NDArray[np.float64], rates: NDArray[np.float64]) -> Integers:
    counts = np.full(len(uniforms), np.sum(rates >= 1), np.int64)
    for rate in rates[rates < 1]:
        for index in range(len(uniforms)):
            counts[index] += uniforms[index] < rate
    return counts


@_compiled
def either_end(ends: Flags) -> Flags:
    either = np.empty(len(ends), np.bool_)
    for index in range(len(ends)):
        either[index] = ends[index, 0] | ends[index, 1]
    return either


@_compiled
def _slot(table: Integers, vertex: np.int64) -> np.uint64:
    """Where linear probing finds the vertex, or the empty slot that it would take."""
    mask = _index(len(table) - 1)
    slot = _mix(np.uint64(vertex)) & mask
    while table[slot, 1] != ABSENT and table[slot, 0] != vertex:
        slot = (slot + _index(1)) & mask
    return slot


@_compiled
def number_vertices(vertices: Integers, table: Integers, count: int) -> tuple[int, int]:
    """Replaces vertices by numbers until the table is half full: how many, and the new count."""
    for index in range(len(vertices)):
        slot = _slot(table, vertices[index])
        if table[slot, 1] == ABSENT:
            if 2 * count >= len(table):
                return index, count
            table[slot, 0], table[slot, 1] = vertices[index], count
            count += 1
        vertices[index] = table[slot, 1]
    return len(vertices), count


@_compiled
def move_table(table: Integers, larger: Integers) -> None:
    for old in range(len(table)):
        if table[old, 1] != ABSENT:
            slot = _slot(larger, table[old, 0])
            larger[slot, 0], larger[slot, 1] = table[old, 0], table[old, 1]


@_compiled
def _row_ends(keys: Numbers, count: int) -> Integers:
    """Placing an item steps its row's end back, so that in the end these are the rows' starts."""
    ends = np.zeros(count + 1, np.int64)
    for index in range(len(keys)):
        ends[keys[index]] += 1
    for row in range(count):
        ends[row + 1] += ends[row]
    return ends


@_compiled
def grouped(keys: Numbers, items: Numbers, count: int) -> tuple[Integers, Numbers]:
    """A stable counting sort by keys below `count`: where each key starts, and the items."""
    starts, placed = _row_ends(keys, count), np.empty(len(items), np.uint32)
    for index in range(len(keys) - 1, -1, -1):
        key = keys[_index(index)]
        starts[key] -= 1
        placed[_index(starts[key])] = items[_index(index)]
    return starts, placed


@_compiled
def sampled_arcs(
    edges: EdgeArray, depths: Integers, first_levels: Integers
) -> tuple[Numbers, EdgeArray]:
    """The arcs whose head is in the edge's first level, and the tail and the head of each.

    Arc 2k + j is edge k, pointing at its end j.
    """
    arcs, count = np.empty(2 * len(edges) + 1, np.uint32), _index(0)
    for edge in range(len(edges)):
        for end in range(2):
            arcs[count] = 2 * edge + end
            count += _index(depths[edge, end] > first_levels[edge])
    ends = np.empty((np.int64(count), 2), np.int64)
    for index in range(count):
        edge, head = arcs[index] >> 1, arcs[index] & 1
        ends[index, 0], ends[index, 1] = edges[edge, 1 - head], edges[edge, head]
    return arcs[:count], ends


@_compiled
def sorted_rows(ends: EdgeArray, arcs: Numbers, count: int) -> tuple[Integers, Numbers, Numbers]:
    """Where each tail's row starts, the heads in rising order, and the arc that leads to each."""
    tails, heads = ends[:, 0].astype(np.uint32), ends[:, 1].astype(np.uint32)
    _, by_head = grouped(heads, np.arange(len(arcs), dtype=np.uint32), count)
    starts, neighbours, placed = _row_ends(tails, count), np.empty_like(arcs), np.empty_like(arcs)
    for position in range(len(arcs) - 1, -1, -1):
        index = by_head[_index(position)]
        starts[tails[index]] -= 1
        place = _index(starts[tails[index]])
        neighbours[place], placed[place] = heads[index], arcs[index]
    return starts, neighbours, placed


@_compiled
def repeats_a_neighbour(starts: Integers, neighbours: Numbers) -> bool:
    """Of rows that are sorted."""
    repeats = False
    for row in range(len(starts) - 1):
        for arc in range(_index(starts[row] + 1), _index(starts[row + 1])):
            repeats |= neighbours[arc] == neighbours[arc - _index(1)]
    return repeats


@_compiled
def level_spans(arcs: Numbers, depths: Integers, first_levels: Integers) -> NDArray[np.int16]:
    """The first level that holds each arc, and the first after it that does not."""
    spans = np.empty((len(arcs), 2), np.int16)
    for index in range(len(arcs)):
        edge, head = arcs[index] >> 1, arcs[index] & 1
        spans[index, 0], spans[index, 1] = first_levels[edge], depths[edge, head]
    return spans


@_compiled
def _rows(table: Integers, starts: Integers, u: Any, v: Any) -> tuple[int, int, int, int]:
    """The bounds of the shorter row of u and v, then of the longer. No table means no renaming."""
    if len(table):
        u, v = table[_slot(table, u), 1], table[_slot(table, v), 1]
    if max(_index(u), _index(v)) >= _index(len(starts) - 1):
        return 0, 0, 0, 0
    a, a_end = starts[_index(u)], starts[_index(u + 1)]
    b, b_end = starts[_index(v)], starts[_index(v + 1)]
    return (a, a_end, b, b_end) if a_end - a <= b_end - b else (b, b_end, a, a_end)


@_compiled
def _seek(neighbours: Numbers, position: int, end: int, vertex: np.uint32) -> int:
    """The first position not below the vertex. Galloping keeps a hub's long row cheap."""
    if position == end or neighbours[_index(position)] >= vertex:
        return position
    step = 1
    while position + step < end and neighbours[_index(position + step)] < vertex:
        position += step
        step *= 2
    while step > 1:
        step >>= 1
        probe = min(position + step, end - 1)
        position = probe if neighbours[_index(probe)] < vertex else position
    return position + 1


@_compiled
def close_enough_wedges(
    table: Integers,
    starts: Integers,
    neighbours: Numbers,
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
            b = _seek(neighbours, b, b_end, neighbours[_index(a)])
            if b == b_end:
                break
            i, j = _index(a), _index(b)
            overlap = max(spans[i, 0], spans[j, 0]) < min(spans[i, 1], spans[j, 1])
            is_shared = neighbours[i] == neighbours[j]
            missing -= is_shared & overlap
            a, b = a + 1, b + is_shared
        enough[index] = missing == 0
    return enough


@_compiled
def closed_wedges_by_marks(
    table: Integers, starts: Integers, neighbours: Numbers, marked: Flags, edges: EdgeArray
) -> Integers:
    """For each edge, how many wedges it closes that have 0, 1 and 2 marked arcs."""
    counts = np.zeros((len(edges), 3), np.int64)
    for index in range(len(edges)):
        a_start, a_end, b, b_end = _rows(table, starts, edges[index, 0], edges[index, 1])
        for a in range(a_start, a_end):
            b = _seek(neighbours, b, b_end, neighbours[_index(a)])
            if b < b_end and neighbours[_index(b)] == neighbours[_index(a)]:
                counts[index, _index(marked[_index(a)] + marked[_index(b)])] += 1
                b += 1
    return counts


@_compiled
def degrees_of(ends: Integers, count: int) -> Numbers:
    degrees = np.zeros(count, np.uint32)
    for index in range(len(ends)):
        degrees[_index(ends[index])] += 1
    return degrees


@_compiled
def oriented(edges: EdgeArray, ranks: Numbers) -> tuple[Numbers, Numbers]:
    """The lower and the higher rank of each edge's ends."""
    tails, heads = np.empty(len(edges), np.uint32), np.empty(len(edges), np.uint32)
    for index in range(len(edges)):
        u, v = ranks[_index(edges[index, 0])], ranks[_index(edges[index, 1])]
        tails[index], heads[index] = min(u, v), max(u, v)
    return tails, heads


@_compiled
def simplify_rows(starts: Integers, neighbours: Numbers) -> int:
    """Drops repeated arcs and self-loops in place. Returns how many self-loops there were."""
    last_row = np.full(len(starts) - 1, len(starts), np.uint32)
    kept, loops = _index(0), 0
    for u in range(len(starts) - 1):
        row = range(_index(starts[u]), _index(starts[u + 1]))
        starts[u], last_row[u] = kept, u
        for arc in row:
            v = neighbours[arc]
            neighbours[kept] = v
            kept += _index(last_row[v] != u)
            loops += v == u
            last_row[v] = u
    starts[-1] = kept
    return loops


@_compiled
def count_oriented_triangles(starts: Integers, neighbours: Numbers) -> int:
    """Of a simple graph whose arcs all point to a higher number."""
    is_neighbour = np.zeros(len(starts) - 1, np.uint8)
    # The bounds of the neighbours' rows are fetched together, so that their cache misses overlap.
    onward = np.empty((len(starts) - 1, 2), np.uint64)
    total = 0
    for u in range(len(starts) - 1):
        first, degree = _index(starts[u]), _index(starts[u + 1] - starts[u])
        for k in range(degree):
            v = _index(neighbours[first + k])
            is_neighbour[v] = 1
            onward[k, 0], onward[k, 1] = starts[v], starts[v + _index(1)]
        for k in range(degree):
            for arc in range(onward[k, 0], onward[k, 1]):
                total += is_neighbour[neighbours[arc]]
        for k in range(degree):
            is_neighbour[neighbours[first + k]] = 0
    return total
