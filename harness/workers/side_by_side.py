"""Jobs side by side on one pool, with whatever was finished kept if the run is cut short."""

from collections.abc import Callable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Generic

from trispec.errors import CommandError
from trispec.progress import Progress
from trispec.workers.work import Pool, Value

# A job's thread mostly waits for the pool. With spare ones no worker waits for a thread.
_THREADS_FOR_EACH_WORKER = 2


@dataclass(frozen=True)
class Finished(Generic[Value]):
    values: dict[str, Value]  # by the job's name, in the order of the jobs
    stopped_by: KeyboardInterrupt | CommandError | None = None


def in_turn(jobs: Mapping[str, Callable[[], Value]], progress: Progress) -> Finished[Value]:
    values: dict[str, Value] = {}
    try:
        for name, job in jobs.items():
            values[name] = job()
            progress(len(values), len(jobs), name)
    except KeyboardInterrupt as interrupt:
        return Finished(values, interrupt)
    return Finished(values)


def side_by_side(
    jobs: Mapping[str, Callable[[Pool], Value]], open_pool: Callable[[], Pool], progress: Progress
) -> Finished[Value]:
    """Each job runs in a thread here, and sends its work to the pool."""
    futures: dict[Future[Value], str] = {}
    stopped_by: KeyboardInterrupt | CommandError | None = None
    try:
        with ExitStack() as last_to_first:
            pool = open_pool()
            threads = ThreadPoolExecutor(
                _THREADS_FOR_EACH_WORKER * pool.size if pool.size > 1 else 1
            )
            last_to_first.callback(threads.shutdown)
            last_to_first.callback(pool.close)
            last_to_first.callback(threads.shutdown, wait=False, cancel_futures=True)
            futures |= ((threads.submit(job, pool), name) for name, job in jobs.items())
            for done, future in enumerate(as_completed(futures), start=1):
                future.result()
                progress(done, len(jobs), futures[future])
    except (KeyboardInterrupt, CommandError) as cause:
        stopped_by = cause
    ended = (each for each in futures if each.done() and not each.cancelled())
    return Finished({futures[x]: x.result() for x in ended if not x.exception()}, stopped_by)
