"""What a pool is asked to do, and how that can end."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol, TypeVar

from trispec.errors import CommandError

Value = TypeVar("Value")


@dataclass(frozen=True)
class Bench:
    """What a worker gives each piece of work."""

    scratch: Path
    post: Callable[[object], None]  # see Board.post
    kept: dict[object, Any] = field(default_factory=dict)  # from one piece to the next


@dataclass(eq=False)
class Lost(Exception):
    """The work took its process down, or hung in it."""

    message: str
    posted: Any
    hung: bool
    was_killed: bool = False  # from outside, as when memory runs out

    def __str__(self) -> str:
        return self.message

    def __reduce__(self) -> tuple[object, ...]:
        return Lost, (self.message, self.posted, self.hung, self.was_killed)


class Stopped(CommandError):
    """The pool was closed before this work was done."""


class Pool(Protocol):
    @property
    def size(self) -> int:
        """How many pieces run at once."""

    @property
    def waiting(self) -> int:
        """How many were submitted and are not done."""

    def submit(self, work: Callable[[Bench], Value], timeout: float | None = None) -> Future[Value]:
        """`timeout` is for each call that the work posts. The future may raise Lost."""

    def close(self) -> None:
        """Ends whatever is running. No process outlives the call."""
