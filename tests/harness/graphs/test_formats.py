"""Each format's own forms and faults."""

import io
import re

import igraph
import networkit
import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from support import read
from trispec.errors import InputError
from trispec.graphs.options import Reading
from trispec.graphs.reading import read_graph

EDGES = [[0, 1], [0, 2], [1, 2], [2, 3]]
MATRIX = nx.to_numpy_array(nx.Graph(EDGES), dtype=int)
MARKET = "%%MatrixMarket matrix coordinate pattern symmetric\n5 5 4\n2 1\n3 1\n3 2\n4 3\n"
METIS = "5 4\n2 3\n1 3\n1 2 4\n3\n\n"
DIMACS = "c note\np edge 5 4\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n"
PAJEK = '*Vertices 5\n1 "a b"\n2 "same"\n3 "same"\n*Edges\n1 2\n1 3 0.5\n2 3\n3 4\n'
GML = (
    'Creator "me"\ngraph\n[\n'
    + "".join(f'node [ id {v} label "é [#]" graphics [ id 9 ] ]\n' for v in range(5))
    + "".join(f"edge [ source {u} target {v} ]\n" for u, v in EDGES)
    + "]\n"
)
GRAPHML = (
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph>\n'
    + "".join(f'<node id="é{v}"><data><edge/></data></node>\n' for v in range(5))
    + "".join(f'<edge source="é{u}" target="&#233;{v}"/>\n' for u, v in EDGES)
    + "</graph></graphml>\n"
)
LAUGHS = "".join(f'<!ENTITY e{k + 1} "{f"&e{k};" * 10}">' for k in range(12))


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("matrix-market", MARKET),
        ("matrix-market", MARKET[1:].replace("3 1\n", "\n% note\n3.0 1\n")),
        (
            "matrix-market",
            "%%MatrixMarket matrix coordinate real general\n"
            "5 5 5\n1 2 1\n3 1 -2\n3 2 1\n4 3 1\n1 5 0",
        ),
        ("matrix-market", MARKET.replace("5 5 4", "% 5 5 4")),
        ("graph6", "Dx?\n"),
        ("sparse6", nx.to_sparse6_bytes(nx.from_graph6_bytes(b"Dx?"), header=False)),
        ("adjacency-list", "0\t1,2\n1\t2\n2\t3\n3\n4\n"),
        ("adjacency-matrix", ";a;b;c;d;e\na;;1;0,5\nb;1;;1\nc;1;1;;1\nd;;;1\ne\n"),
        ("metis", METIS),
        ("metis", "% note\n" + METIS.rstrip()),
        ("metis", "5 4 011 2\n7 7 2 9 3 9\n7 7 1 9 3 9\n7 7 1 9 2 9 4 9\n7 7 3 9\n7 7\n"),
        ("metis", "5 4 10\n\n7 2 3\n\n7 1 3\n\n7 1 2 4\n\n7 3\n\n7\n"),
        ("metis", "5 4\n2 3\n1 3\n1 2 5\n\n3\n"),
        ("dimacs", DIMACS),
        ("dimacs", DIMACS.replace("\ne ", "\na ").replace("edge", "sp") + "n 1 5\n"),
        ("dimacs", DIMACS.replace("\ne ", "\n").replace("edge", "tw")),
        ("pajek", PAJEK),
        ("pajek", "*network x\n*vertices 5\n*Arcslist\n1 2 3\n2 3\n*Edgeslist\n3 4\n5\n"),
        ("pajek", PAJEK.replace("1 2\n", '"a b" 2\n') + "*Partition p\n*Vertices 5\n1\n1\n"),
        ("pajek", "*Vertices 5\n*Matrix\n0 1 1 0 0\n1 0 1 0 0\n1 1 0 2 0\n" + "0 0 0 0 0\n" * 2),
        ("gml", GML),
        ("gml", GML.encode("latin-1")),
        ("graphml", GRAPHML),
        ("graphml", ('<?xml version="1.0" encoding="UTF-8"?>' + GRAPHML).encode("utf-16")),
        ("graphml", ('\n<?xml version="1.0" encoding="cp1252"?>' + GRAPHML).encode("cp1252")),
        ("graphml", '<!DOCTYPE graphml [<!ENTITY e "é">]>' + GRAPHML.replace("&#233;", "&e;")),
    ],
)
def test_a_format_is_detected_and_keeps_its_isolated_vertex(name, content):
    graph = read(content)
    assert (graph.summary.format, graph.summary.n, graph.edges.tolist()) == (name, 5, EDGES)
    assert graph.summary.duplicates == 0
    assert read(content, format=name).edges.tolist() == EDGES


