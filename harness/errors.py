"""The errors that users are meant to see: the command prints the message, with no traceback."""


class CommandError(Exception):
    """The run could not be finished, so its verdict is undecided."""

    exit_code = 3


class InputError(CommandError):
    """Bad usage or input."""

    exit_code = 2
