"""Reading a pass, and keeping some of it."""

from collections.abc import Iterable, Iterator

import numpy as np

from trispec.spec.stream import EdgeArray, Integers, Stream


def read_pass(stream: Stream) -> Iterator[EdgeArray]:
    """One pass, in the layout that the kernels take. The guarantees rest on m, so check it."""
    seen = 0
    for chunk in stream.chunks():
        if chunk.ndim != 2 or chunk.shape[1] != 2 or chunk.dtype.kind not in "iu":
            raise ValueError(
                f"a chunk must be a (k, 2) array of integers, not {chunk.shape} of {chunk.dtype}"
            )
        seen += len(chunk)
        if seen > stream.m:
            raise ValueError(f"the stream has more than the m = {stream.m} edges it declares")
        yield np.ascontiguousarray(chunk, dtype=np.int64)
    if seen < stream.m:
        raise ValueError(f"the stream ended after {seen} of the m = {stream.m} edges it declares")


def collect(pieces: Iterable[Integers]) -> Integers:
    """Copy the pieces into one array, whose size follows their rows and not their number."""
    kept = bytearray()
    for piece in pieces:
        kept += piece.tobytes()
    return as_rows(kept)


def as_rows(kept: bytearray) -> Integers:
    return np.frombuffer(kept, dtype=np.int64).reshape(-1, 2)
