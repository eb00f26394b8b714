"""The algorithms are true streaming programs."""

import tracemalloc
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from support import PRACTICAL_SETTINGS
from trispec import impl
from trispec.impl.coins import HashCoins
from trispec.impl.segmenter import cut
from trispec.oracles.stream import CountingStream
from trispec.oracles.workloads import book, clique, copies, split, union
from trispec.spec.run import Exit
from trispec.spec.task import Algorithm, Task

COARSE = replace(PRACTICAL_SETTINGS, eps=Fraction(1, 2))
SPARSE = copies(20, book(500))
CORE = union(copies(8, clique(60)), split(6, 900)).padded(800**2)
SAMPLING = [
    (Task(Algorithm.VERIFIED, COARSE, tau=Fraction(10_000)), SPARSE),
    (Task(Algorithm.LOG_PASS, COARSE), split(20, 200)),
    (Task(Algorithm.ONE_PASS, COARSE), clique(100)),
    (Task(Algorithm.P_PASS, COARSE), CORE),
    (Task(Algorithm.LOGLOG_PASS, COARSE), clique(120)),
]
each_sampling_run = pytest.mark.parametrize(
    ("task", "workload"), SAMPLING, ids=[task.algorithm for task, _ in SAMPLING]
)


def shuffled(workload, **changes):
    return replace(workload.shuffled(np.random.default_rng(0)), **changes)


class OneBuffer(CountingStream):
    """Overwrites each chunk with the next, as a reader from disk would."""

    def chunks(self):
        buffer = np.empty((self.chunk_size, 2), np.int32)
        for chunk in super().chunks():
            buffer[: len(chunk)] = chunk
            yield buffer[:0]
            yield buffer[: len(chunk)]


@each_sampling_run
def test_the_answer_does_not_depend_on_the_chunks(task, workload):
    whole = shuffled(workload, chunk_size=workload.m)
    expected = impl.run(task, whole, HashCoins(1))
    assert expected.peak_edges < workload.m
    for size in (3, 1000):
        assert impl.run(task, shuffled(workload, chunk_size=size), HashCoins(1)) == expected
    assert impl.run(task, OneBuffer(whole.order, whole.n, 512), HashCoins(1)) == expected


def allocated(task, stream):
    impl.run(task, stream, HashCoins(0))  # loads the kernels
    tracemalloc.start()
    try:
        run = impl.run(task, stream, HashCoins(0))
        return tracemalloc.get_traced_memory()[1], run
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("algorithm", Algorithm)
def test_memory_does_not_grow_with_n_or_the_ids(algorithm):
    spread = shuffled(clique(30), n=2**62)
    spread.order *= 2**57
    peak, _ = allocated(Task(algorithm, COARSE, tau=Fraction(4000)), spread)
    assert peak < 1000 * spread.m


@pytest.mark.parametrize(
    "task",
    [
        Task(Algorithm.VERIFIED, COARSE, tau=Fraction(10**10)),
        Task(Algorithm.P_PASS, COARSE),
    ],
    ids=["verified", "p-pass"],
)
def test_memory_follows_what_is_stored_and_not_the_stream(task):
    stream = shuffled(copies(100_000, clique(5)).padded(10**14), chunk_size=1024)
    peak, run = allocated(task, stream)
    assert peak < stream.order.nbytes / 4
    assert peak > 16 * run.peak_edges  # what it reports, it really holds


def test_estimates_above_2_to_the_31():
    workload = clique(2400)
    assert workload.triangles > 2**31
    exact = impl.run(Task(Algorithm.EXACT, COARSE), shuffled(workload), HashCoins(0))
    assert exact.estimate == workload.triangles
    # One segment of K2400 deviates by about 0.5%, so the contract's 50% is no gamble.
    run = impl.run(Task(Algorithm.LOGLOG_PASS, COARSE), shuffled(workload), HashCoins(0))
    assert run.exit is Exit.FIRST_PASS
    assert workload.triangles <= run.estimate <= 1.5 * workload.triangles


def test_seeds_differ():
    task, workload = SAMPLING[0]
    assert len({impl.run(task, shuffled(workload), HashCoins(seed)) for seed in range(5)}) > 1


def test_cut_handles_empty_and_unread_segments():
    edges = np.arange(20).reshape(10, 2)
    parts = cut([edges[:3], edges[3:3], edges[3:]], [0, 4, 2, 0, 4])
    assert list(next(parts)) == []
    next(parts)
    assert [np.concatenate([edges[:0], *part]).tolist() for part in parts] == [
        edges[4:6].tolist(),
        [],
        edges[6:].tolist(),
    ]


class Declared:
    def __init__(self, m, chunk):
        self.n, self.m, self.chunks = 10, m, lambda: iter([np.array(chunk)])


@pytest.mark.parametrize("algorithm", Algorithm)
@pytest.mark.parametrize(
    ("m", "chunk", "message"),
    [
        (3, [[0, 1], [1, 2]], "ended after 2 of the m = 3"),
        (2, [[0, 1], [1, 2], [0, 2]], "more than the m = 2"),
        (2, [[0.5, 1], [1, 2]], "array of integers"),
        (2, [0, 1], "array of integers"),
    ],
)
def test_a_bad_stream_is_refused(algorithm, m, chunk, message):
    with pytest.raises(ValueError, match=message):
        impl.run(Task(algorithm, COARSE), Declared(m, chunk), HashCoins(0))


@pytest.mark.parametrize(
    ("chunk", "message"), [([[0, 1], [1, 0]], "repeats"), ([[0, 1], [1, 1]], "self-loop")]
)
def test_the_exact_counter_refuses_a_graph_that_is_not_simple(chunk, message):
    with pytest.raises(ValueError, match=message):
        impl.run(Task(Algorithm.EXACT, COARSE), Declared(2, chunk), HashCoins(0))
