"""Untidy edge lists give the clean graph, and doubtful ones name the flag that settles them."""

import re

import pytest

from support import read
from trispec.errors import InputError
from trispec.graphs import text

CLEAN = "1 2\n2 3\n1 3\n3 4\n"
CSV = CLEAN.replace(" ", ",")
EDGES = [[0, 1], [0, 2], [1, 2], [2, 3]]


def named(template, *names, quote=""):
    names = [f"{quote}{name}{quote}" for name in names or "abcd"]
    return "".join(template.format(names[u], names[v]) for u, v in EDGES)


@pytest.fixture(params=[8, text.BLOCK_BYTES], autouse=True)
def _in_one_block_or_many(request, monkeypatch):
    monkeypatch.setattr(text, "BLOCK_BYTES", request.param)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.strip(),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", "\u2028", " \n ")),
        *(CLEAN.replace(" ", gap) for gap in ("\t", "\u00a0", "   ", " \t", ";", " , ")),
        CLEAN + "\x1a",
        "1 2\n2,3\n1\t3\n3;4\n",
        "1 2\n2,3\n1,3\n3,4\n",
        "1\t2\n2\t\t3\n1\t3\n3\t4\n",
        CSV + ",\n",
        CSV.replace("\n", ",,\n"),
        CLEAN.replace(" ", ";").replace("\n", ";0,5\n"),
        CLEAN.replace("\n", " 1 1e9\n"),
        CLEAN.replace("\n", " 0.5\n", 1),
        CLEAN.replace("\n", " {'weight': 4, 'kind': 'a'}\n"),
        CLEAN.replace("\n", ' # a "comment\n', 1),
        CLEAN.replace("\n", "# a comment\n", 1),
        CSV.replace("\n", ',"two\n5,6\nlines"\n', 1),
        re.sub(r"\d", r'"\g<0>"', CSV),
        *(
            re.sub(r"\d", rf"\g<0>{tail}", CLEAN)
            for tail in (".0", ".000", ".000000e+00", "0" * 24)
        ),
        re.sub(r"\d", r"\g<0>,0", CLEAN.replace(" ", ";")),
        "1 2\n2.0 3\n+1 03\n3 1e+05\n",
        CLEAN.replace("4", str(2**64)),
        CLEAN.replace("1", str(-(2**63))).replace(" 4\n", f" {2**63 - 1}\n"),
        "-9 0\n0 5\n-9 5\n5 70\n",
        "3 4\n3 1\n2 1\n3 2\n",
        "# comment\n% comment\n#5 6\n" + CLEAN,
        "# friends\n" + CSV,
        "# 2019\n1 2\n2 3\n# 2020\n1 3\n3 4\n",
        "My graph\nsource,target\n" + CSV,
        "2026 network export\n" + CLEAN,
        "Friends, by year,\n\nwho,whom\n" + CSV,
        "sep=;\n" + CLEAN.replace(" ", ";"),
        "a,b\n1,2\n2,3\n\ufeffa,b\n1,3\n3,4\n",
        "4\n4\n" + CLEAN,
        "4 4 4\n" + CLEAN,
        "4 4\n" + CLEAN.replace("\n", " 7\n"),
        "4 8\n" + CLEAN + "2 1\n3 2\n3 1\n4 3\n",
        ",0,1\n0,1,2\n1,2,3\n2,1,3\n3,3,4\n",
        "weight,from,to\n" + named("9,{},{}\n", 1, 2, 3, 4),
        "# time source target\n" + named("9 {} {}\n", 1, 2, 3, 4),
        "time,x,y\n" + named("9,{},{}\n", 1, 2, 3, 4),
        *(
            CLEAN.encode(each)
            for each in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        ("# Erdős\n" + CLEAN).encode("cp1250"),
        named("{} {}\n"),
        named("{} {}\n", "n0", "n1", "n2", "n3"),
        named("{} {}\n", "v1", "v2", "v3", "v4"),
        named("{} {}\n", "10.0.0.1", "10.0.0.2", "10.0.0.3", "10.0.0.4"),
        "source,target\n" + named("{},{}\n", "v1", "v2", "v3", "v4") + "Source,Target\n",
        "caller,callee,start,end\n" + CSV.replace("\n", ",100,150\n"),
        "source_name,source,target,target_name\n" + named("x,{},{},y\n", 1, 2, 3, 4),
        "route_id,from_stop_id,to_stop_id\n" + named("70,{},{}\n", 1, 2, 3, 4),
        '"from" "to"\n"4" 1 2\n"7" 2 3\n"9" 3 1\n"12" 3 4\n',
        CLEAN.replace(" ", "|").replace("\n", "|0\n"),
        CSV.replace("\n", ",Undirected\n") + "#8,9,Undirected\n",
        CSV.replace("\n", ',"{\n ""x"": ""say \\""hi\\""""\n}"\n', 1),
        named("{},{}\n").replace("b", "b\xa0", 1).encode("cp1252"),
        named("{} {} 1.5\n"),
        named("{} {} {{'a': 1, 'b': 2}}\n"),
        "# a comment\n" + named("{} {} # why\n"),
        "Pair,,Values\nSource,Target,Weight\n" + named("{},{},3\n"),
        "Source,Target,Type\n" + named("{},{},Undirected\n"),
        "Cast of the play\nwho,whom,lines\n" + named("{},{},3\n"),
        named("{}\t{}\n", "Ann Lee", "Bo, Jr.", "C#", "Room #5"),
        named("{},{}\n", "1984", "Anna's", "Heat", "Up"),
        named("{} {}\n", "#a", "Ann Lee", "O'Neil", "d # e", quote='"'),
        named("{},{}\n", "a,b", 'b ""B""', "c;", "d", quote='"'),
        named("{} {}\n", "a b", "b c", "c d", "d e", quote="'"),
        named("{} {}\n", "Doe,A", "Doe,B", "Lee,A", "Lee,B"),
        named("{},{},x;y\n"),
        named("{} {}\n", "aа", "aб", "aв", "aг").encode("cp866"),  # noqa: RUF001
        named("{},{}\n", "a", "b", "é", "ü").replace("é", "e\u0301", 1),
    ],
)
def test_untidy_files_give_the_clean_graph(content):
    graph = read(content)
    assert (graph.summary.n, graph.edges.tolist()) == (4, EDGES)


