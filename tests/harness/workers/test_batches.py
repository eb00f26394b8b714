"""Trials come back in index order, once each, however the batches fall."""

import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

import trispec
from trispec.commands.checks.builtin import BUILT_IN
from trispec.commands.checks.paper_checks import run_checks
from trispec.oracles.calls import Input, Variation
from trispec.oracles.trials.checks import Check, InOnePiece
from trispec.oracles.trials.draws import ENDLESS, Draws
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.workloads import book, clique
from trispec.progress import silent
from trispec.workers.batches import in_order
from trispec.workers.local import LocalPool
from trispec.workers.parcels import Shelf, Unpacker
from trispec.workers.pools import Placement
from trispec.workers.work import Lost


class Threads(ThreadPoolExecutor):
    size, waiting = 4, 0

    def submit(self, work, timeout):
        return super().submit(work, None)


def test_slow_trials_keep_their_place():
    def trials(_, start, stop):
        for index in range(start, stop):
            time.sleep(0.02 * (index % 7 == 0))
            yield index

    with Threads(4) as pool:
        assert list(in_order(pool, trials, 60)) == list(range(60))


def test_an_error_shows_only_once_the_test_reaches_it():
    def trials(_, start, stop):
        return (1 // (50 - index) for index in range(start, stop))

    with Threads(4) as pool:
        assert len(list(islice(in_order(pool, trials, ENDLESS), 50))) == 50
        with pytest.raises(ZeroDivisionError):
            list(islice(in_order(pool, trials, ENDLESS), 51))


def test_a_crash_loses_none_of_the_trials_before_it():
    def trials(bench, start, stop):
        for index in range(start, stop):
            bench.post(index)
            yield os._exit(9) if index == 50 else index
        bench.post(None)

    seen = []
    with closing(LocalPool(2)) as pool, pytest.raises(Lost, match="code 9") as lost:
        seen.extend(in_order(pool, trials, ENDLESS))
    assert (seen, lost.value.posted) == (list(range(50)), 50)


@pytest.mark.parametrize("relabel", [False, True])
@pytest.mark.parametrize("variation", [Variation.SHUFFLED, Variation.FLIPPED])
def test_an_input_depends_on_its_index_alone_and_is_the_graph(variation, relabel):
    draws = Draws([Input(6, book(4).edges, variation=variation)], Allowance("", 0, 0.1))

    def between(start, stop):
        inputs = list(draws.between(start, stop, relabel))
        assert [given.index for given in inputs] == list(range(start, stop))
        return [(x.seed, x.edges.tolist(), x.triangles) for x in inputs]

    whole = between(0, 140)
    assert between(0, 1) + between(1, 127) + between(127, 140) == whole
    assert len({seed for seed, _, _ in whole}) == len({str(x) for _, x, _ in whole}) == 140
    assert {triangles for _, _, triangles in whole} == {4}


def test_a_workload_is_sent_once_and_stays_in_the_worker():
    graph, opened = clique(200), {}
    with closing(Shelf()) as shelf:
        first, second = (shelf.pack((graph, index)) for index in range(2))
        assert first.keys == second.keys
        assert len(second.data) < 200 < graph.edges.nbytes
        arrived, _ = Unpacker(first.data, shelf.folder, opened).load()
    again, index = Unpacker(second.data, shelf.folder, opened).load()
    assert (again is arrived, index) == (True, 1)
    assert np.array_equal(again.edges, graph.edges)


def test_a_crash_is_reported_with_the_same_input_on_any_number_of_workers():
    Path("mine.py").write_text(
        "import os\ndef count(stream, *, seed):\n"
        "    return os._exit(3) if seed % 500 == 0 else seed % 3"
    )
    one, three = (
        trispec.check("mine.py:count", "unbiased", only="mean/books", workers=k) for k in (1, 3)
    )
    assert one.document == three.document
    assert int(one.results[-1]["detail"].partition("seed = ")[2].partition(",")[0]) % 500 == 0


def test_a_subject_with_no_seed_has_each_test_in_one_process():
    """Its coins could be the same in every process."""
    Path("mine.py").write_text(
        "import os, random\ndef count(stream, *, budget):\n"
        "    open(f'{budget}-{os.getpid()}.seen', 'w').close()\n    return random.choice([3, 5])"
    )
    trispec.check("mine.py:count", "unbiased", only="mean/books", trials=2000, workers=3)
    assert sorted(path.name[0] for path in Path().glob("*.seen")) == ["4", "7"]


def test_after_a_hang_the_verdicts_do_not_depend_on_the_workers():
    def count(stream, *, seed):
        time.sleep(600 * (stream.m == 9))
        return 1

    settings = {"only": ["mean/books", "passes"], "timeout": 1}
    for workers in (1, 2):
        found = trispec.check(count, "unbiased", workers=workers, **settings).results
        assert [each["verdict"] for each in found] == ["fail", "skipped"]
        assert "hung in another check" in found[1]["detail"]


def test_a_worker_that_cannot_start_is_no_violation(monkeypatch):
    monkeypatch.setattr(sys, "executable", "missing")
    checks = [Check(name, InOnePiece(max)) for name in "ab"]
    results, cut = run_checks(checks, BUILT_IN, 0, 0.1, Placement(2), silent)
    assert (results, "could not be started" in str(cut)) == ([], True)
