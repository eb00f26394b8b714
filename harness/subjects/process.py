"""A running program, fed and read without blocking either side. The sandbox ends one that hangs."""

import os
import selectors
import subprocess
from collections.abc import Callable, Sequence
from pathlib import Path

import psutil

from trispec.oracles.calls import SubjectError
from trispec.subjects.peaks import Peak, PeakOfARun

# Only the end of a longer output is kept.
MOST_OUTPUT_BYTES = 1 << 20
_SHOWN_BYTES = 1500
_POLL_SECONDS = 0.002


def cpu_seconds_of(pid: int) -> float:
    """Its own, and those of the children that it has waited for."""
    try:
        return float(sum(psutil.Process(pid).cpu_times()[:4]))
    except psutil.Error:
        return 0


class Process:
    def __init__(self, arguments: Sequence[str], folder: Path, is_metered: bool = False):
        """`is_metered` measures its memory from its start to its end."""
        self._peak: Peak | None = None
        if is_metered:
            self._peak = peak = PeakOfARun()
            arguments = peak.around(arguments)
        try:
            pipe = subprocess.PIPE
            self._process = subprocess.Popen(
                arguments, cwd=folder, stdin=pipe, stdout=pipe, stderr=pipe, bufsize=0
            )
        except OSError as error:
            raise SubjectError(f"{arguments[0]} could not be started: {error.strerror}.") from None
        self.pid = self._process.pid
        assert self._process.stdin
        assert self._process.stdout
        assert self._process.stderr
        self._stdin, self._unsent = self._process.stdin, memoryview(b"")
        self.output, self._errors = bytearray(), bytearray()
        self.most_output = MOST_OUTPUT_BYTES
        self._selector = selectors.DefaultSelector()
        for stream, kept in (
            (self._process.stdout, self.output),
            (self._process.stderr, self._errors),
        ):
            self._selector.register(stream, selectors.EVENT_READ, kept)
        os.set_blocking(self._stdin.fileno(), False)

    def begin_call(self, measure: bool) -> None:
        """What it said and held in earlier calls is no part of this one."""
        self._errors.clear()
        self._peak = Peak() if measure else None
        if self._peak:
            self._peak.begin(self._process.pid)

    def send(self, data: bytes) -> None:
        if data and not self._unsent:
            self._selector.register(self._stdin, selectors.EVENT_WRITE)
        self._unsent = memoryview(bytes(self._unsent) + data)

    def _write(self) -> None:
        try:
            self._unsent = self._unsent[os.write(self._stdin.fileno(), self._unsent[: 1 << 16]) :]
        except BrokenPipeError:  # a program may stop reading early
            self._unsent = memoryview(b"")
        if not self._unsent:
            self._selector.unregister(self._stdin)

    def peak_bytes(self) -> int | None:
        return self._peak.size(self._process.pid) if self._peak else None

    def run_until(self, is_done: Callable[[], bool] | None) -> int | None:
        """The exit code, if it ends first. With no condition, its input closes once all is sent."""
        while not (is_done and is_done()):
            if is_done is None and not self._unsent:
                self._stdin.close()
            if not self._selector.get_map():
                return self._process.wait()
            # Asked first, so that what it printed before ending is still read. Its children may
            # keep the pipes open.
            code = self._process.poll()
            ready = self._selector.select(_POLL_SECONDS)
            for key, _ in ready:
                if key.data is None:
                    self._write()
                elif data := os.read(key.fd, 1 << 16):
                    key.data.extend(data)
                    if is_done is None or key.data is self._errors:
                        os.write(2, data[-_SHOWN_BYTES:])  # the sandbox shows this after a hang
                    del key.data[: -self.most_output]
                else:
                    self._selector.unregister(key.fileobj)
            if code is not None and not ready:
                return code
            if self._peak:
                self._peak.sample(self._process.pid)
        return None

    def last_words(self) -> str:
        parts = {"Its standard error ends": self._errors, "Its output ends": self.output}
        return "".join(
            f"\n{label}: {text[-_SHOWN_BYTES:].decode(errors='replace').strip()}"
            for label, text in parts.items()
            if text.strip()
        )

    def close(self) -> None:
        self._process.kill()
        self._selector.close()
        if self._peak:
            self._peak.close()
        with self._process:
            pass
