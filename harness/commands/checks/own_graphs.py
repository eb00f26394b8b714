"""The graphs that a user adds to a run, each read and counted once."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from trispec.graphs.options import Reading
from trispec.graphs.reading import path_of, read_graph
from trispec.oracles.workloads import counted
from trispec.reports.report import GraphFile


@dataclass(frozen=True)
class GraphCache:
    """Several subjects may share a graph, and standard input can be read only once."""

    _read: dict[object, GraphFile] = field(default_factory=dict)

    def read(self, sources: Sequence[tuple[object, Reading]]) -> list[GraphFile]:
        """Ids are made from names, so a name is marked as a file's and kept apart from others."""
        files: list[GraphFile] = []
        for source, reading in sources:
            path = path_of(source)
            name = f"file:{(path or Path('graph')).name}"
            while name in (each.workload.name for each in files):
                name += "'"
            if (key := (path or id(source), repr(reading))) not in self._read:
                graph = read_graph(source, reading, keep_order=True)
                workload = counted(name, graph.summary.n, graph.edges)
                self._read[key] = GraphFile(path, graph.summary, workload)
            known = self._read[key]
            files.append(GraphFile(path, known.summary, known.workload.named(name)))
        return files
