"""Any graph, written in any form, reads back the same. Other libraries write it where they can."""

import bz2
import gzip
import io
import lzma
import re
from dataclasses import asdict

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import mmwrite

import trispec
from support import read
from trispec.errors import InputError
from trispec.graphs.reading import read_graph
from trispec.spec.stream import as_array
from trispec.strategies import streams

PACKERS = st.sampled_from(
    [bytes, gzip.compress, bz2.compress, lambda x: lzma.compress(x, preset=0)]
)
SAVING = st.tuples(
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    PACKERS,
)
# Each keeps the order of the vertices.
IDS = [
    str,
    lambda v: str(7 * v - 20),
    lambda v: f"{v + 1}.0",
    lambda v: str(2**63 - 3 + v),
    lambda v: f"é{v}",
    lambda v: f'"#{v}, Jr; é"',
]


def saved(text, saving):
    ending, encoding, pack = saving
    return pack(text.replace("\n", ending).encode(encoding))


def simple(pairs):
    """With its vertices in use numbered in order, as the readers do."""
    rank = {v: k for k, v in enumerate(sorted({v for pair in pairs for v in pair}))}
    return sorted({(rank[min(pair)], rank[max(pair)]) for pair in pairs if pair[0] != pair[1]})


def written(write):
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def metis(graph):
    rows = (" ".join(str(v + 1) for v in graph[u]) for u in graph)
    return "\n".join([f"{len(graph)} {graph.size()} 0", *rows, ""])


WRITERS = {
    "matrix-market": lambda graph: written(
        lambda file: mmwrite(file, nx.to_scipy_sparse_array(graph, dtype=float))
    ).decode(),
    "metis": metis,
    "dimacs": lambda graph: (
        f"p edge {len(graph)} {graph.size()}\n"
        + "".join(f"e {u + 1} {v + 1}\n" for u, v in graph.edges)
    ),
    "pajek": lambda graph: "\n".join(nx.generate_pajek(graph)),
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "graph6": lambda graph: nx.to_graph6_bytes(graph).decode(),
    "sparse6": lambda graph: nx.to_sparse6_bytes(graph).decode(),
    "graphml": lambda graph: written(lambda file: nx.write_graphml_xml(graph, file)).decode(),
}


@pytest.mark.parametrize("name", WRITERS)
@settings(max_examples=30)
@given(streams(), SAVING)
def test_formats(name, stream, saving):
    graph = nx.empty_graph(stream.n)
    graph.add_edges_from(stream.edges)
    found = read(saved(WRITERS[name](graph), saving), "g.graph" if name == "metis" else "g")
    assert (found.summary.format, found.summary.n) == (name, stream.n)
    assert simple(found.edges.tolist()) == simple(stream.edges)


@settings(max_examples=30)
@given(streams(duplicates=True), PACKERS, st.sampled_from(["i8", "u2", "f8"]))
def test_npy(stream, pack, kind):
    found = read(pack(written(lambda file: np.save(file, np.array(stream.edges, kind)))))
    assert list(map(tuple, found.edges.tolist())) == simple(stream.edges)


@settings(max_examples=250)
@given(
    streams(duplicates=True),
    SAVING,
    st.sampled_from(IDS),
    st.sampled_from([" ", "\t", ",", ";", ", "]),
    st.sampled_from(["", "# made by hand\n\n", "Source|Target\n", "Title\nfrom|to\n"]),
    st.sampled_from(["", "|0.5", "|1|1700000000"]),
)
def test_edge_lists(stream, saving, name, separator, top, further):
    """The only refusal is of a first row that could be a header or the sizes."""
    text = top + "".join(f"{name(u)}|{name(v)}{further}\n" for u, v in stream.edges)
    content = saved(text.replace("|", separator), saving)
    try:
        found, doubt = read(content), ""
    except InputError as error:
        found, doubt = read(content, header=0), str(error)
    assert not doubt or ("|" not in top and re.search("--header 0 if it is an edge|METIS", doubt))
    assert list(map(tuple, found.edges.tolist())) == simple(stream.edges)
    summary = found.summary
    assert summary.m + summary.self_loops + summary.duplicates == len(stream.edges)


@settings(max_examples=250)
@given(st.sampled_from(list(WRITERS)), st.data())
def test_damage_gives_a_graph_or_a_message_and_never_a_crash(name, data):
    text = WRITERS[name](nx.complete_graph(4))
    start = len(text) * data.draw(st.integers(0, 99)) // 100
    inserted = data.draw(st.text('019 \n"[]<>*-.e#%,', max_size=4))
    try:
        graph = read(text[:start] + inserted + text[start + data.draw(st.integers(0, 40)) :])
    except InputError as error:
        message = str(error)
    else:
        message = "graph.txt: " * bool((graph.edges[:, 0] < graph.edges[:, 1]).all())
    assert message.startswith("graph.txt: ")


@given(streams(duplicates=True), st.sampled_from([1, -3, 2**40]))
def test_the_exact_count_tidies_rows_as_the_reader_does(stream, scale):
    pairs = as_array(stream.edges) * scale
    pairs.flags.writeable = False
    found, graph = trispec.count(pairs), read_graph(pairs)
    assert found.document["graph"] == asdict(graph.summary) | {"notes": []}
    assert 3 * found.estimate == sum(nx.triangles(nx.Graph(graph.edges.tolist())).values())
