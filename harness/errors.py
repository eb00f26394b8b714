"""The errors that users are meant to see: the command prints the message, with no traceback."""

import os
import re
import signal
from collections.abc import Collection
from numbers import Real

_KEPT_BYTES = 1 << 16
_SHOWN_CHARACTERS = 1500
_SHOWN_FRAMES = 10
_FATAL = "Fatal Python error: "


class CommandError(Exception):
    """The run could not be finished, so its verdict is undecided."""

    exit_code = 3


class InputError(CommandError):
    """Bad usage or input."""

    exit_code = 2


class Terminated(KeyboardInterrupt):
    """SIGTERM. A cancelled CI job ends as Ctrl-C does."""


def suggestion(name: str, known: Collection[str]) -> str:
    from difflib import get_close_matches

    close = get_close_matches(name, known, n=1)
    return f"Did you mean {close[0]!r}?" if close else f"Choose from {', '.join(known) or 'none'}."


def require_range(flag: str, value: object, least: float, most: float) -> None:
    """Typer's own ranges let NaN through."""
    if isinstance(value, bool) or not (isinstance(value, Real) and least <= float(value) <= most):
        raise InputError(f"{flag} must be between {least:g} and {most:g}, not {value!r}.")


def ending(code: int) -> str:
    """How a process ended, from its return code."""
    if code >= 0:
        return f"exited with code {code}"
    return f"was killed by signal {-code} ({signal.strsignal(-code)})"


def _subjects_frames(dump: str) -> list[str]:
    """From faulthandler's dump: the frames of the thread that crashed, down to trispec's own."""
    thread = dump.partition("Current thread")[2].partition("\n\n")[0]
    frames = re.findall(r"(?m)^  File .*", thread)
    ours = (at for at, frame in enumerate(frames) if "/subjects/calling/" in frame)
    return frames[: next(ours, len(frames))][:_SHOWN_FRAMES]


def last_words_in(descriptor: int) -> str:
    """Of a Python process that printed to this file, and then crashed or hung."""
    try:
        end = os.pread(descriptor, _KEPT_BYTES, max(0, os.fstat(descriptor).st_size - _KEPT_BYTES))
    except OSError:
        return ""
    printed, fatal, dump = end.decode(errors="replace").partition(_FATAL)
    lines = [fatal + dump.partition("\n")[0], *_subjects_frames(dump)] if fatal else []
    if printed.strip():
        lines.append(f"Its output ends: {printed.strip()[-_SHOWN_CHARACTERS:]}")
    return "".join(f"\n{line}" for line in lines)
