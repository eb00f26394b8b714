"""Settings given as flags or keywords, and the lines that repeat such a run."""

import json
import shlex
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from typer.main import get_command

import trispec
from support import ROOT, invoke
from trispec.cli import app
from trispec.commands.checks.gate_options import GateOptions
from trispec.commands.checks.stored_files import load_counterexample, save_counterexample
from trispec.subjects.config import CONTRACT_KEYS
from trispec.subjects.naming import OVERRIDE_KEYS


@pytest.mark.parametrize("command", ["check", "compare"])
def test_every_setting_has_a_flag(command):
    flags = {parameter.name for parameter in get_command(app).commands[command].params}
    assert {*CONTRACT_KEYS, *OVERRIDE_KEYS, "timeout", "known_failures"} - flags == {
        "arguments",
        "known_failures",
    }
    assert {"argument", "known_failure"} <= flags


def test_a_repeat_line_gives_the_same_settings(monkeypatch):
    settings = {
        "contract": "unbiased",
        "budgets": [500, 0.1],
        "exact_when_whole": False,
        "deletions": True,
        "known_failures": {"mean/books/book(4),budget=5": "a = b", "memory": "2 copies"},
        "arguments": {"k": "{budget}", "rounds": 3, "label": "3", "quiet": True, "sizes": [1, 2]},
        "signs": ["+1", "-1"],
        "input_header": "% {n}",
    }

    def stop(options, subject):
        raise LookupError(options.settings)

    monkeypatch.setattr(GateOptions, "gate", stop)
    with pytest.raises(LookupError) as stopped:
        invoke(*GateOptions(settings).command_line("check", "mine.py:count")[1:])
    assert stopped.value.args[0] == settings


@pytest.mark.parametrize(
    ("flag", "message"),
    [
        ("--argument=k", "NAME=VALUE"),
        ("--known-failure=mean/clique(4),budget=5", "ID=REASON"),
        ("--budgets=10,1.5", "budgets must be a list"),
        ("--no-exact-when-whole", "cannot be false under the contract exact"),
        ("--protocol=lines", "applies only to a command"),
    ],
)
def test_a_bad_flag_is_refused(flag, message):
    with pytest.raises(trispec.InputError, match=message):
        invoke("check", "trispec.counters:exact", "--contract=exact", flag)


def replay_line(*arguments):
    done = invoke("check", *arguments, "--contract=exact", "--only=exact/cliques", "--json=-")
    assert done.exit_code == 1
    return shlex.split(json.loads(done.stdout)["results"][-1]["repeat"])[1:]


def test_a_function_described_by_flags_is_replayed():
    Path("mine.py").write_text("def count(graph, less): return len(graph) - less")
    line = replay_line("mine.py:count", "--input-as=edges", "--argument=less=1")
    assert "Seen: 2" in invoke(*line).stdout
    assert invoke(*line, "--argument=less=2").exit_code == 0


def test_a_command_described_by_flags_is_replayed():
    line = replay_line("--command", "echo 'T: {m}' 1", r"--pattern=T: (\d+)")
    assert "Seen: 3" in invoke(*line).stdout
    assert invoke(*line, "--command", "echo 'T: 1' {m}").exit_code == 0


def test_flags_change_a_configured_subject():
    Path("trispec.toml").write_text(
        '[subjects.mine]\nfunction = "a:b"\ncontract = "exact"\nduplicates = true\n'
        'arguments = { k = 1, p = 2 }\ninput_as = "edges"'
    )
    gate = GateOptions({"arguments": {"p": 3}, "duplicates": False}).gate("mine")
    calling = gate.spec.launcher.calling
    assert (calling.arguments, calling.input_as) == ({"k": 1, "p": 3}, "edges")
    assert not gate.contract.duplicates


def test_the_replay_line_of_a_lambda_says_what_to_do():
    done = trispec.check(lambda edges: 0, "exact", input_as="edges", only="exact/cliques")
    failure = done.results[-1]
    assert "Define it at the top level of a file" in failure["detail"]
    assert failure["repeat"].endswith(".json path.py:function")
    assert done.document["repeat"] is None
    with pytest.raises(trispec.InputError, match="top level of a file"):
        invoke("replay", failure["counterexample_file"])
    Path("mine.py").write_text("def count(edges): return len(edges) // 3")
    assert invoke("replay", failure["counterexample_file"], "mine.py:count").exit_code == 0


def test_signs_are_stored_in_a_version_that_the_first_release_refuses():
    saved = load_counterexample(ROOT / "tests/released/counterexample.json")
    case = saved.counterexample
    signs = np.resize([1, 1, -1], case.given.m)
    contract = replace(case.contract, deletions=True, budgets=[9, 0.5])
    case = replace(case, given=replace(case.given, signs=signs), contract=contract)
    path = save_counterexample(Path(), replace(saved, counterexample=case), "")
    loaded = load_counterexample(path).counterexample
    assert (loaded.given.signs.tolist(), loaded.contract) == (signs.tolist(), contract)
    assert json.loads(path.read_text())["format_version"] == 2
    path.write_text(path.read_text().replace('"signs": "+', '"signs": "'))
    with pytest.raises(trispec.InputError, match=r"one \+ or - for each edge"):
        load_counterexample(path)


NATIVE = """
import mmap
def count(stream, budget, seed):
    with mmap.mmap(-1, 2_000_000) as block:
        block[::4096] = bytes(489)
    return 1
"""


def test_a_released_baseline_is_not_held_against_native_memory():
    """It has tracemalloc's figures. The same figures in a new baseline do show the difference."""
    Path("mine.py").write_text(NATIVE)
    baseline = json.loads((ROOT / "tests/released/baseline.json").read_text())
    [record] = baseline["records"] = baseline["records"][:1]
    record["values"] = {name: series[:41] for name, series in record["values"].items()}
    record["values"]["memory"] = [20_000] * 41
    verdicts = []
    for version in (1, 2):
        Path("old.json").write_text(json.dumps(baseline | {"format_version": version}))
        done = trispec.compare("old.json", "mine.py:count", known_failures={"memory": "native"})
        [result] = [result for result in done.results if result["id"] == "memory/all"]
        verdicts.append((result["verdict"], result.get("known")))
    assert verdicts == [("pass", None), ("fail", "native")]
