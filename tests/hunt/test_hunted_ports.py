"""A port is hunted for a graph on which it leaves the model."""

import shlex
from pathlib import Path

import pytest
from gate.porting import EXAMPLES, with_fault

import trispec
from support import invoke

PORT, PORTS = f"{EXAMPLES / 'port.py'}:run", ["verified", "one-pass"]


def hunted(old, new, **settings):
    Path("mine.py").write_text(with_fault("port.py", old, new), encoding="utf-8")
    return trispec.hunt("mine.py:run", ports=PORTS, effort=0.03, workers=1, **settings)


def test_the_example_passes_where_it_sampled():
    done = trispec.hunt(PORT, ports=PORTS, effort=0.02, workers=1)
    assert (done.exit_code, {result["verdict"] for result in done.results}) == (0, {"pass"})
    tried = " ".join(x["case"] for x in done.document["hunts"][0]["tried"])
    assert all(f"algorithm={name}" in tried for name in PORTS)


def test_a_fault_at_hubs_is_found_replayed_and_kept():
    add = "self.near[u].add(v)"
    done = hunted(add, f"len(self.near[u]) < 40 and {add}")
    [found] = done.results
    assert (done.exit_code, found["id"].startswith("same-coins/found/")) == (1, True)
    assert invoke(*shlex.split(found["repeat"])[1:]).exit_code == 1
    assert invoke("replay", found["counterexample_file"], PORT).exit_code == 0
    [kept] = trispec.check(PORT, ports=PORTS, finds=[found["find"]], only="found").results
    assert (kept["id"], kept["verdict"] in ("pass", "vacuous")) == (found["id"], True)


def test_a_hang_is_a_find():
    start = "self.peak = self.held_beside = 0"
    hang = f"{start}; __import__('time').sleep(60 * (stream.m > 50))"
    [found] = hunted(start, hang, timeout=2, max_edges=500, max_vertices=500).results
    assert (found["verdict"], found["kind"]) == ("fail", "crash")


def test_a_find_must_name_an_algorithm_that_is_ported():
    with pytest.raises(trispec.InputError, match="must be listed under ports"):
        trispec.check(PORT, ports=PORTS, finds=[{"graph": "K9", "algorithm": "log-pass"}])
