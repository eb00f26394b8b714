"""A Python subject in another environment, where trispec need not be installed."""

import os
import pickle
import shutil
import subprocess
import weakref
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from trispec.errors import InputError, ending, last_words_in
from trispec.oracles.calls import Answer, Input, SubjectError
from trispec.oracles.reading_parts import read_part
from trispec.spec.contracts import Contract
from trispec.subjects import calling as calling_package
from trispec.subjects.calling.guest import PROTOCOL
from trispec.subjects.calling.settings import Calling
from trispec.subjects.description import Placeholders, ends_of
from trispec.subjects.process import cpu_seconds_of

# It loads that one package alone, and keeps the working folder from hiding the standard library.
_START = """
import sys
if sys.version_info < (3, 9):
    sys.exit("It is Python %d.%d, and trispec needs 3.9 or later there." % sys.version_info[:2])
sys.path[:] = filter(None, sys.path)
package = sys.modules["trispec_calling"] = type(sys)("trispec_calling")
package.__path__ = [sys.argv[1]]
descriptors = list(map(int, sys.argv[2:]))
del sys.argv[1:]
from trispec_calling.guest import serve
serve(*descriptors)
"""


def interpreter_in(python: str, folder: Path) -> str:
    """From an interpreter's path or name, or an environment's folder. No link is followed."""
    path = folder / Path(python).expanduser()
    found = shutil.which(path / "bin" / "python" if path.is_dir() else path)
    if not (found := found or (os.sep not in python and shutil.which(python)) or None):
        raise InputError(
            f"python: {python} is neither an interpreter nor a virtual environment's folder."
        )
    return os.fspath(found)


class _Guest:
    def __init__(self, python: str):
        (their_input, requests), (replies, their_output) = os.pipe(), os.pipe()
        self._requests, self._replies = os.fdopen(requests, "wb"), os.fdopen(replies, "rb")
        theirs, folder = (their_input, their_output), Path(calling_package.__file__).parent
        try:
            self._process = subprocess.Popen(
                [python, "-u", "-X", "faulthandler", "-c", _START, folder, *map(str, theirs)],
                pass_fds=theirs,
            )
        except OSError as error:
            self._requests.close()
            self._replies.close()
            raise InputError(f"python: {python} could not be started: {error.strerror}.") from None
        finally:
            for descriptor in theirs:
                os.close(descriptor)

    @property
    def pid(self) -> int:
        return self._process.pid

    def ask(self, request: object) -> tuple[str, Any]:
        try:
            self._requests.write(pickle.dumps(request, PROTOCOL))
            self._requests.flush()
            reply: tuple[str, Any] = pickle.load(self._replies)
        except (EOFError, OSError, pickle.UnpicklingError):
            # It prints where its worker does, which is a file.
            return "lost", f"{ending(self._process.wait())}.{last_words_in(2)}"
        return reply

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        self._replies.close()
        with suppress(BrokenPipeError):
            self._requests.close()


class GuestSubject:
    """Its process lives from call to call, and is started again after a crash."""

    trials = 20_000
    traces_memory = True
    takes: frozenset[str]
    names: frozenset[str]

    def __init__(self, target: str, calling: Calling, places: dict[str, str]):
        self._target, self._calling, self._places = target, calling, places
        self._values = Placeholders(places)
        self._start()

    def _start(self) -> None:
        python = self._places["python"]
        self._guest = _Guest(python)
        self._close = weakref.finalize(self, self._guest.close)
        kind, reply = self._guest.ask((self._target, self._places["root"], asdict(self._calling)))
        if kind != "done":
            self._close()
            raise InputError(f"{self._target}: {f'{python} {reply}' if kind == 'lost' else reply}")
        self.takes, self.names = reply

    def cpu_seconds(self) -> float:
        return cpu_seconds_of(self._guest.pid)

    def call(self, given: Input, contract: Contract, measure: bool) -> Answer:
        if not self._close.alive:
            self._start()
        is_part = not contract.promise.counts_triangles
        kind, reply = self._guest.ask(
            (
                ends_of(given, self._calling.first_id).astype("q", copy=False).tobytes(),
                None if given.signs is None else given.signs.astype("q").tobytes(),
                is_part,
                given.chunk_size,
                self._values.of(given, contract),
                contract.deletions or given.signs is not None,
                measure,
            )
        )
        if kind == "unfit":
            raise InputError(f"{self._target}: {reply}")
        if kind == "lost":
            self._close()
            raise SubjectError(f"Its process {reply}")
        if kind == "fault":
            raise SubjectError(reply)
        if is_part:
            try:
                reply["value"] = read_part(contract.promise, given, reply["value"])
            except (TypeError, ValueError) as error:
                raise SubjectError(f"What it returned cannot be read: {error}.") from None
        return Answer(**reply)
