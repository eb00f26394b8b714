"""Keeping two processes from running a program at once, even if they belong to different runs."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path


@contextmanager
def alone_in(folder: Path | None) -> Iterator[None]:
    """The lock is on the folder itself, so it leaves no file and ends with its process."""
    with ExitStack() as held:
        if folder is not None:
            import fcntl  # Windows has none, and runs no subject

            with suppress(OSError):  # some network file systems have no locks
                descriptor = os.open(folder, os.O_RDONLY)
                held.callback(os.close, descriptor)
                fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
