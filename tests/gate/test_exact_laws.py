"""Exact laws: what they catch, and that coins which they cannot see never make them fail."""

import inspect
import itertools
import os
import random
import sys
from collections import defaultdict
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from zlib import crc32

import networkx as nx
import numpy as np
import pytest
from gate import designs
from gate.designs import DESIGNS, count_then_sample, prefix, triangles_in, with_hidden_coins
from gate.in_process import judged, last, results, verdicts

import trispec
from support import ROOT, invoke
from trispec.oracles.calls import Input, SubjectError
from trispec.oracles.claims.gate.exact_mean import MEAN
from trispec.oracles.claims.gate.tiny_graphs import graphs_with
from trispec.oracles.trials import clock, hidden_coins
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.workloads import clique
from trispec.spec.contracts import Contract, Promise
from trispec.subjects.commands import Command
from trispec.subjects.functions import FunctionSubject

pytestmark = pytest.mark.usefixtures("no_waiting_on_the_clock")
SMALLEST = "mean/exact/up-to-4"
UNBIASED = {"contract": "unbiased"}
# Enough for the graphs with a triangle.
BRIEFLY = {**UNBIASED, "trials": 2000}


@pytest.fixture(autouse=True)
def _few_confirming_calls(request, monkeypatch):
    """They can only withdraw a failure, so only the tests of that need them all."""
    if "fall_back" not in request.node.name:
        monkeypatch.setattr(hidden_coins, "_CALLS", 300)


def changed(change):
    """The README's counter, with `change(estimate, seed)` for its answer."""

    def counter(stream, *, budget, seed):
        return change(count_then_sample(stream, budget=budget, seed=seed), seed)

    return counter


def test_every_small_graph_is_listed_once():
    """The numbers of graphs with m edges and no isolated vertex are OEIS A000664."""
    assert [len(graphs_with(m)) for m in range(1, 7)] == [1, 2, 5, 11, 26, 68]


@pytest.mark.parametrize("name", DESIGNS)
def test_each_design_has_a_mean_of_exactly_t_or_falls_back(name):
    result = last(DESIGNS[name], SMALLEST, **BRIEFLY)
    if name == "priority":
        assert (result.verdict, "as a priority" in result.detail) == ("skipped", True)
    elif name == "improved_reservoir":  # which is exact with one edge too few
        assert result.verdict == "vacuous"
        assert last(DESIGNS[name], "mean/exact/5", trials=1000, **UNBIASED).verdict == "pass"
    else:
        assert (result.verdict, result.kind, result.alpha) == ("pass", "accuracy", 0)
        assert all(law["mean"] == pytest.approx(1) for law in result.figures["laws"][:2])
    hidden = last(with_hidden_coins(DESIGNS[name]), SMALLEST, **UNBIASED)
    assert (hidden.verdict, "reads its seed" in hidden.detail) == ("skipped", True)


def test_the_variance_and_the_coverage():
    result = last(count_then_sample, SMALLEST, **UNBIASED)
    # One triangle, whose first two edges are kept with probability (3/4)².
    assert result.figures["laws"][0]["variance"] == pytest.approx(16 / 9 - 1)
    assert "11 of 11 streams of 4 edges, with budget = 3" in result.detail
    assert result.trials == 11 * 24 * 2**4


def test_less_work_covers_less_and_says_so():
    assert "2 of 11 streams" in last(count_then_sample, SMALLEST, trials=800, **UNBIASED).detail
    assert "too many paths" in last(count_then_sample, SMALLEST, trials=100, **UNBIASED).detail
    assert "no stream this small" in last(prefix, SMALLEST, min_edges=5, **UNBIASED).detail
    assert "no stream this small" in last(prefix, SMALLEST, min_budget=4, **UNBIASED).detail


@pytest.mark.parametrize("factor", [0.9999995, 1.0000005])
def test_half_a_millionth_fails_on_either_side(factor):
    result = last(changed(lambda x, _: x * factor), SMALLEST, **UNBIASED)
    assert (result.verdict, result.alpha) == ("fail", 0)
    assert f"and T is 1: {factor} T" in result.detail


@pytest.mark.parametrize(
    "rounding", [np.float32, lambda x: float(np.float32(x)), lambda x: round(x, 3)]
)
def test_the_rounding_of_a_type_is_allowed(rounding):
    assert last(changed(lambda x, _: rounding(x)), SMALLEST, **BRIEFLY).verdict == "pass"


def test_rounding_to_an_integer_is_named_only_where_it_could_be_the_whole_bias():
    for change, is_named in ((round, True), (lambda x: 3 * round(x), False)):
        result = last(
            changed(lambda x, _, change=change: change(x)), SMALLEST, trials=800, **UNBIASED
        )
        assert (result.verdict, "rounding to an integer" in result.detail) == ("fail", is_named)


