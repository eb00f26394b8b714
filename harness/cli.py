"""The `trispec` command. The heavy imports wait until a command needs them."""

import io
import os
import signal
import sys
from enum import StrEnum
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trispec.errors import CommandError, InputError
from trispec.flags import (
    Alpha,
    Beta,
    Config,
    ContractName,
    Delta,
    Eps,
    Graphs,
    JsonFile,
    JunitFile,
    MinBudget,
    Only,
    Seed,
    Timeout,
    Workers,
)
from trispec.output_files import STANDARD_OUTPUT, check_destinations, write_output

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


def _finish(report: "Report", json_file: Path | None, junit_file: Path | None = None) -> None:
    from trispec import document, junit, terminal
    from trispec.console import console_for

    try:
        terminal.show(
            report,
            console_for(sys.stderr if STANDARD_OUTPUT in (json_file, junit_file) else sys.stdout),
        )
    finally:  # a closed pipe must not cost the user the files
        if json_file:
            write_output("--json", json_file, document.as_json(report))
        if junit_file:
            write_output("--junit", junit_file, junit.as_junit(report))
    raise typer.Exit(report.outcome)


@app.command()
def verify(
    graph: Graphs = None,
    profile: Annotated[Profile, typer.Option(help="The constants.")] = Profile.PRACTICAL,
    eps: Annotated[float, typer.Option(help="The accuracy asked for.")] = 0.25,
    delta: Annotated[float, typer.Option(help="The failure rate allowed.")] = 0.1,
    deep: Annotated[
        bool,
        typer.Option("--deep", help="Also check at eps = 0.09, where the paper's proofs apply."),
    ] = False,
    alpha: Alpha = 1e-6,
    seed: Seed = 0,
    only: Only = None,
    workers: Workers = None,
    json_file: JsonFile = None,
    junit_file: JunitFile = None,
) -> None:
    """Audit the paper, then check the built-in algorithms.

    Example: trispec verify --graph edges.txt --json results.json
    """
    _require("--eps", eps, 0.001, 0.5)
    _require("--delta", delta, 0.001, 0.5)
    _require("--alpha", alpha, 1e-100, 0.5)

    from trispec import verifying
    from trispec.builtin import BUILT_IN
    from trispec.console import live_progress

    check_destinations({"--json": json_file, "--junit": junit_file}, graph or [])
    options = verifying.VerifyOptions(
        graph or [], profile.value, eps, delta, alpha, seed, deep, only or [], workers or _cores()
    )
    with live_progress() as progress:
        report = verifying.verify(BUILT_IN, options, progress)
    _finish(report, json_file, junit_file)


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
    junit_file: JunitFile = None,
) -> None:
    """Check the paper's proofs step by step, or your own.

    Example: trispec audit "Remark 4.4"
    """
    from trispec import auditing, solver_files
    from trispec.console import live_progress

    check_destinations(
        {"--json": json_file, "--junit": junit_file}, [Path(each) for each in ids or []]
    )
    if smtlib:
        solver_files.check_folder(smtlib)
    options = auditing.AuditOptions(strict, seed, workers or _cores(), smtlib)
    with live_progress(in_logs=not ids) as progress:
        report = auditing.audit(ids or [], options, progress)
    _finish(report, json_file, junit_file)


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

    from trispec import explaining
    from trispec.console import live_progress

    check_destinations({"--json": json_file})
    with live_progress(in_logs=False) as progress:
        report = explaining.explain(id_, eps, delta, workers or _cores(), progress)
    _finish(report, json_file)


