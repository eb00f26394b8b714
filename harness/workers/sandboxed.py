"""The program that runs inside a sandbox."""

import ctypes
import os
import shutil
import signal
import sys
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from threading import Thread
from typing import Any

from trispec.errors import CommandError
from trispec.workers.board import Board
from trispec.workers.parcels import Unpacker
from trispec.workers.work import Bench

_PR_SET_CHILD_SUBREAPER = 36


def _end_with_the_harness(lifeline: int, folders: list[Path]) -> None:
    os.read(lifeline, 1)
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)
    os.killpg(0, signal.SIGKILL)


def _serve(connection: Connection, bench: Bench, shelf: Path) -> None:
    sys.path += [each for each in connection.recv() if each not in sys.path]
    opened: dict[str, Any] = {}
    while True:
        data = connection.recv_bytes()
        try:
            connection.send(Unpacker(data, shelf, opened).load()(bench))
        except CommandError as error:
            connection.send(error)
        except Exception as error:
            connection.send(CommandError(f"a check could not be finished: {error!r}"))


if __name__ == "__main__":
    pipe, shared = map(int, sys.argv[1:3])
    scratch, shelf = map(Path, sys.argv[3:5])
    os.set_inheritable(pipe, False)
    if sys.platform == "linux":
        # A subject's orphans stay below this process, where the harness finds them.
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    watcher = Thread(target=_end_with_the_harness, args=(os.dup(0), [scratch, shelf]), daemon=True)
    watcher.start()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    with suppress(EOFError, OSError):
        _serve(Connection(pipe), Bench(scratch, Board(shared).post), shelf)
    watcher.join()
