"""`trispec count`, from the command line and from Python."""

import gzip
import json
import tracemalloc
from collections import Counter
from contextlib import ExitStack
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chisquare

import trispec
from support import PRACTICAL_SETTINGS, invoke, started
from trispec import impl
from trispec.graphs import on_disk
from trispec.graphs.options import Reading
from trispec.graphs.ordering import is_not_random
from trispec.oracles.workloads import bipartite, clique
from trispec.progress import silent
from trispec.spec.guarantee import guarantee_of, outcome_of
from trispec.spec.run import Exit, Run
from trispec.spec.task import Algorithm, Task

K400 = clique(400)
GOES_ON = {"without": "stop-when-whole"}


def shuffled(edges):
    return edges[np.random.default_rng(0).permutation(len(edges))]


def test_standard_input_with_json_alone_on_standard_output():
    Path("in").write_bytes(gzip.compress(b"1 2\n2 3\n3 1\n1 3\n4 4\n"))
    with Path("in").open() as file, started("count", "-", "--json", "-", stdin=file) as run:
        output, shown = run.communicate()
    document = json.loads(output)
    names = ("schema", "estimate", "n", "m", "passes", "peak_edges")
    assert (run.returncode, [document[name] for name in names]) == (0, [1, 1, 4, 3, 1, 3])
    assert "1 self-loop dropped, 1 duplicate merged" in shown
    assert "triangles  1\nguarantee  exact" in shown


@pytest.mark.parametrize("algorithm", list(Algorithm))
@pytest.mark.parametrize("graph", [[], nx.empty_graph(3), [(1, 1)], nx.cycle_graph(6)])
def test_no_triangles_is_an_ordinary_input(algorithm, graph):
    found = trispec.count(graph, str(algorithm), tau=1)
    assert found.guarantee["least"] == 0
    may_fail = algorithm in (Algorithm.VERIFIED, Algorithm.ONE_PASS)
    assert (found.estimate, found.failed) == (None if may_fail else 0, False)


def test_an_estimate_that_is_only_a_bound_says_so():
    found = trispec.count(bipartite(60, 60).edges, "p-pass", without="stop-when-whole")
    assert (found.is_upper_bound, found.document["is_upper_bound"]) == (True, True)
    assert (found.guarantee["least"], found.passes) == (0, 7)
    stopped = trispec.count(bipartite(60, 60).edges, "p-pass")
    assert (stopped.estimate, stopped.is_upper_bound, stopped.passes) == (0, False, 2)


@pytest.mark.parametrize("algorithm", ["log-pass", "p-pass", "loglog-pass"])
def test_a_run_that_holds_every_edge_answers_exactly_and_stops(algorithm):
    found = trispec.count(nx.les_miserables_graph(), algorithm)
    assert (found.estimate, found.guarantee["basis"], found.peak_edges) == (467, "exact", found.m)
    assert (found.document["exit"], found.passes <= 2) == ("whole stream", True)


@pytest.mark.parametrize(
    ("answer", "why"),
    [
        (5_376_247, "at least 3,584,165, and 33,670 edges have at most 2,895,620"),
        (Fraction(1, 5), "no whole number"),
    ],
)
def test_a_run_that_is_known_to_have_failed_says_so(answer, why, monkeypatch):
    monkeypatch.setattr(impl, "run", lambda *_: Run(Fraction(answer), 1, 9, Exit.ESTIMATE))
    np.save("clique.npy", clique(260).edges)
    done = invoke("count", "clique.npy", "--algorithm=log-pass", "--eps=0.5", "--json=out.json")
    found = json.loads(Path("out.json").read_text())
    assert (done.exit_code, found["failed"]) == (1, True)
    assert [found["guarantee"][name] for name in ("basis", "least", "most")] == ["none", None, None]
    assert "this run has failed" in done.stdout
    assert why in done.stdout


def test_the_most_triangles_that_m_edges_allow_is_met_by_a_clique_and_one_more_vertex(monkeypatch):
    monkeypatch.setattr(impl, "run", lambda *_: Run(Fraction(10**3), 4, 0, Exit.MIXED_BOUND))
    in_colex_order = [(u, v) for v in range(8) for u in range(v)]
    for m in range(1, len(in_colex_order) + 1):
        edges = in_colex_order[:m]
        assert trispec.count(edges, "p-pass").estimate == trispec.count(edges).estimate


def test_a_seed_gives_one_answer_whatever_the_order_of_the_rows():
    first, again = (trispec.count(x, "one-pass") for x in (K400.edges, shuffled(K400.edges)))
    assert first == again
    assert first.estimate != trispec.count(K400.edges, "one-pass", seed=-1).estimate
    assert (first.guarantee["basis"], first.document["order"]) == ("calibrated", "shuffled")
    assert (first.passes, first.peak_edges < first.m / 3) == (1, True)


@pytest.mark.parametrize(
    ("algorithm", "settings", "basis"),
    [
        ("one-pass", {"profile": "paper", "eps": 0.09}, "exact"),
        ("one-pass", {"profile": "paper", "eps": 0.09, **GOES_ON}, "proved"),
        ("one-pass", {"profile": "paper", "eps": 0.34, **GOES_ON}, "none"),
        ("one-pass", {"profile": "paper", "eps": 0.09, "delta": 0.5, **GOES_ON}, "none"),
        ("one-pass", {"eps": 0.05, "delta": 0.001}, "calibrated"),
        ("one-pass", {"eps": 0.049}, "none"),
        ("one-pass", {"without": "confirmed"}, "none"),
        ("one-pass", {"assume_random_order": True}, "none"),
        ("log-pass", {"profile": "paper", "assume_random_order": True}, "exact"),
        ("log-pass", GOES_ON, "calibrated"),
        ("verified", {"tau": 1}, "exact"),
    ],
)
def test_the_guarantee_is_the_one_that_applies(algorithm, settings, basis):
    found = trispec.count(clique(200).edges, algorithm, **settings)
    assert found.guarantee["basis"] == basis
    assert (found.guarantee["most"] is None) == (basis == "none")
    assert (found.estimate == clique(200).triangles) == (basis == "exact")


