"""The program that runs inside a sandbox."""

import ctypes
import mmap
import os
import pickle
import shutil
import signal
import sys
import time
from multiprocessing.connection import Connection
from pathlib import Path
from threading import Thread

from trispec.errors import CommandError, InputError
from trispec.oracles.gate.calls import Input, Referee, Subject
from trispec.sandbox import BOARD_BYTES, HEADER

_PR_SET_CHILD_SUBREAPER = 36


def _end_with_the_harness(lifeline: int, scratch: Path) -> None:
    os.read(lifeline, 1)
    shutil.rmtree(scratch, ignore_errors=True)
    os.killpg(0, signal.SIGKILL)


def _serve(connection: Connection, board: mmap.mmap, scratch: Path) -> None:
    def post(data: bytes) -> None:
        data = data if HEADER.size + len(data) <= BOARD_BYTES else b""
        board[HEADER.size : HEADER.size + len(data)] = data
        HEADER.pack_into(board, 0, time.monotonic(), len(data))

    def watch(given: Input | None) -> None:
        if given is None:
            HEADER.pack_into(board, 0, 0, 0)
        else:
            post(pickle.dumps(given))

    sys.path += [each for each in connection.recv() if each not in sys.path]
    subjects: dict[bytes, Subject] = {}
    while True:
        launcher, work = connection.recv()
        try:
            if launcher not in subjects:
                post(b"")  # an import can hang too
                try:
                    subjects[launcher] = pickle.loads(launcher).open(scratch)
                except ImportError as error:
                    raise InputError(
                        f"the subject cannot be loaded in another process: {error}"
                    ) from None
                finally:
                    watch(None)
            contract, job = pickle.loads(work)
            connection.send(job(Referee(subjects[launcher], contract, watch)))
        except CommandError as error:
            connection.send(error)
        except Exception as error:
            connection.send(CommandError(f"a check could not be finished: {error!r}"))


if __name__ == "__main__":
    pipe, shared, folder = int(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3])
    os.set_inheritable(pipe, False)
    if sys.platform == "linux":
        # A subject's orphans stay below this process, where the harness finds them.
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    Thread(target=_end_with_the_harness, args=(os.dup(0), folder), daemon=True).start()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    _serve(Connection(pipe), mmap.mmap(shared, BOARD_BYTES), folder)
