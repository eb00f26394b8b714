"""Comparisons, and the files that users keep."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import trispec
from support import ROOT, invoke
from trispec import counters
from trispec.commands.checks.stored_files import load_baseline, load_counterexample
from trispec.oracles.claims.gate.comparison import compare_records
from trispec.reports import output_files

RESERVOIR = "trispec.counters:reservoir"
SMALL = {"max_edges": 700}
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
        f'[subjects.old]\nfunction = "{RESERVOIR}"\ncontract = "unbiased"\nmax_edges = 50'
    )
    assert (
        invoke("check", "--only=seed-repeats", "--save-baseline=base.json", "--workers=1").exit_code
        == 0
    )
    done = trispec.compare("base.json", wasteful)
    assert changes(done) == {
        "error": "none seen",
        "large-errors": "none seen",
        "failure-rate": "none seen",
        "passes": "worse",
        "memory": "worse",
        "stored-edges": None,
    }
    same = invoke("compare", "base.json", "old", "--workers=1", "--json=-")
    assert same.exit_code == 0
    assert json.loads(same.stdout)["results"][0]["worse"] == 0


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
