"""What a worker's current call has printed, for the message after its crash or hang."""

import os
import re
from tempfile import TemporaryFile

_SHOWN_CHARACTERS = 1500
_KEPT_BYTES = 1 << 16
# A call that prints without end must not fill the disk.
_MOST_BYTES = 1 << 24
_FATAL = "Fatal Python error: "
_SHOWN_FRAMES = 10


def forget_output() -> None:
    """In the worker, before a call."""
    try:
        if os.lseek(1, 0, os.SEEK_END):
            os.ftruncate(1, 0)
    except OSError:
        pass  # the subject has closed or replaced its standard output


def _subjects_frames(dump: str) -> list[str]:
    """From faulthandler's dump: the frames of the thread that crashed, down to trispec's own."""
    thread = dump.partition("Current thread")[2].partition("\n\n")[0]
    frames = re.findall(r"(?m)^  File .*", thread)
    ours = (at for at, frame in enumerate(frames) if "/subjects/calling/" in frame)
    return frames[: next(ours, len(frames))][:_SHOWN_FRAMES]


class Output:
    """A file that the worker appends to."""

    def __init__(self) -> None:
        import fcntl  # Windows has none, and starts no worker

        self._file = TemporaryFile()  # noqa: SIM115
        self.descriptor = self._file.fileno()
        fcntl.fcntl(self.descriptor, fcntl.F_SETFL, os.O_APPEND)

    def _end(self) -> bytes:
        size = os.fstat(self.descriptor).st_size
        return os.pread(self.descriptor, _KEPT_BYTES, max(0, size - _KEPT_BYTES))

    def trim(self) -> None:
        if os.fstat(self.descriptor).st_size > _MOST_BYTES:
            os.ftruncate(self.descriptor, 0)

    def last_words(self) -> str:
        printed, fatal, dump = self._end().decode(errors="replace").partition(_FATAL)
        lines = [fatal + dump.partition("\n")[0], *_subjects_frames(dump)] if fatal else []
        if printed.strip():
            lines.append(f"Its output ends: {printed.strip()[-_SHOWN_CHARACTERS:]}")
        return "".join(f"\n{line}" for line in lines)

    def close(self) -> None:
        self._file.close()
