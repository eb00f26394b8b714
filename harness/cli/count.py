"""The command that counts one graph."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from trispec.cli.flags import JsonFile, Profile, ProfileName, ReadingFlags, Seed
from trispec.reports.output_files import STANDARD_OUTPUT, check_destinations, write_output


def count(
    *,
    file: Annotated[Path, typer.Argument(help="A graph, or - for standard input.")],
    algorithm: Annotated[
        str,
        typer.Option(
            metavar="NAME", help="exact, verified, log-pass, one-pass, p-pass or loglog-pass."
        ),
    ] = "exact",
    eps: Annotated[float, typer.Option(help="The accuracy asked for.")] = 0.25,
    delta: Annotated[float, typer.Option(help="The failure rate allowed.")] = 0.1,
    rounds: Annotated[int | None, typer.Option(help="For p-pass: p.  [default: 2]")] = None,
    tau: Annotated[float | None, typer.Option(help="For verified: a guess at T.")] = None,
    profile: ProfileName = Profile.PRACTICAL,
    seed: Seed = 0,
    assume_random_order: Annotated[
        bool, typer.Option("--assume-random-order", help="Do not shuffle the edges first.")
    ] = False,
    without: Annotated[
        list[str] | None,
        typer.Option(metavar="REPAIR", help="Run this part as printed. May be repeated."),
    ] = None,
    json_file: JsonFile = None,
    files: ReadingFlags,
) -> None:
    """Count a graph's triangles, exactly or with one of the paper's algorithms.

    Example: trispec count edges.txt.gz --algorithm log-pass --eps 0.1
    """
    check_destinations({"--json": json_file}, [file])

    from trispec.commands import count as count_command
    from trispec.reports.console import live_progress, printable

    options = count_command.CountOptions(
        algorithm, eps, delta, rounds, tau, profile.value, seed, assume_random_order, without or ()
    )
    with live_progress(in_logs=False, counts_jobs=False) as progress:
        report = count_command.count(file, options, files.reading(), progress)
    try:
        shown = sys.stderr if json_file == STANDARD_OUTPUT else sys.stdout
        print(*map(printable, report.lines()), sep="\n", file=shown)
    finally:
        if json_file:
            write_output("--json", json_file, json.dumps(report.document(), indent=2) + "\n")
    if report.has_failed:
        raise typer.Exit(1)
