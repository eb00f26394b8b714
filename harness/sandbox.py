"""A process in which subjects run, so that no crash or hang of theirs reaches the harness.

A whole check runs inside, and calls its subject directly. Before each call it leaves the input and
the time in shared memory, where the harness finds them if the process dies or stalls.
"""

import inspect
import mmap
import os
import pickle
import signal
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from importlib.machinery import PathFinder
from multiprocessing import Pipe
from threading import Lock, Thread
from typing import TypeVar

import cloudpickle
import psutil

from trispec.errors import CommandError, InputError
from trispec.oracles.gate.calls import Input, Referee
from trispec.spec.promises import Contract
from trispec.subjects.process import ending
from trispec.subjects.spec import Launcher, SubjectSpec

Value = TypeVar("Value")
# When the call began, or 0 between calls, and the length of the pickled input that follows.
HEADER = struct.Struct("dQ")
# Pages that are never touched cost nothing.
BOARD_BYTES = 1 << 31
_SHOWN_BYTES = 1500
_POLL_SECONDS = 0.05
_REGISTRY = Lock()


class Lost(Exception):
    """The subject took the sandbox down, or hung in it."""

    def __init__(self, message: str, given: Input | None, hung: bool):
        super().__init__(message)
        self.given, self.hung = given, hung

    def __reduce__(self) -> tuple[object, ...]:
        return Lost, (str(self), self.given, self.hung)


def _by_value_if_need_be(launcher: Launcher) -> bytes:
    """A module that pytest loaded from a path cannot be imported by its name elsewhere."""
    function = getattr(launcher, "function", None)
    module = inspect.getmodule(getattr(function, "func", function))
    top = module.__name__.partition(".")[0] if module else "trispec"
    if (
        module is None
        or top == "trispec"
        or (not module.__name__.rpartition(".")[2].startswith("test") and PathFinder.find_spec(top))
    ):
        return bytes(cloudpickle.dumps(launcher))
    with _REGISTRY:
        cloudpickle.register_pickle_by_value(module)
        try:
            return bytes(cloudpickle.dumps(launcher))
        finally:
            cloudpickle.unregister_pickle_by_value(module)


class Sandbox:
    """It starts when first used, and again after it is lost."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._is_stopped = False

    def _start(self) -> subprocess.Popen[bytes]:
        if os.name != "posix":
            raise CommandError("subjects can be run only on Linux and macOS. On Windows, use WSL.")
        self._scratch = tempfile.TemporaryDirectory(prefix="trispec-", ignore_cleanup_errors=True)
        self._connection, theirs = Pipe()
        with tempfile.TemporaryFile() as file, theirs:
            file.truncate(BOARD_BYTES)
            self._board = mmap.mmap(file.fileno(), BOARD_BYTES)
            shared = (theirs.fileno(), file.fileno())
            process = subprocess.Popen(
                # -P keeps a user's random.py from standing in for the library's.
                [
                    sys.executable,
                    "-P",
                    "-X",
                    "faulthandler",
                    "-m",
                    "trispec.sandboxed",
                    *map(str, shared),
                    self._scratch.name,
                ],
                stdin=subprocess.PIPE,  # never written: it closes when the harness ends
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                bufsize=0,
                pass_fds=shared,
                start_new_session=True,
            )
        self._output = bytearray()
        self._reader = Thread(target=self._keep_the_end, args=(process, self._output), daemon=True)
        self._reader.start()
        self._connection.send([os.fspath(each) for each in sys.path])
        return process

    @staticmethod
    def _keep_the_end(process: subprocess.Popen[bytes], output: bytearray) -> None:
        assert process.stdout
        with process.stdout:
            while data := process.stdout.read(1 << 16):
                output.extend(data)
                del output[:-_SHOWN_BYTES]

    def run(self, spec: SubjectSpec, contract: Contract, job: Callable[[Referee], Value]) -> Value:
        """Raises Lost, or InputError if the subject cannot be loaded."""
        try:
            message = _by_value_if_need_be(spec.launcher), cloudpickle.dumps((contract, job))
        except Exception as error:
            raise InputError(
                f"{spec.name} cannot be sent to another process ({error}). Name it as "
                "module:function."
            ) from None
        if self._is_stopped:
            raise CommandError("the run was stopped.")
        process = self._process = self._process or self._start()
        try:
            self._connection.send(message)
            while not self._connection.poll(_POLL_SECONDS):
                began, _ = HEADER.unpack_from(self._board)
                if self._is_stopped or process.poll() is not None:
                    raise EOFError
                if began and time.monotonic() - began > spec.timeout:
                    raise self._lost(
                        f"It gave no answer within the timeout of {spec.timeout:g} seconds."
                    )
            reply: Value | CommandError = self._connection.recv()
        except (EOFError, OSError):
            raise self._lost(None) from None
        if isinstance(reply, CommandError):
            raise reply
        return reply

    def _lost(self, hang: str | None) -> Lost:
        assert self._process
        if not (hang or self._is_stopped):
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(1)  # for its own exit code
        code = self._kill()
        began, length = HEADER.unpack_from(self._board)
        given = (
            pickle.loads(self._board[HEADER.size : HEADER.size + length])
            if began and length
            else None
        )
        self.close()
        words = self._output.decode(errors="replace").strip()
        return Lost(
            (hang or f"Its process {ending(code)}.") + f"\nIts output ends: {words}" * bool(words),
            given,
            bool(hang),
        )

    def _kill(self) -> int:
        assert self._process
        strays: list[psutil.Process] = []
        if self._process.returncode is None:
            with suppress(psutil.Error):
                strays = psutil.Process(self._process.pid).children(recursive=True)
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        for stray in strays:  # those that left the group
            with suppress(psutil.Error):
                stray.kill()
        return self._process.wait()

    def stop(self) -> None:
        """From another thread: the job that is running ends at once, and no other starts."""
        self._is_stopped = True

    def close(self) -> None:
        if self._process and self._process.stdin:
            self._kill()
            self._reader.join(1)
            for each in (self._process.stdin, self._connection, self._board):
                each.close()
            self._scratch.cleanup()
        self._process = None
