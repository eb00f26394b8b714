"""Large files: the time to read them, and the memory."""

import json
import subprocess
import sys
import tracemalloc
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import numpy as np
from counting_speed import power_law_edges
from gate_speed import TRISPEC
from ratios import Ratio, median_seconds, shown

import trispec
from trispec.graphs.reading import read_graph
from trispec.oracles.workloads import clique

_BY_IGRAPH = """
import igraph, sys
graph = igraph.Graph.Read_Edgelist(sys.argv[1], directed=False)
graph.simplify()
closed = graph.transitivity_undirected()
print(round(closed * sum(d * (d - 1) // 2 for d in graph.degree()) / 3))
"""
# A child's peak starts from its parent's, so a small process stands between.
_WITH_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(peak * (1 if sys.platform == "darwin" else 1024))
"""


def _run(*command: str) -> tuple[str, float, int]:
    """Its output, seconds and peak resident bytes."""
    start = perf_counter()
    whole = [sys.executable, "-c", _WITH_PEAK, *command]
    printed = subprocess.run(whole, check=True, capture_output=True, text=True).stdout
    output, _, peak = printed.strip().rpartition("\n")
    return output, perf_counter() - start, int(peak)


def _reading(path: Path) -> tuple[float, int]:
    """Seconds, and then the peak bytes allocated, since tracing slows it down."""
    start = perf_counter()
    read_graph(path)
    seconds = perf_counter() - start
    tracemalloc.start()
    read_graph(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak


def text(_: list[Path]) -> Iterator[Ratio]:
    trispec.count([(0, 1)])  # so that the kernels are compiled
    with TemporaryDirectory() as folder:
        small, large = Path(folder, "small.txt"), Path(folder, "large.txt")
        for path, m in ((small, 10**6), (large, 10**7)):
            with path.open("w") as file:
                for piece in np.array_split(power_law_edges(m), 100):
                    file.writelines(f"{u} {v}\n" for u, v in piece.tolist())
        document, ours, peak = _run(TRISPEC, "count", str(large), "--json=-")
        triangles, theirs, their_peak = _run(sys.executable, "-c", _BY_IGRAPH, str(large))
        if json.loads(document)["estimate"] != int(triangles):
            raise AssertionError("igraph and trispec disagree")
        (short, little), (long, much) = _reading(small), _reading(large)
    sides = f"{shown(ours)} and {shown(theirs)}"
    yield Ratio("10 million edges read and counted, over igraph", ours / theirs, sides, most=1)
    yield Ratio("its peak memory in GB", peak / 1e9, f"igraph {their_peak / 1e9:.2f}", most=1.5)
    sides = f"{shown(long)} and {shown(short)}"
    yield Ratio("time to read 10^7 edges, over 10^6", long / short, sides, most=15)
    sides = f"{much / 1e6:.0f} and {little / 1e6:.0f} MB"
    yield Ratio("memory to read 10^7 edges, over 10^6", much / little, sides, most=15)


def layouts(_: list[Path]) -> Iterator[Ratio]:
    rows = {
        "numbers": "{0} {1}\n",
        "names": "n{0} n{1}\n",
        "numbers with a time": "{0} {1} {2}\n",
        "names with a time": "n{0} n{1} {2}\n",
    }
    edges = power_law_edges(300_000).tolist()
    with TemporaryDirectory() as folder:
        for name, row in rows.items():
            lines = (row.format(u, v, 1_700_000_000 + k) for k, (u, v) in enumerate(edges))
            Path(folder, name).write_text("".join(lines))
        plain, *others = median_seconds(3, *(partial(read_graph, Path(folder, x)) for x in rows))
    for name, seconds in zip(list(rows)[1:], others, strict=True):
        sides = f"{shown(seconds)} and {shown(plain)}"
        yield Ratio(f"300,000 edges read as {name}, over plain numbers", seconds / plain, sides)


def npy(_: list[Path]) -> Iterator[Ratio]:
    with TemporaryDirectory() as folder:
        path = Path(folder, "clique.npy")
        for k in (1415, 4473):
            edges = clique(k).edges
            np.save(path, edges[np.random.default_rng(0).permutation(len(edges))])
            trispec.count(path, "one-pass")  # loading the kernels is not its memory
            for assumed in (True, False):
                tracemalloc.start()
                done = trispec.count(path, "one-pass", assume_random_order=assumed)
                peak = tracemalloc.get_traced_memory()[1]
                tracemalloc.stop()
                what = f"one-pass on {done.m:,} edges, {done.document['order']}"
                sides = f"{peak / 1e6:.1f} MB; it stored {done.peak_edges:,} edges"
                yield Ratio(f"{what}: allocated, over the file", peak / edges.nbytes, sides)
