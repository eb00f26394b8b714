"""Workers behind a Dask scheduler."""

import asyncio
import logging
import time
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, InvalidStateError
from contextlib import ExitStack, suppress
from importlib.metadata import version
from threading import BoundedSemaphore, Event, Lock, Thread
from typing import Any
from uuid import uuid4

from trispec.errors import CommandError, InputError
from trispec.workers import on_cluster
from trispec.workers.parcels import Shelf
from trispec.workers.work import Bench, Lost, Stopped, Value

CONNECT_SECONDS = 3
# Time for a first worker to join, for a nanny to restart the last one, or for an answer.
WORKER_SECONDS = 30
_POLL_SECONDS = 0.5
_SCHEDULER_LOST = "the connection to the Dask scheduler was lost."


class ClusterPool:
    def __init__(self, client: Any, exits: ExitStack, one_at_a_time: bool):
        self._client, self._exits = client, exits
        self._run, self._shelf = uuid4().hex, Shelf()
        self._parcels: dict[str, Any] = {}
        self._open: dict[Future[Any], Any] = {}  # each holds its task, which Dask would else drop
        self._lock, self._is_closed = Lock(), Event()
        self._turn = BoundedSemaphore() if one_at_a_time else None
        self._broken: CommandError | None = None
        self._threads = sum(client.nthreads().values())
        Thread(target=self._watch, daemon=True).start()

    @property
    def size(self) -> int:
        return 1 if self._turn else max(1, self._threads)

    @property
    def waiting(self) -> int:
        return len(self._open)

    def _watch(self) -> None:
        """Dask would wait for ever for a worker or a scheduler to come back."""
        last_seen = time.monotonic()
        while not self._is_closed.wait(_POLL_SECONDS):
            try:
                if self._client.status != "running":
                    raise ConnectionError
                answer = self._client.nthreads(callback_timeout=WORKER_SECONDS)
                self._threads = sum(answer.values())
            except Exception:
                return self._give_up(CommandError(_SCHEDULER_LOST))
            last_seen = time.monotonic() if self._threads else last_seen
            if time.monotonic() - last_seen > WORKER_SECONDS:
                return self._give_up(CommandError("the Dask cluster has no worker left."))
        return None

    def _give_up(self, error: CommandError) -> None:
        with self._lock:
            self._broken = self._broken or error
            unfinished = list(self._open)
        for future in unfinished:
            with suppress(InvalidStateError):
                future.set_exception(self._broken)

    def _parcel(self, key: str) -> Any:
        if key not in self._parcels:
            name = f"trispec-parcel-{self._run}-{key}"
            self._parcels[key] = self._client.submit(
                on_cluster.hold, key, self._shelf.get(key), key=name
            )
        return self._parcels[key]

    def _done(self, future: Future[Any]) -> None:
        with self._lock:
            self._open.pop(future, None)
        if self._turn:
            self._turn.release()

    def submit(self, work: Callable[[Bench], Value], timeout: float | None = None) -> Future[Value]:
        future: Future[Value] = Future()
        future.set_running_or_notify_cancel()
        if self._turn:
            self._turn.acquire()
        future.add_done_callback(self._done)
        try:
            with self._lock:
                if self._broken:
                    raise self._broken
                message = self._shelf.pack(work)
                parcels = [self._parcel(key) for key in message.keys]
                self._open[future] = task = self._client.submit(
                    on_cluster.perform,
                    *(self._run, on_cluster.versions(), message.data, timeout, *parcels),
                    key=f"trispec-{uuid4().hex}",
                )
            task.add_done_callback(lambda _: _copy_result(task, future))
        except Exception as error:
            with suppress(InvalidStateError):
                future.set_exception(_as_command_error(error))
        return future

    def close(self) -> None:
        self._is_closed.set()
        was_sound = self._broken is None
        self._give_up(Stopped("the run was stopped."))
        with self._exits, suppress(Exception):
            self._shelf.close()
            if was_sound:
                self._client.run(
                    on_cluster.end_run,
                    self._run,
                    on_error="ignore",
                    callback_timeout=CONNECT_SECONDS,
                )


def _as_command_error(error: BaseException) -> CommandError:
    if isinstance(error, CommandError):
        return error
    if isinstance(error, CancelledError | asyncio.CancelledError | OSError):
        return CommandError(_SCHEDULER_LOST)
    return CommandError(f"the Dask cluster could not finish a trial: {error!r}")


def _copy_result(task: Any, future: Future[Any]) -> None:
    with suppress(InvalidStateError):
        try:
            reply = task.result()
        except BaseException as error:
            reply = _as_command_error(error)
        if isinstance(reply, Lost | CommandError):
            future.set_exception(reply)
        else:
            future.set_result(reply)


def _require_trispec(client: Any, address: str) -> None:
    # `version` is the standard library's, so that a worker without trispec can answer.
    for worker, found in client.run(version, "trispec", on_error="return").items():
        if not isinstance(found, str):
            raise InputError(f"--scheduler {address}: install trispec on the worker {worker}.")


def connect(address: str, one_at_a_time: bool) -> ClusterPool:
    try:
        import dask
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs trispec's dask extra. In a clone: pip install '.[dask]'"
        ) from None
    if not address.strip():  # for which Dask would start a cluster of its own
        raise InputError("--scheduler needs an address, as in tcp://127.0.0.1:8786.")

    with ExitStack() as exits:
        # Their tracebacks would repeat the errors here.
        for logger in map(logging.getLogger, ("distributed", "distributed.client", "tornado")):
            exits.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL + 1)
        limit = {"distributed.admin.large-graph-warning-threshold": "1TB"}
        exits.enter_context(dask.config.set(limit))
        try:
            with warnings.catch_warnings(action="ignore"):
                client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:
            cause = str(error.__cause__ or error).rpartition(">: ")[2]
            raise InputError(
                f"--scheduler {address}: no Dask scheduler can be reached there ({cause}). "
                "`dask scheduler` prints its address."
            ) from None
        exits.callback(_close_quietly, client)
        try:
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except TimeoutError:
            raise InputError(
                f"--scheduler {address}: it has no worker. Start one with: dask worker {address}"
            ) from None
        _require_trispec(client, address)
        return ClusterPool(client, exits.pop_all(), one_at_a_time)


def _close_quietly(client: Any) -> None:
    with suppress(Exception):
        client.close(timeout=CONNECT_SECONDS)
