"""Workers on this machine."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from threading import Lock
from typing import Any

from trispec.errors import CommandError
from trispec.workers.parcels import Shelf
from trispec.workers.sandbox import Sandbox
from trispec.workers.work import Bench, Stopped, Value


class Sandboxes:
    """As many as are needed at once. Any thread may run work in one."""

    def __init__(self) -> None:
        self.shelf = Shelf()
        self._all: list[Sandbox] = []
        self._idle: list[Sandbox] = []
        self._lock, self._is_closed = Lock(), False

    def run(self, data: bytes, timeout: float | None) -> Any:
        with self._lock:
            if self._is_closed:
                raise Stopped("the run was stopped.")
            if not self._idle:
                self._all.append(Sandbox(self.shelf.folder))
            sandbox = self._idle.pop() if self._idle else self._all[-1]
        try:
            return sandbox.run(data, timeout)
        finally:
            with self._lock:
                self._idle.append(sandbox)
                if self._is_closed:
                    self._close_idle()

    @property
    def is_idle(self) -> bool:
        return len(self._idle) == len(self._all)

    def _close_idle(self) -> None:
        if self.is_idle:
            for sandbox in self._all:
                sandbox.close()
            self.shelf.close()

    def close(self) -> None:
        """If work is running, it ends at once, and the last thread to leave clears up."""
        with self._lock:
            self._is_closed = True
            for sandbox in self._all:
                sandbox.stop()
            self._close_idle()


class LocalPool:
    def __init__(self, size: int):
        self.size = size
        self._sandboxes, self._threads = Sandboxes(), ThreadPoolExecutor(size)
        self._open: set[Future[Any]] = set()

    @property
    def waiting(self) -> int:
        return len(self._open)

    def submit(self, work: Callable[[Bench], Value], timeout: float | None = None) -> Future[Value]:
        try:
            data = self._sandboxes.shelf.pack(work).data
            future = self._threads.submit(self._sandboxes.run, data, timeout)
        except (OSError, RuntimeError) as error:  # as also once the pool is closed
            raise CommandError(f"work could not be sent to a worker: {error}") from None
        self._open.add(future)
        future.add_done_callback(self._open.discard)
        return future

    def close(self) -> None:
        self._sandboxes.close()
        self._threads.shutdown()
