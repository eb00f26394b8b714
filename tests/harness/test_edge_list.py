import gzip
import re

import pytest

from trispec.errors import InputError
from trispec.graphs import edge_list
from trispec.graphs.edge_list import read_edge_list

CLEAN = "1 2\n2 3\n1 3\n3 4\n"
EDGES = [[0, 1], [0, 2], [1, 2], [2, 3]]


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "graph.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_edge_list(path, "graph")

    return read


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.strip(),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n"),
        CLEAN.replace(" ", "\t"),
        CLEAN.replace(" ", "\u00a0"),
        CLEAN.replace(" ", ", ") + ",\n",
        CLEAN.replace(" ", ";").replace("\n", ";0,5\n"),
        CLEAN.replace("\n", " 1 1e9\n"),
        CLEAN.replace("\n", " {'weight': 4}\n", 1),
        CLEAN.replace("\n", " # a comment\n", 1),
        re.sub(r"\d", r'"\g<0>"', CLEAN).replace(" ", ","),
        re.sub(r"\d", r"\g<0>.0", CLEAN),
        re.sub(r"\d", r"\g<0>000000000000000000000000", CLEAN),
        "-9 0\n0 5\n-9 5\n5 70\n",
        "3 4\n3 1\n2 1\n3 2\n",
        "# comment\n% comment\n" + CLEAN,
        "My graph\nsource,target\n" + CLEAN.replace(" ", ","),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-32"),
        ("# Erdős\n" + CLEAN).encode("cp1250"),
    ],
)
def test_untidy_files_give_the_clean_graph(read, content):
    graph = read(content).workload
    assert (graph.n, graph.edges.tolist(), graph.triangles) == (4, EDGES, 1)


def test_what_is_dropped_is_counted(read):
    file = read("id1 id2\n" + CLEAN + "2 1\n1 2\n5 5\n")
    assert (file.workload.edges.tolist(), file.workload.n) == (EDGES, 5)
    assert (file.self_loops, file.duplicates, file.header_lines) == (1, 2, 1)


@pytest.mark.parametrize("content", ["", "# nothing\n"])
def test_a_file_with_no_rows_is_the_empty_graph(read, content):
    assert (read(content).workload.m, read(content).workload.triangles) == (0, 0)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2\n3\n", "line 2 is not an edge: '3'"),
        ("1 2\nalice bob\n", "line 2 is not an edge"),
        ("1 2\n#N/A\t3\n", "line 2 is not an edge"),
        ("#DIV/0!,3\n1,2\n", "line 1 is not an edge"),
        ("1 x\n1 2\n", "line 1 is not an edge"),
        ("1.5 2\n1 2\n", "line 1 is not an edge"),
        ("1 2\n1,234\t5\n", "line 2 is not an edge"),
        ("a b\nb c\n", "line 1 is not an edge"),
        ("a b\nb c\nc a\n1 2\n", "line 1 is not an edge"),
        (",source,target\n0,5,6\n1,6,7\n", "puts another column before"),
        ("weight,from,to\n9,5,6\n", "puts another column before"),
        ("4 4\n" + CLEAN, "line 1 could be an edge or the sizes"),
        ("4 4\n2 3\n1 3\n1 2 4\n3 5\n", "line 4 has 3 numbers and line 1 has 2"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1\n", "Matrix Market"),
        ("*Vertices 2\n*Edges\n1 2\n", "Pajek"),
        ("c note\np edge 2 1\ne 1 2\n", "DIMACS"),
        ("graph\n[\n", "GML"),
        ("<?xml version='1.0'?>\n", "XML"),
        ("% bip unweighted\n1 1\n", "bipartite"),
        (gzip.compress(CLEAN.encode(), mtime=0), "compressed"),
        (b"\x93NUMPY\x01\x00", "binary"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_cause(read, content, message):
    with pytest.raises(InputError, match=re.escape(message)) as error:
        read(content)
    assert "graph.txt: " in str(error.value)


def test_a_file_past_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(edge_list, "MOST_BYTES", 8)
    with pytest.raises(InputError, match="larger than the limit"):
        read(CLEAN)


@pytest.mark.parametrize("name", ["missing.txt", "."])
def test_a_path_that_is_no_file(tmp_path, name):
    with pytest.raises(InputError, match="cannot be read"):
        read_edge_list(tmp_path / name, "graph")
