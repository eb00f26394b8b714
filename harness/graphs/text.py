"""Text in any encoding and with any line ending, as numbered lines.

A legacy code page is never guessed. Its bytes are kept as they are, which tells names apart as
well as decoding would.
"""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from trispec.errors import InputError
from trispec.progress import Progress, silent

BLOCK_BYTES = 1 << 18
_CONTROLS = bytes([*range(9), *range(14, 26), *range(28, 32)])
_OTHER_BYTES = bytes(set(range(256)) - set(_CONTROLS))
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_UNMARKED = {rb"([\t-~]\0){2}": "utf-16-le", rb"(\0[\t-~]){2}": "utf-16-be"}
# Byte-order marks stand inside files that were joined.
_PLAIN_FORMS = {"\ufeff": "", "\u200b": "", "\xa0": " "} | dict.fromkeys("\x85\u2028\u2029", "\n")


class Line(NamedTuple):
    number: int
    text: str

    def error(self, cause: str, remedy: str = "") -> InputError:
        shown = self.text.strip()
        cut = "..." if len(shown) > 60 else ""
        return InputError(f"line {self.number} {cause}: {shown[:60]!r}{cut}. {remedy}".rstrip())


class Block(NamedTuple):
    first_line: int
    data: bytes  # whole lines

    def lines(self) -> Iterator[Line]:
        texts = self.data.decode(errors="surrogateescape").removesuffix("\n").split("\n")
        return map(Line._make, enumerate(texts, self.first_line))


@dataclass(frozen=True)
class Text:
    data: bytes  # UTF-8 or a legacy code page, with LF
    progress: Progress = silent

    def blocks(self, from_line: int = 1) -> Iterator[Block]:
        start, number = 0, from_line
        for _ in range(from_line - 1):
            start = self.data.find(b"\n", start) + 1 or len(self.data)
        while start < len(self.data):
            end = self.data.find(b"\n", start + BLOCK_BYTES) + 1 or len(self.data)
            yield Block(number, self.data[start:end])
            number += self.data.count(b"\n", start, end)
            self.progress(start := end, len(self.data), "reading")

    def lines(self, from_line: int = 1) -> Iterator[Line]:
        return (line for block in self.blocks(from_line) for line in block.lines())

    def content(self, comment_marks: tuple[str, ...] = ("#", "%")) -> Iterator[Line]:
        """The lines that are neither blank nor comments."""
        return (
            line
            for line in self.lines()
            if (text := line.text.lstrip()) and not text.startswith(comment_marks)
        )


def _wide_encoding(head: bytes) -> str | None:
    marked = (name for mark, name in _MARKS.items() if head.startswith(mark))
    unmarked = (name for pattern, name in _UNMARKED.items() if re.match(pattern, head))
    return next(marked, None) or next(unmarked, None)


def refuse_binary(data: bytes) -> None:
    if not _wide_encoding(data) and (found := data.translate(None, _OTHER_BYTES)):
        number = data.count(b"\n", 0, data.index(found[0])) + 1
        raise InputError(
            f"is binary or damaged: line {number} has the byte 0x{found[0]:02x}. The only binary "
            "formats are .npy and Parquet."
        )


def is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def decoded(data: bytes, progress: Progress = silent) -> Text:
    if encoding := _wide_encoding(data):
        try:
            data = data.decode(encoding).encode()
        except UnicodeDecodeError as error:
            raise InputError(f"is damaged {encoding.upper()} text: {error.reason}.") from None
    refuse_binary(data)
    data = data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")  # the end of a DOS file
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not data.isascii() and is_utf8(data):
        for odd, plain in _PLAIN_FORMS.items():
            data = data.replace(odd.encode(), plain.encode())
    return Text(data, progress)
