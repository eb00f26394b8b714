"""From what a user gives as a subject to its description."""

import inspect
import os
import shlex
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from trispec.errors import InputError, suggestion
from trispec.subjects.config import configured_subjects
from trispec.subjects.description import SubjectSpec
from trispec.subjects.functions import Function, GivenFunction
from trispec.subjects.launchers import LAUNCHER_KEYS, calling_from, launcher_from

# A flag or a keyword may give these. `header` is taken by the reading of graph files.
OVERRIDE_KEYS = (
    "input_header",
    *(key for key in LAUNCHER_KEYS if key not in ("function", "header")),
)
NAME_IT = (
    "Another process cannot find a lambda, a partial or a local function. Define it at the top "
    "level of a file, and name it as path.py:function."
)


def _name_of(function: Function) -> tuple[str, bool]:
    """And whether another process could find it by that name."""
    module, name = inspect.getmodule(function), getattr(function, "__qualname__", "")
    if module is None or not name:
        return type(function).__name__, False
    place, file = module.__name__, getattr(module, "__file__", None) or ""
    is_script = place == "__main__"
    is_near = Path(file).is_relative_to(Path.cwd()) and not place.startswith("trispec.")
    if file.endswith(".py") and (is_script or is_near):
        place = os.path.relpath(file)
    found: object = module
    for part in name.split("."):
        found = getattr(found, part, None)
    return f"{place}:{name}", place != "__main__" and found == function


def _table_of(overrides: Mapping[str, Any]) -> dict[str, Any]:
    table = {"header" if key == "input_header" else key: x for key, x in overrides.items()}
    if isinstance(python := table.get("python"), str) and Path(python).exists():
        table["python"] = str(Path(python).absolute())  # from here, and not from a configuration
    return table


def _words(command: str) -> list[str]:
    try:
        return shlex.split(command)
    except ValueError as error:
        raise InputError(f"command: {error}.") from None


def _given(function: Function, table: dict[str, Any]) -> SubjectSpec:
    name, is_findable = _name_of(function)
    if "python" not in table:
        launcher = GivenFunction(function, name, calling=calling_from(table))
        return SubjectSpec(name, launcher, is_findable=is_findable)
    if not is_findable:
        raise InputError(f"python: {NAME_IT}")
    return SubjectSpec(name, launcher_from({**table, "function": name}, Path.cwd()))


def _described(subject: str | Function, config: Path | None, table: dict[str, Any]) -> SubjectSpec:
    if not isinstance(subject, str):
        if not callable(subject):
            raise InputError(f"a subject is a function or a name, not a {type(subject).__name__}.")
        return _given(subject, table)
    if "command" in table:
        if table["command"] is True:
            table["command"] = _words(subject)
        launcher = launcher_from(table, Path.cwd())
        return SubjectSpec(shlex.join(table["command"]), launcher)
    if ":" in subject:
        return SubjectSpec(subject, launcher_from({**table, "function": subject}, Path.cwd()))
    known = configured_subjects(config)
    if subject not in known:
        hint = suggestion(subject, known) if known else "No trispec.toml names any."
        if " " in subject or os.sep in subject:
            hint = "If it is a command line, add --command."
        raise InputError(
            f"{subject!r} is not module:function, path.py:function or a configured subject. {hint}"
        )
    spec = known[subject]
    if "arguments" in table and isinstance(table["arguments"], dict):
        table["arguments"] = spec.table.get("arguments", {}) | table["arguments"]
    return replace(spec, launcher=launcher_from({**spec.table, **table}, spec.root))


def subject_called(
    subject: str | Function, config: Path | None, settings: Mapping[str, Any] | None = None
) -> SubjectSpec:
    """Of `settings`, it takes those in OVERRIDE_KEYS that are not None."""
    overrides = {
        key: os.fspath(value) if isinstance(value, os.PathLike) else value
        for key, value in (settings or {}).items()
        if key in OVERRIDE_KEYS and value is not None and value is not False
    }
    spec = _described(subject, config, _table_of(overrides))
    if "command" in overrides:
        overrides["command"] = True  # its words are in the name
    return replace(spec, overrides=overrides)
