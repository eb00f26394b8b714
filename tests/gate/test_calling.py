"""How Python is called: each case runs in a worker's own Python and in a bare environment."""

import gc
import json
import random
import sys
import venv
from dataclasses import replace
from pathlib import Path
from textwrap import dedent

import numpy as np
import pytest

from trispec import InputError
from trispec.oracles.calls import Input, SubjectError, Variation
from trispec.oracles.workloads import clique
from trispec.spec.contracts import Contract, Promise
from trispec.subjects.naming import subject_called

K4 = Input(4, clique(4).edges, {"budget": 3, "tau": 4, "t": 2, "gamma": 1}, seed=7)
# A triangle that loses an edge and gets it back, and an edge that is lost for good.
CHURN = replace(
    K4,
    edges=np.array([[0, 1], [0, 2], [1, 2], [1, 3], [1, 0], [0, 1], [1, 3]]),
    signs=np.array([1, 1, 1, 1, -1, 1, -1]),
    variation=Variation.FIXED,
)
PLAIN, DELETING = Contract(Promise.UNBIASED), Contract(Promise.UNBIASED, deletions=True)


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bare")
    venv.create(folder, symlinks=True)
    return str(folder)


@pytest.fixture(params=["here", "elsewhere"])
def python(request, bare):
    return bare if request.param == "elsewhere" else None


