"""Text for a terminal or a pipe. What came from a user is shown, never interpreted."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TextIO

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Column

# A pipe has no width, and a row that folds cannot be searched.
_PIPE_WIDTH = 200
_LINES_OF_PROGRESS = 20


def printable(text: str) -> str:
    """Control characters as escapes, so that a file's name cannot steer the terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def console_for(file: TextIO) -> Console:
    width = None if file.isatty() else _PIPE_WIDTH
    return Console(file=file, width=width, markup=False, emoji=False, highlight=False)


@contextmanager
def live_progress() -> Iterator[Callable[[int, int, str], None]]:
    """A bar on standard error, or a line now and then where that is a log."""
    if not sys.stderr.isatty():

        def log(done: int, total: int, latest: str) -> None:
            if done == total or done % max(1, total // _LINES_OF_PROGRESS) == 0:
                print(f"[{done}/{total}] {printable(latest)}", file=sys.stderr, flush=True)

        yield log
        return

    latest_column = Column(no_wrap=True, overflow="ellipsis", ratio=1)
    with Progress(
        BarColumn(24),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}", markup=False, table_column=latest_column),
        console=console_for(sys.stderr),
        transient=True,
        expand=True,
    ) as bar:
        task = bar.add_task("building workloads", total=None)
        yield lambda done, total, latest: bar.update(
            task, completed=done, total=total, description=printable(latest)
        )
