"""The command that searches for a subject's worst input."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from trispec.cli.flags import Alpha, Config, OutputFlags, ReadingFlags, Seed, WorkerFlags
from trispec.cli.judging import SaveBaseline, Subjects, judge
from trispec.cli.setting_flags import SettingFlags


def hunt(
    *,
    subject: Subjects = None,
    given: SettingFlags,
    graph: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Also search on this graph. May be repeated."),
    ] = None,
    effort: Annotated[float, typer.Option(help="How much work to do. 1 takes a few minutes.")] = 1,
    deep: Annotated[bool, typer.Option("--deep", help="Ten times the effort.")] = False,
    keep: Annotated[
        bool, typer.Option("--keep", help="Add a find to the subject's configuration, for check.")
    ] = False,
    save_baseline: SaveBaseline = None,
    config: Config = None,
    alpha: Alpha = 1e-6,
    seed: Seed = 0,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="TEXT", help="Try only cases with this in their id. May be repeated."),
    ] = None,
    where: WorkerFlags,
    outputs: OutputFlags,
    files: ReadingFlags,
) -> None:
    """Search for the graph and settings on which a counter breaks its contract.

    Example: trispec hunt trispec.counters:log_pass --contract approximate
    """
    from trispec.commands import hunt as hunt_command
    from trispec.commands.checks.gate_options import GateOptions
    from trispec.reports.console import live_progress

    options = GateOptions(
        given.settings(),
        graph or [],
        files.reading(),
        deep,
        alpha,
        seed,
        where.placement(),
        only or [],
        config,
    )
    run = partial(hunt_command.hunt, effort=effort, keep=keep)
    judge(subject, options, run, live_progress(counts_jobs=False), outputs, save_baseline)
