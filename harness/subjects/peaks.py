"""The peak of a program's resident memory, with its children's."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from tempfile import NamedTemporaryFile

import psutil

from trispec.subjects.calling.memory import reset_peak, status_of

# The kernel's figure for a program includes the memory of the process that started it. So a shell
# starts it, and then turns into a Python that can ask for the figure of that one child.
_SHELL = (
    'python=$1 report=$2 file=$3; shift 3; (exec "$@"); exec "$python" -IS -c "$report" $? "$file"'
)
_REPORT = """
import os, resource, sys
with open(sys.argv[2], "w") as file:
    file.write(str(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss))
os._exit(int(sys.argv[1]))
"""
_BYTES_IN_A_UNIT = 1 if sys.platform == "darwin" else 1024


def _family(pid: int) -> list[psutil.Process]:
    with suppress(psutil.Error):
        root = psutil.Process(pid)
        return [root, *root.children(recursive=True)]
    return []


class Peak:
    """Of one call of a program that stays alive.

    The kernel knows each process's own peak. Only samples show what several held at once.
    """

    def __init__(self) -> None:
        self._sampled, self._is_exact = 0, False

    def begin(self, pid: int) -> None:
        self._is_exact = all([reset_peak(process.pid) for process in _family(pid)])  # noqa: C419

    def _members(self, pid: int) -> list[psutil.Process]:
        return _family(pid)

    def sample(self, pid: int) -> None:
        with suppress(psutil.Error):
            resident = sum(process.memory_info().rss for process in self._members(pid))
            self._sampled = max(self._sampled, resident)

    def _of_the_largest(self, pid: int) -> int:
        family = _family(pid) if self._is_exact else []
        return max((status_of(process.pid).get("VmHWM", 0) for process in family), default=0)

    def size(self, pid: int) -> int | None:
        return max(self._sampled, self._of_the_largest(pid)) or None

    def close(self) -> None:
        pass


class PeakOfARun(Peak):
    """Of a program from its start to its end."""

    def __init__(self) -> None:
        super().__init__()
        self._file = NamedTemporaryFile()  # noqa: SIM115

    def around(self, arguments: Sequence[str]) -> list[str]:
        return ["/bin/sh", "-c", _SHELL, "sh", sys.executable, _REPORT, self._file.name, *arguments]

    def _members(self, pid: int) -> list[psutil.Process]:
        return _family(pid)[1:]

    def _of_the_largest(self, pid: int) -> int:
        return int(os.pread(self._file.fileno(), 32, 0) or 0) * _BYTES_IN_A_UNIT

    def close(self) -> None:
        self._file.close()