@app.command()
def check(
    subject: Annotated[
        str | None,
        typer.Argument(
            metavar="[SUBJECT]",
            help="module:function, path.py:function or a configured name. All configured ones by "
            "default.",
        ),
    ] = None,
    contract: ContractName = None,
    eps: Eps = None,
    delta: Delta = None,
    beta: Beta = None,
    max_rsd: Annotated[
        float | None,
        typer.Option(help="For unbiased: a bound on sd(X)/T, which allows a test for a low mean."),
    ] = None,
    max_passes: Annotated[int | None, typer.Option(help="Fail a call that makes more.")] = None,
    max_memory: Annotated[
        int | None, typer.Option(metavar="BYTES", help="Fail if more is measured on a long stream.")
    ] = None,
    min_budget: MinBudget = None,
    any_order: Annotated[
        bool, typer.Option("--any-order", help="The claim holds in sorted order too.")
    ] = False,
    duplicates: Annotated[
        bool,
        typer.Option("--duplicates", help="The claim holds with repeated edges and self-loops."),
    ] = False,
    trials: Annotated[
        int | None,
        typer.Option(help="For a mean on a tiny graph.  [default: 20000, or 600 for a command]"),
    ] = None,
    timeout: Timeout = None,
    graph: Graphs = None,
    deep: Annotated[bool, typer.Option("--deep", help="Also check on larger graphs.")] = False,
    save_baseline: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also store measurements for trispec compare."),
    ] = None,
    config: Config = None,
    alpha: Alpha = 1e-6,
    seed: Seed = 0,
    only: Only = None,
    workers: Workers = None,
    json_file: JsonFile = None,
    junit_file: JunitFile = None,
) -> None:
    """Hold a triangle counter to a contract.

    Example: trispec check counter.py:count --contract unbiased --max-passes 1
    """
    from trispec import checking, comparing
    from trispec.console import live_progress

    settings = {
        "contract": contract,
        "eps": eps,
        "delta": delta,
        "beta": beta,
        "max_rsd": max_rsd,
        "max_passes": max_passes,
        "max_memory": max_memory,
        "min_budget": min_budget,
        "any_order": any_order or None,
        "duplicates": duplicates or None,
        "trials": trials,
        "timeout": timeout,
    }
    options = checking.GateOptions(
        settings, graph or [], deep, alpha, seed, workers or _cores(), only or [], config
    )
    gates = checking.gates_of(subject, options)
    outputs = {"--json": json_file, "--junit": junit_file, "--save-baseline": save_baseline}
    check_destinations(outputs, [path for gate in gates for path in gate.inputs()])
    if save_baseline:
        comparing.require_one_counter(gates, save_baseline)
    with live_progress(in_logs=False) as progress:
        report = checking.check(gates, options, progress)
        if save_baseline:
            report = comparing.with_baseline_saved(
                report, gates[0], options, save_baseline, progress
            )
    _finish(report, json_file, junit_file)


@app.command()
def compare(
    old: Annotated[str, typer.Argument(help="A subject, or a baseline's .json file.")],
    new: Annotated[str, typer.Argument(help="Likewise.")],
    contract: ContractName = None,
    eps: Eps = None,
    delta: Delta = None,
    beta: Beta = None,
    min_budget: MinBudget = None,
    timeout: Timeout = None,
    graph: Graphs = None,
    config: Config = None,
    alpha: Alpha = 1e-6,
    seed: Seed = 0,
    workers: Workers = None,
    json_file: JsonFile = None,
    junit_file: JunitFile = None,
) -> None:
    """Say whether error, failure rate, space or passes got worse.

    Example: trispec compare baseline.json counter.py:count
    """
    from trispec import checking, comparing
    from trispec.console import live_progress

    settings = {
        "contract": contract,
        "eps": eps,
        "delta": delta,
        "beta": beta,
        "min_budget": min_budget,
        "timeout": timeout,
    }
    options = checking.GateOptions(
        settings, graph or [], False, alpha, seed, workers or _cores(), (), config
    )
    named = [Path(side.rpartition(":")[0] or side) for side in (old, new)]
    check_destinations(
        {"--json": json_file, "--junit": junit_file},
        [*named, *(graph or []), config or Path("trispec.toml")],
    )
    with live_progress(in_logs=False) as progress:
        report = comparing.compare(old, new, options, progress)
    _finish(report, json_file, junit_file)


@app.command()
def replay(
    file: Annotated[Path, typer.Argument(help="A counterexample that trispec check saved.")],
    subject: Annotated[
        str | None, typer.Argument(metavar="[SUBJECT]", help="The one that failed, by default.")
    ] = None,
    timeout: Timeout = None,
    config: Config = None,
    json_file: JsonFile = None,
) -> None:
    """Run a saved counterexample again. It exits 0 once the fault is gone.

    Example: trispec replay .trispec/exact-generated-1a2b3c4d.json
    """
    from trispec import checking

    check_destinations({"--json": json_file}, [file])
    _finish(checking.replay(file, subject, config, timeout), json_file)


@app.command()
def mutants(
    only: Only = None,
    seed: Seed = 0,
    workers: Workers = None,
    json_file: JsonFile = None,
    junit_file: JunitFile = None,
) -> None:
    """Show which check catches each planted fault.

    Example: trispec mutants --only reservoir/
    """
    from trispec import mutating
    from trispec.console import live_progress

    check_destinations({"--json": json_file, "--junit": junit_file})
    with live_progress() as progress:
        report = mutating.mutants(only or [], seed, workers or _cores(), progress)
    _finish(report, json_file, junit_file)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # So that a cancelled CI job still ends its subjects and removes their scratch folders.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        app(prog_name="trispec")
    except CommandError as error:
        from trispec.console import printable

        print(f"trispec: {printable(str(error))}", file=sys.stderr)
        sys.exit(error.exit_code)
