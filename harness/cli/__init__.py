"""The `trispec` command. The heavy imports wait until a command needs them."""

import io
import signal
import sys
from typing import Annotated

import typer

from trispec.cli import count, gate, hunt, paper, vectors
from trispec.cli.flags import with_groups
from trispec.errors import CommandError, Terminated

app = typer.Typer(
    help="An executable specification of 'Parameter-Free Triangle Counting', and its referee."
    "\n\nExample: trispec verify --html report.html",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _command in (
    paper.verify,
    paper.audit,
    paper.explain,
    gate.check,
    hunt.hunt,
    gate.compare,
    gate.replay,
    gate.mutants,
    count.count,
    vectors.vectors,
):
    app.command()(with_groups(_command))


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"trispec {version('trispec')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    received = []

    def terminate(number: int, _: object) -> None:
        received.append(number)
        raise Terminated

    signal.signal(signal.SIGTERM, terminate)
    try:
        app(prog_name="trispec")
    except SystemExit:
        if received:  # Typer would take it for Ctrl-C
            sys.exit(128 + signal.SIGTERM)
        raise
    except CommandError as error:
        from trispec.reports.console import printable

        print(f"trispec: {printable(str(error))}", file=sys.stderr)
        sys.exit(error.exit_code)
