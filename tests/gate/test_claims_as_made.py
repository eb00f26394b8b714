"""Deletions, counts for each vertex, samplers that are never exact, and answers below 0."""

from collections import Counter, defaultdict
from functools import partial
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest
from gate.designs import count_then_sample
from gate.in_process import judged, last, verdicts

from trispec.oracles.calls import Answer, Input, Variation
from trispec.oracles.workloads import book, clique, empty

pytestmark = pytest.mark.usefixtures("no_waiting_on_the_clock")
QUICK = {"contract": "unbiased", "trials": 2000, "max_edges": 20}


@pytest.mark.parametrize("graph", [empty(3), clique(5), book(4)], ids=lambda graph: graph.name)
def test_a_stream_with_deletions_is_valid_and_leaves_its_graph(graph):
    drawn = Input(graph.n, graph.edges, {"budget": graph.m}, variation=Variation.DELETIONS)
    for seed in range(20):
        given, present = drawn.drawn(np.random.default_rng(seed)), Counter()
        for edge, sign in zip(map(tuple, given.edges.tolist()), given.signs, strict=True):
            present[edge] += sign
            assert present[edge] in (0, 1)
        assert sorted(+present) == sorted(graph.edge_list())
        assert given.options["budget"] == given.m > graph.m


def dynamic(finish=lambda total, at: (total, at), takes=("budget", "seed")):
    """Counts each update against an independent sample, in all and at each vertex."""

    def call(given, *_):
        rng, p = Random(given.seed), min(1, given.options["budget"] / max(1, given.m))
        signs = [1] * given.m if given.signs is None else given.signs.tolist()
        neighbours, total, at = defaultdict(set), 0.0, defaultdict(float)
        for (u, v), sign in zip(given.edges.tolist(), signs, strict=True):
            for w in neighbours[u] & neighbours[v]:
                total += sign / p**2
                for vertex in (u, v, w):
                    at[vertex] += sign / p**2
            if sign < 0:
                neighbours[u].discard(v)
                neighbours[v].discard(u)
            elif rng.random() < p:
                neighbours[u].add(v)
                neighbours[v].add(u)
        total, at = finish(total, at)
        return Answer(total, 1e-9, by_vertex=at, vertex_unit=1e-9)

    takes = frozenset(takes)
    return SimpleNamespace(takes=takes, names=takes, trials=20_000, traces_memory=True, call=call)


def seen(subject, only, **settings):
    return {result.verdict for result in judged(subject, only, **QUICK | settings)} - {"skipped"}


def test_a_counter_of_a_changing_graph_passes_and_a_clamp_at_zero_does_not():
    assert seen(dynamic(), "whole-budget/deletions", deletions=True) == {"pass"}
    assert seen(dynamic(), "mean/updates", deletions=True) - {"vacuous"} == {"pass"}
    clamped = dynamic(lambda total, at: (max(0, total), at))
    assert seen(clamped, "mean/updates", deletions=True) == {"inconclusive"}
    assert seen(clamped, "mean/updates", deletions=True, max_rsd=10) == {"fail"}
    assert seen(clamped, "mean/updates") == set()


@pytest.mark.parametrize(
    ("contract", "only"),
    [
        ("unbiased", "whole-budget/del"),
        ("exact", "exact/deletions"),
        ("approximate", "accuracy/updates"),
    ],
)
def test_ignoring_deletions_fails(contract, only):
    def call(given, *_):
        return Answer(Input(given.n, given.edges).triangles)

    subject = SimpleNamespace(**vars(dynamic()) | {"call": call})
    found = judged(subject, only, contract=contract, deletions=True)
    assert found[-1].verdict == "fail"


@pytest.mark.parametrize("takes", [("budget", "seed"), ("budget",)], ids=["seeded", "relabelled"])
def test_counts_at_vertices_are_held_to_the_contract(takes):
    assert seen(dynamic(takes=takes), "mean/vertices") == {"pass"}
    high = dynamic(lambda total, at: (total, {x: 1.3 * at[x] for x in at}), takes)
    assert seen(high, "mean/vertices") == {"fail"}


def test_one_wrong_vertex_is_found():
    lost = dynamic(lambda total, at: (total, {x: at[x] for x in at if x}))
    assert "at vertex 0" in judged(lost, "whole-budget/generated", **QUICK)[0].detail
    assert seen(lost, "accuracy/vertices", contract="approximate", max_edges=200) == {"fail"}
    assert seen(dynamic(), "accuracy/vertices", contract="approximate", max_edges=800) == {"pass"}


def by_wedges(stream, *, budget, seed):
    rng, neighbours = Random(seed), defaultdict(set)
    for u, v in stream.edges():
        neighbours[u].add(v)
        neighbours[v].add(u)
    ends = [(a, b) for near in neighbours.values() for a in near for b in near if a < b]
    tried = rng.choices(ends, k=budget) if ends else []
    return sum(b in neighbours[a] for a, b in tried) / budget * len(ends) / 3


def test_a_sampler_that_is_never_exact_is_told_what_to_declare():
    assert "exact_when_whole = false" in last(by_wedges, "whole-budget/generated", **QUICK).detail
    declared = QUICK | {"exact_when_whole": False}
    assert verdicts(by_wedges, "whole-budget/generated", **declared) == {"pass"}
    assert verdicts(by_wedges, "mean/whole", **declared) == {"pass"}

    def too_high(stream, *, budget, seed):
        return 1.3 * by_wedges(stream, budget=budget, seed=seed)

    assert verdicts(too_high, "mean/whole", **declared) == {"fail"}


@pytest.mark.parametrize("family", ["mean/cliques", "mean/triangle-free"])
def test_a_sketch_may_answer_below_zero_once_it_says_so(family):
    def sketch(stream, *, budget, seed, bias=0):
        return count_then_sample(stream, budget=budget, seed=seed) + Random(~seed).gauss(bias, 4)

    undeclared = last(sketch, family, **QUICK)
    assert (undeclared.verdict != "pass", "may_be_negative" in undeclared.detail) == (True, True)
    assert verdicts(sketch, family, may_be_negative=True, **QUICK) == {"pass"}
    for bias in (-2, 2):
        biased = partial(sketch, bias=bias)
        assert last(biased, family, may_be_negative=True, max_rsd=5, **QUICK).verdict == "fail"
