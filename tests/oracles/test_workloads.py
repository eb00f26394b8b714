import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from trispec.oracles import truth, workloads
from trispec.oracles.claims.paper.cases import seeded_pick, small_stream
from trispec.oracles.workloads import bipartite, book, clique, cone, copies, empty, split, union
from trispec.spec.stream import as_array
from trispec.spec.triangles import graph_of, triangles_on

FAMILIES = [
    empty(3),
    clique(7),
    book(6),
    split(4, 9),
    cone(5),
    bipartite(3, 4),
    copies(3, book(4)).padded(100),
    union(clique(5), book(3), empty(2), split(3, 3)),
    workloads.random_graph(40, 0.3, 0),
    workloads.power_law(60, 4, 0),
    *workloads.shipped_with_networkx(),
]


@pytest.mark.parametrize("workload", FAMILIES, ids=lambda workload: workload.name)
@pytest.mark.parametrize("block", [7, 1 << 22])
def test_known_answers_agree_with_networkx(workload, block, monkeypatch):
    monkeypatch.setattr(truth, "_BLOCK_ENTRIES", block)
    graph = graph_of(workload.edge_list())
    assert graph.number_of_edges() == workload.m
    assert nx.number_of_selfloops(graph) == 0
    assert set(graph) <= set(range(workload.n))
    assert (
        workload.triangles
        == truth.count_triangles(workload.edges)
        == sum(nx.triangles(graph).values()) // 3
    )
    assert truth.triangles_on_each(workload.edges).tolist() == [
        triangles_on(graph, edge) for edge in workload.edge_list()
    ]


@given(st.integers(0, 99), st.integers(0, 11), st.sampled_from([1, -3, 1 << 59]))
def test_ground_truth_on_any_labels(seed, size, step):
    stream = small_stream(seeded_pick(seed), size, step)
    assert truth.triangles_on_each(as_array(stream)).tolist() == [
        triangles_on(graph_of(stream), edge) for edge in stream
    ]


def test_a_subject_cannot_change_the_stream():
    stream = clique(5).shuffled(np.random.default_rng(0))
    before = stream.order.tolist()
    next(stream.chunks())[:] = 0
    assert next(stream.chunks()).tolist() == before
    assert stream.passes == 2
