"""Where work runs."""

import os
import sys
from dataclasses import dataclass

from trispec.errors import CommandError, InputError
from trispec.workers.local import LocalPool
from trispec.workers.work import Pool


def cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


@dataclass(frozen=True)
class Placement:
    workers: int = 1
    scheduler: str | None = None  # a Dask scheduler's address

    def __post_init__(self) -> None:
        if not (isinstance(self.workers, int) and self.workers >= 1):
            raise InputError(f"workers must be at least 1, not {self.workers!r}.")
        if not isinstance(self.scheduler, str | None):
            raise InputError(f"scheduler must be an address, not {self.scheduler!r}.")

    @property
    def needs_no_pool(self) -> bool:
        """Whether work that is trusted may as well run in this process."""
        return self.scheduler is None and (self.workers == 1 or os.name != "posix")

    def open(self, one_at_a_time: bool = False) -> Pool:
        if self.scheduler is not None:
            from trispec.workers.cluster import connect

            return connect(self.scheduler, one_at_a_time)
        if os.name != "posix":
            raise CommandError("subjects can be run only on Linux and macOS. On Windows, use WSL.")
        return LocalPool(1 if one_at_a_time else self.workers)
