"""The loop that answers a worker's calls from inside another environment."""

from __future__ import annotations

import os
import pickle
from array import array
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import IO, Any

from .caller import Caller
from .errors import Fault, Unfit
from .loading import find
from .results import plain
from .settings import Calling

# Every Python that a guest may have reads this one.
PROTOCOL = 4


def _read_part(ends: array[int], returned: Any) -> Any:
    if callable(returned):  # an oracle
        returned = {edge: returned(*edge) for edge in zip(ends[::2], ends[1::2])}
    return plain(returned)


def _call(caller: Caller, ends: bytes, signs: bytes | None, is_part: bool, *rest: Any) -> Any:
    chunk_size, values, is_signed, measure = rest
    numbers = array("q", ends)
    read = partial(_read_part, numbers) if is_part else None
    marks = None if signs is None else array("q", signs)
    return caller.call(numbers, marks, chunk_size, values, is_signed, measure, read)


def _replies(requests: IO[bytes]) -> Iterator[tuple[str, Any]]:
    target, folder, settings = pickle.load(requests)
    try:
        caller = Caller(find(target, Path(folder)), Calling(**settings))
    except Unfit as error:
        yield "unfit", str(error)
        return
    yield "done", (caller.takes, caller.names)
    while True:
        request = pickle.load(requests)
        try:
            yield "done", _call(caller, *request)
        except Unfit as error:
            yield "unfit", str(error)
        except Fault as error:
            yield "fault", str(error)


def serve(reading: int, writing: int) -> None:
    for descriptor in (reading, writing):
        os.set_inheritable(descriptor, False)
    with os.fdopen(reading, "rb") as requests, os.fdopen(writing, "wb") as replies:
        try:
            for reply in _replies(requests):
                replies.write(pickle.dumps(reply, PROTOCOL))
                replies.flush()
        except EOFError:
            return
