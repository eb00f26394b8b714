"""A wider table gives the right graph or a refusal, and the refusal's advice gives that graph."""

import csv
import gzip
import re
from functools import cache
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import trispec
from support import read
from trispec.errors import InputError
from trispec.graphs import on_disk, survey
from trispec.graphs.options import Reading
from trispec.progress import silent

TABLES = Path(__file__).parent / "tables"
with (TABLES / "expected.tsv").open(encoding="utf-8") as file:
    EXPECTED = list(csv.reader(file, delimiter="\t"))[1:]
FLAG = re.compile(r"--(columns|format|header) (\d+,\d+|\d+|[a-z]+-[a-z]+|sif)|--(names)")


def counted(source, **settings):
    found = trispec.count(source, **settings)
    return found.m, found.estimate


def advice(error):
    asked = str(error).partition(", or --header")[0]  # in these tests a header is always one
    return [
        {"names": True} if names else {flag: int(value) if flag == "header" else value}
        for flag, value, names in FLAG.findall(asked)
    ]


def followed(source, **settings):
    """What a user gets who takes the first advice of each refusal, and the flags that it took."""
    try:
        return counted(source, **settings), settings
    except InputError as error:
        new = [flags for flags in advice(error) if not flags.keys() & settings.keys()]
    return followed(source, **settings, **new[0]) if new else (None, settings)


def every_outcome(source, **settings):
    """The graphs that any chain of advice leads to."""
    try:
        return {counted(source, **settings)}
    except InputError as error:
        new = [flags for flags in advice(error) if not flags.keys() & settings.keys()]
    return {found for flags in new for found in every_outcome(source, **settings, **flags)}


@pytest.mark.parametrize(("name", "m", "triangles", "remark"), EXPECTED)
def test_the_tables_that_were_misread(name, m, triangles, remark):
    found, flags = followed(TABLES / name)
    assert found == (int(m), int(triangles))
    assert not flags or "refusal" in remark


