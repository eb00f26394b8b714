"""Kept edges indexed by vertex. Its size follows the edges, whatever the vertices are called."""

import numpy as np
from scipy.sparse import csr_array

from trispec.impl import kernels
from trispec.spec.stream import EdgeArray, Flags, Integers


def compressed_rows(arcs: EdgeArray, count: int) -> tuple[Integers, Integers, Integers]:
    """Row starts, sorted neighbours, and the arc at each position, for vertices below `count`."""
    matrix = csr_array((np.arange(len(arcs)), (arcs[:, 0], arcs[:, 1])), shape=(count, count))
    if matrix.nnz < len(arcs):
        raise ValueError("the stream repeats an edge, and the graph must be simple")
    matrix.sort_indices()
    return matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64), matrix.data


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
        # An arc points at the end that may be the middle of a path.
        kept = np.flatnonzero(depths > first_levels[:, None])
        ends = edges.ravel()
        arcs = np.column_stack((ends[kept ^ 1], ends[kept]))
        numbers, self._table, count = kernels.number_vertices(arcs.ravel())
        self._starts, self._neighbours, order = compressed_rows(numbers.reshape(-1, 2), count)
        kept = kept[order]
        self._edge_of_arc = kept // 2
        spans = (first_levels[self._edge_of_arc], depths.ravel()[kept])
        self._spans = np.column_stack(spans).astype(np.int16)

    def closed_at_least(self, edges: EdgeArray, needed: int) -> Flags:
        """Whether each edge closes `needed` paths, each lying within one level."""
        enough: Flags = kernels.close_enough_wedges(
            self._table, self._starts, self._neighbours, self._spans, edges, needed
        )
        return enough

    def arc_marks(self, edge_marks: Flags) -> Flags:
        return edge_marks[self._edge_of_arc]

    def closed_by_marks(self, edges: EdgeArray, arc_marks: Flags) -> Integers:
        """For each edge, the paths that it closes with 0, 1 and 2 marked edges, in any levels."""
        counts: Integers = kernels.closed_wedges_by_marks(
            self._table, self._starts, self._neighbours, arc_marks, edges
        )
        return counts
