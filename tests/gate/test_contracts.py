"""The contracts, on subjects called in this process."""

from dataclasses import replace
from fractions import Fraction
from math import comb
from random import Random
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from gate.in_process import count, last, results
from hypothesis import given

from support import results_of
from trispec import counters, strategies
from trispec.commands.mutants import mutant_check, mutants
from trispec.impl.mutants import CONTRACTS, MUTANTS
from trispec.impl.mutation import Copy, Edit
from trispec.oracles.calls import Input
from trispec.oracles.claims.gate.accuracy import accuracy
from trispec.oracles.claims.gate.edge_sampling import reference_spread
from trispec.oracles.trials import clock
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.workloads import clique, split
from trispec.spec.lemmas.concentration import sampled_triangles_variance
from trispec.spec.repairs import Repair
from trispec.spec.triangles import pairs_sharing_an_edge
from trispec.subjects.config import contract_from
from trispec.subjects.functions import FunctionSubject
from trispec.workers.pools import Placement

_MOST_EDGES = {"heavy_oracle": 42_000}


pytestmark = pytest.mark.usefixtures("no_waiting_on_the_clock")


@pytest.mark.parametrize("name", CONTRACTS)
def test_what_the_mutants_are_made_from_passes(name):
    """Else a catch would mean nothing. The largest graphs are left to benchmarks/seeds.py."""
    function = getattr(Copy([]).module("trispec.impl.subjects"), name)
    found = results(
        function, **CONTRACTS[name], trials=1000, max_edges=_MOST_EDGES.get(name, 20_000)
    )
    assert {each.verdict for each in found} <= {"pass", "vacuous", "skipped"}
    assert any(each.kind == "accuracy" and each.verdict == "pass" for each in found)


@pytest.mark.parametrize("mutant", MUTANTS, ids=lambda mutant: mutant.name)
def test_every_mutant_is_caught_by_a_wrong_answer_and_not_by_a_crash(mutant):
    [result] = results_of(mutant_check(mutant))
    assert result.verdict == "pass"
    assert result.figures["seen_from"] == ("outside" if mutant.subject else "inside")
    assert "Error" not in result.detail


def test_there_are_enough_mutants():
    assert {f"printed/{repair}" for repair in Repair} <= {each.name for each in MUTANTS}
    assert len({each.name for each in MUTANTS}) == len(MUTANTS) >= 30
    assert sum(each.subject is not None for each in MUTANTS) >= 15


def test_a_survivor_fails_the_command(monkeypatch):
    from trispec.commands import mutants as mutants_command

    harmless = replace(MUTANTS[0], edits=(), subject=None)
    monkeypatch.setattr(mutants_command, "MUTANTS", [harmless])
    monkeypatch.setattr(mutants_command, "sampler_fits", list)
    monkeypatch.setattr(mutants_command, "same_coins", list)
    assert mutants([], 0, Placement()).outcome == 1


def test_an_edit_that_no_longer_applies_is_an_error():
    with pytest.raises(ValueError, match="exactly once"):
        Copy([Edit("impl.reservoir", "no such line", "")])


def test_a_wrong_exact_count_is_shrunk():
    result = last(lambda stream: min(1, count(stream)), "exact/generated", contract="exact")
    assert result.detail.startswith("Expected T = 2. Seen: 1.\nInput: ")
    assert ", m = 5," in result.detail


def test_a_subject_that_is_wrong_only_now_and_then_fails():
    rng = Random(0)
    assert (
        last(
            lambda stream: count(stream) + (rng.random() < 0.1), "exact/generated", contract="exact"
        ).verdict
        == "fail"
    )


def test_a_family_stops_at_its_smallest_failure():
    found = results(
        lambda stream: count(stream) * (1 + (stream.m > 100)),
        "accuracy/cliques",
        contract="approximate",
    )
    assert [(each.workload, each.verdict) for each in found] == [
        ("clique(3)", "vacuous"),
        ("clique(6)", "vacuous"),
        ("clique(20)", "fail"),
    ]


