"""The stream that a subject is given. It counts the passes itself."""

from collections.abc import Iterator
from dataclasses import dataclass

from trispec.spec.stream import EdgeArray


@dataclass
class CountingStream:
    order: EdgeArray
    n: int
    chunk_size: int = 1 << 14
    passes: int = 0

    @property
    def m(self) -> int:
        return len(self.order)

    def chunks(self) -> Iterator[EdgeArray]:
        self.passes += 1
        # Copies, so that a subject cannot change what the next pass or the ground truth sees.
        starts = range(0, self.m, self.chunk_size)
        return (self.order[start : start + self.chunk_size].copy() for start in starts)
