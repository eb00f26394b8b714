"""What a worker's current call has printed, for the message after its crash or hang."""

import os
from tempfile import TemporaryFile

from trispec.errors import last_words_in

# A call that prints without end must not fill the disk.
_MOST_BYTES = 1 << 24


def forget_output() -> None:
    """In the worker, before a call."""
    try:
        if os.lseek(1, 0, os.SEEK_END):
            os.ftruncate(1, 0)
    except OSError:
        pass  # the subject has closed or replaced its standard output


class Output:
    """A file that the worker appends to."""

    def __init__(self) -> None:
        import fcntl  # Windows has none, and starts no worker

        self._file = TemporaryFile()  # noqa: SIM115
        self.descriptor = self._file.fileno()
        fcntl.fcntl(self.descriptor, fcntl.F_SETFL, os.O_APPEND)

    def trim(self) -> None:
        if os.fstat(self.descriptor).st_size > _MOST_BYTES:
            os.ftruncate(self.descriptor, 0)

    def last_words(self) -> str:
        return last_words_in(self.descriptor)

    def close(self) -> None:
        self._file.close()
