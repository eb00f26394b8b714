"""All of a contract is tested: the budget, every ε and δ, hubs, and an exact count's digits."""

from collections import defaultdict
from math import comb
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest
from gate.designs import DESIGNS
from gate.in_process import judged, last, results, verdicts

from trispec.oracles.calls import Answer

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
        (lambda rng, budget, m: budget + 1, "pass"),
        (lambda rng, budget, m: int(rng.binomial(m, budget / m)), "pass"),
        (lambda rng, budget, m: 10 * budget * (rng.random() < 0.1), "pass"),
    ],
)
def test_a_report_is_held_to_the_budget_on_average(contract, kept, verdict):
    assert last(reporting(kept), "budget/reported", contract=contract).verdict == verdict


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

    names = frozenset({"seed", "budget"})
    process = SimpleNamespace(takes=names, names=names, trials=600, traces_memory=False, call=call)
    assert judged(process, "budget/measured", **UNBIASED)[0].verdict == verdict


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
