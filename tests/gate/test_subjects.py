"""Functions and commands, well and badly behaved, in real sandboxes."""

import json
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import trispec
from support import ROOT, eventually, invoke, is_running, started
from trispec.commands.check import check
from trispec.commands.checks.gate_options import GateOptions
from trispec.oracles.calls import Input, SubjectError
from trispec.oracles.workloads import clique
from trispec.spec.contracts import Contract, Promise
from trispec.subjects import printed
from trispec.subjects.config import configured_subjects
from trispec.subjects.functions import FunctionSubject

K4 = Input(4, clique(4).edges, {"budget": 3, "tau": 4, "t": 2, "gamma": 1}, seed=7)
EXACT = Contract(Promise.EXACT)


def configure(**table):
    lines = (f"{key} = {json.dumps(value)}" for key, value in table.items())
    Path("trispec.toml").write_text("[subjects.mine]\n" + "\n".join(lines))


def call(script, arguments=(), contract=EXACT, **table):
    """One call of a Python script as a command."""
    Path("script.py").write_text("import sys\n" + script)
    configure(command=["{python}", "-S", "{root}/script.py", *arguments], **table)
    Path("scratch").mkdir(exist_ok=True)
    return (
        configured_subjects(None)["mine"]
        .launcher.open(Path("scratch").resolve())
        .call(K4, contract, False)
    )


@pytest.mark.parametrize("name", ["python", "c", "lines", "networkx", "igraph"])
def test_the_examples_pass(name):
    shutil.copytree(ROOT / "examples", ".", dirs_exist_ok=True)
    if name == "c":
        if not shutil.which("cc"):
            pytest.skip("there is no C compiler")
        subprocess.run(["cc", "-O2", "-o", "reservoir", "reservoir.c"], check=True)
    assert trispec.check(name, trials=200, max_edges=5000).exit_code == 0


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("took 3 s\nT = 20.", 20, 1),
        ("1.61e+06 triangles", 1.61e6, 1e4),
        ("1e+06", 1e6, 10),
        ("0.000 by v2.1", 0, 1e-3),
        ("estimate: 12.50\n", 12.5, 0.01),
        ("9007199254740993", 9007199254740993, 1),
        ("3 FAIL", None, 0),
        ("triangles: 1,140", 1140, 1),
    ],
)
def test_the_last_number_and_its_precision(text, value, unit):
    assert printed.number(printed.last_match(printed.LAST_NUMBER, text)) == (
        value,
        pytest.approx(unit),
    )


def test_placeholders_and_the_line_template():
    script = "open('seen', 'w').write(repr((sys.argv[2:], open(sys.argv[1]).read()))); print(4)"
    words = [
        "{edges}",
        "{n},{m}",
        "{seed}",
        "{eps}",
        "{delta}",
        "{tau}",
        "{budget}",
        "{probability}",
        "{{$HOME}}; ls",
    ]
    answer = call(script, words, header="{n} {m}", line="{u},{v}\t{index}", first_id=1)
    arguments, text = eval(Path("seen").read_text())
    assert arguments == ["4,6", "7", "0.25", "0.1", "4", "3", "0.5", "{$HOME}; ls"]
    assert text.splitlines()[:3] == ["4 6", "1,2\t1", "1,3\t2"]
    assert (answer.value, answer.passes) == (4, None)


def test_standard_input_is_one_pass_and_a_report_is_kept_apart():
    answer = call(
        "print('T:', len(sys.stdin.readlines()), 'kept 5 in 9 ms')",
        pattern=r"T: (\d+)",
        peak_pattern=r"kept (\d+)",
    )
    assert (answer.value, answer.passes, answer.reported_edges, answer.memory_bytes) == (
        6,
        1,
        5,
        None,
    )


def test_fixed_file_names_and_a_stale_answer():
    settings = {"cwd": "{scratch}", "input": "graph.txt", "output": "out.txt"}
    assert (
        call(
            "open('out.txt', 'w').write(str(len(open('graph.txt').readlines())))", **settings
        ).value
        == 6
    )
    with pytest.raises(SubjectError, match="did not write"):
        call("", **settings)


def test_the_parts_as_commands():
    assert [
        len(part)
        for part in call(
            "print('lengths'); print(2, 4)", contract=Contract(Promise.SEGMENTER)
        ).value
    ] == [2, 4]
    assert call("print('2 1 2.5')", contract=Contract(Promise.HEAVY_ORACLE), first_id=1).value == {
        (0, 1): 2.5
    }