@pytest.fixture(autouse=True)
def own_imports(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    yield
    here = str(Path.cwd())
    for name, module in list(sys.modules.items()):
        if here in repr(getattr(module, "__spec__", "")):
            del sys.modules[name]


def opened(source, contract=PLAIN, target="mine.py:count", **settings):
    Path("mine.py").write_text("from pathlib import Path\n" + dedent(source))
    spec = subject_called(target, None, settings)
    spec.require_fit(contract)
    return spec.launcher.open(Path.cwd())


def answer(source, given=K4, contract=PLAIN, **settings):
    return opened(source, contract, **settings).call(given, contract, False)


def seen(expression, given=K4, contract=PLAIN, signature="x", **settings):
    source = f"def count({signature}):\n    Path('seen').write_text(repr({expression})); return 0"
    passes = answer(source, given, contract, **settings).passes
    return eval(Path("seen").read_text()), passes


def test_a_signed_input_is_that_of_its_final_graph():
    drawn = CHURN.drawn(np.random.default_rng(0), relabel=True)
    assert (drawn.m, drawn.triangles) == (7, 1)
    assert drawn.final_edges().tolist() == [[0, 1], [0, 2], [1, 2]]
    assert drawn.summary().endswith("1-3 delete(1-0) 0-1 delete(1-3)")
    assert replace(CHURN, edges=CHURN.edges[:5], signs=CHURN.signs[:5]).triangles == 0


def test_each_form_of_input_and_its_passes(python):
    edges = list(map(tuple, K4.edges.tolist()))
    assert seen("[list(x), list(x.edges())]", python=python) == ([edges, edges], 2)
    assert seen("list(x.updates())", python=python) == ([(*edge, 1) for edge in edges], 1)
    assert seen("[len(c) for c in x.chunks()]", replace(K4, chunk_size=4), python=python)[0] == [
        4,
        2,
    ]
    assert seen("x", input_as="edges", python=python) == (edges, None)
    spelling = {"input_header": "{n} {m}", "line": "{u},{v}", "first_id": 1}
    text, passes = seen("Path(x).read_text()", input_as="path", python=python, **spelling)
    assert (text.splitlines()[:2], passes) == (["4 6", "1,2"], None)


def test_the_forms_that_need_a_library(bare):
    assert seen("x.tolist()", input_as="array") == (K4.edges.tolist(), None)
    assert seen("(len(x), x.size())", replace(K4, n=9), input_as="networkx") == ((9, 6), None)
    with pytest.raises(InputError, match="needs numpy"):
        seen("x", input_as="array", python=bare)


def test_a_long_stream_keeps_its_signs_in_step(python):
    edges = np.repeat(clique(30).edges, 3, axis=0)
    given = replace(K4, n=30, edges=edges, signs=np.tile([1, -1, 1], 435))
    updates, _ = seen("list(x.updates())", given, DELETING, python=python)
    assert np.array_equal(updates, np.column_stack((edges, given.signs)))


def test_deletions_in_each_form(python):
    def fifth(expression, **settings):
        return seen(expression, CHURN, DELETING, python=python, **settings)[0][4]

    assert fifth("x", input_as="edges", signs=[True, False]) == (1, 0, False)
    lines = {"input_as": "path", "line": "{sign} {u} {v}", "signs": ["+", "-"]}
    assert fifth("Path(x).read_text().splitlines()", **lines) == "- 1 0"
    for reading in ("list(x.edges())", "list(x.chunks())", "list(x)"):
        with pytest.raises(InputError, match=r"read stream\.updates\(\)"):
            fifth(reading)


def test_arguments_keep_their_types(python):
    arguments = {"p": "{probability}", "tag": "n{n}", "rounds": 3, "t": "{m}", "file": "{edges}"}
    signature = "p, /, tag, rounds, t, file, budget, weight=1"
    expression = "(p, tag, rounds, t, file[-4:], budget, weight)"
    found, _ = seen(expression, signature=signature, arguments=arguments, python=python)
    assert found == (0.5, "n4", 3, 6, ".txt", 3, 1)


@pytest.mark.parametrize(
    ("signature", "arguments", "takes", "names"),
    [
        ("x, p", {"p": "{probability}"}, {"budget"}, {"budget"}),
        ("x, state, eps", {"state": "{seed}"}, {"seed", "eps"}, {"seed", "eps"}),
        ("x, seed", {"seed": 1}, set(), set()),
        ("x, eps, **others", {}, {"eps", "delta", "tau", "budget", "t", "gamma"}, {"eps"}),
        ("x, **others", {"k": "{budget}"}, {"budget"}, {"budget"}),
    ],
)
def test_what_it_takes(signature, arguments, takes, names):
    subject = opened(f"def count({signature}): ...", arguments=arguments)
    assert (subject.takes, subject.names) == (takes, names)


@pytest.mark.parametrize(
    ("returned", "settings", "value"),
    [
        ("(2, {0: 2, 1: 2, 3: 2})", {}, 2),
        ("(5, [2, 2, 0, 2])", {}, 5),
        ("{'1': 2, '2': 2, '4': 2}", {"first_id": 1}, 2),
        ("(2, [2, 2, 0, 2])", {"first_id": 1}, 2),
        ("(2, [0, 2, 2, 0, 2])", {"first_id": 1}, 2),
        ("Result(estimate=5, by_vertex=[2, 2, 0, 2])", {}, 5),
        ("Result(estimate=5, at=lambda v: 2 * (v != 2))", {"by_vertex": "at"}, 5),
        ("{'all': 5, 'each': [2, 2, 0, 2]}", {"estimate": "all", "by_vertex": "each"}, 5),
        ("([2, 2, 0, 2], 9, 5)", {"estimate": "2", "by_vertex": "0"}, 5),
    ],
)
def test_counts_by_vertex(returned, settings, value, python):
    source = f"from types import SimpleNamespace as Result\ndef count(x): return {returned}"
    found = answer(source, python=python, **settings)
    counts = {vertex: count for vertex, count in found.by_vertex.items() if count}
    assert (found.value, counts) == (value, {0: 2, 1: 2, 3: 2})


@pytest.mark.parametrize(
    ("script", "settings", "value"),
    [
        ("echo T 5; echo v 1 2.5; echo v 4 3.5", {"vertex_pattern": r"^v (\d+) (\S+)"}, 5),
        ("echo 1 2.5; echo 4 3.5", {"vertex_pattern": r"^(\d+) (\S+)"}, 2),
        (
            "read x; echo by_vertex 1 2.5; echo by_vertex 4 3.5; echo answer 5",
            {"protocol": "lines"},
            5,
        ),
    ],
)
def test_a_commands_counts_by_vertex(script, settings, value):
    found = answer("", command=["sh", "-c", script], first_id=1, **settings)
    assert (found.value, found.by_vertex, found.vertex_unit) == (value, {0: 2.5, 3: 3.5}, 0.1)


def test_a_command_is_told_each_sign():
    settings = {"command": ["grep", "-c", "^del "], "signs": ["add", "del"]}
    assert answer("", CHURN, DELETING, line="{sign} {u} {v}", **settings).value == 2
    with pytest.raises(InputError, match="its lines cannot show one"):
        opened("", DELETING, **settings)


def a_class(*members):
    return "class count:\n    size = 0\n" + "".join(f"    {member}\n" for member in members)


ADD = "def add_edge(self, u, v): self.size += 1"
GET = "def estimate(self): return self.size"


@pytest.mark.parametrize(
    ("members", "settings", "passes"),
    [
        ([ADD, GET], {}, 1),
        ([ADD, "def processEdge(self, e): self.add_edge(*e)", GET], {}, 1),
        ([ADD, "triangles = 9", "def get_triangle_count(self): return self.size"], {}, 1),
        ([ADD, "@property", "def global_estimate(self): return self.size"], {}, 1),
        (["def fit(self, edges): self.estimate_ = len(list(edges)); return self"], {}, 1),
        (["def estimate(self, edges): return len(edges)"], {"input_as": "edges"}, None),
        (["def __init__(self, s): self.estimate = len(list(s.edges()))"], {}, 1),
        (
            [
                "def __init__(self, file, M): self.text, self.M = Path(file).read_text(), M",
                "def run(self): return len(self.text.split()) * self.M / 6",
            ],
            {"arguments": {"M": "{budget}"}},
            None,
        ),
        (
            ["def see(self, t, a, b): self.size = t", "def total(self, k): return self.size + k"],
            {"on_edge": "see", "estimate": "total", "arguments": {"t": "{index}", "k": 1}},
            1,
        ),
        (["def __init__(self, t=0): self.size = t", ADD, GET], {}, 1),
    ],
)
def test_a_class(members, settings, passes, python):
    found = answer(a_class(*members), python=python, **settings)
    assert (found.value, found.passes) == (6, passes)


@pytest.mark.parametrize(
    ("members", "settings"),
    [
        ([ADD, "def remove_edge(self, u, v): self.size -= 1"], {}),
        ([ADD, "def drop(self, edge): self.size -= 1"], {"on_deletion": "drop"}),
        (["def update(self, u, v, sign=1): self.size += sign"], {}),
        (
            ["def process(self, op, u, v): self.size += int(op + '1')"],
            {"arguments": {"op": "{sign}"}, "signs": ["+", "-"]},
        ),
    ],
)
def test_a_class_is_told_of_deletions(members, settings, python):
    assert answer(a_class(*members, GET), CHURN, DELETING, python=python, **settings).value == 3


@pytest.mark.parametrize(
    ("members", "message"),
    [
        (["def __init__(self, M): ...", ADD, GET], 'arguments = { M = "{budget}" }'),
        (["def __init__(self, M): ...", "def see(self, a, b): ...", GET], 'on_edge = "see"'),
        ([ADD, "def update(self, u, v): ...", GET], "any of add_edge, update could be"),
        (["def update(self, op, u, v): ...", GET], 'arguments = { op = "{sign}" }'),
        (["def update(self, u, v, t): ...", GET], 'arguments = { t = "{index}" }'),
        ([ADD, "triangles = 9", "def scaled(self): return 1"], 'as in estimate = "scaled"'),
        ([ADD, "low_estimate = high_estimate = 1"], "any of high_estimate, low_estimate"),
        (["def run(self, graph): return graph.nodes"], "set input_as"),
    ],
)
def test_a_class_that_leaves_a_doubt_is_refused_with_what_to_write(members, message):
    with pytest.raises(InputError) as refusal:
        answer(a_class(*members))
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    ("source", "settings", "message"),
    [
        (a_class(ADD, GET), {}, "add_edge cannot be told of one"),
        (a_class(ADD, GET), {"on_edge": "add"}, "no method 'add'"),
        (a_class(ADD, GET), {"input_as": "edges"}, "one edge at a time"),
        ("def count(x): ...", {"input_as": "networkx"}, "cannot show one"),
        ("def count(x): ...", {"input_as": "path"}, "cannot show one"),
        ("def count(x): ...", {"input_as": "edge"}, "Did you mean 'edges'"),
        ("def count(x): ...", {"on_edge": "add"}, "only to a class"),
        ("def count(x): ...", {"line": "{u},{v}"}, 'input_as = "path"'),
        ("def count(x): ...", {"pattern": "T"}, "only to a command"),
        ("def count(x): ...", {"signs": ["+"]}, "that of a deletion"),
        ("def count(x): ...", {"python": "nowhere"}, "neither an interpreter"),
        ("def count(x): ...", {"python": "false"}, "exited with code 1"),
        ("def count(x): ...", {"arguments": {"k": 1}}, "no such parameter"),
        ("def count(x, k): ...", {"arguments": {"k": "{budgt}"}}, "Did you mean 'budget'"),
        ("def count(x, k): ...", {"arguments": {"k": "{u}"}}, "only for a class"),
        ("def count(x, k): ...", {"arguments": {"k": json}}, "functools.partial"),
        ("def count(x, p): ...", {}, 'p = "{probability}"'),
        ("def count(): ...", {}, "must take a stream"),
        ("def count(x): return 1, 2", {"estimate": "T"}, "has no 'T'"),
    ],
)
def test_a_bad_setting_is_refused_with_its_cause(source, settings, message):
    with pytest.raises(InputError) as refusal:
        answer(source, CHURN, DELETING, **settings)
    assert message in str(refusal.value)


