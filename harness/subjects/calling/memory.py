"""A call's peak memory above its start.

tracemalloc counts Python's and numpy's allocations to the byte, and no others. The kernel's peak of
resident memory counts all, but coarsely. So the call is made once under each.
"""

from __future__ import annotations

import ctypes
import gc
import mmap
import os
import re
import sys
import threading
import tracemalloc
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

# It builds a fresh input, which is not the subject's memory, and gives the call to make on it.
Prepare = Callable[[], Callable[[], Any]]

# Linux counts resident pages in batches for each core, so its peak may be off by two batches.
RESIDENT_ERROR = 2 * max(32, 2 * (os.cpu_count() or 1)) * mmap.PAGESIZE
# Allocators round up: a float of 24 bytes takes 32, and 8 more in its list.
_ROUNDING = 1.25
# What a thread may touch of its stack and of the heap that it is given.
_THREAD_BYTES = 1 << 16


class Measured(NamedTuple):
    outcome: Any
    size: int
    error: int = 0  # by how much the size may be off


def status_of(process: int | str) -> dict[str, int]:
    """The numbers in Linux's status file, with sizes in bytes. Empty where there is none."""
    try:
        text = Path(f"/proc/{process}/status").read_text(errors="replace")
    except OSError:
        return {}
    rows = re.findall(r"(?m)^(\w+):\s+(\d+)( kB)?$", text)
    return {name: int(value) * (1024 if unit else 1) for name, value, unit in rows}


def reset_peak(process: int | str) -> bool:
    """Whether the system let its peak of resident memory start again from now."""
    try:
        Path(f"/proc/{process}/clear_refs").write_text("5")
    except OSError:
        return False
    return True


@contextmanager
def _thread_counts() -> Iterator[set[int]]:
    """How many more of Python's threads were alive, whenever one started."""
    counts, before = {0}, threading.active_count()

    def note(*_: object) -> None:
        counts.add(threading.active_count() - before)
        sys.setprofile(None)

    threading.setprofile(note)
    try:
        yield counts
    finally:
        threading.setprofile(None)


def _resident(call: Callable[[], Any]) -> Measured:
    # Free memory that is still resident could be reused unseen. Only glibc can return it.
    with suppress(AttributeError, OSError):
        ctypes.CDLL(None).malloc_trim(0)
    before = status_of("self") if reset_peak("self") else {}
    with _thread_counts() as threads:
        outcome = call()
    after = status_of("self")
    peak, code = (after.get(key, 0) - before.get(key, 0) for key in ("VmHWM", "RssFile"))
    size = peak - max(0, code) - _THREAD_BYTES * max(threads) if before else 0
    return Measured(outcome, size, RESIDENT_ERROR)


def _traced(call: Callable[[], Any]) -> Measured:
    tracemalloc.start()
    try:
        return Measured(call(), tracemalloc.get_traced_memory()[1])
    finally:
        tracemalloc.stop()


@contextmanager
def _one_time_costs() -> Iterator[list[object]]:
    """Afterwards it is not empty if there was an import, a compilation or a new pool of threads."""

    def loaded() -> tuple[int, int]:
        return len(sys.modules), status_of("self").get("Threads", 0)

    costs: list[object] = []
    before = loaded()
    if events := sys.modules.get("numba.core.event"):
        with events.install_recorder("numba:compile") as recorder:
            yield costs
        costs += recorder.buffer
    else:
        yield costs
    costs += [now for then, now in zip(before, loaded()) if now > then]


def _settled(meter: Callable[[Callable[[], Any]], Measured], prepare: Prepare) -> Measured:
    """A call is not repeated without need, as the second would find a cache of edges full."""

    def once() -> Measured:
        call = prepare()
        gc.collect()
        gc.freeze()  # so that the next collection is quick
        return meter(call)

    with _one_time_costs() as costs:
        measured = once()
    return once() if costs else measured


def peak_of(prepare: Prepare, traces_only: bool) -> Measured:
    """The exact figure, unless the resident one is more than that can explain."""
    if traces_only:
        return _settled(_traced, prepare)
    resident, traced = _settled(_resident, prepare), _settled(_traced, prepare)
    return resident if resident.size > _ROUNDING * traced.size + resident.error else traced