@cache
def graph(n):
    """Its edges in a random order and direction, with its m and T."""
    built = nx.powerlaw_cluster_graph(n, 4, 0.5, seed=0)
    rng = np.random.default_rng(0)
    edges = rng.permuted(rng.permutation(np.array(built.edges)), axis=1)
    return edges, (len(edges), sum(nx.triangles(built).values()) // 3)


def columns_of(layout, n, sort=False):
    """A layout names each column's kind. The ends are u and v, or U and V as names."""
    edges, rng = graph(n)[0], np.random.default_rng(1)
    u, v = (np.unique(np.sort(edges), axis=0) if sort else edges).T
    m = len(u)
    kinds = {
        "u": lambda: u,
        "v": lambda: v,
        "U": lambda: np.char.add("n", u.astype(str)),
        "V": lambda: np.char.add("n", v.astype(str)),
        "row": lambda: np.arange(m),
        "id": lambda: rng.permutation(m) + 1,
        "tick": lambda: 20 * np.sort(rng.integers(1, m // 3, m)),
        "unix": lambda: 1_600_000_000 + rng.integers(10**7, size=m),
        "year": lambda: rng.integers(2990, 3020, m) + n,
        "day": lambda: np.sort(rng.integers(n, size=m)),
        "weight": lambda: rng.integers(1, 6, m),
        "rating": lambda: rng.integers(-5, 6, m),
        "sign": lambda: rng.choice([-1, 1], m),
        "one": lambda: np.ones(m, int),
        "float": lambda: rng.random(m).round(3),
        "label": lambda: rng.choice(["likes", "knows", "cites"], m),
        "date": lambda: np.datetime_as_string(
            np.datetime64("2020-01-01") + rng.integers(400, size=m)
        ),
    }
    return [kinds[kind]() for kind in layout.split()]


def written(columns, separator, top=""):
    rows = zip(*(column.astype(str) for column in columns), strict=True)
    return top + "".join(separator.join(row) + "\n" for row in rows)


def forms(columns):
    """The table in a file and in memory, and if it is small in further forms."""
    Path("a.txt").write_text(written(columns, " "))
    yield "a.txt"
    yield pd.DataFrame(dict(zip("pqrxy", columns, strict=False)))
    if all(column.dtype.kind in "if" for column in columns):
        yield np.column_stack(columns)
    if len(columns[0]) > 1000:
        return
    header = "\t".join("pqrxy"[: len(columns)]) + "\n"
    Path("a.tsv.gz").write_bytes(gzip.compress(written(columns, "\t", header).encode(), 1))
    yield "a.tsv.gz"
    yield list(zip(*(column.tolist() for column in columns), strict=True))


SIZES = [(60, False), (2000, True)]


@pytest.mark.parametrize(("n", "sort"), SIZES)
@pytest.mark.parametrize(
    "layout",
    [
        *("u v one", "u v float", "u v weight", "u v sign", "u v unix", "u v rating unix"),
        *(
            "u v weight tick",
            "u v row",
            "u v year",
            "u v date",
            "u v label",
            "U V weight",
            "U V float unix",
        ),
    ],
)
def test_weights_and_times_after_the_ends_need_no_flag(layout, n, sort):
    for source in forms(columns_of(layout, n, sort)):
        assert counted(source) == graph(n)[1]


@pytest.mark.parametrize(("n", "sort"), SIZES)
@pytest.mark.parametrize(
    "layout",
    [
        *("row u v", "id u v", "tick u v", "unix u v", "year u v", "weight u v", "one u v"),
        *("float u v", "label u v", "date u v", "u weight v", "u label v", "u unix v", "u id v"),
        *("U label V", "row U V", "label U V", "U weight V", "row u v weight", "unix weight u v"),
        *("id U label V float", "tick u v label label", "U label V label"),
    ],
)
def test_ends_elsewhere_are_never_misread_and_all_advice_is_right(layout, n, sort):
    for source in forms(columns_of(layout, n, sort)):
        assert every_outcome(source) == {graph(n)[1]}


@pytest.mark.parametrize(
    "layout", ["day u v", "u day v", "u v day", "year year u v", "u v year year"]
)
def test_where_several_pairs_fit_the_likeliest_is_named_first(layout):
    for source in forms(columns_of(layout, 400)):
        found, flags = followed(source)
        assert (found, "columns" in flags) == (graph(400)[1], True)


@pytest.mark.parametrize(
    "layout", ["row u V", "weight u V", "tick u V", "day u V", "year year u V"]
)
def test_a_bipartite_graph_after_other_columns_is_not_taken_for_those(layout):
    for source in forms(columns_of(layout, 400)):
        with pytest.raises(InputError, match="does not show which two"):
            counted(source)


def test_a_few_hubs_at_one_end_show_in_the_absence_of_loops():
    rng = np.random.default_rng(0)
    day, u, hub = (
        rng.integers(200, size=4000),
        rng.integers(200, size=4000),
        rng.integers(20, size=4000),
    )
    with pytest.raises(InputError, match="does not show which two"):
        counted(np.column_stack((day, u, hub))[u != hub])


def test_the_whole_table_counts_and_not_its_first_rows():
    u, v, day = columns_of("u v day", 2000)
    day[:2000] = 1
    with pytest.raises(InputError, match="does not show which two"):
        read(written([u, v, day], " "))


def test_a_sample_of_the_values_gives_the_same_verdicts(monkeypatch):
    monkeypatch.setattr(survey, "MOST_VALUES", 200)
    monkeypatch.setattr(survey, "PIECE_ROWS", 500)
    assert counted(np.column_stack(columns_of("u v weight unix", 2000))) == graph(2000)[1]
    for layout in ("row u v", "u tick v"):
        assert every_outcome(np.column_stack(columns_of(layout, 2000))) == {graph(2000)[1]}


def test_a_streamed_file_is_held_to_the_same_rule(monkeypatch):
    monkeypatch.setattr(on_disk, "PIECE_ROWS", 1000)
    np.save("a.npy", np.column_stack(columns_of("tick u v", 2000)))
    with pytest.raises(InputError, match="--columns 2,3"):
        on_disk.open_clean_npy(Path("a.npy"), Reading(), silent)
    summary, edges = on_disk.open_clean_npy(Path("a.npy"), Reading(columns="2,3"), silent)
    assert (summary.n, edges.rows(0, edges.m).tolist()) == (2000, graph(2000)[0].tolist())


@pytest.mark.parametrize(
    ("header", "layout", "is_settled"),
    [
        ("day,source,target", "day u v", True),
        ("a,b,weight", "u v day", True),
        ("head,relation,tail", "U label V", True),
        ("subject,predicate,object", "U label V", True),
        ("s,t,capacity", "u v day", True),
        ("id,caller,callee", "row u v", True),
        ("time,caller,callee", "day u v", True),
        ("time,caller,callee", "tick U V", True),
        ("from,to,amount,fee", "u v unix float", True),
        ("id,friend,mutual", "u v weight", False),
        ("V1,V2,V3", "tick u v", False),
        ("node1,node2,from,to", "u v year year", False),
        ("caller,callee,from,to", "u v year year", False),
        ("drug,target,source", "U V label", False),
        ("src_ip,dst_ip,src_port,dst_port", "U V weight weight", False),
    ],
)
def test_a_header_settles_it_only_if_it_has_one_meaning(header, layout, is_settled):
    Path("a.csv").write_text(written(columns_of(layout, 400), ",", header + "\n"))
    pd.read_csv("a.csv").to_parquet("a.parquet")
    for source in ("a.csv", pd.read_csv("a.csv"), "a.parquet"):
        found, flags = followed(source)
        assert (found, not flags) == (graph(400)[1], is_settled)


def test_konect_says_what_its_columns_are():
    top = "% sym posweighted\n"
    assert read(written(columns_of("u v day row", 400), " ", top)).summary.m == graph(400)[1][0]


@pytest.mark.parametrize(("kind", "edges"), [("sym", [[0, 1]]), ("asym", [[0, 1], [1, 2]])])
def test_the_last_event_in_time_decides_in_a_dynamic_file(kind, edges):
    found = read(f"% {kind} dynamic\n1 2 +1 9\n1 2 -1 5\n1 2 +1 1\n2 3 +1 2\n3 2 -1 3\n")
    assert (found.summary.n, found.edges.tolist()) == (3, edges)
    with pytest.raises(InputError, match="must be"):
        read(f"% {kind} dynamic\n1 2 7 1\n")


def lists(n, name, one_way):
    built = nx.Graph(graph(n)[0].tolist())
    for u in sorted(built):
        yield name(u), [name(v) for v in sorted(built[u]) if v > u or not one_way]


@pytest.mark.parametrize(
    ("n", "name", "one_way"), [(30, str, True), (2000, str, False), (2000, "n{}".format, True)]
)
@pytest.mark.parametrize(
    ("line", "between"),
    [
        *(("{}\t{}", ","), ("{}\t{}", " "), ("{}: {}", " "), ("{}: [{}]", ", "), ('{},"{}"', ",")),
        *(("{} {}", " "), ("{},{}", ","), ("{}\t{}", "\t"), ("{} {}", ",")),
    ],
)
def test_adjacency_lists(line, between, n, name, one_way):
    rows = (line.format(u, between.join(others)) for u, others in lists(n, name, one_way))
    Path("a.txt").write_text("\n".join(rows))
    assert every_outcome("a.txt") == {counted("a.txt", format="adjacency-list")} == {graph(n)[1]}


@pytest.mark.parametrize("name", ["a.sif", "a.txt"])
def test_sif_with_several_targets_on_a_line(name):
    rows = (
        f"{u} pp {' '.join(others)}" if others else u
        for u, others in lists(400, "n{}".format, True)
    )
    Path(name).write_text("\n".join(rows))
    assert every_outcome(name) == {graph(400)[1]}


@pytest.mark.parametrize(
    "content",
    [
        "1\t2,40\t3,17\n2\t1,40\n3\t1,17\n",  # each neighbour with a weight
        "0 2\n1 {}\n2 {}\n1 1\n2 {}\n2 0\n",  # networkx's list on several lines
        "0 1\n1 {'weight': 4}\n1 0\n",
        "".join(f"{k} ({k % 3}, {k % 4})\n" for k in range(12)),  # an id and then an edge
        "1 2\n0 2\n0 1 3\n2\n0 1 2 4\n0 1 2 3 5\n",  # no line names its own vertex
        "a,0,1,1\nb,1,0,1\nc,1,1,0\n",  # a matrix with only its rows labelled
    ],
)
def test_no_advice_leads_to_a_graph_where_none_can_be_read(content):
    Path("a.txt").write_text(content)
    assert every_outcome("a.txt") == set()


@pytest.mark.parametrize("name", [int, "n{}".format])
@pytest.mark.parametrize(
    "saving",
    [{}, {"sep": "\t", "index_label": False}, {"index": False}, {"header": False, "index": False}],
)
def test_matrices(saving, name):
    built = nx.relabel_nodes(nx.Graph(graph(30)[0].tolist()), name)
    frame = nx.to_pandas_adjacency(built, sorted(built)) * 2.5
    frame.to_csv("a.csv", **saving)
    assert every_outcome("a.csv") == {graph(30)[1]}
    if not saving:
        frame.to_parquet("a.parquet")
        for source in (frame, frame.iloc[::-1], pd.read_csv("a.csv"), "a.parquet"):
            assert counted(source) == graph(30)[1]


@pytest.mark.parametrize("layout", ["u v", "U V", "U V weight"])
def test_a_header_that_sorting_moved_is_no_edge(layout):
    top = ",".join(["node1", "node2", "weight"][: len(layout.split())]) + "\n"
    rows = written(columns_of(layout, 2000), ",").splitlines(keepends=True)
    Path("a.csv").write_text("".join([*rows[:3000], top, *rows[3000:], top]))
    assert counted("a.csv") == graph(2000)[1]


@pytest.mark.parametrize("both_ways", [False, True])
@pytest.mark.parametrize("repeats", [0, 7])
def test_a_size_line_that_counts_isolated_vertices(both_ways, repeats):
    edges, (m, _) = graph(2000)
    rows = np.vstack([edges, edges[:repeats], *([edges[:, ::-1]] if both_ways else [])])
    Path("a.txt").write_text(written(rows.T, " ", f"2100 {m}\n"))
    assert followed("a.txt")[0] == graph(2000)[1]
