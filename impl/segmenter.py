"""Cutting one pass into consecutive segments, wherever its chunks happen to end."""

from collections.abc import Iterable, Iterator

import numpy as np

from trispec.spec.coins import Coins
from trispec.spec.stream import EdgeArray


def cut(chunks: Iterable[EdgeArray], lengths: Iterable[int]) -> Iterator[Iterator[EdgeArray]]:
    """The chunks of each segment in turn. What a caller leaves unread of one is skipped."""
    source = iter(chunks)
    unread: EdgeArray = np.empty((0, 2), np.int64)

    def take(length: int) -> Iterator[EdgeArray]:
        nonlocal unread
        while length:
            while not len(unread):
                following = next(source, None)
                if following is None:
                    raise ValueError("a pass is shorter than an earlier one showed it to be")
                unread = following
            piece, unread = unread[:length], unread[length:]
            length -= len(piece)
            yield piece

    for length in lengths:
        segment = take(length)
        yield segment
        _finish(segment)
    _finish(source)


def _finish(chunks: Iterator[EdgeArray]) -> None:
    for _ in chunks:
        pass


def segments(
    chunks: Iterable[EdgeArray], m: int, t: int, coins: Coins
) -> Iterator[tuple[int, Iterator[EdgeArray]]]:
    """Lemma 3.1: the length and the chunks of each of t segments."""
    lengths = coins.segment_lengths(m, t)
    return zip(lengths, cut(chunks, lengths), strict=True)