def test_a_later_row_that_reads_like_a_header_is_an_edge():
    assert read("a b\nb c\nc a\ni j\nk l\n").summary.m == 5


def test_all_that_is_left_out_is_counted():
    summary = read("# note\nid1 id2\n" + CLEAN + "2 1\n#1 9\n1 2\n5 5\n").summary
    assert (summary.n, summary.m, summary.self_loops, summary.duplicates) == (5, 4, 1, 2)
    assert summary.notes == ["Skipped line 2 ('id1 id2'), 2 comment lines."]


def test_fewer_rows_than_a_comment_declares_are_pointed_out():
    assert (
        "declares 9 edges, and it has 4" in read("# Nodes: 4 Edges: 9\n" + CLEAN).summary.notes[1]
    )


def test_the_columns_of_a_bipartite_file_are_different_vertices():
    summary = read("% bip unweighted\n1 1\n" + CLEAN).summary
    assert (summary.n, summary.m, summary.self_loops) == (7, 5, 0)


@pytest.mark.parametrize("content", ["", "\n", "# nothing here\n", "source,target\n"])
def test_a_file_with_no_rows_is_the_empty_graph(content):
    assert read(content).edges.shape == (0, 2)


@pytest.mark.parametrize(
    ("content", "message", "settings", "m"),
    [
        ("4 4\n" + CLEAN, "line 1 could be an edge or the sizes", {"header": 1}, 4),
        ("5 4\n" + CLEAN, "line 1 could be an edge or the sizes", {"header": 0}, 5),
        (CLEAN + "alice 4\n", "line 5 is not an edge, as 'alice'", {"names": True}, 5),
        ("1 x\n" + CLEAN, "line 1 is not an edge", {"header": 1}, 4),
        (CLEAN + "1.5 2\n", "line 5 is not an edge, as '1.5'", {"names": True}, 5),
        (CLEAN + "4 5 6\n", "line 5 has 3 fields, where line 1 has 2", {"columns": "1,2"}, 5),
        ("0,1,2\n1,2,3\n2,1,3\n3,3,4\n", "which two", {"columns": "2,3"}, 4),
        ("from to\n1 5 6\n2 6 8\n3 5 8\n", "which two", {"columns": (2, 3)}, 3),
        ("20 1 2\n40 2 3\n60 3 1\n", "--columns 2,3", {"columns": "2,3"}, 3),
        ("id,friend,since\n1,2,2019\n2,3,2020\n3,1,2020\n", "--columns 1,2", {"columns": "1,2"}, 3),
        ("0,1\n5,6\n6,7\n7,5\n", "an edge or a header", {"header": 1}, 3),
        ("0 1 1\n1 0 1\n1 1 0\n", "a row of a matrix", {"format": "adjacency-matrix"}, 3),
        ("1 2 3\n2 1 3\n3 1 2\n", "which two", {"format": "adjacency-list"}, 3),
        ("a,b,c,d\nb,a,c\nc,a,b\nd,a\n", "different lengths", {"format": "adjacency-list"}, 4),
        (CLEAN + "7\n", "line 5 is not an edge", {"format": "adjacency-list"}, 4),
        ("a,b\nb,c\nTotal,2\n", "line 3 looks like a total", {"names": True}, 3),
        ("id,p,q,r\n7,1,2,5\n", "which two", {"columns": "p,Q"}, 1),
        (named("{} -> {}\n", 1, 2, 3, 4), "--columns 1,3", {"columns": "1,3"}, 4),
        ("1,a\n2,a\n1,b\n", "a number with a name", {"columns": "1,2"}, 3),
        (named("{}\tpp\t{}\n"), "--columns 1,3", {"columns": "1,3"}, 4),
        (named("{} {} friend\n"), "line 1 has more than two words", {"columns": "1,2"}, 4),
        ("who,whom\n" + named("{},{}\n"), "line 1 could be a header", {"header": 1}, 4),
        ("from to\nto w\nfrom w\n", "line 1 could be a header, but", {"header": 0}, 3),
        ("a b\n#c a\n#c b\n", "line 2 could be a comment or an edge", {"comments": "none"}, 3),
        ("#a #b\n#b #c\n", "line 1 could be a comment or an edge", {"comments": "none"}, 2),
        ("a,b\nb,c # new\nc,a\n", "line 2 has 'c # new'", {"comments": "#"}, 3),
        ("a,b\nb,NA\n", "line 2 has 'NA'", {"names": True}, 2),
        (CSV + '4,5,"open\n5,6\n6,7\n', "line 5 opens a quote", {"columns": "1,2"}, 7),
        (named(",{},{}\n", 0, 1, 2, 3), "--columns 2,3", {"columns": "2,3"}, 4),
        ("a,b;c\n", "could be cut at a semicolon or a comma", {"separator": "comma"}, 1),
        ("3 3\n2 3\n1 3\n1 2\n", "a METIS file or an edge list", {"format": "metis"}, 3),
    ],
)
def test_a_doubt_names_the_flag_that_settles_it(content, message, settings, m):
    with pytest.raises(InputError, match=re.escape(message)) as error:
        read(content)
    assert str(error.value).startswith("graph.txt: ")
    assert f"--{next(iter(settings))}" in str(error.value)
    assert read(content, **settings).summary.m == m


