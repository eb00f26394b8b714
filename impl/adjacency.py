"""Kept edges indexed by vertex. Its size follows the edges, whatever the vertices are called."""

import numpy as np

from trispec.impl import kernels
from trispec.spec.stream import EdgeArray, Flags, Integers

NOT_SIMPLE = "the stream repeats an edge or has a self-loop, and the graph must be simple"


def numbered(vertices: Integers) -> tuple[Integers, Integers, int]:
    """Small numbers for the vertices, a hash table of them, and a bound on them.

    Vertices that are already small keep their names, and the table is then empty.
    """
    largest = int(vertices.view(np.uint64).max(initial=0))
    if largest < min(2 * len(vertices) + 1024, 1 << 31):
        return vertices, np.empty((0, 2), np.int64), largest + 1
    numbers, table, done, count = vertices.copy(), np.empty((0, 2), np.int64), 0, 0
    while done < len(numbers):
        table, old = np.full((max(256, 4 * len(table)), 2), kernels.ABSENT), table
        kernels.move_table(old, table)
        more, count = kernels.number_vertices(numbers[done:], table, count)
        done += more
    return numbers, table, count


class Wedges:
    """The paths u-w-v in a vertex sample, found from their ends.

    Edge k is in the nested levels from first_levels[k] up to the depth of its deeper end. With
    `third_vertex`, a path is in a level only where w itself is.
    """

    def __init__(
        self, edges: EdgeArray, depths: Integers, first_levels: Integers, third_vertex: bool
    ):
        if not third_vertex:
            depths = np.maximum(depths, depths[:, ::-1])
        # An arc points at the end that may be the middle of a path, and is known by that end.
        arcs, ends = kernels.sampled_arcs(edges, depths, first_levels)
        numbers, self._table, count = numbered(ends.ravel())
        self._starts, self._neighbours, self._arcs = kernels.sorted_rows(
            numbers.reshape(-1, 2), arcs, count
        )
        if kernels.repeats_a_neighbour(self._starts, self._neighbours):
            raise ValueError(NOT_SIMPLE)
        self._spans = kernels.level_spans(self._arcs, depths, first_levels)

    def closed_at_least(self, edges: EdgeArray, needed: int) -> Flags:
        """Whether each edge closes `needed` paths, each lying within one level."""
        enough: Flags = kernels.close_enough_wedges(
            self._table, self._starts, self._neighbours, self._spans, edges, needed
        )
        return enough

    def arc_marks(self, edge_marks: Flags) -> Flags:
        return edge_marks.take(self._arcs >> 1)

    def closed_by_marks(self, edges: EdgeArray, arc_marks: Flags) -> Integers:
        """For each edge, the paths that it closes with 0, 1 and 2 marked edges, in any levels."""
        counts: Integers = kernels.closed_wedges_by_marks(
            self._table, self._starts, self._neighbours, arc_marks, edges
        )
        return counts
