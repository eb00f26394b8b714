"""The vectors are whole and valid, and catch faults with no help from the model."""

import json
import subprocess
from collections import Counter
from hashlib import sha256

import numpy as np
import pytest
from gate.porting import EXAMPLES, faulty_javascript, needs_node, python_port
from jsonschema import Draft202012Validator

from support import ROOT, invoke
from trispec.commands import vectors as command
from trispec.commands.checks.builtin import BUILT_IN, implementation_in
from trispec.errors import InputError
from trispec.impl.mutants import MUTANTS
from trispec.impl.mutation import Copy
from trispec.oracles.calls import Input
from trispec.oracles.claims.paper.coverage import goals
from trispec.oracles.ports.coins import PortCoins, TableCoins, Tables
from trispec.oracles.ports.differences import differences, left_out
from trispec.oracles.ports.reading import read_transcript
from trispec.oracles.ports.tasks import task_from
from trispec.oracles.ports.transcripts import transcript_of
from trispec.oracles.stream import CountingStream
from trispec.spec.contracts import PORTABLE
from trispec.spec.stream import as_array
from trispec.spec.task import Algorithm
from trispec.subjects.ports import PortStream

# One worker writes the vectors once.
pytestmark = pytest.mark.xdist_group("vectors")

# The tables take the place of the hash.
IN_THE_HASH = {"coins/weak-hash", "coins/forks-share-coins"}
# In the baselines: the reservoir, and a total that only a graph with 2^31 triangles overflows.
OUT_OF_SIGHT = {"exact/count-in-32-bits"} | {x.name for x in MUTANTS if x.subject == "reservoir"}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("vectors") / "new"
    assert invoke("vectors", str(folder)).exit_code == 0
    return folder


@pytest.fixture(scope="module")
def files(folder):
    return {name: json.loads((folder / f"{name}.json").read_text()) for name in PORTABLE}


class Listed:
    def __init__(self, coins):
        self._coins = coins

    def uniforms(self, name, keys):
        table = self._coins["uniforms"][name]
        return np.array([table[str(key)] for key in keys.ravel()]).reshape(keys.shape)

    def lengths(self, name, m, t):
        return self._coins["lengths"][name]


def fits(vector, result, passes):
    expected, seen = dict(vector["expected"]), read_transcript(result)
    if passes != expected.pop("passes"):
        return False
    algorithm, inputs = Algorithm(vector["task"]["algorithm"]), [vector["stream"]] * 99
    expected = read_transcript(expected)
    return not (any(differences(algorithm, expected, seen, inputs)) or left_out(expected, seen))


def passes(implementation, vector):
    task, edges, trace = task_from(vector["task"]), as_array(vector["stream"]), []
    stream = CountingStream(edges, vector["n"], 7)
    run = implementation.run(task, stream, TableCoins(Listed(vector["coins"])), trace)
    return fits(vector, transcript_of(task.algorithm, edges, run, trace), stream.passes)


def every_vector(files):
    return (vector for file in files.values() for vector in file["vectors"])


def test_they_fit_their_schema(folder, files):
    schema = json.loads((folder / "schema.json").read_text())
    Draft202012Validator.check_schema(schema)
    validator = Draft202012Validator(schema)
    for file in files.values():
        validator.validate(file)
    file = files["verified"]
    for change in ({"stream": [[1]]}, {"expected": {}}, {"coins": {"uniforms": {"x": {"1": 1}}}}):
        assert not validator.is_valid(file | {"vectors": [file["vectors"][0] | change]})


def test_they_cover_every_exit_with_sampling(files):
    for name, file in files.items():
        covered = Counter(goal for vector in file["vectors"] for goal in vector["covers"])
        assert min(covered[goal] for goal in goals(Algorithm(name))) >= 6
    for vector in every_vector(files):
        expected = vector["expected"]
        if expected["exit"] in set(vector["covers"]) - {"whole stream", "exact last pass"}:
            assert expected["peak_edges"] < len(vector["stream"])
            assert any(record.get("rate", 1) < 1 for record in expected["trace"])