@pytest.mark.parametrize(("beta", "verdict"), [(0, "fail"), (3, "vacuous")])
def test_mixed_allows_beta_above_and_nothing_below(beta, verdict):
    settings = {"contract": "mixed", "beta": beta, "max_edges": 9}
    assert (
        results(lambda stream: count(stream) + 3, "accuracy/cliques", **settings)[0].verdict
        == verdict
    )
    assert (
        results(lambda stream: count(stream) - 0.01, "accuracy/cliques", **settings)[0].verdict
        == "fail"
    )


def test_fail_is_good_only_under_verified_and_below_tau():
    def honest(stream, *, tau):
        return None if count(stream) < tau else count(stream)

    assert "fail" not in {
        each.verdict
        for each in results(honest, "accuracy/cliques", contract="verified", max_edges=20)
    }
    for contract in ("verified", "approximate", "exact", "unbiased"):
        assert "fail" in {
            each.verdict
            for each in results(lambda stream: None, contract=contract, max_edges=20, trials=100)
        }


def test_duplicates_are_checked_only_when_claimed():
    assert results(counters.exact, "exact/duplicates", contract="exact") == []
    assert (
        last(counters.exact, "exact/duplicates", contract="exact", duplicates=True).verdict
        == "fail"
    )
    assert last(count, "exact/duplicates", contract="exact", duplicates=True).verdict == "pass"
    assert (
        last(counters.reservoir, "mean/duplicates", contract="unbiased", duplicates=True).verdict
        == "fail"
    )


def test_a_subject_that_depends_on_labels_fails_once_relabelled():
    def dense_ids_only(stream, *, seed):
        edges = list(stream.edges())
        top = len({vertex for edge in edges for vertex in edge})
        return sum(nx.triangles(nx.Graph([e for e in edges if max(e) < top])).values()) // 3

    assert last(dense_ids_only, "exact/relabelled", contract="exact").verdict == "fail"


@pytest.mark.parametrize(
    ("contract", "family"), [("approximate", "accuracy"), ("unbiased", "mean")]
)
@pytest.mark.parametrize(
    ("variation", "is_met"),
    [
        ("flipped", lambda edges: any(u > v for u, v in edges)),
        ("sorted", lambda edges: edges == sorted(edges)),
    ],
)
def test_each_variation_catches_a_fault_that_only_it_meets(contract, family, variation, is_met):
    def subject(stream, *, seed):
        return comb(stream.n, 3) * (1 + is_met(list(stream.edges())))

    settings = {"contract": contract, "any_order": True, "max_edges": 200, "trials": 400}
    verdicts = {
        name: {each.verdict for each in results(subject, f"{family}/{name}", **settings)}
        for name in (variation, "relabelled")
    }
    assert "fail" in verdicts[variation] - verdicts["relabelled"]


@pytest.mark.parametrize(
    ("contract", "family"), [("approximate", "accuracy"), ("unbiased", "mean")]
)
def test_a_relabelled_stream_is_held_to_the_contract(contract, family):
    found = last(lambda stream, seed: stream.m**2, f"{family}/relabelled", contract=contract)
    assert found.verdict == "fail"


def test_rare_wrong_answers_are_no_sign_of_sampling():
    def whole(stream, *, seed):
        return SimpleNamespace(estimate=1 + (seed % 25 == 0), peak_edges=stream.m)

    referee = LocalReferee(
        FunctionSubject(whole, "whole"), contract_from({"contract": "approximate"})
    )
    graph = Input(3, clique(3).edges, {"tau": 1})
    found = [accuracy(graph, referee, Allowance("", seed, 1e-12)) for seed in range(30)]
    assert {each.verdict for each in found} == {"vacuous"}
    assert any(each.rates.observed for each in found)


def test_no_generated_stream_is_above_max_vertices():
    def small(stream):
        assert stream.n <= 6
        return count(stream)

    assert last(small, "exact/relabelled", contract="exact", max_vertices=6).verdict == "pass"


