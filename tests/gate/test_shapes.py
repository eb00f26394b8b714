"""Each counter in shapes/ passes as it stands, and fails once a fault is put in."""

import json
import shutil
import venv
from pathlib import Path

import pytest

import trispec
from support import ROOT, invoke
from trispec.subjects.config import configured_subjects

SHAPES = ROOT / "tests/gate/shapes"
# By subject: the checks that are run, and a fault, as a text and what replaces it.
CASES = {
    "edges": ("mean/cliques", "/ p**3", "/ p**3.5"),
    "array": ("mean/cliques", "shades**2", "shades**3"),
    "networkx": ("exact/books", "set(G[u]) & set(G[v])", "set(G[u]) - {v}"),
    "path": ("exact/cliques", "csv.DictReader(file)", "list(csv.DictReader(file))[1:]"),
    "class": ("mean/cliques", "comb(self.t, 3)", "comb(self.t + 1, 3)"),
    "package": ("mean/cliques", "closed / p**2", "closed / p**2.5"),
    "environment": ("mean/cliques", "random.random() < self.p", "random.random() ** 2 < self.p"),
    "wedges": ("mean/books", "weights=wedges", "weights=list(map(bool, wedges))"),
    "sketch": ("mean/cliques", "np.mean(sums**3)", "np.mean(abs(sums**3))"),
    "deletions": (
        "mean/updates",
        "        self.neighbours[u].discard(v)\n",
        "        self.paths = max(0, self.paths)\n        self.neighbours[u].discard(v)\n",
    ),
    "vertices": ("mean/vertices", "corner in (u, v, w)", "corner in (u, v, min(u, v))"),
}


@pytest.fixture(autouse=True)
def shapes():
    shutil.copytree(SHAPES, ".", dirs_exist_ok=True, ignore=shutil.ignore_patterns("__pycache__"))
    venv.create("bare", symlinks=True)


def checked(name):
    trials = 4000 if name == "vertices" else 500  # each vertex gets a quarter
    return trispec.check(name, only=CASES[name][0], trials=trials, max_edges=100)


def plant_the_fault(name):
    _, right, wrong = CASES[name]
    path = configured_subjects(None)[name].launcher.sources()[0]
    assert path.read_text().count(right) == 1
    path.write_text(path.read_text().replace(right, wrong))


def test_each_has_at_most_six_lines_of_configuration():
    tables = Path("trispec.toml").read_text().split("\n\n")
    assert max(len(table.splitlines()) for table in tables) <= 6
    assert list(configured_subjects(None)) == list(CASES)


@pytest.mark.parametrize("name", CASES)
def test_a_correct_counter_passes(name):
    assert checked(name).exit_code == 0


@pytest.mark.parametrize("name", CASES)
def test_its_fault_is_caught(name):
    plant_the_fault(name)
    done = checked(name)
    [failure] = [result for result in done.results if result["verdict"] == "fail"]
    assert done.exit_code == 1
    assert failure["detail"].startswith(("The mean", "Expected T"))


def test_a_counter_that_draws_from_the_global_generator_is_replayed_exactly():
    plant_the_fault("package")
    [failure] = [result for result in checked("package").results if result["verdict"] == "fail"]
    again = invoke("replay", failure["counterexample_file"], "--json=-")
    assert json.loads(again.stdout)["results"][0]["detail"] == failure["detail"]
