"""Sandboxes side by side."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from queue import SimpleQueue
from typing import TypeVar

from trispec.sandbox import Sandbox
from trispec.workers import Progress

Value = TypeVar("Value")


def in_sandboxes(
    jobs: Mapping[str, Callable[[Sandbox], Value]],
    workers: int,
    progress: Progress = lambda *_: None,
) -> list[Value]:
    """In the order of the jobs, which are given by name. No process outlives the call."""
    sandboxes = [Sandbox() for _ in range(max(1, min(workers, len(jobs))))]
    idle: SimpleQueue[Sandbox] = SimpleQueue()
    for sandbox in sandboxes:
        idle.put(sandbox)

    def run(job: Callable[[Sandbox], Value]) -> Value:
        sandbox = idle.get()
        try:
            return job(sandbox)
        finally:
            idle.put(sandbox)

    pool = ThreadPoolExecutor(len(sandboxes))
    try:
        futures = {pool.submit(run, job): name for name, job in jobs.items()}
        for done, future in enumerate(as_completed(futures), start=1):
            future.result()
            progress(done, len(jobs), futures[future])
        return [future.result() for future in futures]
    finally:
        for sandbox in sandboxes:
            sandbox.stop()
        pool.shutdown(cancel_futures=True)
        for sandbox in sandboxes:
            sandbox.close()