@pytest.mark.parametrize("module", ["random", "numpy.random"])
def test_the_seed_decides_the_global_generators(module):
    subject = opened(f"import {module} as coins\ndef count(x): return coins.random()")
    values = [subject.call(replace(K4, seed=seed), PLAIN, False).value for seed in (7, 8, 7)]
    assert values[0] == values[2] != values[1]
    assert values[0] not in (random.Random(7).random(), np.random.RandomState(7).random())
    assert "seed" not in subject.takes


def test_one_that_names_a_seed_must_use_it(python):
    subject = opened("import random\ndef count(x, seed): return random.random()", python=python)
    assert len({subject.call(K4, PLAIN, False).value for _ in range(3)}) == 3


@pytest.mark.parametrize("marked", [[], ["kit"], ["kit", "kit/inner"]])
def test_a_file_inside_a_package(marked, python):
    Path("src/kit/inner").mkdir(parents=True)
    for package in marked:
        Path("src", package, "__init__.py").touch()
    Path("src/kit/random.py").write_text("FOUR = 4")
    Path("src/kit/inner/a.py").write_text("from ..random import FOUR\ndef count(x): return FOUR")
    assert answer("", target="src/kit/inner/a.py:count", python=python).value == 4


def test_another_environment_has_none_of_ours_and_outlives_a_crash(bare):
    source = """
        import importlib.util, os
        def count(stream, seed):
            if seed == 7:
                os.abort()
            return sum(map(bool, map(importlib.util.find_spec, ["trispec", "numpy", "memory"])))
    """
    subject = opened(source, python=bare)
    with pytest.raises(SubjectError, match="killed by signal 6"):
        subject.call(K4, PLAIN, False)
    assert subject.call(replace(K4, seed=8), PLAIN, False).value == 0


