"""A running program, fed and read without blocking either side. The sandbox ends one that hangs."""

import os
import selectors
import subprocess
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

import psutil

from trispec.oracles.calls import SubjectError

# Only the end of a longer output is kept.
MOST_OUTPUT_BYTES = 1 << 20
_SHOWN_BYTES = 1500
_POLL_SECONDS = 0.002


class Process:
    def __init__(self, arguments: Sequence[str], folder: Path):
        try:
            pipe = subprocess.PIPE
            self._process = subprocess.Popen(
                arguments, cwd=folder, stdin=pipe, stdout=pipe, stderr=pipe, bufsize=0
            )
        except OSError as error:
            raise SubjectError(f"{arguments[0]} could not be started: {error.strerror}.") from None
        assert self._process.stdin
        assert self._process.stdout
        assert self._process.stderr
        self._stdin, self._unsent = self._process.stdin, memoryview(b"")
        self.output, self._errors = bytearray(), bytearray()
        self.peak_bytes: int | None = None
        self._selector = selectors.DefaultSelector()
        for stream, kept in (
            (self._process.stdout, self.output),
            (self._process.stderr, self._errors),
        ):
            self._selector.register(stream, selectors.EVENT_READ, kept)
        os.set_blocking(self._stdin.fileno(), False)

    def begin_call(self) -> None:
        """What it said and held in earlier calls is no part of this one."""
        self._errors.clear()
        self.peak_bytes = None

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

    def _sample_memory(self) -> None:
        with suppress(psutil.Error):
            root = psutil.Process(self._process.pid)
            if resident := sum(
                each.memory_info().rss for each in (root, *root.children(recursive=True))
            ):
                self.peak_bytes = max(self.peak_bytes or 0, resident)

    def run_until(self, is_done: Callable[[], bool] | None, measure: bool) -> int | None:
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
                    del key.data[:-MOST_OUTPUT_BYTES]
                else:
                    self._selector.unregister(key.fileobj)
            if code is not None and not ready:
                return code
            if measure:
                self._sample_memory()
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
        with self._process:
            pass
