"""A report as JSON. docs/json.md describes the fields, which are a public interface."""

import json
import os
import sys
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

from trispec.errors import InputError
from trispec.oracles.results import CheckResult, Verdict, WitnessResult
from trispec.proofs.steps import StepResult, StepVerdict
from trispec.report import Report, Result

SCHEMA = 1
STANDARD_OUTPUT = Path("-")


def _check(result: CheckResult) -> dict[str, Any]:
    fields: dict[str, Any] = {
        "id": result.id,
        "verdict": result.verdict,
        "kind": result.kind,
        "subject": result.subject,
        "workload": result.workload,
        "trials": result.trials,
        "alpha": result.alpha,
        "detail": result.detail,
    }
    if result.statement:
        fields["statement"] = result.statement.number
    if settings := result.settings:
        fields["profile"] = settings.constants.name
        fields |= {"eps": float(settings.eps), "delta": float(settings.delta)}
    if result.rates:
        fields |= asdict(result.rates)
    if result.stored_fraction is not None:
        fields["stored_fraction"] = result.stored_fraction
    if result.exits:
        fields["exits"] = dict(sorted(result.exits.items()))
    return fields


def _step(result: StepResult) -> dict[str, Any]:
    fields: dict[str, Any] = {
        "id": result.id,
        "verdict": result.verdict,
        "kind": "proof-step",
        "recorded": result.recorded,
        "statement": result.statement.number,
        "source": result.source,
        "given": result.given,
        "claim": result.claim,
    }
    if result.detail:
        fields["detail"] = result.detail
    if result.counterexample is not None:
        fields["counterexample"] = {name: str(x) for name, x in result.counterexample.items()}
        fields["repair"] = _step(result.repair) if result.repair else None
    return fields


def _witness(result: WitnessResult) -> dict[str, Any]:
    shown = result.printed.verdict is Verdict.FAIL
    return {
        "id": result.id,
        "verdict": StepVerdict.REFUTED if shown else StepVerdict.UNKNOWN,
        "kind": "witness",
        "recorded": StepVerdict.REFUTED,
        "statement": result.statement.number,
        "source": result.source,
        "detail": result.fault,
        "counterexample": _check(result.printed),
        "repair": {"name": result.repair, **_check(result.repaired)},
    }


def _result(result: Result) -> dict[str, Any]:
    if isinstance(result, StepResult):
        return _step(result)
    return _witness(result) if isinstance(result, WitnessResult) else _check(result)


def as_json(report: Report) -> str:
    document = {
        "schema": SCHEMA,
        "version": version("trispec"),
        "command": report.command,
        "seed": report.seed,
        "settings": report.settings,
        "exit_code": report.outcome,
        "shortfalls": report.shortfalls,
        "workloads": [
            {"name": each.name, "n": each.n, "m": each.m, "triangles": each.triangles}
            for each in report.workloads
        ],
        "results": [_result(result) for result in report.results],
    }
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def check_destination(path: Path, inputs: list[Path]) -> None:
    """Refuse before the run, not minutes after it."""
    if path == STANDARD_OUTPUT:
        return
    try:
        if path.is_dir():
            raise InputError(f"--json {path}: is a folder.")
        if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
            raise InputError(f"--json {path}: would overwrite a graph that this run reads.")
        if not path.parent.is_dir():
            raise InputError(f"--json {path}: its folder does not exist.")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise InputError(f"--json {path}: is not writable.")
    except OSError as error:
        raise InputError(f"--json {path}: {error.strerror}") from None


def write_json(report: Report, path: Path) -> None:
    """A regular file is replaced in one step, so a failed write loses no earlier report."""
    text = as_json(report)
    if path == STANDARD_OUTPUT:
        sys.stdout.write(text)
        return
    try:
        if path.exists() and not path.is_file():
            path.write_text(text, encoding="ascii")
            return
        target = path.resolve()
        draft = target.with_name(f".trispec-{os.getpid()}.json")
        try:
            draft.write_text(text, encoding="ascii")
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"--json {path}: {error.strerror}") from None
