"""Text for a terminal or a pipe. What came from a user is shown, never interpreted."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Literal, TextIO

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from trispec.progress import Progress

# A pipe has no width, and a row that folds cannot be searched.
_PIPE_WIDTH = 200
_LINES_OF_PROGRESS = 20
_STYLES = {
    "pass": "green",
    "proved": "green",
    "fail": "bold red",
    "holds": "green",
    "corrected": "yellow",
    "open": "bold yellow",
    "undecided": "bold red",
    "vacuous": "dim",
    "skipped": "dim",
    "refuted": "yellow",
    "gap": "yellow",
    "inconclusive": "bold yellow",
    "unknown": "bold yellow",
}


def printable(text: str) -> str:
    """Control characters as escapes, so that a file's name cannot steer the terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def console_for(file: TextIO) -> Console:
    width = None if file.isatty() else _PIPE_WIDTH
    # Rich alone would keep bold and underline under NO_COLOR.
    colours: Literal["auto"] | None = None if os.environ.get("NO_COLOR") else "auto"
    return Console(
        file=file, width=width, color_system=colours, markup=False, emoji=False, highlight=False
    )


def print_line(console: Console, text: str = "", style: str = "") -> None:
    console.print(Text(printable(text), style), soft_wrap=True)


def print_table(
    console: Console, title: str, heads: Sequence[str], rows: Iterable[Sequence[object]]
) -> None:
    table = Table(box=None, pad_edge=False, padding=(0, 1), header_style="underline")
    for head in heads:
        table.add_column(
            head,
            overflow="fold",
            justify="right" if head in ("trials", "cases", "stored") else "left",
        )
    for row in rows:
        table.add_row(*(Text(printable(str(cell)), _STYLES.get(str(cell), "")) for cell in row))
    if table.row_count:
        if title:
            print_line(console, title, "bold")
        for segments in console.render_lines(table, pad=False):
            text = Text.assemble(*((part.text, part.style or "") for part in segments))
            text.rstrip()
            console.print(text, soft_wrap=True)
        print_line(console)


def announce(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


@contextmanager
def live_progress(in_logs: bool = True, counts_jobs: bool = True) -> Iterator[Progress]:
    """A bar on standard error, or a line now and then where that is a log."""
    if not sys.stderr.isatty():

        def log(done: int, total: int, latest: str) -> None:
            if in_logs and (done == total or done % max(1, total // _LINES_OF_PROGRESS) == 0):
                print(f"[{done}/{total}] {printable(latest)}", file=sys.stderr, flush=True)

        yield log
        return

    from rich import progress

    latest_column = Column(no_wrap=True, overflow="ellipsis", ratio=1)
    with progress.Progress(
        progress.BarColumn(24),
        progress.MofNCompleteColumn() if counts_jobs else progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False, table_column=latest_column),
        console=console_for(sys.stderr),
        transient=True,
        expand=True,
    ) as bar:
        task = bar.add_task("starting", total=None)

        def update(done: int, total: int, latest: str) -> None:
            # update() can neither forget a total nor reopen a finished task.
            bar.tasks[0].total, bar.tasks[0].finished_time = total or None, None
            bar.update(task, completed=done, description=printable(latest))

        yield update
