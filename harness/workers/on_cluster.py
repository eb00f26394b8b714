"""What runs in a Dask worker. It hands all work to sandboxes, one for each busy thread.

So a subject's crash does not take the worker down, and no solver is shared between threads.
"""

import time
from functools import cache
from importlib.metadata import version
from threading import Lock, Thread
from typing import Any

from trispec.errors import CommandError, InputError
from trispec.workers.local import Sandboxes
from trispec.workers.work import Lost

# A client that was killed cannot say that its run is over.
_IDLE_SECONDS = 60

_runs: dict[str, Sandboxes] = {}
_last_used: dict[str, float] = {}
_lock = Lock()


def hold(key: str, data: bytes) -> tuple[str, bytes]:
    """A parcel is a task, and not scattered data, so that it outlives the worker that holds it."""
    return key, data


def _expire(run: str, sandboxes: Sandboxes) -> None:
    while True:
        time.sleep(_IDLE_SECONDS / 4)
        with _lock:
            if sandboxes.is_idle and time.monotonic() - _last_used[run] > _IDLE_SECONDS:
                del _runs[run], _last_used[run]
                sandboxes.close()
                return


def _sandboxes_of(run: str) -> Sandboxes:
    with _lock:
        _last_used[run] = time.monotonic()
        if run not in _runs:
            _runs[run] = Sandboxes()
            Thread(target=_expire, args=(run, _runs[run]), daemon=True).start()
        return _runs[run]


@cache
def versions() -> str:
    """A trial's randomness comes from numpy, whose streams may change between releases."""
    return f"trispec {version('trispec')} with numpy {version('numpy')}"


def perform(
    run: str, wanted: str, data: bytes, timeout: float | None, *parcels: tuple[str, bytes]
) -> Any:
    """An error is returned, so that Dask does not log a subject's failure as its own."""
    if versions() != wanted:
        return InputError(
            f"a Dask worker has {versions()}, and this is {wanted}. Install the same."
        )
    sandboxes = _sandboxes_of(run)
    try:
        for key, parcel in parcels:
            sandboxes.shelf.put(key, parcel)
        return sandboxes.run(data, timeout)
    except (Lost, CommandError) as error:
        return error
    except OSError as error:
        return CommandError(f"a Dask worker could not start the work: {error}")


def end_run(run: str) -> None:
    """It stays closed until it expires, so that a late task starts nothing."""
    _sandboxes_of(run).close()
