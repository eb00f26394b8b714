"""The same graphs under vertex ids that a careless program mishandles."""

import numpy as np

from trispec.oracles.workloads import (
    Workload,
)


def high_ids(part: Workload) -> Workload:
    """Half of its ids lie past 2^16, and equal the other half in their low bits."""
    half, gap = part.n // 2, 1 << 16
    edges = np.where(part.edges < half, part.edges, part.edges - half + gap)
    return Workload(f"{part.name},high-ids", gap + part.n - half, edges, part.triangles)


def spaced(part: Workload, gap: int) -> Workload:
    edges = gap * part.edges + gap - 1
    return Workload(f"{part.name},n={gap * part.n}", gap * part.n, edges, part.triangles)


def wide_ids(part: Workload) -> Workload:
    """With n = 2^17 and ids that differ by 2^15, so that u·n + v collides in 32 bits."""
    n, gap = 1 << 17, 1 << 15
    blocks, places = np.divmod(np.arange(part.n), part.n // 4)
    ids = (n - 1 - gap * blocks - places)[::-1]
    return Workload(f"{part.name},wide-ids", n, ids[part.edges], part.triangles)
