"""A user's file of proof steps. It is Python, and it is run."""

import sys
import traceback
from collections.abc import Iterable
from contextlib import redirect_stdout
from pathlib import Path

from trispec.errors import InputError
from trispec.proofs.engine.as_written import run_as_written
from trispec.proofs.engine.steps import Step
from trispec.proofs.proof import Entry


def _run(path: Path) -> dict[str, object]:
    folder = str(path.resolve().parent)
    sys.path.insert(0, folder)  # as for a script, so that it can import its neighbours
    try:
        with redirect_stdout(sys.stderr):  # standard output may be kept for the JSON
            return run_as_written(path, "claims")
    except SyntaxError as error:
        if "null bytes" in error.msg:
            raise InputError(f"{path}: is not UTF-8 text. Save it as UTF-8.") from None
        raise InputError(f"{error.filename}, line {error.lineno}: {error.msg}") from None
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [f", line {frame.lineno}" for frame in frames if frame.filename == str(path)]
        raise InputError(f"{path}{''.join(lines[-1:])}: {type(error).__name__}: {error}") from None
    finally:
        if folder in sys.path:
            sys.path.remove(folder)


def entries_of(steps: Iterable[Step], prefix: str = "", source: str = "") -> list[Entry]:
    return [
        Entry(prefix + step.name, step.statement, step.source or source, step) for step in steps
    ]


def read_claims(path: Path) -> list[Entry]:
    try:
        with path.open("rb"):
            pass
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    names = _run(path)
    steps = names.get("STEPS")
    if not isinstance(steps, list | tuple) or not steps:
        raise InputError(f"{path}: must set STEPS to a list of one or more trispec.claims.Step.")
    for index, step in enumerate(steps):
        if not isinstance(step, Step):
            raise InputError(f"{path}: STEPS[{index}] is a {type(step).__name__}, not a Step.")
    # A step that was written and never audited would look like one that held.
    written = [step for step in names.values() if isinstance(step, Step)]
    for step in (*written, *(earlier for each in steps for earlier in each.after)):
        if step not in steps:
            raise InputError(f"{path}: the step {step.name!r} is not in STEPS.")
    return entries_of(steps, f"{path.stem}/", path.name)