def test_the_parts_in_another_environment(bare):
    segments = "def count(x): edges = list(x); yield edges[:2]; yield edges[2:]"
    found = answer(segments, contract=Contract(Promise.SEGMENTER), python=bare)
    assert (list(map(len, found.value)), found.passes) == ([2, 4], 1)
    oracle = "def count(x): return lambda u, v: 2 if u + v == 1 else None"
    assert answer(oracle, contract=Contract(Promise.HEAVY_ORACLE), python=bare).value == {(0, 1): 2}


LONG = Input(500, clique(500).edges, {"budget": 100, "tau": 1})
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can reset a peak")


def memory(source, **settings):
    subject = opened(source, **settings)
    try:
        return subject.call(LONG, PLAIN, True).memory_bytes
    finally:
        gc.unfreeze()


KEEPS_100 = """
    import collections, threading, time
    def count(edges):
        import xml.dom.minidom
        threads = [threading.Thread(target=time.sleep, args=[0.02]) for _ in range(16)]
        [thread.start() for thread in threads], [thread.join() for thread in threads]
        return len(collections.deque(edges, 100))
"""
KEEPS_ALL_IN_C = """
    import ctypes
    libc = ctypes.CDLL(None)
    libc.malloc.restype = ctypes.c_void_p
    def count(stream):
        block = ctypes.c_void_p(libc.malloc(8 * stream.m))
        ctypes.memset(block, 1, 8 * stream.m)
        libc.free(block)
        return 0
"""


@pytest.mark.parametrize("form", ["stream", "edges"])
def test_neither_its_input_nor_its_imports_nor_its_threads_are_its_memory(form, python):
    assert memory(KEEPS_100, input_as=form, python=python) < 150_000


@on_linux
def test_native_memory_counts(python):
    assert memory(KEEPS_ALL_IN_C, python=python) == pytest.approx(8 * LONG.m, abs=1 << 18)


@on_linux
@pytest.mark.parametrize("protocol", ["run", "lines"])
def test_a_commands_peak_is_its_own_and_that_of_one_call(protocol):
    Path("spike.py").write_text(
        "import sys\n"
        "def answer(size): b'x' * size; print('answer 1', flush=True)\n"
        "if sys.argv[1:]: answer(int(sys.argv[1]))\n"
        "else: [answer(int(line.split('seed=')[1].split()[0])) for line in sys.stdin]\n"
    )
    command = ["{python}", "-S", "spike.py", *(["{seed}"] if protocol == "run" else [])]
    subject = opened("", command=command, protocol=protocol)
    sizes = (0, 4_000_000, 0)
    _, high, low = (subject.call(replace(K4, seed=x), PLAIN, True).memory_bytes for x in sizes)
    assert low < 20e6  # this process holds several times that
    assert high - low == pytest.approx(4e6, abs=1e6)
