"""The one error that users are meant to see."""


class InputError(Exception):
    """Bad usage or input. The command prints its message, with no traceback, and exits 2."""
