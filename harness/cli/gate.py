"""The commands that judge a user's program."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from trispec.cli.finishing import finish
from trispec.cli.flags import (
    Alpha,
    Config,
    Graphs,
    JsonFile,
    Only,
    OutputFlags,
    ReadingFlags,
    Seed,
    WorkerFlags,
)
from trispec.cli.judging import SaveBaseline, Subjects, judge
from trispec.cli.setting_flags import SettingFlags, SubjectFlags, Timeout
from trispec.reports.output_files import check_destinations


def check(
    *,
    subject: Subjects = None,
    given: SettingFlags,
    graph: Graphs = None,
    deep: Annotated[bool, typer.Option("--deep", help="Also check on larger graphs.")] = False,
    save_baseline: SaveBaseline = None,
    config: Config = None,
    alpha: Alpha = 1e-6,
    seed: Seed = 0,
    only: Only = None,
    where: WorkerFlags,
    outputs: OutputFlags,
    files: ReadingFlags,
) -> None:
    """Hold a triangle counter to a contract.

    Example: trispec check counter.py:count --contract unbiased --max-passes 1
    """
    from trispec.commands import check as check_command
    from trispec.commands.checks.gate_options import GateOptions
    from trispec.reports.console import announce, live_progress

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
    run = partial(check_command.check, announce=announce)
    judge(subject, options, run, live_progress(in_logs=False), outputs, save_baseline)


def compare(
    *,
    old: Annotated[str, typer.Argument(help="A subject, or a baseline's .json file.")],
    new: Annotated[str, typer.Argument(help="Likewise.")],
    given: SettingFlags,
    max_slowdown: Annotated[
        float | None,
        typer.Option(metavar="FACTOR", help="Fail if CPU time grew by more, such as 1.5."),
    ] = None,
    graph: Graphs = None,
    config: Config = None,
    alpha: Alpha = 1e-6,
    seed: Seed = 0,
    where: WorkerFlags,
    outputs: OutputFlags,
    files: ReadingFlags,
) -> None:
    """Say whether error, variance, failure rate, space or passes got worse.

    Example: trispec compare baseline.json counter.py:count
    """
    named = [Path(side.rpartition(":")[0] or side) for side in (old, new)]
    check_destinations(outputs.files(), [*named, *(graph or []), config or Path("trispec.toml")])

    from trispec.commands import compare as compare_command
    from trispec.commands.checks.gate_options import GateOptions
    from trispec.reports.console import live_progress

    options = GateOptions(
        {**given.settings(), "max_slowdown": max_slowdown},
        graph or [],
        files.reading(),
        alpha=alpha,
        seed=seed,
        placement=where.placement(),
        config=config,
    )
    with live_progress(in_logs=False) as progress:
        report = compare_command.compare(old, new, options, progress)
    finish(report, outputs)


def replay(
    *,
    file: Annotated[Path, typer.Argument(help="A counterexample that trispec check saved.")],
    subject: Annotated[
        str | None, typer.Argument(metavar="[SUBJECT]", help="The one that failed, by default.")
    ] = None,
    called: SubjectFlags,
    timeout: Timeout = None,
    config: Config = None,
    json_file: JsonFile = None,
) -> None:
    """Run a saved counterexample again. It exits 0 once the fault is gone.

    Example: trispec replay .trispec/exact-generated-1a2b3c4d.json
    """
    check_destinations({"--json": json_file}, [file])

    from trispec.commands import replay as replay_command

    report = replay_command.replay(file, subject, config, timeout, called.settings())
    finish(report, OutputFlags(json_file, verbose=True))


def mutants(*, only: Only = None, seed: Seed = 0, where: WorkerFlags, outputs: OutputFlags) -> None:
    """Show which check catches each planted fault.

    Example: trispec mutants --only reservoir/
    """
    check_destinations(outputs.files())

    from trispec.commands import mutants as mutants_command
    from trispec.reports.console import live_progress

    with live_progress() as progress:
        report = mutants_command.mutants(only or [], seed, where.placement(), progress)
    finish(report, outputs)
