"""A real Dask scheduler and two worker processes, on loopback."""

import json
import os
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import psutil
import pytest

import trispec
from support import ROOT, eventually, invoke
from trispec.errors import CommandError
from trispec.workers import cluster

pytestmark = pytest.mark.xdist_group("cluster")

# With a file called `kill`, the first worker to reach a call with this seed is killed in it.
SUBJECT = """
import os, signal, time
def count(stream, *, seed):
    here = os.path.dirname(__file__)
    with open(os.path.join(here, "parents"), "a") as file:
        print(os.getppid(), file=file)
    if seed % 400 == 0:
        try:
            os.remove(os.path.join(here, "kill"))
        except FileNotFoundError:
            pass
        else:
            os.kill(os.getppid(), signal.SIGKILL)
            time.sleep(600)
    return seed % 1000 / 125
"""


@pytest.fixture(scope="module")
def processes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    with ExitStack() as stack:

        def dask(*arguments):
            common = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", *arguments, *common, "--scheduler-file=s.json"],
                cwd=folder,
                env=os.environ | {"TMPDIR": str(folder)},
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        started = [dask("scheduler", "--port=0")]
        started += [dask("worker", "--nthreads=1", "--no-nanny") for _ in range(2)]
        file = folder / "s.json"
        eventually(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        pool = cluster.connect(address, one_at_a_time=False)
        eventually(lambda: pool.size == 2)
        pool.close()
        yield address, *started


def gate(**where):
    Path("mine.py").write_text(SUBJECT)
    return trispec.check("mine.py:count", "unbiased", only="mean/books", trials=4000, **where)


def test_the_papers_checks_give_the_same_document(processes):
    some = ["verify", "--only=one-pass/clique(400)", "--only=one-sided-scaling/", "--json=-"]
    here, there = invoke(*some, "--workers=1"), invoke(*some, f"--scheduler={processes[0]}")
    assert (there.exit_code, there.stdout) == (0, here.stdout)


def test_a_hunt_gives_the_same_document(processes):
    subject = f"{ROOT / 'tests/hunt/quick_subjects.py'}:approximate"
    here, there = (
        trispec.hunt(subject, "approximate", effort=0.001, delta=0.3, **where).document
        for where in ({"workers": 1}, {"scheduler": processes[0]})
    )
    assert (there["exit_code"], there) == (0, here)


def test_a_worker_that_is_killed_loses_no_trial_and_repeats_none(processes):
    address, _, *workers = processes
    expected = gate()
    assert [each["trials"] for each in expected.results] == [4000, 4000]
    Path("parents").unlink()
    assert gate(scheduler=address).document == expected.document
    assert set(Path("parents").read_text().split()) == {str(each.pid) for each in workers}
    eventually(lambda: not any(psutil.Process(each.pid).children() for each in workers))

    Path("kill").touch()
    assert gate(scheduler=address).document == expected.document
    assert sorted(each.poll() or 0 for each in workers) == [-9, 0]


def test_a_worker_with_other_versions_runs_nothing(processes, monkeypatch):
    monkeypatch.setattr(cluster.on_cluster, "versions", lambda: "trispec 0")
    with pytest.raises(trispec.InputError, match="this is trispec 0"):
        gate(scheduler=processes[0])


def test_a_subjects_crash_is_its_own_and_spares_the_worker(processes):
    address, _, *workers = processes
    alive = [each for each in workers if each.poll() is None]
    done = trispec.check(lambda stream: os.abort(), "exact", only="passes", scheduler=address)
    assert "killed by signal 6" in done.results[0]["detail"]
    assert all(each.poll() is None for each in alive)


def test_a_scheduler_that_is_lost_ends_the_run(processes):
    address, scheduler, *_ = processes
    pid = scheduler.pid

    def count(stream, seed):
        os.kill(pid, 9)
        return 1

    with pytest.raises(CommandError, match="Dask"):
        trispec.check(count, "unbiased", only="mean/books", scheduler=address)


@pytest.mark.parametrize("form", ["tcp://127.0.0.1:{}", "nonsense://127.0.0.1:{}", " "])
def test_an_unreachable_scheduler_is_bad_input(monkeypatch, form):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        with pytest.raises(trispec.InputError, match="--scheduler"):
            gate(scheduler=form.format(reserved.getsockname()[1]))
