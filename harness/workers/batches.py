"""A test's trials, run on a pool in batches and given back in index order.

The clock sets a batch's size and how far the batches run ahead of the test. It decides nothing
else, as a trial past the test's verdict is never looked at.
"""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from time import perf_counter
from typing import Any, Generic

from trispec.workers.work import Bench, Lost, Pool, Value

_BATCH_SECONDS = 0.2
# A batch is at most this share of the trials before it, which bounds what a verdict wastes.
_GROWTH = 1 / 4
# Shorter batches than this cost more to send than to run.
_LEAST_SECONDS = 0.005

Work = Callable[[Bench, int, int], Iterator[Value]]


@dataclass(frozen=True)
class _Batch(Generic[Value]):
    outcomes: list[Value]
    seconds_each: float
    error: Exception | None  # of the trial after the last outcome


def _run(work: Work[Value], start: int, stop: int, bench: Bench) -> _Batch[Value]:
    outcomes: list[Value] = []
    trials, began, error = work(bench, start, stop), perf_counter(), None
    try:
        outcomes.extend(trials)
    except Exception as raised:
        error = raised
    return _Batch(outcomes, (perf_counter() - began) / max(1, len(outcomes)), error)


def _size(start: int, seconds_each: float | None) -> int:
    if seconds_each is None:
        return 1
    seconds = min(_BATCH_SECONDS, max(_LEAST_SECONDS, _GROWTH * start * seconds_each))
    return max(1, int(seconds / max(seconds_each, 1e-7)))


def in_order(
    pool: Pool, work: Work[Value], most: int, timeout: float | None = None
) -> Iterator[Value]:
    """Raises what the first trial to fail raised, or Lost, once the test has reached it."""
    ahead: deque[tuple[int, Future[_Batch[Any]]]] = deque()
    following, seconds_each = 0, None

    def submit(start: int, stop: int) -> Future[_Batch[Value]]:
        return pool.submit(partial(_run, work, start, stop), timeout)

    def top_up(is_needed: bool) -> None:
        """Only workers that would else be idle run trials that may not be needed."""
        nonlocal following
        while following < most and (
            (is_needed and not ahead)
            or (seconds_each is not None and pool.waiting < pool.size and len(ahead) <= pool.size)
        ):
            start, following = following, min(most, following + _size(following, seconds_each))
            ahead.append((start, submit(start, following)))

    try:
        while ahead or following < most:
            top_up(is_needed=True)
            start, future = ahead.popleft()
            try:
                batch = future.result()
            except Lost as lost:
                # The trials before it in the batch may already give the test its verdict.
                if isinstance(lost.posted, int) and lost.posted > start:
                    batch = submit(start, lost.posted).result()
                    yield from batch.outcomes
                    if batch.error:
                        raise batch.error from None
                raise
            seconds_each = batch.seconds_each
            if batch.error is None and pool.size > 1:
                top_up(is_needed=False)
            yield from batch.outcomes
            if batch.error:
                raise batch.error
    finally:
        for _, future in ahead:
            future.cancel()