@pytest.mark.parametrize(
    ("content", "message", "m"),
    [
        (CLEAN + "1.23457E+11 2\n", "has lost digits", 5),
        (CLEAN + "1.000 2\n", "thousands separator", 5),
        (CLEAN + "who whom\n", "If it is a header, delete it", 5),
        (named("({}, {})\n"), "a bracket or a mark", 4),
        ("a b;\nb c;\nc a;\n", "a bracket or a mark", 3),
    ],
)
def test_names_are_not_advised_where_they_would_hide_a_fault(content, message, m):
    with pytest.raises(InputError, match=message) as error:
        read(content)
    assert "--names" not in str(error.value)
    assert read(content, names=True, header=0).summary.m == m


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "3\n", "line 5 is not an edge: '3'"),
        (CSV + "3,\n", "line 5 is not an edge"),
        (",3,9\n" + CSV.replace("\n", ",9\n"), "line 1 is not an edge"),
        (CSV + ",3\n", "line 5 is not an edge"),
        (CLEAN + "#N/A 3\n", "line 5 is not an edge"),
        ("#DIV/0!,3\n" + CSV, "line 1 is not an edge"),
        (CLEAN + "9007199254740993.0 1\n", "has lost digits"),
        (CLEAN + "1,234\t5\n", "line 5 is not an edge"),
        ("a é\né ü\n".encode() + b"a\xff \xc3\xbc\n", "line 3 has a byte that is not UTF-8"),
        ("hello\n", "line 1 is not an edge"),
        ("2\n" + CLEAN, "line 1 is neither an edge nor a size"),
        ("a é\n".encode() + "a b\nb é\n".encode("cp1252"), "line 3 has it in a legacy code page"),
    ],
)
def test_a_damaged_row_is_never_dropped(content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(content)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"format": "matrixmarket"}, "Did you mean 'matrix-market'"),
        *(
            ({"columns": each}, "two different columns")
            for each in ("1", "1,1", "0,1", "1,2,3", ",")
        ),
        ({"columns": "a,b"}, "no header names both"),
        ({"columns": "1,3"}, "in columns 1 and 3"),
        ({"header": 9}, "it has only 4 rows"),
        ({"header": -1}, "--header must be"),
        ({"separator": "x"}, "is no separator"),
        ({"comments": "//"}, "--comments must be"),
    ],
)
def test_bad_options(settings, message):
    with pytest.raises(InputError, match=message):
        read(CLEAN, **settings)