def test_a_rare_fail_has_no_mean():
    rarely = changed(lambda x, seed: None if random.Random(seed + 1).random() < 1e-9 else x)
    assert "chance of FAIL is 1e-09" in last(rarely, SMALLEST, **UNBIASED).detail


def test_a_crash_is_blamed_only_if_it_happens_with_real_coins():
    crashes = changed(lambda x, seed: x / random.Random(seed + 1).randrange(5))
    assert last(crashes, SMALLEST, **UNBIASED).kind == "crash"
    choosy = changed(lambda x, seed: {int: x}[type(seed)])
    assert "does not work with stand-ins" in last(choosy, SMALLEST, **UNBIASED).detail


def usually_low(is_huge, chance):
    """Unbiased, and half of T unless `is_huge(seed)`, which has this chance."""
    return changed(lambda x, seed: x / 2 * (1 + is_huge(seed) / chance))


def test_a_rare_huge_answer_is_weighed_in_full():
    counter = usually_low(lambda seed: random.Random(seed + 1).random() < 1e-9, 1e-9)
    assert last(counter, SMALLEST, **BRIEFLY).verdict == "pass"


def by_its_labels(stream, *, budget):
    colours = -(-stream.m // budget)
    kept = (e for e in stream.edges() if len({crc32(bytes([v])) // 7 % colours for v in e}) == 1)
    return triangles_in(kept) * colours**2


def by_the_rank_of_its_labels(stream, *, budget):
    edges = list(stream.edges())
    vertices = sorted({vertex for edge in edges for vertex in edge})
    kept = [edge for edge in edges if vertices[-1] not in edge]
    return triangles_in(kept) * len(vertices) / max(1, len(vertices) - 3)


def with_other_coins_under_stand_ins(stream, *, budget, seed):
    return count_then_sample(stream, budget=budget, seed=seed) * (1 + (type(seed) is not int))


_calls, _native = itertools.count(), SimpleNamespace(rng=np.random.default_rng(0))
HIDDEN = {
    "seed % k": usually_low(lambda seed: seed % 10**6 == 0, 1e-6),
    "urandom": usually_low(lambda _: os.urandom(3) == bytes(3), 2**-24),
    "state between calls": usually_low(lambda _: next(_calls) % 500 == 0, 1 / 500),
    "a generator out of reach": usually_low(lambda _: _native.rng.random() < 0.002, 0.002),
    "a hash of labels": by_its_labels,
    "the rank of labels": by_the_rank_of_its_labels,
    "another branch": with_other_coins_under_stand_ins,
}


@pytest.mark.parametrize("name", HIDDEN)
def test_hidden_coins_fall_back(name):
    result = last(HIDDEN[name], SMALLEST, **UNBIASED)
    assert (result.verdict, result.detail[:12]) == ("skipped", "no exact law")


def test_coins_from_the_clock_fall_back(monkeypatch):
    seconds = [0]
    monkeypatch.setattr(clock.time, "sleep", lambda _: seconds.append(len(seconds)))
    assert "from the clock" in last(lambda stream: 9 + seconds[-1], SMALLEST, **UNBIASED).detail


def test_compiled_coins_fall_back_and_still_compile():
    numba = pytest.importorskip("numba")

    @numba.njit
    def is_huge(seed):
        np.random.seed(seed)
        return np.random.random() < 1e-6

    assert last(usually_low(is_huge, 1e-6), SMALLEST, **UNBIASED).verdict == "skipped"
    assert numba.njit(lambda: np.random.random())() < 1


@pytest.mark.parametrize(("factor", "verdict"), [(1, "pass"), (0.999, "fail")])
def test_a_counter_with_no_seed_and_a_coin_for_each_vertex(factor, verdict):
    def counter(stream, *, budget):
        colour = np.random.randint(2, size=stream.n)
        return factor * 4 * triangles_in(e for e in stream.edges() if colour[e[0]] == colour[e[1]])

    assert last(counter, SMALLEST, max_vertices=6, **UNBIASED).verdict == verdict


def test_two_passes_with_one_seed_see_one_sample():
    def twice(stream, *, budget, seed):
        first, again = (count_then_sample(stream, budget=budget, seed=seed) for _ in range(2))
        return first + (first != again)

    assert last(twice, SMALLEST, **BRIEFLY).verdict == "pass"


def test_any_order_takes_each_order_alone():
    assert last(count_then_sample, SMALLEST, any_order=True, **UNBIASED).verdict == "pass"
    result = last(prefix, SMALLEST, any_order=True, **UNBIASED)
    assert (result.verdict, result.counterexample.given.variation) == ("fail", "fixed")


def test_single_orders_reach_past_a_large_least_budget():
    def late(stream, *, budget, seed):
        return designs.improved_reservoir(stream, budget=budget, seed=seed) * 1.000001

    settings = {"any_order": True, "min_budget": 8, "trials": 2000, **UNBIASED}
    assert verdicts(designs.improved_reservoir, "mean/exact", **settings) == {"skipped", "pass"}
    assert last(late, "mean/exact/single-orders", **settings).verdict == "fail"


def test_duplicates():
    def distinct(stream, *, budget, seed):
        is_kept = cache(lambda u, v: random.Random(seed + 100 * u + v).random() < 0.5)
        edges = {(min(edge), max(edge)) for edge in stream.edges() if edge[0] != edge[1]}
        return 8 * triangles_in(edge for edge in sorted(edges) if is_kept(*edge))

    settings = {"duplicates": True, "trials": 500, **UNBIASED}
    assert last(distinct, "mean/exact/duplicates", **settings).verdict == "pass"
    assert last(count_then_sample, "mean/exact/duplicates", **settings).verdict == "fail"


def thinking_first(stream, *, budget, seed):
    """Each update counts against an independent sample, as in ThinkD."""
    rng, p = random.Random(seed), min(1, budget / max(1, stream.m))
    neighbours, estimate = defaultdict(set), 0
    for u, v, sign in stream.updates():
        estimate += sign * len(neighbours[u] & neighbours[v]) / p**2
        if sign < 0 or rng.random() < p:
            for end, other in ((u, v), (v, u)):
                (neighbours[end].add if sign > 0 else neighbours[end].discard)(other)
    return estimate


def test_under_deletions_a_clamp_at_zero_fails_and_is_replayed():
    Path("mine.py").write_text(
        f"import random\nfrom collections import defaultdict\n{inspect.getsource(thinking_first)}"
        "right = thinking_first\n"
        "def count(stream, *, budget, seed): return max(0, right(stream, budget=budget, seed=seed))"
    )
    settings = {"deletions": True, "trials": 1000}
    assert last(thinking_first, "mean/exact/del", **settings, **UNBIASED).verdict == "pass"
    [result] = trispec.check("mine.py:count", "unbiased", only="exact/del", **settings).results
    assert (result["verdict"], "delete(" in result["detail"]) == ("fail", True)
    assert invoke("replay", result["counterexample_file"]).exit_code == 1
    assert invoke("replay", result["counterexample_file"], "mine.py:right").exit_code == 0


@pytest.mark.parametrize(("shares", "verdict"), [((1, 1, 1), "pass"), ((1.001, 0.999, 1), "fail")])
def test_each_vertex_is_held_to_its_own_count(shares, verdict):
    def counter(stream, *, seed):
        rng = random.Random(seed)
        kept, counts = {edge for edge in stream.edges() if rng.random() < 0.5}, defaultdict(float)
        for corners in itertools.combinations(range(stream.n), 3):
            if kept >= set(itertools.combinations(corners, 2)):
                for vertex, share in zip(corners, shares, strict=True):
                    counts[vertex] += 8 * share
        return dict(counts)

    result = last(counter, SMALLEST, trials=1000, **UNBIASED)
    assert (result.verdict, "vertex" in result.detail) == (verdict, True)


def test_a_saved_stream_that_is_too_long_is_not_begun():
    referee = LocalReferee(FunctionSubject(prefix, "prefix"), Contract(Promise.UNBIASED))
    given = Input(9, clique(9).edges, {"budget": 3})
    assert "too many paths" in MEAN.on_one(given, referee, Allowance("", 0, 0)).detail


def test_a_known_failure_of_the_mean_covers_the_exact_checks():
    done = trispec.check(
        changed(lambda x, _: 2 * x), "unbiased", only=SMALLEST, known_failures={"mean": "high"}
    )
    assert (done.results[0]["verdict"], done.exit_code != 1) == ("fail", True)


@pytest.mark.parametrize(("chance", "verdict"), [(0.1, "pass"), (0.1001, "fail"), (0, "vacuous")])
def test_a_failure_probability(chance, verdict):
    def counter(stream, *, seed):
        return triangles_in(stream.edges()) + (random.Random(seed).random() < chance)

    assert last(counter, "accuracy/exact/up", contract="approximate").verdict == verdict


@pytest.mark.parametrize(("chance", "verdict"), [(0.1, "vacuous"), (0.11, "fail")])
def test_a_failure_probability_at_a_vertex_after_deletions(chance, verdict):
    def counter(stream, *, seed):
        edges = {(u, v): sign for u, v, sign in stream.updates()}
        graph = nx.Graph([edge for edge, sign in edges.items() if sign > 0])
        counts = nx.triangles(graph)
        return sum(counts.values()) // 3, {} if random.Random(seed).random() < chance else counts

    settings = {"contract": "approximate", "deletions": True, "trials": 100}
    result = last(counter, "accuracy/exact/deletions", **settings)
    assert (result.verdict, "at vertex" in result.detail) == (verdict, verdict == "fail")


@pytest.mark.parametrize(("tilt", "verdict"), [(0, "pass"), (1e-4, "fail")])
def test_a_segmenter(tilt, verdict):
    def by_lengths(stream, *, t, seed):
        chances = [1 / t + tilt, 1 / t - tilt, *[1 / t] * (t - 2)]
        return np.random.default_rng(seed).multinomial(stream.m, chances)

    assert last(by_lengths, "segment/exact", contract="segmenter", trials=1000).verdict == verdict


def with_a_fixed_seed(design):
    return lambda stream, *, budget, seed: design(stream, budget=budget, seed=0)


def with_fixed_coins_out_of_sight(stream, *, budget, seed):
    kept = [edge for place, edge in enumerate(stream.edges()) if place % 4]
    return triangles_in(kept) * (4 / 3) ** 3


@pytest.mark.parametrize(
    ("counter", "settings", "verdict"),
    [
        (prefix, UNBIASED, "pass"),
        (with_hidden_coins(prefix), UNBIASED, "pass"),
        (prefix, {"min_budget": 10, **UNBIASED}, "pass"),
        (prefix, {"contract": "approximate"}, "pass"),
        (prefix, {"any_order": True, **UNBIASED}, "fail"),
        (with_a_fixed_seed(count_then_sample), UNBIASED, "fail"),
        (with_a_fixed_seed(designs.improved_reservoir), UNBIASED, "fail"),
        (with_a_fixed_seed(designs.masked_chunks), {"contract": "approximate"}, "fail"),
        (with_fixed_coins_out_of_sight, UNBIASED, "fail"),
    ],
)
def test_the_seed_must_matter_only_to_a_counter_that_needs_coins(counter, settings, verdict):
    found = results(counter, "seeds-differ", max_edges=200, trials=1000, **settings)
    assert {result.verdict for result in found} - {"skipped"} == {verdict}


def line_program(*changes):
    text = (ROOT / "examples/line_counter.py").read_text()
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    Path("program.py").write_text(text)
    command = Command(root=Path.cwd(), command=(sys.executable, "program.py"), protocol="lines")
    return command.open(Path.cwd())


BY_PICKS = (
    ('ask(f"coin {p}", size)', 'ask(f"pick {m}", size)'),
    ('coin == "1"', "int(coin) < budget"),
)


@pytest.mark.parametrize(
    ("changes", "verdict", "said"),
    [
        ([], "pass", "exactly T"),
        (BY_PICKS, "pass", "exactly T"),
        ([("(p * p)", "p**1.999999")], "fail", "0.9999997"),
        ([("return closed / (p * p)", "return round(closed / p**2)")], "vacuous", "whole numbers"),
        ([("return closed / (p * p)", "return f'{closed / p**2:g}'")], "pass", "last digit"),
        ([('ask(f"coin {p}", size)', '"1" * size')], "skipped", "asks for no coins"),
    ],
)
def test_a_program_that_asks_for_its_coins(changes, verdict, said):
    trials = 45_000 if changes is BY_PICKS else 3000
    [result] = judged(line_program(*changes), SMALLEST, max_vertices=4, trials=trials, **UNBIASED)
    assert (result.verdict, said in result.detail) == (verdict, True)


@pytest.mark.parametrize("changes", [[("BATCH = 1000", "BATCH = 4")], BY_PICKS])
def test_it_gets_its_coins_from_the_seed_in_ordinary_trials(changes):
    program, settings = line_program(*changes), {"trials": 500, "max_passes": 1, **UNBIASED}
    for only in ("mean/one-short/clique(6)", "seed-repeats", "seeds-differ", "passes"):
        assert {result.verdict for result in judged(program, only, **settings)} == {"pass"}


@pytest.mark.parametrize(
    "words", ["coin", "coin nan", "coin -1", "pick 0", "edges -1", "edges 1 1"]
)
def test_a_question_that_makes_no_sense_is_named(words):
    program = line_program(('f"ask {request} {count}"', repr(f"ask {words}")))
    with pytest.raises(SubjectError, match=f"Expected ask coin P .* It printed 'ask {words}'"):
        program.call(Input(3, clique(3).edges), Contract(Promise.UNBIASED), measure=False)
