"""A worker process. No crash or hang of what runs in it reaches the harness."""

import os
import signal
import subprocess
import sys
import tempfile
from contextlib import ExitStack, closing, suppress
from multiprocessing import Pipe
from pathlib import Path
from typing import Any

import psutil

from trispec.errors import CommandError, ending
from trispec.workers.board import HEADER, Board
from trispec.workers.output import Output
from trispec.workers.work import Lost, Stopped

_POLL_SECONDS = 0.05


class Sandbox:
    """It starts when first used, and again after it is lost."""

    def __init__(self, shelf: Path):
        self._shelf = shelf
        self._process: subprocess.Popen[bytes] | None = None
        self._is_stopped = False

    def _start(self) -> subprocess.Popen[bytes]:
        with ExitStack() as held:
            own = held.enter_context
            scratch = own(
                tempfile.TemporaryDirectory(prefix="trispec-", ignore_cleanup_errors=True)
            )
            self._connection, theirs = map(own, Pipe())
            file = own(tempfile.TemporaryFile())  # noqa: SIM115
            file.truncate(HEADER.size)
            self._board = own(closing(Board(file.fileno())))
            self._output = own(closing(Output()))
            shared = (theirs.fileno(), file.fileno())
            process = subprocess.Popen(
                # -P keeps a user's random.py from standing in for the library's.
                [
                    sys.executable,
                    "-P",
                    "-u",
                    "-X",
                    "faulthandler",
                    "-m",
                    "trispec.workers.sandboxed",
                    *map(str, shared),
                    scratch,
                    self._shelf,
                ],
                stdin=subprocess.PIPE,  # never written: it closes when the harness ends
                stdout=self._output.descriptor,
                stderr=subprocess.STDOUT,
                bufsize=0,
                pass_fds=shared,
                start_new_session=True,
                # So that what a killed call leaves there is removed too.
                env=os.environ | {"TMPDIR": scratch},
            )
            theirs.close()
            self._held = held.pop_all()
        self._connection.send([os.fspath(each) for each in sys.path])
        return process

    def run(self, data: bytes, timeout: float | None) -> Any:
        """Raises Lost, or the CommandError that the work raised."""
        if self._is_stopped:
            raise Stopped("the run was stopped.")
        try:
            process = self._process = self._process or self._start()
        except (OSError, RuntimeError) as error:
            raise CommandError(f"a worker process could not be started: {error}") from None
        try:
            self._connection.send_bytes(data)
            while not self._connection.poll(_POLL_SECONDS):
                self._output.trim()
                if self._is_stopped or process.poll() is not None:
                    raise EOFError
                if timeout and self._board.seconds_in_call() > timeout:
                    raise self._lost(
                        f"It gave no answer within the timeout of {timeout:g} seconds."
                    )
            reply = self._connection.recv()
        except (EOFError, OSError):
            lost = self._lost(None)
            raise Stopped("the run was stopped.") if self._is_stopped else lost from None
        if isinstance(reply, CommandError):
            raise reply
        return reply

    def _lost(self, hang: str | None) -> Lost:
        assert self._process
        if not (hang or self._is_stopped):
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(1)  # for its own exit code
        was_killed = self._process.poll() == -signal.SIGKILL
        code = self._kill()
        posted, words = self._board.posted(), self._output.last_words()
        self.close()
        message = (hang or f"Its process {ending(code)}.") + words
        return Lost(message, posted, bool(hang), was_killed and not hang)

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
            self._process.stdin.close()
            self._held.close()
        self._process = None
