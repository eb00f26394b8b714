"""The command that writes test vectors."""

from pathlib import Path
from typing import Annotated

import typer


def vectors(
    *, folder: Annotated[Path, typer.Argument(metavar="DIR", help="It is made if it is missing.")]
) -> None:
    """Write JSON test vectors for a port of the paper's algorithms.

    Example: trispec vectors tests/vectors
    """
    from trispec.commands.vectors import write_vectors
    from trispec.reports.console import printable

    for line in write_vectors(folder):
        print(printable(line), flush=True)
