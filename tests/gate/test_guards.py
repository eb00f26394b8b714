"""The guards of the one trial loop hold behind every door: check, compare, replay and pytest."""

import os
import signal
from pathlib import Path
from xml.etree import ElementTree

import pytest

import trispec
from support import ROOT, eventually, invoke, started

COUNTER = (ROOT / "examples/counter.py").read_text()
FRIENDS = [f"mean/{family}/file:friends.csv,budget=3" for family in ("files", "files-in-order")]
BY_THE_CLOCK = f"""{COUNTER}
import time
def clocked(stream, *, budget):
    return count(stream, budget=budget, seed=int(time.time()))
"""
FEW = {"max_edges": 50, "trials": 300}


def test_a_counter_that_follows_the_clock_is_never_worse_than_itself():
    Path("mine.py").write_text(BY_THE_CLOCK)
    done = trispec.compare("mine.py:clocked", "mine.py:clocked", "unbiased", **FEW)
    assert "fail" not in {result["verdict"] for result in done.results}
    # This one is worse, and the trials cannot show it.
    Path("worse.py").write_text(BY_THE_CLOCK.replace("return closed", "return 9999 + closed"))
    done = trispec.compare("mine.py:clocked", "worse.py:clocked", "unbiased", **FEW)
    assert (done.exit_code, "from the clock" in done.results[0]["detail"]) == (3, True)


def test_a_counter_that_follows_the_clock_leaves_no_baseline():
    Path("mine.py").write_text(BY_THE_CLOCK)
    Path("trispec.toml").write_text(
        '[subjects.mine]\nfunction = "mine.py:clocked"\ncontract = "unbiased"\nmax_edges = 50\n'
        "trials = 300"
    )
    done = invoke("check", "--only=whole-budget/generated", "--save-baseline=a.json", "--workers=1")
    assert (done.exit_code, "from the clock" in done.stdout) == (3, True)
    assert not Path("a.json").exists()


@pytest.mark.parametrize(
    ("only", "chosen"),
    [
        ("sorted/book(4),back", ["mean/sorted/book(4),backwards,budget=5"]),
        ("friends.csv", FRIENDS),
        ("./in/friends.csv", FRIENDS),
        ("stale/passes", ["passes/clique(20),budget=114"]),
    ],
)
def test_only_takes_any_id_that_is_printed(only, chosen):
    Path("in").symlink_to(ROOT / "examples")
    settings = {"any_order": True, "graphs": "in/friends.csv", "trials": 100}
    done = trispec.check("trispec.counters:reservoir", "unbiased", only=only, **settings)
    assert [result["id"] for result in done.results] == chosen


def test_only_takes_the_id_of_one_claim_of_the_paper():
    done = invoke("verify", "--only=karate-club/passes", "--workers=1", "--json=-")
    assert '"id": "exact/karate-club/passes"' in done.stdout


def test_a_known_failure_is_not_stale_where_only_a_part_of_it_ran():
    known = {"exact/cliques": "wrong from 100 edges"}
    done = trispec.check(
        "trispec.counters:exact", "exact", only="cliques/clique(3)", known_failures=known
    )
    assert done.exit_code == 0


def test_junit_has_the_caveats():
    options = "--contract=unbiased", "--only=mean/books", "--only=memory", "--trials=2000"
    done = invoke("check", "trispec.counters:reservoir", *options, "--junit=-", "--workers=1")
    suite = ElementTree.fromstring(done.stdout)[0]
    assert "would see a bias of" in suite.find("testcase/system-out").text
    assert "a test that would catch a bias of" in suite.find("system-out").text


HANGS = """
import ctypes, tempfile, time
def count(stream):
    print(f"python {stream.m}")
    ctypes.CDLL(None).dprintf(1, b"c %d\\n", stream.m)
    if stream.m > 3 or stream.m == 0:
        open("began", "w").write(tempfile.mkdtemp())
        time.sleep(600)
    return 1
"""


@pytest.fixture
def temporary(monkeypatch):
    Path("tmp").mkdir()
    monkeypatch.setenv("TMPDIR", str(Path("tmp").resolve()))
    Path("mine.py").write_text(HANGS)
    return Path("tmp")


def test_a_time_out_shows_only_its_own_output_and_leaves_no_folder(temporary):
    with started("check", "mine.py:count", "--contract=exact", "--timeout=2", "--workers=1") as run:
        said = run.communicate()[0]
    assert said.count("python ") == said.count("   c ") == 1
    assert list(temporary.iterdir()) == []


@pytest.mark.parametrize("only", ["generated", "cliques"])
def test_ctrl_c_leaves_no_folder(temporary, only):
    with started("check", "mine.py:count", "--contract=exact", f"--only={only}") as run:
        eventually(Path("began").exists)
        run.send_signal(signal.SIGINT)
        run.communicate()
    assert list(temporary.iterdir()) == []


def test_one_crash_is_told_once():
    Path("mine.py").write_text("def count(stream):\n    raise KeyError(f'lost {stream.m}')")
    done = invoke("check", "mine.py:count", "--contract=exact", "--workers=1", "--html=a.html")
    assert done.stdout.count("KeyError") == Path("a.html").read_text().count("KeyError") == 1
    assert done.stdout.count("The same crash as in exact/") > 3


def test_a_segfault_keeps_its_start_and_only_the_subjects_frames():
    Path("mine.py").write_text("import ctypes\ndef count(stream):\n    ctypes.string_at(0)")
    [result] = trispec.check("mine.py:count", "exact", only="cliques").results
    lines = result["detail"].splitlines()
    assert lines[1] == "Fatal Python error: Segmentation fault"
    assert [line.rpartition(" in ")[2] for line in lines[2:-1]] == ["string_at", "count"]


def test_a_kill_from_outside_is_not_the_subjects_crash():
    def count(stream):
        os.kill(os.getpid(), signal.SIGKILL)

    with pytest.raises(Exception, match="a worker was lost") as raised:
        trispec.check(count, "exact", only="cliques")
    assert raised.value.exit_code == 3
