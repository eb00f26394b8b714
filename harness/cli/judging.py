"""What `check` and `hunt` do alike, around their own work."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trispec.cli.finishing import finish
from trispec.cli.flags import OutputFlags
from trispec.progress import Progress
from trispec.reports.output_files import check_destinations

if TYPE_CHECKING:
    from trispec.commands.checks.gate_options import GateOptions
    from trispec.reports.report import Report

Subjects = Annotated[
    str | None,
    typer.Argument(
        metavar="[SUBJECT]",
        help="module:function, path.py:function, a class named likewise, or a configured "
        "name. All configured ones by default.",
    ),
]
SaveBaseline = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Also store measurements for trispec compare."),
]


def judge(
    subject: str | None,
    options: "GateOptions",
    run: Callable[..., "Report"],
    shown: AbstractContextManager[Progress],
    outputs: OutputFlags,
    baseline: Path | None,
) -> None:
    """`run` is given the subjects' gates, the options and `progress`."""
    from trispec.commands import compare
    from trispec.commands.check import gates_of

    gates = gates_of(subject, options)
    check_destinations(
        outputs.files() | {"--save-baseline": baseline},
        [path for gate in gates for path in gate.inputs()],
    )
    if baseline:
        compare.require_one_counter(gates, baseline)
    with shown as progress:
        report = run(gates, options, progress=progress)
        if baseline:
            report = compare.with_baseline_saved(report, gates[0], options, baseline, progress)
    finish(report, outputs)
