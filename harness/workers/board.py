"""Memory that a worker shares with the harness, which reads it if the worker dies or stalls."""

import mmap
import os
import pickle
import struct
from time import monotonic

from trispec.workers.output import forget_output

# When the call began, or 0 between calls; its trial's index, or -1; the length of its input.
HEADER = struct.Struct("dqQ")


class Board:
    """A file whose header is mapped, as that is written in every trial. An input follows it."""

    def __init__(self, descriptor: int):
        self._descriptor = descriptor
        self._header = mmap.mmap(descriptor, HEADER.size)

    def post(self, call: object) -> None:
        """A trial's index, or the input of a call that has none, or None once the call is over."""
        if call is None:
            HEADER.pack_into(self._header, 0, 0, -1, 0)
            return
        forget_output()
        if type(call) is int:
            HEADER.pack_into(self._header, 0, monotonic(), call, 0)
        else:
            data = pickle.dumps(call)
            is_whole = os.pwrite(self._descriptor, data, HEADER.size) == len(data)
            HEADER.pack_into(self._header, 0, monotonic(), -1, len(data) * is_whole)

    def seconds_in_call(self) -> float:
        began: float = HEADER.unpack_from(self._header)[0]
        return began and monotonic() - began

    def posted(self) -> object:
        began, index, length = HEADER.unpack_from(self._header)
        if began and length:
            return pickle.loads(os.pread(self._descriptor, length, HEADER.size))
        return index if began and index >= 0 else None

    def close(self) -> None:
        self._header.close()