@pytest.mark.parametrize(
    ("script", "table", "message"),
    [
        ("print(4); sys.exit('no memory')", {}, r"(?s)exited with code 1.*no memory"),
        ("import os; os.abort()", {}, "killed by signal 6"),
        ("print('4 then -nan')", {}, "It printed '-nan'"),
        ("print('1e999')", {}, "finite"),
        ("sys.stdout.buffer.write(b'\\xff\\xfe')", {}, "no number in its output"),
        ("print('x' * 5_000_000)", {}, r"(?s)\A.{1,2000}\Z"),
        ("input(); print('answer many')", {"protocol": "lines"}, "It printed 'many'"),
        ("input(); sys.exit('gave up')", {"protocol": "lines"}, r"(?s)before it answered.*gave up"),
    ],
)
def test_a_commands_failure_has_its_own_words(script, table, message):
    with pytest.raises(SubjectError, match=message):
        call(script, **table)


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda stream: float("nan"), "finite"),
        (lambda stream: "4", "the str '4'"),
        (lambda stream: True, "the bool"),
        (lambda stream: [4], "the list"),
        (lambda stream: 10**400, "OverflowError"),
        (lambda stream: 1 // 0, r"ZeroDivisionError at .*test_subjects.py:\d+"),
        (lambda stream: sys.exit(0), "SystemExit"),
        (lambda edges: len(edges), "set input_as"),
        (lambda stream: (4, 6), "Set estimate to the index"),
        (lambda stream: (4, {9: 1}), "at 9, which is no vertex"),
        (lambda stream: (4, [(0, 1)]), "Expected a number"),
    ],
)
def test_a_functions_failure(function, message):
    with pytest.raises(SubjectError, match=message):
        FunctionSubject(function, "f").call(K4, EXACT, False)


SPAWNS = """
import os, subprocess, time
def count(stream):
    child = subprocess.Popen(["sleep", "600"], start_new_session=True)
    with open("draft", "w") as file:
        file.write(f"{os.getpid()} {child.pid}")
    os.rename("draft", "pids")
    print("working", flush=True)
    time.sleep(600)
"""


def left_behind():
    return [pid for pid in map(int, Path("pids").read_text().split()) if is_running(pid)]


def test_a_hang_fails_once_and_leaves_no_process():
    Path("mine.py").write_text(SPAWNS)
    done = trispec.check("mine.py:count", "exact", timeout=2)
    first, *rest = done.results
    assert (done.exit_code, first["verdict"], {each["verdict"] for each in rest}) == (
        1,
        "fail",
        {"skipped"},
    )
    assert (
        "within the timeout of 2 seconds.\nIts output ends: working\nInput: n = " in first["detail"]
    )
    eventually(lambda: not left_behind())


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_no_process(number):
    Path("mine.py").write_text(SPAWNS)
    with started("check", "mine.py:count", "--contract=exact", "--workers=1") as run:
        eventually(Path("pids").exists)
        run.send_signal(number)
        assert "Traceback" not in run.communicate()[1]
    assert run.returncode == 128 + number
    eventually(lambda: not left_behind())


def test_a_segfault_is_saved_and_replayed_until_it_is_mended():
    Path("mine.py").write_text(
        "import ctypes\ndef count(stream):\n    return ctypes.string_at(0) if stream.m == 15 else "
        "1\n"
    )
    done = invoke("check", "mine.py:count", "--contract=exact", "--only=exact/cliques", "--json=-")
    before, result = json.loads(done.stdout)["results"]
    assert (done.exit_code, before["verdict"]) == (1, "pass")
    assert "killed by signal 11" in result["detail"]
    assert f"Repeat: trispec replay {result['counterexample_file']}" in done.stderr
    assert invoke("replay", result["counterexample_file"]).exit_code == 1
    assert invoke("replay", result["counterexample_file"], "trispec.counters:exact").exit_code == 0


def test_a_subjects_words_stay_text():
    def count(stream):
        print("noise")
        raise ValueError("[red]\x1b[2J</failure>\0&")

    Path("mine.py").write_text(
        "def count(stream):\n    print('noise')\n    raise "
        "ValueError('[red]\\x1b[2J</failure>\\0&')"
    )
    done = invoke("check", "mine.py:count", "--contract=exact", "--only=exact/cliques", "--junit=-")
    assert "\x1b" not in done.stdout + done.stderr
    suite = ElementTree.fromstring(done.stdout)[0]
    assert (suite.get("tests"), suite.get("failures")) == ("1", "1")
    assert suite.find("testcase/failure").get("message").endswith("[red]\\x1b[2J</failure>\\x00&")
    assert "ValueError" in trispec.check(count, "exact", only="exact/cliques").results[0]["detail"]


