"""Files that a command writes."""

import os
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from trispec.errors import InputError

STANDARD_OUTPUT = Path("-")


def _same(a: Path, b: Path) -> bool:
    return a.samefile(b) if a.exists() and b.exists() else a.resolve() == b.resolve()


def check_destinations(outputs: dict[str, Path | None], inputs: Sequence[Path] = ()) -> None:
    """By flag. Refuse before the run, not minutes after it."""
    given = {flag: path for flag, path in outputs.items() if path}
    for flag, path in given.items():
        try:
            if any(_same(path, other) for name, other in given.items() if name != flag):
                raise InputError(f"{flag} {path}: is also the place of another output.")
            if path == STANDARD_OUTPUT:
                continue
            if path.is_dir():
                raise InputError(f"{flag} {path}: is a folder.")
            if path.exists() and any(_same(path, each) for each in inputs):
                raise InputError(f"{flag} {path}: would overwrite a file that this run reads.")
            if not path.parent.is_dir():
                raise InputError(f"{flag} {path}: its folder does not exist.")
            if not os.access(path if path.exists() else path.parent, os.W_OK):
                raise InputError(f"{flag} {path}: is not writable.")
        except OSError as error:
            raise InputError(f"{flag} {path}: {error.strerror}") from None


def write_atomically(path: Path, text: str) -> None:
    """A regular file is replaced in one step, so a failed write loses no earlier one."""
    if path.exists() and not path.is_file():
        path.write_text(text, encoding="utf-8")
        return
    target = path.resolve()
    draft = target.with_name(f".trispec-{os.urandom(16).hex()}.tmp")
    try:
        with draft.open("w", encoding="utf-8", newline="") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def write_output(flag: str, path: Path, text: str) -> None:
    if path == STANDARD_OUTPUT:
        sys.stdout.write(text)
        return
    try:
        write_atomically(path, text)
    except OSError as error:
        raise InputError(f"{flag} {path}: {error.strerror}") from None
