"""All of a contract is tested: the budget, every ε and δ, hubs, and an exact count's digits."""

from collections import defaultdict
from math import comb
from random import Random
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from gate.designs import DESIGNS
from gate.in_process import judged, last, results, verdicts

from trispec.oracles.calls import Answer
from trispec.oracles.claims.gate import space

pytestmark = pytest.mark.usefixtures("no_waiting_on_the_clock")
UNBIASED = {"contract": "unbiased"}


def reporting(kept):
    def subject(stream, *, budget, seed):
        return SimpleNamespace(
            estimate=0, peak_edges=kept(np.random.default_rng(seed), budget, stream.m)
        )

    return subject


@pytest.mark.parametrize("contract", ["unbiased", "approximate"])
@pytest.mark.parametrize(
    ("kept", "verdict"),
    [
        (lambda rng, budget, m: m // 2, "fail"),
        (lambda rng, budget, m: round(1.3 * budget), "fail"),
        (lambda rng, budget, m: m * (rng.random() < 0.13), "fail"),
        (lambda rng, budget, m: budget + 1, "pass"),
        (lambda rng, budget, m: m * (rng.random() < budget / m), "pass"),
        (lambda rng, budget, m: int(rng.binomial(m, budget / m)), "pass"),
        (lambda rng, budget, m: 10 * budget * (rng.random() < 0.1), "pass"),
    ],
)
def test_a_report_is_held_to_the_budget_on_average(contract, kept, verdict):
    assert last(reporting(kept), "budget/reported", contract=contract).verdict == verdict


def process(call, traces_memory=False):
    names = frozenset({"seed", "budget"})
    return SimpleNamespace(
        takes=names, names=names, trials=20_000, traces_memory=traces_memory, call=call
    )


def test_a_report_just_over_the_allowance_does_not_pass(monkeypatch):
    monkeypatch.setattr(space, "_MOST_REPORTS", 500)
    just_over = reporting(lambda rng, budget, m: int(budget + 3 * budget**0.5) + 1)
    assert last(just_over, "budget/reported", **UNBIASED).verdict == "inconclusive"


@pytest.mark.parametrize(
    ("bytes_for_an_edge", "verdict"),
    [
        (lambda index: 3.9, "pass"),
        (lambda index: 4.4, "inconclusive"),
        (lambda index: 8, "fail"),
        (lambda index: 100 * (index % 3 == 2), "fail"),
    ],
)
def test_memory_is_held_to_the_budget_over_several_runs(bytes_for_an_edge, verdict):
    def call(given, *_):
        return Answer(1.5, memory_bytes=round(bytes_for_an_edge(given.index) * given.m))

    assert judged(process(call, True), "budget/measured", **UNBIASED)[0].verdict == verdict


@pytest.mark.parametrize(("for_a_pair", "verdict"), [(0, "pass"), (8, "inconclusive")])
def test_a_process_with_a_table_of_pairs_is_told_from_one_with_noisy_memory(for_a_pair, verdict):
    def call(given, *_):
        noise = Random(f"{given.seed} {given.n}").randrange(20_000_000)
        return Answer(1.5, memory_bytes=for_a_pair * given.n**2 + noise)

    found = (judged(process(call), "budget/table", seed, **UNBIASED)[0] for seed in range(30))
    assert {result.verdict for result in found} == {verdict}


def noisy(stream, seed):
    """The graphs of the tests of memory are cliques, or have no use for an answer."""
    return comb(stream.n, 3) * Random(seed).uniform(0.9, 1.1)


def keeps_all(stream, *, budget, seed):
    kept = list(stream.chunks())
    return noisy(stream, seed) + 0 * len(kept)


def keeps_a_table(stream, *, budget, seed):
    table = np.ones((stream.n, stream.n), bool)
    return noisy(stream, seed) + 0 * len(table)


@pytest.mark.parametrize("contract", ["unbiased", "approximate"])
def test_keeping_everything_and_adding_noise_is_no_sampling(contract):
    found = last(keeps_all, "budget/measured", contract=contract)
    assert (found.verdict, "keeps_to_budget = false" in found.detail) == ("fail", True)
    assert last(keeps_a_table, "budget/table", contract=contract).verdict == "inconclusive"
    assert verdicts(keeps_all, "budget", contract=contract, keeps_to_budget=False) == {"skipped"}


@pytest.mark.parametrize("name", ["improved_reservoir", "masked_chunks"])
def test_a_sample_keeps_to_its_budget(name):
    assert verdicts(DESIGNS[name], "budget", **UNBIASED) == {"pass", "skipped"}


@pytest.mark.parametrize(
    ("rate", "verdict"), [(lambda eps: 1, "inconclusive"), (lambda eps: min(1, 0.1 / eps), "pass")]
)
def test_with_no_budget_memory_must_answer_to_the_accuracy_asked(rate, verdict):
    def subject(stream, *, eps, seed):
        kept = [chunk[: int(rate(eps) * len(chunk))].copy() for chunk in stream.chunks()]
        return noisy(stream, seed) + 0 * len(kept)

    assert last(subject, "budget/measured", contract="approximate").verdict == verdict


@pytest.mark.parametrize(("per_kept_edge", "verdict"), [(0, "inconclusive"), (50, "pass")])
def test_a_process_that_makes_garbage_is_not_taken_to_keep_it(per_kept_edge, verdict):
    def call(given, *_):
        return Answer(1.5, memory_bytes=200 * given.m + per_kept_edge * given.options["budget"])

    assert judged(process(call), "budget/measured", **UNBIASED)[0].verdict == verdict


@pytest.mark.parametrize(
    ("error", "family"),
    [
        (lambda rng, eps, delta: rng.uniform(-0.2, 0.2), "eps=0.05"),
        (lambda rng, eps, delta: rng.uniform(-3.9, 3.9) * eps**2, "eps=0.5"),
        (lambda rng, eps, delta: rng.random() < 0.04, "delta=0.01"),
    ],
)
def test_a_subject_that_names_eps_and_delta_is_tried_at_other_values(error, family):
    def subject(stream, *, eps, delta, seed):
        return comb(stream.n, 3) * (1 + error(Random(seed), eps, delta))

    small = {"contract": "approximate", "max_edges": 200}
    assert "fail" not in verdicts(subject, "accuracy/cliques", **small)
    [failure] = [x for x in results(subject, f"accuracy/{family}", **small) if x.verdict == "fail"]
    name, value = family.split("=")
    assert getattr(failure.counterexample.contract, name) == float(value)
    assert verdicts(subject, f"accuracy/{family}", eps=0.25, delta=0.1, **small) == set()
    unnamed = verdicts(lambda stream, **given: 0, f"accuracy/{family}", **small)
    assert unnamed == {"skipped"}


@pytest.mark.parametrize(
    ("error", "family"),
    [
        (lambda rng, eps, delta: 0.2, "eps=0.05"),
        (lambda rng, eps, delta: 3.9 * eps**2, "eps=0.5"),
        (lambda rng, eps, delta: rng.random() < 0.04, "delta=0.01"),
    ],
)
def test_an_oracle_is_tried_at_other_values_too(error, family):
    def oracle(stream, *, gamma, eps, delta, seed):
        graph, factor = nx.Graph(stream.edges()), 1 + error(Random(seed), eps, delta)
        counts = {(u, v): len(graph[u].keys() & graph[v].keys()) for u, v in graph.edges}
        return {edge: factor * count for edge, count in counts.items() if count >= gamma}

    small = {"contract": "heavy-oracle", "max_edges": 500}
    assert "fail" not in verdicts(oracle, "oracle/ladder", **small)
    assert "fail" in verdicts(oracle, f"oracle/{family}", **small)


@pytest.mark.parametrize(
    ("contract", "only", "answer"),
    [("segmenter", "partition/empty", [0, 0]), ("heavy-oracle", "answers/empty", {})],
)
def test_a_part_of_an_algorithm_must_take_an_empty_stream(contract, only, answer):
    def dividing(stream, **_):
        return answer if 1 / stream.m else None

    assert last(lambda stream, **_: answer, only, contract=contract).verdict == "pass"
    assert last(dividing, only, contract=contract).verdict == "fail"


def with_few_neighbours(stream, *, budget, seed):
    rng, p = Random(seed), min(1, budget / max(1, stream.m))
    neighbours, closed = defaultdict(set), 0
    for u, v in stream.edges():
        closed += len(neighbours[u] & neighbours[v])
        if rng.random() < p and max(len(neighbours[u]), len(neighbours[v])) < 30:
            neighbours[u].add(v)
            neighbours[v].add(u)
    return closed / p**2


def by_smallest_vertex(stream, *, seed):
    """Samples each triangle by its smallest vertex, so a hub takes all of them with it."""
    rng, higher = Random(seed), defaultdict(set)
    for u, v in map(sorted, stream.edges()):
        higher[u].add(v)
    kept = [u for u in list(higher) if rng.random() < 0.5]
    return 2 * sum(len(higher[u] & higher[v]) for u in kept for v in higher[u])


def test_hubs_are_tried():
    assert last(with_few_neighbours, "mean/hubs", trials=100, **UNBIASED).verdict == "inconclusive"
    assert last(with_few_neighbours, "whole-budget/large", **UNBIASED).verdict == "fail"
    assert last(by_smallest_vertex, "accuracy/hubs", contract="approximate").verdict == "fail"


@pytest.mark.parametrize(("kind", "verdict"), [(np.float32, "fail"), (float, "pass")])
def test_an_exact_count_needs_all_its_digits(kind, verdict):
    found = last(lambda stream: kind(comb(stream.n, 3)), "exact/precision", contract="exact")
    assert found.verdict == verdict


@pytest.mark.parametrize(("bits", "verdict"), [(32, "fail"), (64, "pass")])
def test_a_key_that_overflows_is_caught(bits, verdict):
    def by_keys(stream):
        edges, n = [sorted(edge) for edge in stream.edges()], stream.n
        keys, vertices = {(u * n + v) % 2**bits for u, v in edges}, {x for e in edges for x in e}
        return sum(
            (u * n + w) % 2**bits in keys and (v * n + w) % 2**bits in keys
            for u, v in edges
            for w in vertices
            if w > v
        )

    assert last(by_keys, "exact/wide-ids", contract="exact").verdict == verdict
