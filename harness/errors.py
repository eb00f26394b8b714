"""The errors that users are meant to see: the command prints the message, with no traceback."""

import signal
from collections.abc import Collection
from numbers import Real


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
