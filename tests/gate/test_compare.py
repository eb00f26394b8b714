"""Comparisons, and the files that users keep."""

import json
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from gate.designs import count_then_sample, triangles_in, with_hidden_coins
from scipy.stats import binom

import trispec
from support import ROOT, invoke
from trispec import counters
from trispec.commands.checks.stored_files import load_baseline, load_counterexample
from trispec.oracles.claims.gate.comparison import compare_records
from trispec.oracles.verdicts.squared_errors import have_grown, least_growth, squares_of
from trispec.reports import output_files

RESERVOIR = "trispec.counters:reservoir"
SMALL = {"max_edges": 700, "trials": 300}
# Written by the first release. They must open in every later one.
KEPT = ROOT / "tests/released"


def changes(done):
    return {
        each["id"].removesuffix("/all"): each.get("change")
        for each in done.results
        if each["workload"] == "all"
    }


def halved(stream, *, budget, seed):
    return counters.reservoir(stream, budget=budget // 2, seed=seed)


def wasteful(stream, *, budget, seed):
    kept = [list(stream.edges()) for _ in range(3)]
    return counters.reservoir(stream, budget=budget, seed=seed + len(kept)).estimate


def test_less_room_is_worse_in_error_and_better_in_space():
    done = trispec.compare(RESERVOIR, halved, "unbiased", **SMALL)
    assert done.exit_code == 1
    assert changes(done) | {"large-errors": None} == {
        "error": "worse",
        "variance": "worse",
        "cpu-time": "not judged",
        "large-errors": None,
        "failure-rate": "worse",
        "passes": "none seen",
        "memory": "better",
        "stored-edges": "better",
    }
    error = done.results[0]
    assert error["new"] > error["old"]
    assert 0.5 < error["interval"][0] < error["worse_share"] < error["interval"][1]
    assert sum(each["alpha"] for each in done.results) <= 1e-6 * (1 + 1e-9)


def test_a_baseline_shows_more_passes_and_memory_and_no_more_error():
    Path("trispec.toml").write_text(
        f'[subjects.old]\nfunction = "{RESERVOIR}"\ncontract = "unbiased"\nmax_edges = 50\n'
        "trials = 1500"
    )
    assert (
        invoke("check", "--only=seed-repeats", "--save-baseline=base.json", "--workers=1").exit_code
        == 0
    )
    done = trispec.compare("base.json", wasteful, trials=300)
    assert changes(done) == {
        "error": "none seen",
        "variance": "none seen",
        "cpu-time": "not judged",
        "large-errors": "none seen",
        "failure-rate": "none seen",
        "passes": "worse",
        "memory": "worse",
        "stored-edges": None,
    }
    same = invoke("compare", "base.json", "old", "--workers=1", "--json=-")
    assert same.exit_code == 0
    first, *_, exact = json.loads(same.stdout)["results"]
    assert (first["worse"], first["trials"]) == (0, 1500)
    assert first["would_see"].endswith("of pairs lost, and none won")
    assert (exact["id"], exact["change"]) == ("variance/exact/densest(5),budget=3", "none seen")
    with pytest.raises(trispec.InputError, match="the baseline holds only 1500"):
        trispec.compare("base.json", "old", trials=1501)


def noisier(factor, design=count_then_sample):
    """It has this many times the variance, and coins of its own."""

    def counter(stream, *, budget, seed):
        triangles = triangles_in(stream.edges())
        return triangles + (design(stream, budget=budget, seed=seed + 1) - triangles) * factor**0.5

    return counter


def by_id(done):
    return {result["id"]: result for result in done.results}


def test_a_thousandth_more_variance_is_seen_exactly():
    settings = {"max_edges": 50, "trials": 1500}
    found = by_id(trispec.compare(count_then_sample, noisier(1.001), "unbiased", **settings))
    exact = found["variance/exact/densest(5),budget=4"]
    assert (found["variance/all"]["verdict"], exact["verdict"]) == ("pass", "fail")
    assert (exact["new"] / exact["old"], exact["alpha"]) == (pytest.approx(1.001), 0)
    assert found["variance/all"]["detects"] > 0.2


def test_a_fifth_more_variance_is_seen_with_hidden_coins_by_default():
    old, new = with_hidden_coins(count_then_sample), with_hidden_coins(noisier(1.2))
    found = by_id(trispec.compare(old, new, "unbiased", max_edges=50))
    assert found["variance/all"]["change"] == "worse"
    assert found["variance/all"]["detects"] <= 0.2
    assert [id_ for id_ in found if "exact" in id_] == []


@pytest.mark.parametrize("errors", ["normal", "exponential", "lognormal"])
def test_the_test_of_squares_keeps_to_both_its_error_rates(errors):
    rate, runs, draw = 0.05, 100, partial(getattr(np.random.default_rng(0), errors), size=(1000, 2))

    def alarms(growth):
        samples = (squares_of(draw() * [1, (1 + growth) ** 0.5]) for _ in range(runs))
        return sum(have_grown([squares], rate) for squares in samples)

    most = binom.isf(1e-9, runs, rate)
    assert alarms(0) <= most
    assert runs - alarms(least_growth([squares_of(draw())], rate, rate)) <= most


@pytest.mark.parametrize(
    ("limit", "times", "verdict"),
    [
        (None, [3] * 40, "skipped"),
        (4, [3] * 40, "pass"),
        (2, [3] * 40, "fail"),
        (2, [1] * 39 + [99], "inconclusive"),
        (2, [], "inconclusive"),
    ],
)
def test_cpu_time_is_judged_only_against_a_limit(limit, times, verdict):
    [kept] = load_baseline(KEPT / "baseline.json").records
    old, new = replace(kept, cpu_seconds=[1] * 40), replace(kept, cpu_seconds=times)
    assert compare_records([old], [new], 1e-6, limit)[-1].verdict == verdict


def test_the_limit_on_cpu_time_is_a_flag():
    Path("mine.py").write_text(
        "import time\ndef quick(stream): return 0\ndef slow(stream):\n"
        "    began = time.process_time()\n    while time.process_time() < began + 0.002: pass\n"
        "    return 0"
    )
    words = ["compare", "mine.py:quick", "mine.py:slow", "--contract=exact", "--max-edges=50"]
    done = invoke(*words, "--trials=100", "--workers=1", "--max-slowdown=2")
    assert (done.exit_code, "FAIL  cpu-time/all" in done.stdout) == (1, True)
    with pytest.raises(trispec.InputError, match="must be a number above 1"):
        invoke(*words, "--max-slowdown=0.5")


def test_memory_within_the_error_of_its_measurement_is_a_tie():
    [old] = load_baseline(KEPT / "baseline.json").records
    more = {**old.values, "memory": [x and 2 * x for x in old.values["memory"]]}
    for error, verdict in ((0, "fail"), (1 << 18, "pass")):
        found = compare_records([old], [replace(old, values=more, memory_error=error)], 1e-6)
        assert [x.verdict for x in found if x.id == "memory/all"] == [verdict]


def test_rare_huge_errors_are_worse_and_unlike_memory_is_not_compared():
    [old] = load_baseline(KEPT / "baseline.json").records
    errors = [
        1000 if index % 10 == 0 else error
        for index, error in enumerate(reversed(old.values["error"]))
    ]
    new = replace(old, values={**old.values, "error": errors}, traces_memory=False)
    verdicts = {each.id: each.verdict for each in compare_records([old], [new], 1e-3)}
    assert [verdicts[f"{name}/all"] for name in ("error", "large-errors", "memory")] == [
        "pass",
        "fail",
        "skipped",
    ]


def test_a_crash_fails_the_comparison_and_keeps_the_old_baseline():
    Path("mine.py").write_text("def count(stream): raise KeyError")
    Path("base.json").write_text("kept")
    assert (
        invoke(
            "check",
            "mine.py:count",
            "--contract=exact",
            "--only=passes",
            "--save-baseline=base.json",
            "--workers=1",
        ).exit_code
        == 1
    )
    assert Path("base.json").read_text() == "kept"
    assert trispec.compare(KEPT / "baseline.json", "mine.py:count").exit_code == 1


def test_a_failed_write_loses_nothing(monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    Path("base.json").write_text("kept")
    monkeypatch.setattr(output_files.os, "fsync", full)
    with pytest.raises(trispec.InputError, match="No space left"):
        output_files.write_output("--save-baseline", Path("base.json"), "new")
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("base.json", "kept")]


def test_format_1_still_opens():
    assert trispec.compare(KEPT / "baseline.json", RESERVOIR).results[0]["verdict"] == "pass"
    assert invoke("replay", str(KEPT / "counterexample.json"), RESERVOIR).exit_code == 0
    Path("mine.py").write_text(
        "from trispec.counters import reservoir\ndef count(s, budget, seed): return 2 * "
        "reservoir(s, budget=budget, seed=seed).estimate"
    )
    done = invoke("replay", str(KEPT / "counterexample.json"))
    assert (done.exit_code, "The mean estimate is" in done.stdout) == (1, True)


def test_a_constant_answer_that_is_too_low_does_not_count_as_mended():
    Path("mine.py").write_text("def count(stream, seed): return 0")
    saved = json.loads((KEPT / "counterexample.json").read_text())
    saved["contract"] |= {"max_rsd": None, "trials": 100}
    Path("saved.json").write_text(json.dumps(saved))
    assert invoke("replay", "saved.json").exit_code == 3


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda saved: saved["records"][0]["values"].update(error="bm8="), "is damaged"),
        (lambda saved: saved["records"][0].update(cpu_seconds=["x"]), "a time is 'x'"),
        (lambda saved: saved.update(exact=[{"mean_square": 0.0, "rounding": 0.0}]), "out of range"),
    ],
)
def test_damage_to_a_packed_series_a_time_or_a_variance_is_named(damage, message):
    damage(saved := json.loads((KEPT / "baseline.json").read_text()))
    Path("file.json").write_text(json.dumps(saved))
    with pytest.raises(trispec.InputError, match=message):
        load_baseline(Path("file.json"))


def test_a_baseline_fixes_its_contract():
    with pytest.raises(trispec.InputError, match=r"saved with eps = 0.25, not 0.1"):
        trispec.compare(KEPT / "baseline.json", RESERVOIR, eps=0.1)


@pytest.mark.parametrize(
    ("name", "load"), [("baseline", load_baseline), ("counterexample", load_counterexample)]
)
@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:100], "is not JSON"),
        (lambda text: "[]", "is not a trispec"),
        (
            lambda text: text.replace('"format_version": 1', '"format_version": 3'),
            "format version 3",
        ),
        (lambda text: text.replace('"n":', '"N":'), "has no 'n'"),
        (lambda text: text.replace('"edges": [[0,', '"edges": [[-1,'), "out of range"),
        (lambda text: text.replace('"eps": 0.25', '"eps": "x"'), "eps must be"),
    ],
)
def test_a_damaged_file_is_refused_with_its_cause(name, load, damage, message):
    Path("file.json").write_text(damage((KEPT / f"{name}.json").read_text()))
    with pytest.raises(trispec.InputError, match=message):
        load(Path("file.json"))
