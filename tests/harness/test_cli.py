"""The command as a user runs it: from another folder, in its own process."""

import json
import shlex
import subprocess
import sys
from importlib.metadata import version

import pytest

from support import invoke, scaling_answers
from trispec.commands.checks import builtin


@pytest.fixture
def trispec(tmp_path):
    def run(*arguments):
        command = [sys.executable, "-m", "trispec", *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    return run


SOME = (
    "--only=one-pass/clique",
    "--only=same-coins/verified",
    "--only=witness/verified",
    "--only=one-sided-scaling/",
)


def test_one_seed_gives_one_document_on_any_number_of_workers(trispec, tmp_path):
    alone = trispec("verify", *SOME, "--seed=7", "--workers=1", "--json", "-")
    pooled = trispec("verify", *SOME, "--seed=7", "--workers=2", "--json", "out.json")
    other = invoke("verify", *SOME, "--seed=8", "--workers=1", "--json", "-")
    assert (alone.returncode, pooled.returncode) == (0, 0)
    assert alone.stdout == (tmp_path / "out.json").read_text()
    assert [path.name for path in tmp_path.iterdir()] == ["out.json"]
    assert "OK." in alone.stderr
    assert "OK." in pooled.stdout
    assert "\x1b" not in pooled.stdout

    document = json.loads(alone.stdout)
    assert document["results"] != json.loads(other.stdout)["results"]
    assert (document["schema"], document["seed"], document["version"]) == (1, 7, version("trispec"))
    assert document["settings"]["profile"] == "practical"
    results = {result["id"]: result for result in document["results"]}
    check = results["one-pass/clique(400)/accuracy"]
    assert (check["verdict"], check["subject"], check["workload"]) == (
        "pass",
        "one-pass",
        "clique(400)",
    )
    assert check["trials"] > 0 < check["alpha"] < 1e-6
    assert check["stored_fraction"] < 0.35
    step = results["one-sided-scaling/two-sided-becomes-one-sided"]
    assert (step["verdict"], step["statement"]) == ("refuted", "Remark 4.4")
    assert step["source"] == "mixed-bound-formulation.tex:27"
    assert (step["counterexample"], step["repair"]["verdict"]) == ({"eps": "1/20"}, "proved")
    witness = results["witness/verified-fails"]
    assert (witness["counterexample"]["verdict"], witness["repair"]["verdict"]) == ("fail", "pass")


def test_a_graphs_name_stays_text(trispec, tmp_path):
    name = "[red]a\x1b[2J :smile: b.txt"
    (tmp_path / name).write_text("1 2\n2 3\n3 1\n1 1\n")
    done = trispec(
        "verify", "--graph", name, "--graph", name, "--only=exact/file:", "--json=out.json"
    )
    assert done.returncode == 0
    assert (
        "[red]a\\x1b[2J :smile: b.txt: n = 3, m = 3, T = 1 (edge-list; 1 self-loop d" in done.stdout
    )
    assert "\x1b" not in done.stdout + done.stderr
    workloads = json.loads((tmp_path / "out.json").read_text())["workloads"]
    assert [(each["name"], each["triangles"]) for each in workloads] == [
        (f"file:{name}", 1),
        (f"file:{name}'", 1),
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["verify", "--graph=missing.txt"], "missing.txt: cannot be read"),
        (["verify", "--eps=nan"], "--eps must be between"),
        (["verify", "--delta=1"], "--delta must be between"),
        (["verify", "--alpha=0"], "--alpha must be between"),
        (["verify", "--workers=0"], "--workers"),
        (["verify", "--profile=best"], "--profile"),
        (["verify", "--only=nothing"], "is in no check's id"),
        (["verify", "--json=no/such/folder.json"], "its folder does not exist"),
        (["verify", "--json=."], "is a folder"),
        (["verify", "--graph=kept.txt", "--json=./kept.txt"], "would overwrite"),
        (["audit", "oracle-guarantee"], "Did you mean 'oracle-guarantees'?"),
        (["audit", "missing.py"], "missing.py: cannot be read"),
        (["audit", "--smtlib=kept.txt/inside"], "kept.txt is not a folder"),
        (["explain", "qqq"], "'qqq' is no statement"),
        (["explain", "--eps=0"], "--eps must be between"),
    ],
)
def test_bad_usage_exits_2_and_names_the_cause(trispec, tmp_path, arguments, message):
    (tmp_path / "kept.txt").write_text("1 2\n")
    done = trispec(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr
    assert (tmp_path / "kept.txt").read_text() == "1 2\n"


def test_a_violation_exits_1_with_a_line_that_repeats_it(monkeypatch):
    monkeypatch.setattr(builtin, "BUILT_IN", scaling_answers(2))
    first = invoke(
        "verify", "--only=one-pass/clique(400)", "--only=law/oracle/", "--workers=1", "--seed=3"
    )
    assert first.exit_code == 1
    failure = first.stdout[first.stdout.index("FAIL  one-pass/clique(400)/accuracy") :].splitlines()
    assert "where T = 10586800" in failure[1]
    again = invoke(*shlex.split(failure[5].partition("Repeat: trispec ")[2]))
    assert again.exit_code == 1
    assert "\n".join(failure[:6]) in again.stdout


def test_a_run_that_sampled_nothing_exits_3():
    done = invoke("verify", "--profile=paper", "--only=one-pass/clique(400)")
    assert done.exit_code == 3
    assert "vacuous" in done.stdout


def test_audit():
    done = invoke("audit", "remark 4.4")
    assert done.exit_code == 0
    assert "claim     (1 + eps)*(1 + 2*eps) = 1 + 4*eps" in done.stdout
    assert invoke("audit", "one-sided-scaling", "--strict").exit_code == 1
    assert invoke("audit", "one-pass/three-quarters", "--strict").exit_code == 0


def test_version():
    assert invoke("--version").stdout == f"trispec {version('trispec')}\n"
