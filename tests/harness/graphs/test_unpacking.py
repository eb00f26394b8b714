"""Archives, binary files and the limits."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile
from pathlib import Path

import pytest

from support import read
from trispec.errors import InputError
from trispec.graphs import unpacking
from trispec.graphs.reading import read_graph

PATH = "".join(f"{v} {v + 1}\n" for v in range(300)).encode()
PACKERS = [gzip.compress, bz2.compress, lzma.compress]


@pytest.mark.parametrize("pack", PACKERS)
def test_streams_that_were_joined_or_packed_twice(pack):
    assert read(pack(PATH) + pack(b"500 501\n")).summary.m == 301
    assert read(gzip.compress(pack(PATH))).summary.m == 300


@pytest.mark.parametrize("pack", PACKERS)
def test_an_archive_that_is_cut_short_or_damaged_anywhere(pack):
    whole = pack(PATH)
    for length in (12, len(whole) // 2, len(whole) - 1):
        with pytest.raises(InputError, match="is a truncated"):
            read(whole[:length])
    flipped = whole[:60] + bytes([whole[60] ^ 255]) + whole[61:]
    for damaged in (flipped, whole + flipped, whole + b"junk" + whole[4:]):
        with pytest.raises(InputError, match=r"is a (damaged|truncated)|is binary or damaged"):
            read(damaged)


def containers():
    Path("inside.txt").write_bytes(PATH)
    tar, zipped = io.BytesIO(), io.BytesIO()
    with tarfile.open(fileobj=tar, mode="w:bz2") as archive:
        archive.add("inside.txt")
    with zipfile.ZipFile(zipped, "w") as archive:
        archive.write("inside.txt")
    return {"a tar archive": tar.getvalue(), "a zip archive": zipped.getvalue()}


def test_what_is_no_text_is_refused():
    others = {"is binary": b"\x89PNG\r\n\x1a\n\0\0", "line 301 has the byte 0x00": PATH + bytes(9)}
    for message, content in (containers() | others).items():
        with pytest.raises(InputError, match=message):
            read(content)
    with pytest.raises(InputError, match="has no bytes"):
        read(b"", "graph.txt.gz")


@pytest.mark.parametrize("name", ["missing.txt", ".", "a\0b"])
def test_a_path_that_is_no_file(name):
    with pytest.raises(InputError, match="cannot be read"):
        read_graph(name)


def test_a_file_past_the_limit_is_refused_unread():
    with Path("sparse.txt").open("wb") as file:
        file.truncate(unpacking.MOST_BYTES + 1)
    with pytest.raises(InputError, match="the limit of 4 GiB"):
        read_graph("sparse.txt")


@pytest.mark.parametrize(
    ("limits", "content", "message"),
    [
        ({"MOST_BYTES": 1500}, gzip.compress(PATH), "holds more than the limit"),
        ({"RATIO_APPLIES_FROM": 1000}, bz2.compress(b"\n" * 10**6), "500 times its size"),
        ({"MOST_LINE_BYTES": 200, "_BLOCK_BYTES": 64}, PATH + b"1" * 300, "line 301 is longer"),
    ],
    ids=["size", "ratio", "line"],
)
def test_the_limits(monkeypatch, limits, content, message):
    for name, value in limits.items():
        monkeypatch.setattr(unpacking, name, value)
    assert read(PATH[:1000].rpartition(b"\n")[0]).summary.m
    with pytest.raises(InputError, match=message):
        read(content)
