"""Running checks side by side. A check's result does not depend on where or when it runs."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from threading import Thread
from typing import Protocol

from trispec.errors import CommandError
from trispec.oracles.budget import Allowance
from trispec.oracles.results import CheckResult, Kind, Verdict
from trispec.outcomes import Result

Results = Sequence[Result]


class Job(Protocol):
    """A check, or a statement's proof steps."""

    @property
    def id(self) -> str: ...

    @property
    def cost(self) -> float: ...

    @property
    def run(self) -> Callable[[Allowance], Results]: ...


# Told how many are done, of how many, and the id of the latest.
Progress = Callable[[int, int, str], None]


def selects(text: str, id_: str) -> bool:
    """Whether `--only TEXT` chooses a job: a part of its id, or the id of one of its results."""
    return text in id_ or text.startswith(f"{id_}/")


def run_check(check: Job, allowance: Allowance) -> Results:
    """A crash is a failure of that check, and the others go on."""
    try:
        return check.run(allowance)
    except Exception as error:
        detail = f"The check raised {error!r}"
        return [CheckResult(check.id, Kind.CRASH, None, "", "", Verdict.FAIL, detail, trials=0)]


def follow_the_parent() -> None:
    """A worker leaves Ctrl-C to its parent, and ends when the parent does, however that ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def end_with_it() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    Thread(target=end_with_it, daemon=True).start()


def _in_pool(
    jobs: Sequence[tuple[Job, Allowance]], size: int
) -> Generator[tuple[str, Results], None, None]:
    # Spawned, as a fork would copy the progress bar's thread in mid-stride.
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(size, context, follow_the_parent) as pool:
        try:
            largest_first = sorted(jobs, key=lambda job: -job[0].cost)
            pending = {pool.submit(run_check, *job): job[0].id for job in largest_first}
            for future in as_completed(pending):
                yield pending[future], future.result()
        except BrokenProcessPool:
            raise CommandError(
                "a worker process was killed, perhaps for lack of memory. Try --workers 1."
            ) from None
        except BaseException:
            for worker in multiprocessing.active_children():
                worker.terminate()
            raise


def run_checks(
    checks: Sequence[Job], seed: int, alpha: float, workers: int, progress: Progress
) -> list[Result]:
    """The results in the order of the checks. `alpha` is one share of the budget."""
    jobs = [(check, Allowance(check.id, seed, alpha)) for check in checks]
    size = min(workers, len(jobs))
    in_turn = ((check.id, run_check(check, allowance)) for check, allowance in jobs)
    results: dict[str, Results] = {}
    with closing(_in_pool(jobs, size) if size > 1 else in_turn) as finished:
        for id_, found in finished:
            results[id_] = found
            progress(len(results), len(jobs), id_)
    return [result for check in checks for result in results[check.id]]
