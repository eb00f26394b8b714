import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from support import ROOT


def run_pytest(text, *arguments):
    Path("test_mine.py").write_text(text)
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_the_example():
    for name in ("counter.py", "test_counter.py"):
        shutil.copy(ROOT / "examples" / name, ".")
    done = run_pytest("", "-k", "one-short or whole or memory or seed")
    assert done.returncode == 0
    assert re.search(r"8 passed, 1 skipped", done.stdout)


TWO_GATES = """
import trispec
from trispec import counters

def high(stream, *, budget, seed):
    return 2 * counters.reservoir(stream, budget=budget, seed=seed).estimate

@trispec.gate(high, "unbiased", max_edges=99, known_failures={"whole-budget": "doubled"})
def test_first(trispec_check):
    trispec_check()

@trispec.gate("trispec.counters:verified", "verified")
def test_second(trispec_check):
    pass
"""


@pytest.mark.parametrize("mode", [["--import-mode=importlib"], ["-n", "2"]], ids=["alone", "xdist"])
def test_one_budget_is_shared_by_every_gate_in_the_run(mode):
    from trispec.oracles.claims.gate.plan import gate_checks
    from trispec.spec.contracts import Contract, Promise

    chosen = "(first and (cliques or generated)) or (second and passes)"
    done = run_pytest(TWO_GATES, "--trispec-alpha=1e-4", "-k", chosen, *mode)
    assert re.search(r"1 failed, 1 passed, .*1 xfailed, 1 error", done.stdout)
    assert "never called trispec_check()" in done.stdout
    [saved] = Path(".trispec").iterdir()
    assert f"Repeat: trispec replay {saved}" in done.stdout
    shares = sum(
        c.shares for name in ("unbiased", "verified") for c in gate_checks(Contract(Promise(name)))
    )
    assert json.loads(saved.read_text())["allowance"]["alpha"] == 1e-4 / shares


@pytest.mark.parametrize("mode", [[], ["-n", "2"]], ids=["alone", "xdist"])
def test_a_gate_that_showed_nothing_has_a_failing_test_and_its_caveats(mode):
    text = (
        "import trispec\n@trispec.gate('trispec.counters:exact', 'approximate', "
        "max_edges=20)\ndef test(trispec_check): trispec_check()"
    )
    done = run_pytest(text, "--junitxml=a.xml", *mode)
    assert (done.returncode, "1 failed" in done.stdout) == (1, True)
    assert "FAILED test_mine.py::test[verdict]" in done.stdout
    assert re.search(r"Not shown: The claims of \d+ vacuous checks", done.stdout)
    [failure] = ElementTree.parse("a.xml").iter("failure")
    assert "passed no check of its main claim" in failure.text
    assert 'value="vacuous: no sign that it sampled"' in Path("a.xml").read_text()


def test_xdist_workers_take_turns_at_a_command_with_a_fixed_output_file():
    Path("trispec.toml").write_text(
        """[subjects.mine]
        command = ["sh", "-c", "mkdir busy && sleep 0.005 && echo 0 > out && rmdir busy"]
        output = "out"
        contract = "approximate"
        max_edges = 9"""
    )
    text = "import trispec\n@trispec.gate('mine')\ndef test(trispec_check): trispec_check()"
    done = run_pytest(text, "-n", "2", "-k", "triangle-free or answers")
    assert "1 passed, 1 skipped" in done.stdout
    assert "File exists" not in done.stdout


def test_the_plugin_loads_nothing_in_a_project_that_does_not_use_it():
    text = """
import sys
def test():
    loaded = {name for name in sys.modules if name.startswith(("trispec", "numpy"))}
    assert loaded == {"trispec", "trispec.errors", "trispec.pytest_plugin"}
"""
    assert run_pytest(text, "-p", "no:hypothesispytest").returncode == 0


def test_two_subjects_do_not_share_a_helper_module():
    text = "import trispec\n"
    for name, answer in (
        ("good", "__import__('trispec.counters').counters.exact"),
        ("bad", "lambda s: 7"),
    ):
        Path(name).mkdir()
        Path(name, "core.py").write_text(f"go = {answer}")
        Path(name, "mine.py").write_text("from core import go")
        text += f"@trispec.gate('{name}/mine.py:go', 'exact', max_edges=20)\n"
        text += f"def test_{name}(trispec_check): trispec_check()\n"
    assert "1 failed, 1 passed" in run_pytest(text, "-k", "cliques").stdout
