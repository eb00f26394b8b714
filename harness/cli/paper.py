"""The commands about the paper and its own algorithms."""

from pathlib import Path
from typing import Annotated

import typer

from trispec.cli.finishing import finish
from trispec.cli.flags import (
    Alpha,
    Graphs,
    JsonFile,
    Only,
    OutputFlags,
    Profile,
    ProfileName,
    ReadingFlags,
    Seed,
    WorkerFlags,
    Workers,
)
from trispec.errors import require_range
from trispec.reports.output_files import check_destinations


def verify(
    *,
    graph: Graphs = None,
    profile: ProfileName = Profile.PRACTICAL,
    eps: Annotated[float, typer.Option(help="The accuracy asked for.")] = 0.25,
    delta: Annotated[float, typer.Option(help="The failure rate allowed.")] = 0.1,
    deep: Annotated[
        bool,
        typer.Option("--deep", help="Also check at eps = 0.09, where the paper's proofs apply."),
    ] = False,
    alpha: Alpha = 1e-6,
    seed: Seed = 0,
    only: Only = None,
    where: WorkerFlags,
    outputs: OutputFlags,
    files: ReadingFlags,
) -> None:
    """Audit the paper, then check the built-in algorithms.

    Example: trispec verify --graph edges.txt --html report.html
    """
    require_range("--eps", eps, 0.001, 0.5)
    require_range("--delta", delta, 0.001, 0.5)
    require_range("--alpha", alpha, 1e-100, 0.5)
    check_destinations(outputs.files(), graph or [])

    from trispec.commands import verify as verify_command
    from trispec.commands.checks.builtin import BUILT_IN
    from trispec.reports.console import live_progress

    options = verify_command.VerifyOptions(
        graph or [],
        files.reading(),
        profile.value,
        eps,
        delta,
        alpha,
        seed,
        deep,
        only or [],
        where.placement(),
    )
    with live_progress() as progress:
        report = verify_command.verify(BUILT_IN, options, progress)
    finish(report, outputs)


def audit(
    *,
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
    where: WorkerFlags,
    outputs: OutputFlags,
) -> None:
    """Check the paper's proofs step by step, or your own.

    Example: trispec audit "Remark 4.4"
    """
    check_destinations(outputs.files(), [Path(each) for each in ids or []])

    from trispec.commands import audit as audit_command
    from trispec.commands.steps import solver_files
    from trispec.reports.console import live_progress

    if smtlib:
        solver_files.check_folder(smtlib)
    options = audit_command.AuditOptions(strict, seed, where.placement(), smtlib)
    with live_progress(in_logs=not ids) as progress:
        report = audit_command.audit(ids or [], options, progress)
    finish(report, outputs)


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
    require_range("--eps", eps, 0.001, 0.5)
    require_range("--delta", delta, 0.001, 0.5)
    check_destinations({"--json": json_file})

    from trispec.commands import explain as explain_command
    from trispec.reports.console import live_progress

    with live_progress(in_logs=False) as progress:
        report = explain_command.explain(
            id_, eps, delta, WorkerFlags(workers).placement(), progress
        )
    finish(report, OutputFlags(json_file))
