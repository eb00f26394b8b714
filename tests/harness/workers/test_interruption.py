"""Ctrl-C keeps what was finished, and says that it is not the whole."""

import json
import signal
from pathlib import Path
from xml.etree import ElementTree

import pytest

from support import eventually, started
from trispec.commands.checks.builtin import BUILT_IN
from trispec.commands.checks.paper_checks import run_checks
from trispec.oracles.trials.checks import Check
from trispec.oracles.verdicts.results import skipped
from trispec.progress import silent
from trispec.workers.pools import Placement

STALLS = """
import time
def count(stream, *, seed):
    if stream.m > 10_000:
        open("stalled", "w").close()
        time.sleep(600)
    return 1
"""


def test_the_results_so_far_are_written_and_marked():
    Path("mine.py").write_text(STALLS)
    Path("base.json").write_text("kept")
    command = ["check", "mine.py:count", "--contract=unbiased", "--workers=1"]
    files = ["--json=a.json", "--junit=a.xml", "--html=a.html", "--save-baseline=base.json"]
    with started(*command, "--only=seed-repeats", "--only=memory", *files) as run:
        eventually(Path("stalled").exists)
        run.send_signal(signal.SIGINT)
        output, errors = run.communicate()
    document = json.loads(Path("a.json").read_text())
    assert (run.returncode, document["exit_code"]) == (130, 130)
    assert [line.split()[0] for line in errors.splitlines()] == ["Checking"]
    assert (document["complete"], document["unfinished"]) == (False, ["memory"])
    assert [each["verdict"] for each in document["results"]] == ["pass", "pass"]
    assert "INCOMPLETE." in output
    assert ElementTree.parse("a.xml").getroot()[0].get("errors") == "1"
    assert "The run was cut short" in Path("a.html").read_text()
    assert Path("base.json").read_text() == "kept"


@pytest.mark.parametrize("in_a_kernel", [False, True])
def test_an_interrupt_in_this_process_is_no_crash(in_a_kernel):
    def interrupted(*_):
        if in_a_kernel:
            raise SystemError from KeyboardInterrupt()
        raise KeyboardInterrupt

    checks = [Check("done", lambda *_: skipped("")), Check("cut", interrupted)]
    results, cut = run_checks(checks, BUILT_IN, 0, 0.1, Placement(), silent)
    assert ([result.id for result in results], cut.unfinished) == (["done"], ["cut"])