@given(
    st.sampled_from(list(Algorithm)[1:]),
    st.sampled_from([Exit.ESTIMATE, Exit.MIXED_BOUND]),
    st.none() | st.integers(10**6, 10**9).map(lambda k: Fraction(k, 7)),
)
def test_the_range_for_t_is_the_promise_turned_round(algorithm, exit_, answer):
    if answer is None and algorithm not in (Algorithm.VERIFIED, Algorithm.ONE_PASS):
        answer = Fraction(10**6)
    exit_ = exit_ if algorithm is Algorithm.P_PASS else Exit.ESTIMATE
    task, run = Task(algorithm, PRACTICAL_SETTINGS, Fraction(10**7)), Run(answer, 1, 0, exit_)
    found = guarantee_of(task, 10**4, 10**6, run)
    for triangles in (max(0, found.least - 1), found.least, found.most, found.most + 1):
        is_kept = outcome_of(task, 10**4, 10**6, triangles, run).keeps_its_promise
        assert is_kept == (found.least <= triangles <= found.most)


@pytest.mark.parametrize(
    "flag",
    [
        *("--eps=0", "--eps=nan", "--delta=1", "--rounds=0", "--tau=-1", "--tau=inf"),
        *("--algorithm=logpass", "--format=xls", "--columns=1", "--without=nothing"),
    ],
)
def test_a_parameter_out_of_range_is_refused_by_name(flag):
    with pytest.raises(trispec.InputError, match=flag.partition("=")[0]):
        invoke("count", "missing.txt", flag)


@pytest.mark.parametrize("arrange", [np.asarray, np.flipud, lambda edges: edges * 37 % 401])
def test_sorted_or_grouped_edges_are_told_from_shuffled_ones(arrange):
    edges = arrange(clique(100).edges)
    assert (is_not_random(edges), is_not_random(shuffled(edges))) == (True, False)
    assert not is_not_random(shuffled(bipartite(1, 5000).edges))


def test_verified_needs_its_guess_and_a_keyword_gets_a_suggestion():
    with pytest.raises(trispec.InputError, match="needs --tau"):
        trispec.count([], "verified")
    with pytest.raises(trispec.InputError, match="Did you mean 'columns'"):
        trispec.count([], colums="1,2")


def test_a_clean_npy_is_read_in_its_own_order_and_an_untidy_one_is_tidied():
    edges = shuffled(K400.edges)
    np.save("clean.npy", np.asfortranarray(edges.astype(np.int32)))
    found, in_memory = (
        trispec.count(each, "one-pass", assume_random_order=True) for each in ("clean.npy", edges)
    )
    assert (found.estimate, found.n, found.m) == (in_memory.estimate, 400, K400.m)
    assert found.guarantee["basis"] == "calibrated"
    for row, name in (([5, 5], "self_loops"), (edges[0, ::-1], "duplicates")):
        np.save("untidy.npy", np.vstack((edges, row)))
        untidy = trispec.count("untidy.npy", "one-pass", assume_random_order=True)
        assert (untidy.estimate, untidy.document["graph"][name]) == (found.estimate, 1)


@pytest.mark.parametrize("assumed", [True, False])
def test_streaming_a_npy_allocates_less_than_the_file(assumed):
    edges = shuffled(clique(1500).edges)
    np.save("large.npy", edges)
    trispec.count(K400.edges, "one-pass")  # loading the kernels is not its memory

    def peak(source):
        tracemalloc.start()
        trispec.count(source, "one-pass", eps=0.5, assume_random_order=assumed)
        try:
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak("large.npy") < edges.nbytes < peak(edges)


def test_the_shuffle_on_disk_makes_every_order_equally_likely(monkeypatch):
    monkeypatch.setattr(on_disk.EdgeSource, "piece_rows", 2)
    edges, rng, orders = clique(3).edges, np.random.default_rng(0), Counter()
    source = on_disk.EdgeSource(3, lambda start, end: edges[start:end])
    for _ in range(1200):
        with ExitStack() as files:
            orders[on_disk.shuffled_on_disk(source, rng, files, silent).rows(0, 3).tobytes()] += 1
    assert len(orders) == 6
    assert chisquare(list(orders.values())).pvalue > 1e-9


def test_vertices_are_counted_on_disk_whatever_their_ids():
    np.save("wide.npy", K400.edges * 2**50 - 2**55)
    summary, _ = on_disk.open_clean_npy(Path("wide.npy"), Reading(), silent)
    assert (summary.n, summary.m) == (400, K400.m)


def test_the_gate_reads_graphs_as_count_does():
    Path("a.csv").write_text("9,1,2\n9,2,3\n9,1,3\n")
    Path("trispec.toml").write_text(
        '[subjects.mine]\nfunction = "trispec.counters:exact"\ncontract = "exact"\n'
        'graphs = [{ path = "a.csv", columns = "2,3" }]'
    )
    done = trispec.check("mine", only="exact/files", graphs=[nx.complete_graph(5)])
    assert [each["triangles"] for each in done.document["graphs"]] == [1, 10]
    assert [each["verdict"] for each in done.results] == ["pass", "pass"]
