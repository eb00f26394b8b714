"""A failure names its cause, and a subject does not fail for what it never claimed."""

from math import comb
from types import SimpleNamespace

import pytest
from gate.designs import count_then_sample, triangles_in
from gate.in_process import last, results, verdicts

from support import ROOT, invoke
from trispec.commands.checks.forecast import in_words
from trispec.oracles.claims.gate import pace
from trispec.oracles.workloads import clique

pytestmark = pytest.mark.usefixtures("no_waiting_on_the_clock")


@pytest.mark.parametrize(
    ("contract", "only"),
    [
        ("exact", ("exact/generated", "exact/triangle-free")),
        ("unbiased", ("whole-budget/generated", "whole-budget/empty")),
    ],
)
def test_a_crash_on_the_empty_graph_is_told_once_and_hides_nothing(contract, only):
    def subject(stream, *, budget):
        return triangles_in(stream.edges()) * (stream.m // stream.m)

    settings = {"contract": contract, "max_edges": 12, "trials": 100, "only": only}
    found = results(subject, **settings)
    [failure] = [result for result in found if result.verdict == "fail"]
    assert (failure.workload, "set min_edges = 1" in failure.detail) == ("empty(5)", True)
    assert found[0].trials > 50
    assert contract != "exact" or found[found.index(failure) + 1].verdict == "pass"
    assert "fail" not in verdicts(subject, min_edges=1, **settings)


def test_a_crash_at_a_tiny_budget_suggests_min_budget():
    def subject(stream, *, budget, seed):
        assert budget >= 6
        return count_then_sample(stream, budget=budget, seed=seed)

    for only in ("whole-budget/generated", "mean/cliques"):
        assert "min_budget = 6" in last(subject, only, contract="unbiased").detail


@pytest.mark.parametrize(
    ("contract", "only"), [("exact", "exact/generated"), ("approximate", "accuracy/books")]
)
def test_a_fault_between_chunks_is_called_that(contract, only):
    def by_chunk(stream, *, seed):
        return sum(triangles_in(chunk.tolist()) for chunk in stream.chunks())

    assert "between chunks" in last(by_chunk, only, contract=contract).detail
    assert "between chunks" not in last(lambda stream, seed: 7, only, contract=contract).detail


@pytest.fixture
def slow(monkeypatch):
    """An exact counter of cliques that takes 10 ms an edge, on a clock of its own."""
    clock = SimpleNamespace(now=0)
    monkeypatch.setattr(pace, "perf_counter", lambda: clock.now)

    def subject(stream):
        clock.now += stream.m / 100
        assert stream.m / 100 < 60, "this call would have timed out"
        return comb(stream.n, 3)

    return subject


def test_a_slow_counter_gets_less_work_and_the_result_says_so(slow):
    precision = last(slow, "exact/precision", contract="exact")
    assert (precision.verdict, "on only 1,891 edges" in precision.detail) == ("pass", True)
    memory = last(slow, "memory", contract="exact")
    assert "too slow for 124,750 edges" in memory.figures["left_out"]
    assert last(slow, "accuracy/cliques", contract="approximate").verdict == "skipped"


def test_max_memory_does_not_pass_on_a_part_and_its_failure_is_saved_with_that_part(slow):
    assert last(slow, "memory", contract="exact", max_memory=10**7).verdict == "inconclusive"
    failure = last(slow, "memory", contract="exact", max_memory=1)
    assert (failure.verdict, failure.counterexample.given.m < 6000) == ("fail", True)


def test_a_users_graph_is_never_left_out_in_silence(slow):
    own = [clique(200).named("file:mine")]
    assert last(slow, "exact/files", contract="exact", own=own).verdict == "inconclusive"


def test_a_run_says_early_how_long_it_will_take():
    subject = f"{ROOT / 'examples/counter.py'}:count"
    done = invoke("check", subject, "--contract=unbiased", "--only=passes", "--max-passes=1")
    assert done.stderr.startswith(f"Checking {subject}: about ")
    assert [in_words(x) for x in (1, 43, 400, 9000)] == [
        "5 seconds",
        "45 seconds",
        "7 minutes",
        "2 hours",
    ]
