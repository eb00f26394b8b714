"""Jobs side by side on one pool, with whatever was finished kept if the run is cut short."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from typing import Generic

from trispec.errors import CommandError, InputError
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
    jobs: Mapping[str, Callable[[Pool], Value]], pool: Pool, progress: Progress
) -> Finished[Value]:
    """Each job runs in a thread here, and sends its work to the pool. This closes the pool."""
    threads = ThreadPoolExecutor(_THREADS_FOR_EACH_WORKER * pool.size if pool.size > 1 else 1)
    values: dict[str, Value] = {}
    stopped_by: KeyboardInterrupt | CommandError | None = None
    try:
        futures = {threads.submit(job, pool): name for name, job in jobs.items()}
        for future in as_completed(futures):
            values[futures[future]] = future.result()
            progress(len(values), len(jobs), futures[future])
    except InputError:
        raise
    except (KeyboardInterrupt, CommandError) as cause:
        stopped_by = cause
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        pool.close()
        threads.shutdown()
    return Finished({name: values[name] for name in jobs if name in values}, stopped_by)
