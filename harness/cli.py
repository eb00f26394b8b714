"""The `trispec` command. The heavy imports wait until a command needs them."""

import io
import os
import sys
from enum import StrEnum
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trispec.errors import CommandError, InputError

if TYPE_CHECKING:
    from trispec.report import Report

app = typer.Typer(
    help="An executable specification of 'Parameter-Free Triangle Counting', and its referee.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


class Profile(StrEnum):
    PRACTICAL = "practical"
    PAPER = "paper"


JsonFile = Annotated[
    Path | None,
    typer.Option("--json", metavar="FILE", help="Write the results as JSON; - is standard output."),
]
Seed = Annotated[int, typer.Option(help="One seed gives one set of results.")]
Workers = Annotated[
    int | None, typer.Option(min=1, help="Processes.  [default: one for each core]")
]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _print_version(asked: bool) -> None:
    if asked:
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


def _require(flag: str, value: float, least: float, most: float) -> None:
    # Typer's own ranges let NaN through.
    if not least <= value <= most:
        raise InputError(f"{flag} must be between {least:g} and {most:g}, not {value:g}.")


def _finish(report: "Report", json_file: Path | None) -> None:
    from trispec import document, terminal
    from trispec.console import console_for

    try:
        terminal.show(
            report, console_for(sys.stderr if json_file == document.STANDARD_OUTPUT else sys.stdout)
        )
    finally:  # a closed pipe must not cost the user the JSON
        if json_file:
            document.write_json(report, json_file)
    raise typer.Exit(report.outcome)


@app.command()
def verify(
    graph: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Also check on this edge list. May be repeated."),
    ] = None,
    profile: Annotated[Profile, typer.Option(help="The constants.")] = Profile.PRACTICAL,
    eps: Annotated[float, typer.Option(help="The accuracy asked for.")] = 0.25,
    delta: Annotated[float, typer.Option(help="The failure rate allowed.")] = 0.1,
    deep: Annotated[
        bool,
        typer.Option("--deep", help="Also check at eps = 0.09, where the paper's proofs apply."),
    ] = False,
    alpha: Annotated[float, typer.Option(help="The whole run's false-alarm budget.")] = 1e-6,
    seed: Seed = 0,
    only: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TEXT", help="Run only checks with this in their id. May be repeated."
        ),
    ] = None,
    workers: Workers = None,
    json_file: JsonFile = None,
) -> None:
    """Audit the paper, then check the built-in algorithms.

    Example: trispec verify --graph edges.txt --json results.json
    """
    _require("--eps", eps, 0.001, 0.5)
    _require("--delta", delta, 0.001, 0.5)
    _require("--alpha", alpha, 1e-100, 0.5)

    from trispec import document, verifying
    from trispec.builtin import BUILT_IN
    from trispec.console import live_progress

    if json_file:
        document.check_destination(json_file, graph or [])
    options = verifying.VerifyOptions(
        graph or [], profile.value, eps, delta, alpha, seed, deep, only or [], workers or _cores()
    )
    with live_progress() as progress:
        report = verifying.verify(BUILT_IN, options, progress)
    _finish(report, json_file)


@app.command()
def audit(
    ids: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[ID]...",
            help="Statements, steps or errata, or a .py file of your own steps. The whole paper by "
            "default.",
        ),
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit 1 on any erratum, even a known one.")
    ] = False,
    smtlib: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="Write each query as a file. If cvc5 is installed, it checks them."
        ),
    ] = None,
    seed: Seed = 0,
    workers: Workers = None,
    json_file: JsonFile = None,
) -> None:
    """Check the paper's proofs step by step, or your own.

    Example: trispec audit "Remark 4.4"
    """
    from trispec import auditing, document, solver_files
    from trispec.console import live_progress

    if json_file:
        document.check_destination(json_file, [Path(each) for each in ids or []])
    if smtlib:
        solver_files.check_folder(smtlib)
    options = auditing.AuditOptions(strict, seed, workers or _cores(), smtlib)
    with live_progress(in_logs=not ids) as progress:
        report = auditing.audit(ids or [], options, progress)
    _finish(report, json_file)


@app.command()
def explain(
    id_: Annotated[
        str | None,
        typer.Argument(metavar="[ID]", help="A statement's number or id. All by default."),
    ] = None,
    eps: Annotated[
        float, typer.Option(help="For the size at which a result begins to apply.")
    ] = 0.09,
    delta: Annotated[float, typer.Option(help="Likewise.")] = 0.1,
    workers: Workers = None,
    json_file: JsonFile = None,
) -> None:
    """Show a statement with its status and evidence, or list them all.

    Example: trispec explain "Lemma 4.2" --eps 0.05
    """
    _require("--eps", eps, 0.001, 0.5)
    _require("--delta", delta, 0.001, 0.5)

    from trispec import document, explaining
    from trispec.console import live_progress

    if json_file:
        document.check_destination(json_file, [])
    with live_progress(in_logs=False) as progress:
        report = explaining.explain(id_, eps, delta, workers or _cores(), progress)
    _finish(report, json_file)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="trispec")
    except CommandError as error:
        from trispec.console import printable

        print(f"trispec: {printable(str(error))}", file=sys.stderr)
        sys.exit(error.exit_code)
