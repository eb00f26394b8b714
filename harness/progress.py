"""How long work says where it is."""

from collections.abc import Callable

# Told how much is done, of how much, and what is being done. A total of 0 is unknown.
Progress = Callable[[int, int, str], None]


def silent(done: int, total: int, doing: str) -> None:
    pass