def test_they_are_the_same_each_time(folder):
    assert command._file_of("one-pass")[0] == (folder / "one-pass.json").read_text()


def test_the_coins_never_change():
    coins = Tables(7).uniforms("vertices", np.arange(1000))
    assert sha256(repr(coins.tolist()).encode()).hexdigest()[:16] == "baf404009a5b554d"


def test_the_built_in_algorithms_pass_them(files):
    assert [x["name"] for x in every_vector(files) if not passes(BUILT_IN, x)] == []


def test_the_python_port_passes_them(files):
    port = python_port()
    for vector in every_vector(files):
        given = Input(vector["n"], as_array(vector["stream"]), task=task_from(vector["task"]))
        stream = PortStream(given, None)
        stream.coins = PortCoins(Listed(vector["coins"]), given.edges)
        assert fits(vector, port(stream), stream.passes), vector["name"]


def is_caught(mutant, files):
    faulty = implementation_in(Copy(mutant.edits).module)
    try:
        return not all(passes(faulty, vector) for vector in every_vector(files))
    except KeyError:  # it asked for a table that a correct run does not read
        return True


@pytest.mark.parametrize(
    "mutant", [x for x in MUTANTS if x.name not in IN_THE_HASH | OUT_OF_SIGHT], ids=lambda x: x.name
)
def test_they_catch_each_mutant(files, mutant):
    assert is_caught(mutant, files)


def test_the_mutants_that_they_miss_are_named():
    page = (ROOT / "docs/reference/porting.md").read_text(encoding="utf-8")
    assert all(f"`{name}`" in page for name in IN_THE_HASH | {"exact/count-in-32-bits"})
    in_the_hash = {x.name for x in MUTANTS if {edit.module for edit in x.edits} == {"impl.coins"}}
    assert in_the_hash == IN_THE_HASH


def run_in_node(examples, folder):
    arguments = ["node", examples / "vectors.mjs", folder]
    return subprocess.run(arguments, capture_output=True, text=True, check=False)


@needs_node
def test_the_javascript_port_passes_them_and_a_fault_does_not(folder, files, tmp_path):
    correct, count = run_in_node(EXAMPLES, folder), len(files["one-pass"]["vectors"])
    assert correct.returncode == 0, correct.stdout + correct.stderr
    assert f"one-pass: {count} of {count} vectors passed" in correct.stdout
    faulty = run_in_node(faulty_javascript(tmp_path), folder)
    assert faulty.returncode == 1
    assert "trace[0].candidates is" in faulty.stdout


@pytest.fixture
def quickly(monkeypatch):
    monkeypatch.setattr(command, "vectors_of", lambda _: [])


@pytest.mark.parametrize("name", ["schema.json", "p-pass.json"])
@pytest.mark.parametrize(
    "spoil",
    [
        lambda path: path.write_text("{}"),
        lambda path: path.write_bytes(b"\xff"),
        lambda path: path.write_text(path.read_text() + " "),
        lambda path: path.unlink() or path.mkdir(),
        lambda path: path.unlink() or path.symlink_to("nowhere"),
    ],
)
def test_only_its_own_files_are_replaced(quickly, tmp_path, name, spoil):
    assert [invoke("vectors", ".").exit_code for _ in range(2)] == [0, 0]
    (tmp_path / "verified.json").unlink()
    spoil(tmp_path / name)
    before = {path: path.lstat().st_mtime_ns for path in tmp_path.iterdir()}
    with pytest.raises(InputError, match=f"{name}: was not written by trispec vectors"):
        invoke("vectors", ".")
    assert {path: path.lstat().st_mtime_ns for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("place", ["file", "file/below"])
def test_a_file_is_no_folder(tmp_path, place):
    (tmp_path / "file").write_text("mine")
    with pytest.raises(InputError, match=r"not a folder|Not a directory"):
        invoke("vectors", place)
