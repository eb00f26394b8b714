"""The one way in: a file or an object, to a simple graph."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from trispec.errors import InputError
from trispec.graphs import (
    adjacency,
    dimacs,
    edge_list,
    gml,
    graph6,
    graphml,
    matrices,
    matrix_market,
    metis,
    pajek,
)
from trispec.graphs.arrays import load_npy
from trispec.graphs.detection import marked_format
from trispec.graphs.frames import read_parquet, rows_of_frame
from trispec.graphs.graph import Graph, Rows, simplified
from trispec.graphs.objects import rows_of_object
from trispec.graphs.options import Reading
from trispec.graphs.text import Text, decoded
from trispec.graphs.unpacking import NPY_MARK, PARQUET_MARK, STANDARD_INPUT, unpacked
from trispec.progress import Progress, silent

_READERS: dict[str, Callable[[Text], Rows]] = {
    "matrix-market": matrix_market.read,
    "metis": metis.read,
    "dimacs": dimacs.read,
    "pajek": pajek.read,
    "gml": gml.read,
    "graphml": graphml.read,
    "graph6": graph6.read,
    "sparse6": graph6.read,
}
_TABLE_READERS: dict[str, Callable[[Text, Reading], Rows]] = {
    "edge-list": edge_list.read,
    "adjacency-list": adjacency.read_list,
    "adjacency-matrix": matrices.read,
    "sif": adjacency.read_sif,
}


def _metis_or_edge_list(text: Text, reading: Reading, suffixes: list[str]) -> tuple[Rows, str]:
    """METIS has no mark, but an edge list that also passes its checks is rare."""
    is_named = bool({".graph", ".metis"} & set(suffixes))
    why_not = None
    if not reading.given() and (is_named or metis.could_be_metis(text)):
        try:
            rows = metis.read(text)
        except InputError as error:
            why_not = error
        else:
            if is_named or not metis.is_all_pairs(text):
                return rows, "metis"
            raise next(text.content()).error(
                "starts a METIS file or an edge list", "Choose with --format."
            )
    try:
        rows = edge_list.read(text, reading)
    except InputError as error:
        if is_named and why_not:
            raise InputError(f"as METIS, {why_not} As an edge list, {error}") from None
        raise
    if is_named and why_not and metis.could_be_metis(text) and len(rows.pairs) > 1:
        # A first row that is above every later id is more likely the sizes of a damaged file.
        sizes, rest = rows.pairs[0], rows.pairs[1:]
        if rest.max() <= sizes[0]:
            raise InputError(f"{why_not} If it is an edge list, give --format edge-list.")
    return rows, "edge-list"


def is_plain_npy(path: Path) -> bool:
    """Whether it can be mapped. A pipe cannot, and must not lose its first bytes."""
    try:
        if path == STANDARD_INPUT or not path.is_file():
            return False
        with path.open("rb") as file:
            return file.read(len(NPY_MARK)) == NPY_MARK
    except OSError:
        return False


def _unmarked(text: Text, reading: Reading, suffixes: list[str]) -> tuple[Rows, str]:
    if reading.columns is None:
        if ".sif" in suffixes:
            return adjacency.read_sif(text, reading), "sif"
        if rows := matrices.labelled_text(text, reading):
            return rows, "adjacency-matrix"
        if rows := adjacency.unmarked_list(text, reading):
            return rows, "adjacency-list"
    return _metis_or_edge_list(text, reading, suffixes)


def _rows_in_file(path: Path, reading: Reading, progress: Progress) -> tuple[Rows, str]:
    name = reading.chosen_format
    data = None if is_plain_npy(path) else unpacked(path, progress)
    if data is None or data.startswith(NPY_MARK):
        if name not in (None, "npy", "adjacency-matrix"):
            raise InputError(f"is a .npy file, and --format says {name}.")
        return rows_of_object(load_npy(data or path), reading)[0], "npy"
    if data.startswith(PARQUET_MARK):
        if name not in (None, "parquet", "adjacency-matrix"):
            raise InputError(f"is a Parquet file, and --format says {name}.")
        # Its columns always have names, so "0" and "1" are no edge.
        return rows_of_frame(read_parquet(data), replace(reading, header=1)), "parquet"
    if name in ("npy", "parquet"):
        raise InputError(f"does not start as a .{name} file does.")
    text = decoded(data, progress)
    del data
    suffixes = [each.lower() for each in path.suffixes]
    name = name or marked_format(Text(text.data), suffixes)
    if name is None:
        return _unmarked(text, reading, suffixes)
    return _READERS[name](text) if name in _READERS else _TABLE_READERS[name](text, reading), name


def path_of(source: object) -> Path | None:
    return Path(source) if isinstance(source, str | os.PathLike) else None


def name_of(source: object) -> str:
    path = path_of(source)
    return (
        "the graph" if path is None else "standard input" if path == STANDARD_INPUT else str(path)
    )


@contextmanager
def naming(source: object) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{name_of(source)}: {error}") from None
    except MemoryError:
        raise InputError(f"{name_of(source)}: does not fit in this machine's memory.") from None


def read_rows(source: object, reading: Reading, progress: Progress) -> tuple[Rows, str]:
    """With the name of the format. Call it within `naming`."""
    path = path_of(source)
    return _rows_in_file(path, reading, progress) if path else rows_of_object(source, reading)


def read_graph(
    source: object,
    reading: Reading | None = None,
    keep_order: bool = False,
    progress: Progress = silent,
) -> Graph:
    with naming(source):
        rows, format_ = read_rows(source, reading or Reading(), progress)
        progress(0, 0, "merging duplicates")
        return simplified(rows, name_of(source), format_, keep_order)