def test_a_hung_commands_words_are_shown():
    configure(command=["sh", "-c", "echo stuck >&2; sleep 600"], contract="exact", timeout=2)
    assert "Its output ends: stuck" in trispec.check("mine", only="passes").results[0]["detail"]


@pytest.mark.parametrize(
    "table", [{"function": "mine.py:count"}, {"command": ["{python}", "mine.py"]}]
)
@pytest.mark.parametrize("name", ["mine.py", "trispec.toml"])
def test_no_output_overwrites_the_subject(table, name):
    configure(contract="exact", **table)
    Path("mine.py").write_text("")
    with pytest.raises(trispec.InputError, match="would overwrite"):
        invoke("check", f"--json={name}")


def test_a_subject_that_changes_during_a_run_is_not_judged():
    Path("mine.py").write_text("def count(stream): return 0")
    options = GateOptions({"contract": "exact"}, only=["passes"])
    gate = options.gate("mine.py:count")
    gate.entrant.referee(None)
    Path("mine.py").write_text("def count(stream): return 1")
    with pytest.raises(trispec.InputError, match="another version"):
        check([gate], options)


def test_max_passes_cannot_be_held_over_a_file():
    configure(command=["echo", "{edges}", "4"], contract="exact", max_passes=1)
    done = trispec.check("mine", only="passes")
    assert (done.exit_code, done.results[0]["verdict"]) == (3, "inconclusive")


def test_a_subject_that_never_samples_shows_nothing():
    done = trispec.check("trispec.counters:exact", "approximate", max_edges=200)
    assert done.exit_code == 3
    assert "the contract exact" in done.document["shortfalls"][0]


@pytest.mark.parametrize(
    ("known", "code", "stale"),
    [
        ({"exact/duplicates": "simple graphs only"}, 0, []),
        (
            {"exact/dup*": "x", "exact/flipped": "x", "exact/nothing": "x"},
            1,
            ["stale/exact/flipped", "stale/exact/nothing"],
        ),
    ],
)
def test_known_failures(known, code, stale):
    done = trispec.check(
        "trispec.counters:exact",
        "exact",
        duplicates=True,
        known_failures=known,
        trials=100,
        max_edges=99,
    )
    assert done.exit_code == code
    assert [each["id"] for each in done.results if each["id"].startswith("stale/")] == stale
    assert [each["id"] for each in done.results if "known" in each] == ["exact/duplicates"]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"command": "./count {edges}"}, "give each word on its own"),
        ({"command": []}, "command is empty"),
        ({"command": ["./missing"]}, "./missing was not found"),
        ({"command": ["true", "{edge}"]}, "Did you mean 'edges'"),
        ({"command": ["true", "{n.__class__}"]}, "is no placeholder"),
        ({"command": ["true", "{"]}, "for braces"),
        ({"command": ["true"], "line": "{u}"}, "both {u} and {v}"),
        ({"command": ["true"], "pattern": "("}, "no regular expression"),
        ({"command": ["true"], "input": "mine.txt"}, "input is overwritten"),
        ({"command": ["true"], "cwd": "{scratch}", "input": "{root}/a"}, "input is overwritten"),
        ({"command": ["true"], "input": "{scratch}/../a"}, "input is overwritten"),
        ({"command": ["true"], "max_pases": 1}, "Did you mean 'max_passes'"),
        ({"command": ["true"], "eps": 2}, "eps must be a number from"),
        ({"command": ["true"], "max_rsd": 1}, "belongs to the contract unbiased"),
        ({"command": ["true"], "contract": "exactly"}, "Did you mean 'exact'"),
        ({"command": ["true"], "function": "a:b"}, "either command or function"),
        ({"function": "missing.py:count"}, "there is no file"),
        ({"function": "json:nothing"}, "has no 'nothing'"),
        ({"function": "shutil:copy"}, "needs a value for dst"),
    ],
)
def test_a_bad_configuration_is_refused_with_its_cause(table, message):
    configure(**{"contract": "exact", **table})
    with pytest.raises(trispec.InputError, match=message):
        trispec.check("mine")


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_pyproject_in_a_folder_above(monkeypatch, encoding, newline):
    Path("pyproject.toml").write_text(
        '[tool.trispec.subjects."é"]\nfunction = "a:b"\n', encoding, newline=newline
    )
    Path("below").mkdir()
    monkeypatch.chdir("below")
    assert list(configured_subjects(None)) == ["é"]