@pytest.mark.parametrize(("ticks", "verdict"), [(True, "inconclusive"), (False, "fail")])
def test_coins_from_the_clock_are_not_taken_for_a_bias(monkeypatch, ticks, verdict):
    seconds = [0]
    monkeypatch.setattr(clock.time, "sleep", lambda _: seconds.append(len(seconds) * ticks))
    assert (
        last(lambda stream: 99 + seconds[-1], "mean/cliques", contract="unbiased").verdict
        == verdict
    )


def test_limits_are_tested_whatever_sizes_are_ruled_out():
    def greedy(stream):
        return len([*stream.edges(), *stream.edges()])

    settings = {"contract": "exact", "max_edges": 10}
    assert last(greedy, "passes", max_passes=1, **settings).verdict == "fail"
    assert last(greedy, "memory", max_memory=1, **settings).verdict == "fail"


def test_only_naming_the_seed_promises_to_use_it():
    assert (
        last(lambda stream, **_: Random().random(), "seed-repeats", contract="unbiased").verdict
        == "skipped"
    )


def test_a_negative_estimate_leaves_the_mean_undecided():
    assert last(lambda stream: -1, "mean/cliques", contract="unbiased").verdict == "inconclusive"


def test_no_budget_is_below_the_least():
    def choosy(stream, *, budget, seed):
        assert budget >= 50
        return counters.reservoir(stream, budget=budget, seed=seed)

    found = results(choosy, contract="unbiased", min_budget=50, trials=500, max_edges=500)
    assert "fail" not in {each.verdict for each in found}
    assert sum(each.id.startswith("mean/cliques") and each.verdict == "pass" for each in found) == 4


def test_max_memory():
    def holding(stream):
        return sum(map(len, list(stream.chunks())))

    assert last(holding, "memory", contract="exact", max_memory=10**6).verdict == "fail"
    assert last(holding, "memory", contract="exact", max_memory=10**7).verdict == "pass"
    assert last(holding, "memory", contract="exact").figures["memory_bytes"] > 16 * 124_750


def test_a_segmenter_may_give_lengths_or_scatter_its_edges():
    def by_lengths(stream, *, t, seed):
        return np.random.default_rng(seed).multinomial(stream.m, [1 / t] * t)

    def scattered(stream, *, t, seed):
        rng, parts = Random(seed), [[] for _ in range(t)]
        for edge in stream.edges():
            rng.choice(parts).append(edge)
        return parts

    for function in (by_lengths, scattered):
        assert {each.verdict for each in results(function, "segment", contract="segmenter")} == {
            "pass"
        }
    assert (
        last(lambda stream, t: [[]] * t, "partition/generated", contract="segmenter").verdict
        == "fail"
    )


def test_an_oracle_may_be_a_function():
    def exact_oracle(stream, *, gamma):
        graph = nx.Graph(list(stream.edges()))
        return lambda u, v: (
            count if (count := len(graph[u].keys() & graph[v].keys())) >= gamma else None
        )

    assert (
        results(exact_oracle, "oracle", contract="heavy-oracle", max_edges=999)[0].verdict
        == "vacuous"
    )
    assert (
        results(lambda stream: lambda u, v: None, "oracle", contract="heavy-oracle")[0].verdict
        == "fail"
    )


@given(strategies.streams(relabelled=True, duplicates=True))
def test_a_generated_stream_knows_its_triangles(stream):
    graph = nx.Graph([(u, v) for u, v in stream.edges if u != v])
    assert sum(nx.triangles(graph).values()) == 3 * stream.triangles
    assert all(0 <= vertex < stream.n for edge in stream.edges for vertex in edge)


@pytest.mark.parametrize("n", [6, 5000])
def test_the_yardstick_is_the_variance_of_edge_sampling(n):
    edges, p = split(3, 3).edges, Fraction(1, 3)
    variance = sampled_triangles_variance(10, pairs_sharing_an_edge(nx.Graph(edges.tolist())), p)
    assert reference_spread(Input(n, edges), float(p)) == pytest.approx(variance**0.5 / (10 * p**3))
