"""A table in memory is the same table as in a file."""

import re
import sys
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pyarrow
import pytest

import trispec
from trispec.errors import InputError

KARATE = nx.karate_club_graph()
FRAME = nx.to_pandas_edgelist(KARATE)[["weight", "source", "target"]]


def counted(source, **settings):
    found = trispec.count(source, **settings)
    return found.n, found.m, found.estimate


@pytest.mark.parametrize(
    "table",
    [
        FRAME,
        FRAME.astype("Int64"),
        FRAME.astype("category"),
        FRAME.astype({"source": str, "target": float}),
        FRAME.astype({"source": object, "target": np.uint64}),
        FRAME.assign(source="n" + FRAME.source.astype(str), target="n" + FRAME.target.astype(str)),
        FRAME.assign(weight=pd.NA, when=pd.Timestamp(2020, 1, 1)),
        FRAME.set_index("source"),
        FRAME.set_index(["source", "target"]).weight,
        FRAME.to_records(),
        list(FRAME.itertuples()),
        pyarrow.table(FRAME),
        pd.DataFrame(list(KARATE.edges)),
        KARATE.edges(data="weight"),
    ],
)
def test_the_names_of_the_columns_count(table):
    assert counted(table) == (34, 78, 45)


@pytest.mark.parametrize("frame", [FRAME, pd.DataFrame(list(KARATE.edges))])
def test_a_frame_that_was_saved_with_its_index(frame):
    frame.to_csv("a.csv")
    assert counted("a.csv") == counted(pd.read_csv("a.csv")) == (34, 78, 45)


@pytest.mark.parametrize("columns", ["q,R", ("r", "q"), "2,3"])
def test_columns_by_name_or_number(columns):
    assert counted(FRAME.set_axis(list("pqr"), axis=1), columns=columns) == (34, 78, 45)


def test_an_index_does_not_shift_the_numbers_of_the_columns():
    assert counted(FRAME.rename_axis("edge"), columns="2,3") == (34, 78, 45)


def test_a_few_edges_that_make_a_square():
    assert counted(pd.DataFrame([[0, 1], [2, 3]])) == (4, 2, 0)
    assert counted(pd.DataFrame({"a": [0, 1, 2], "b": [1, 2, 0], "weight": [1, 2, None]})) == (
        3,
        3,
        1,
    )
    assert counted(pd.DataFrame([[0, 1, 1], [0, 0, 1], [0, 0, 0]])) == (3, 3, 1)


def test_large_ids_keep_their_digits_beside_a_float():
    frame = pd.DataFrame({"source": [2**60, 2**60 + 1], "target": [1.0, 1.0], "weight": 0.5})
    assert counted(frame) == (3, 2, 0)


@pytest.mark.parametrize(
    "column",
    [
        pd.array([1, None], "Int64"),
        pd.array(["a", None], "string"),
        pd.array([1, pd.NA], object),
        ["a", None],
        ["a", " "],
        [1, np.nan],
        [1, 0.5],
        ["a", 0.5],
    ],
)
def test_a_missing_value_is_no_vertex(column):
    with pytest.raises(InputError, match="row 2 has"):
        counted(pd.DataFrame({"source": [5, 6], "target": column}))


def test_a_missing_value_in_pairs():
    with pytest.raises(InputError, match="item 2 is not a pair"):
        counted([(1, 2), (2, pd.NA)])


def test_a_first_edge_that_pandas_took_for_a_header():
    nx.write_edgelist(KARATE, "a.txt", data=False)
    frame = pd.read_csv("a.txt", sep=" ")
    with pytest.raises(InputError, match="could be its first edge"):
        counted(frame)
    assert counted(frame, header=1)[1] == 77


@pytest.mark.parametrize(
    ("table", "settings", "message"),
    [
        (FRAME, {"columns": "a,b"}, "The header has 'weight', 'source', 'target'"),
        (FRAME, {"columns": "1,4"}, "it has the columns 1 to 3"),
        (FRAME[["source"]], {}, "fewer than two columns"),
        (pd.DataFrame({"a": [1], "b": [[2, 3]]}), {}, "a list or a mapping"),
        (nx.to_pandas_adjacency(KARATE, nonedge=np.nan), {}, "an entry that is no number"),
    ],
)
def test_bad_tables(table, settings, message):
    with pytest.raises(InputError, match=re.escape(message)):
        counted(table, **settings)


def test_parquet(monkeypatch):
    FRAME.sample(frac=1, random_state=0).to_parquet("a")
    assert counted("a") == counted("a", format="parquet") == (34, 78, 45)
    pd.DataFrame([(5, 6), (6, 7), (7, 5), (0, 5)]).rename(columns=str).to_parquet("numbered")
    assert counted("numbered") == (4, 4, 1)
    Path("cut").write_bytes(Path("a").read_bytes()[:-20])
    with pytest.raises(InputError, match="truncated or damaged Parquet"):
        counted("cut")
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(InputError, match=re.escape("trispec[parquet]")):
        counted("a")


@pytest.mark.parametrize("graph", [FRAME, igraph.Graph.Famous("Zachary")])
def test_the_gate_takes_one_graph_without_a_list(graph):
    done = trispec.check("trispec.counters:exact", "exact", only="exact/files", graphs=graph)
    assert [found["triangles"] for found in done.document["graphs"]] == [45]
