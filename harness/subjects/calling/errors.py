"""The two ways in which a call goes wrong."""

from __future__ import annotations

import os
import traceback

_MOST_CHARACTERS = 2000


class Fault(Exception):
    """The subject crashed or answered nonsense. That fails a check."""


class Unfit(Exception):
    """The settings do not say how to call it. That is bad input, and no verdict on the subject."""


def error_text(error: BaseException) -> str:
    ours = __file__.rpartition(os.sep)[0]
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [frame for frame in frames if not frame.filename.startswith((ours, "<frozen"))]
    place = f" at {theirs[-1].filename}:{theirs[-1].lineno}" if theirs else ""
    return f"{type(error).__name__}{place}: {error}"[:_MOST_CHARACTERS]
