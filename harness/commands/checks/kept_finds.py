"""Adding a hunt's find to its subject's configuration, so that `check` keeps trying it."""

import json
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from trispec.commands.checks.gate import Gate
from trispec.errors import InputError
from trispec.reports.output_files import write_atomically
from trispec.subjects.config import configured_subjects, find_config


def _path(gate: Gate) -> Path | None:
    """Of the configuration that describes this subject."""
    path = gate.config or find_config(Path.cwd())
    return (
        path if ":" not in gate.spec.name and gate.spec.name in configured_subjects(path) else None
    )


def _toml(name: str, find: Mapping[str, Any], in_tool_table: bool) -> str:
    key = name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else json.dumps(name, ensure_ascii=False)
    table = f"tool.trispec.subjects.{key}" if in_tool_table else f"subjects.{key}"
    lines = [f"{setting} = {json.dumps(x, ensure_ascii=False)}" for setting, x in find.items()]
    return "\n".join([f"[[{table}.finds]]", *lines])


def require_configured(gate: Gate) -> None:
    if _path(gate) is None:
        raise InputError(
            f"--keep adds a find to its subject's configuration, and {gate.spec.name} has none. "
            "Describe it in trispec.toml, and hunt it by that name."
        )


def way_to_keep(gate: Gate, find: Mapping[str, Any]) -> str:
    if path := _path(gate):
        table = _toml(gate.spec.name, find, path.name == "pyproject.toml")
        return f"For check to keep trying it, hunt with --keep, or add to {path.name}:\n{table}"
    table = _toml("NAME", find, in_tool_table=False)
    return f"For check to keep trying it, describe the subject in trispec.toml, and add:\n{table}"


def _appended(text: str, name: str, find: Mapping[str, Any]) -> str:
    """Appending leaves every comment and all the layout as they were. Raises ValueError."""
    document = tomllib.loads(text.removeprefix("\ufeff"))
    tool = document.get("tool", {}).get("trispec")
    if find in (tool or document)["subjects"][name].get("finds", []):
        return text
    newline = "\r\n" if "\r\n" in text else "\n"
    added = f"\n\n{_toml(name, find, bool(tool))}\n".replace("\n", newline)
    longer = text.rstrip("\r\n") + added
    tomllib.loads(longer.removeprefix("\ufeff"))  # a table written inline cannot be added to
    return longer


def keep_find(gate: Gate, find: Mapping[str, Any]) -> str:
    """What became of it. A find that cannot be kept is still reported."""
    path = _path(gate)
    assert path
    given = gate.files[len(gate.spec.graphs) :]
    try:
        if any(file.workload.name in find["graph"] for file in given):
            raise ValueError("its graph is not among the subject's configured graphs")
        write_atomically(path, _appended(path.read_bytes().decode(), gate.spec.name, find))
    except (OSError, ValueError) as error:
        table = _toml(gate.spec.name, find, path.name == "pyproject.toml")
        return f"It could not be added to {path.name}: {error}. Add it by hand:\n{table}"
    return f"It was added to {path.name}, so check keeps trying it."