def test_repeated_edges_in_gml_are_merged():
    more = "edge [ source 1 target 0 ] edge [ source 2 target 2 ]\n]"
    summary = read(GML.rstrip("]\n") + "]\n" + more).summary
    assert (summary.m, summary.self_loops, summary.duplicates) == (4, 1, 1)


def test_a_dense_matrix_market_file():
    cells = "\n".join(map(str, MATRIX.ravel()))
    assert read(f"%%MatrixMarket matrix array real general\n4 4\n{cells}").edges.tolist() == EDGES


@pytest.mark.parametrize(
    ("content", "settings", "message"),
    [
        (MARKET[:-4], {}, "line 2 declares 4 entries, and the file has 3"),
        (MARKET.replace("5 5", "5 6"), {}, "not square"),
        (MARKET.replace("4 3", "6 3"), {}, "line 6 has a vertex outside 1 to 5"),
        (MARKET.replace("4 3", "4 x"), {}, "line 6 is not an entry"),
        ("%%MatrixMarket matrix array real general\n99999 99999\n1\n", {}, "more entries than"),
        (METIS[:-3], {"format": "metis"}, "line 1 declares 4 edges, and the rows hold 3.5"),
        (METIS.replace("\n3\n", "\n1\n"), {"format": "metis"}, "line 4 joins vertex 3 to 4"),
        (DIMACS[:-6], {}, "line 2 declares 4 edges, and the file has 3"),
        (DIMACS + "e 1\n", {}, "line 7 is not a DIMACS edge"),
        (DIMACS + "e 0 1\n", {}, "line 7 has a vertex outside"),
        (PAJEK + "1 9\n", {}, "line 10 has '9', which is no vertex"),
        (PAJEK * 2, {}, "line 10 starts a second network"),
        (GML[:-2], {}, "cut short"),
        (GML.replace("target 3", "target 8"), {}, "line 12 ends an edge to a node that is not"),
        (GML.replace("target 3", ""), {}, "line 12 ends a record that has no target"),
        (GML.replace("id 4", "id 3"), {}, "line 8 ends a node whose id"),
        (GML * 2, {}, "starts a second graph"),
        (GRAPHML[:-9], {}, "line 11 is damaged or cut short"),
        (GRAPHML.replace("</graph>", "</graph><graph/>"), {}, "starts a second graph"),
        (GRAPHML.replace("</graph>", "<hyperedge/></graph>"), {}, "<hyperedge>"),
        (f'<!DOCTYPE g [<!ENTITY e0 "ha">{LAUGHS}]><graphml a="&e12;"/>', {}, "entity 'e1'"),
        (f'<!DOCTYPE g [<!ENTITY e "{"x" * 999}">]><graphml/>', {}, "entity 'e'"),
        ('<!DOCTYPE g [<!ENTITY e SYSTEM "graph.txt">]><graphml>&e;</graphml>', {}, "entity 'e'"),
        ("<!DOCTYPE html>\n<html>404</html>", {}, "XML or HTML and not GraphML"),
        ('{"nodes": []}', {}, "is JSON"),
        ('<?xml version="1.0"?>\n<gexf version="1.2"><graph/></gexf>', {}, "is GEXF"),
        ("DL n=3\nformat = edgelist1\ndata:\n1 2\n2 3\n", {}, "is UCINET's DL"),
        ("LEDA.GRAPH\nvoid\nvoid\n-2\n2\n|{}|\n|{}|\n1\n1 2 0 |{}|\n", {}, "is LEDA"),
        ("# a\nb\nc\n", {}, "is LGL"),
        ("# 1\n2 7\n3 5\n# 2\n3 1\n", {}, "is LGL"),
        ("# a\nb 0.5\nc 1\n# b\nc 2\n", {}, "is LGL"),
        ("&DI?AO?\n", {}, "is digraph6"),
        ("Dx?\nD|_\n", {}, "line 2 starts a second graph"),
        (">>graph6<<Dx", {}, "take 2 characters, and it has 1"),
        ("a pp\n", {"format": "sif"}, "line 1 is not a vertex, a relation"),
        (MARKET.replace("5 5 4", "% 5 5 4")[:-4], {}, "is not a size line"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n", {}, "Git LFS"),
        (npy(EDGES)[:-8], {}, "truncated"),
        (npy(np.array([None, 1])), {}, "unreadable .npy"),
        (npy(EDGES), {"format": "gml"}, "--format says gml"),
    ],
)
def test_a_damaged_file_is_refused_with_its_cause(content, settings, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(content, **settings)


@pytest.mark.parametrize(
    "array",
    [
        *(np.array(EDGES, kind) for kind in ("i8", "u1", ">i4", "f4", "U1")),
        np.array(EDGES, "u8") + np.uint64(2**63),
        np.asfortranarray(EDGES),
        np.array(EDGES).T,
        np.column_stack((EDGES, [0.5] * 4)),
        MATRIX,
    ],
)
def test_arrays_in_a_file_or_not(array):
    assert read(npy(array)).edges.tolist() == read_graph(array).edges.tolist() == EDGES


@pytest.mark.parametrize(
    "graph",
    [
        EDGES,
        MATRIX.tolist(),
        tuple(np.array(EDGES).T),
        (list("aabc"), list("bccd")),
        [(u, v, 7) for u, v in EDGES],
        iter([("a", "b"), ("c", "a"), ("b", "c"), ("d", "c", {"weight": 1})]),
        [(u + 2**70, v + 2**70) for u, v in EDGES],
        nx.Graph(EDGES).edges,
        nx.MultiDiGraph(EDGES * 2),
        igraph.Graph(edges=EDGES * 2, directed=True),
        networkit.nxadapter.nx2nk(nx.Graph(EDGES)),
        nx.relabel_nodes(nx.Graph(EDGES), {0: "x", 1: (1, 2)}),
        sparse.csr_array(MATRIX),
        sparse.triu(sparse.lil_matrix(MATRIX)),
        sparse.coo_array(([1, 1, 1, 1, 0], ([0, 0, 1, 2, 0], [1, 2, 2, 3, 3])), shape=(4, 4)),
    ],
)
def test_objects(graph):
    assert read_graph(graph).edges.tolist() == EDGES


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (np.zeros(3), "has the shape (3,)"),
        (np.array([[0, 1, 5], [1, 2, 5], [0, 2, 5]]), "its rows may not be edges"),
        (np.array([[0, 1], [1, np.nan]]), "row 2 has"),
        (np.array([[0, 2**24]], "f4"), "float32 holds exactly"),
        ([[0, 1, 2], [1, 2, 0]], "its rows may not be edges"),
        (np.ones((3, 9), int), "its rows may not be edges"),
        ((MATRIX * 5).tolist(), "its rows may not be edges"),
        ([[1, 2], [0, 2], [0, 1, 3], [2]], "rows of different lengths"),
        (sparse.csr_array((2, 3)), "is square"),
        ([(0, 1), (2,)], "item 2 is not a pair"),
        ([(0, None)], "item 1 is not a pair"),
        (["ab"], "item 1 is not a pair"),
        ({0: [1]}, "not dict"),
        (7, "not int"),
    ],
)
def test_bad_objects(graph, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_graph(graph)


def test_the_columns_of_an_array():
    table = np.column_stack(([7] * 4, [8] * 4, EDGES))
    assert read_graph(table, Reading(columns="4,3")).edges.tolist() == EDGES


def test_the_graphs_of_other_libraries_keep_their_isolated_vertices():
    with_a_gap = networkit.Graph(6)
    with_a_gap.addEdge(0, 5)
    with_a_gap.removeNode(2)
    for graph in (igraph.Graph(5, [(0, 4)]), with_a_gap):
        assert (read_graph(graph).summary.n, read_graph(graph).summary.m) == (5, 1)


@pytest.mark.parametrize("n", [2, 4, 16, 63, 200])
@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_each_length_of_a_size_in_graph6(write, n):
    graph = nx.path_graph(n - 1)
    graph.add_node(n - 1)  # sparse6 pads this case differently where n is a power of two
    summary = read(write(graph)).summary
    assert (summary.n, summary.m, summary.self_loops) == (n, n - 2, 0)


def test_networkx_has_the_faults_that_the_readers_cite():
    with pytest.raises(nx.NetworkXError, match="ASCII"):
        nx.read_gml(io.BytesIO(GML.encode()), label="id")
    with pytest.raises(nx.NetworkXError, match="duplicated"):
        nx.parse_gml("graph [ node [ id 0 ] " + "edge [ source 0 target 0 ] " * 2 + "]", label="id")
    assert len(nx.parse_pajek("*Vertices 2\n1 same\n2 same\n")) == 1
    assert nx.parse_pajek("*Vertices 3\n1 a\n2 b\n3 c\n*Edgeslist\n1 2 3\n").size() == 1
    two = GRAPHML.replace("</graph>", '</graph><graph><node id="z"/></graph>')
    two = two.replace("<data><edge/></data>", "").replace('id="é4"', 'id="&b;"')
    graph = nx.parse_graphml('<!DOCTYPE g [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>' + two)
    assert ("xx" in graph, "z" in graph) == (True, False)
