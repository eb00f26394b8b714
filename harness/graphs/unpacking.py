"""A file's bytes, out of any compression and within the limits."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import IO

from trispec.errors import InputError
from trispec.graphs.text import refuse_binary
from trispec.progress import Progress

STANDARD_INPUT = Path("-")
NPY_MARK, PARQUET_MARK = b"\x93NUMPY", b"PAR1\x15"
MOST_BYTES = 1 << 32
MOST_LINE_BYTES = 1 << 26
# A small archive must not be able to fill the memory.
MOST_RATIO, RATIO_APPLIES_FROM = 500, 1 << 27
_MOST_LAYERS = 2  # a browser may compress a download again
_BLOCK_BYTES = 1 << 20

_CONTAINERS = {
    rb"PK(\x03\x04|\x05\x06)": "a zip archive, a spreadsheet or an .npz file",
    rb".{257}ustar(\x00|  \x00)": "a tar archive",
    rb"ARROW1\x00": "an Arrow or Feather file",
    rb"7z\xbc\xaf": "a 7-Zip archive",
    rb"\x28\xb5\x2f\xfd": "compressed with Zstandard",
}


def _gzip_blocks(data: bytes) -> Iterator[bytes]:
    with gzip.open(io.BytesIO(data)) as file:
        yield from iter(partial(file.read, _BLOCK_BYTES), b"")


def _stream_blocks(
    start: Callable[[], bz2.BZ2Decompressor | lzma.LZMADecompressor], data: bytes
) -> Iterator[bytes]:
    """bz2.open and lzma.open would take a damaged later stream for the end of the file."""
    packed, unused = io.BytesIO(data), b""
    while unused := (unused or packed.read(_BLOCK_BYTES)):
        if not (unused := unused.lstrip(b"\0")):  # padding between streams
            continue
        stream = start()
        while not stream.eof:
            more = (unused or packed.read(_BLOCK_BYTES)) if stream.needs_input else b""
            if stream.needs_input and not more:
                raise EOFError
            unused = b""
            yield stream.decompress(more, _BLOCK_BYTES)
        unused = stream.unused_data


_COMPRESSIONS: dict[str, tuple[bytes, Callable[[bytes], Iterator[bytes]]]] = {
    "gzip": (rb"\x1f\x8b", _gzip_blocks),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", partial(_stream_blocks, bz2.BZ2Decompressor)),
    "xz": (rb"\xfd7zXZ", partial(_stream_blocks, lzma.LZMADecompressor)),
}


def _compression(head: bytes) -> str | None:
    return next((name for name, (mark, _) in _COMPRESSIONS.items() if re.match(mark, head)), None)


def _has_lines(head: bytes) -> bool:
    """Raises InputError if the first block already shows that it is no graph."""
    for mark, what in _CONTAINERS.items():
        if re.match(mark, head, re.DOTALL):
            raise InputError(f"is {what}. Unpack or export the graph, and name that file.")
    if _compression(head) or head.startswith((NPY_MARK, PARQUET_MARK)):
        return False
    refuse_binary(head)
    return not head.lstrip(b"\xef\xbb\xbf\xfe\xff\0 \t\r\n").startswith(b"<")


def too_large() -> InputError:
    return InputError(f"holds more than the limit of {MOST_BYTES / 2**30:g} GiB.")


def _joined(blocks: Iterator[bytes], told: Callable[[int], None], packed: int | None) -> bytes:
    whole, has_lines, line = io.BytesIO(), None, 0
    for block in filter(None, blocks):
        has_lines = _has_lines(block) if has_lines is None else has_lines
        whole.write(block)
        if (size := whole.tell()) > MOST_BYTES:
            raise too_large()
        if packed and size > max(RATIO_APPLIES_FROM, MOST_RATIO * packed):
            raise InputError(
                f"unpacks to more than the limit of {MOST_RATIO} times its size. If it is a "
                "graph, unpack it first."
            )
        ends = [at for at in (block.find(b"\n"), block.find(b"\r")) if at >= 0]
        line += min(ends, default=len(block))
        if has_lines and line > MOST_LINE_BYTES:
            number = whole.getvalue().count(b"\n", 0, size - len(block)) + 1
            raise InputError(
                f"line {number} is longer than the limit of {MOST_LINE_BYTES / 2**20:g} MiB."
            )
        if ends:
            line = len(block) - 1 - max(block.rfind(b"\n"), block.rfind(b"\r"))
        told(size)
    return whole.getvalue()


def _read(file: IO[bytes], size: int, progress: Progress) -> bytes:
    if size > MOST_BYTES:
        raise too_large()
    blocks = iter(partial(file.read, _BLOCK_BYTES), b"")
    return _joined(blocks, lambda done: progress(done, size, "loading"), None)


def unpacked(path: Path, progress: Progress) -> bytes:
    try:
        if path != STANDARD_INPUT:
            with path.open("rb") as file:
                data = _read(file, os.fstat(file.fileno()).st_size, progress)
        elif sys.stdin is None or sys.stdin.isatty():
            raise InputError("nothing is piped into it.")
        else:
            data = _read(sys.stdin.buffer, 0, progress)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None

    packed = len(data)
    if not packed and path.suffix in (".gz", ".bz2", ".xz", ".npy", ".parquet"):
        raise InputError(f"has no bytes, which no {path.suffix} file does. Download it again.")
    for _ in range(_MOST_LAYERS):
        if name := _compression(data):
            try:
                blocks = _COMPRESSIONS[name][1](data)
                data = _joined(blocks, lambda done: progress(done, 0, "unpacking"), packed)
            except EOFError:
                raise InputError(f"is a truncated {name} file. Download it again.") from None
            except (OSError, zlib.error, lzma.LZMAError) as error:
                raise InputError(f"is a damaged {name} file: {error}") from None
    return data
