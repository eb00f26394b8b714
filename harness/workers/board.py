"""Memory that a worker shares with the harness, which reads it if the worker dies or stalls."""

import mmap
import pickle
import struct
from time import monotonic

# When the call began, or 0 between calls; its trial's index, or -1; the length of its input.
_HEADER = struct.Struct("dqQ")
# Pages that are never touched cost nothing.
BOARD_BYTES = 1 << 31


class Board:
    def __init__(self, descriptor: int):
        self._memory = mmap.mmap(descriptor, BOARD_BYTES)

    def post(self, call: object) -> None:
        """A trial's index, or the input of a call that has none, or None once the call is over."""
        if call is None:
            _HEADER.pack_into(self._memory, 0, 0, -1, 0)
        elif type(call) is int:
            _HEADER.pack_into(self._memory, 0, monotonic(), call, 0)
        else:
            data = pickle.dumps(call)
            data = data if _HEADER.size + len(data) <= BOARD_BYTES else b""
            self._memory[_HEADER.size : _HEADER.size + len(data)] = data
            _HEADER.pack_into(self._memory, 0, monotonic(), -1, len(data))

    def seconds_in_call(self) -> float:
        began: float = _HEADER.unpack_from(self._memory)[0]
        return began and monotonic() - began

    def posted(self) -> object:
        began, index, length = _HEADER.unpack_from(self._memory)
        if began and length:
            return pickle.loads(self._memory[_HEADER.size : _HEADER.size + length])
        return index if began and index >= 0 else None

    def close(self) -> None:
        self._memory.close()
