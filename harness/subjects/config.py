"""Subjects by name, from trispec.toml or from [tool.trispec] in pyproject.toml."""

import codecs
import re
import tomllib
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from trispec.errors import InputError, suggestion
from trispec.graphs.options import Reading, reading_from
from trispec.spec.contracts import Contract, Promise
from trispec.subjects.commands import PER_CALL, PER_EDGE, PLACES, Command, placeholders
from trispec.subjects.description import DEFAULT_TIMEOUT, PARAMETERS, SubjectSpec
from trispec.subjects.functions import NamedFunction

VERSION = 1
CONTRACT_KEYS = ("contract", *(each.name for each in fields(Contract) if each.name != "promise"))
_COMMAND_KEYS: dict[str, type] = {
    **dict.fromkeys(
        ("protocol", "cwd", "input", "header", "line", "pattern", "peak_pattern", "output"), str
    ),
    "command": list,
    "takes": list,
    "first_id": int,
}
_OTHER_KEYS: dict[str, Any] = {
    "function": str,
    "timeout": int | float,
    "graphs": list,
    "known_failures": dict,
}
_KINDS = {str: "text", list: "a list of texts", int: "a whole number", dict: "a table of texts"}


def contract_from(settings: Mapping[str, Any]) -> Contract:
    """Raises InputError. The key `contract` names the promise."""
    for key in settings:
        if key not in CONTRACT_KEYS:
            raise InputError(
                f"{key!r} is no setting of a contract. {suggestion(key, CONTRACT_KEYS)}"
            )
    rest = dict(settings)
    name = rest.pop("contract", None)
    if name not in list(Promise):
        known = [str(each) for each in Promise]
        raise InputError(
            f"name a contract: {', '.join(known)}."
            if name is None
            else f"{name!r} is no contract. {suggestion(str(name), known)}"
        )
    try:
        return Contract(Promise(name), **rest)
    except ValueError as error:
        raise InputError(f"{error}.") from None


def settings_of(contract: Contract) -> dict[str, Any]:
    return {"contract": str(contract.promise)} | {
        key: getattr(contract, key) for key in CONTRACT_KEYS[1:]
    }


def checked_timeout(seconds: object) -> float:
    if isinstance(seconds, bool) or not isinstance(seconds, int | float) or not 0 < seconds <= 1e6:
        raise InputError(f"timeout must be from 0 to 1e6 seconds, not {seconds!r}.")
    return seconds


def _check_types(table: Mapping[str, Any]) -> None:
    kinds = _COMMAND_KEYS | _OTHER_KEYS
    for key, value in table.items():
        if key not in kinds and key not in CONTRACT_KEYS:
            raise InputError(f"{key!r} is no setting. {suggestion(key, [*kinds, *CONTRACT_KEYS])}")
        items = (
            value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
        )
        if key == "graphs" and isinstance(value, list):
            continue
        if key in kinds and not (
            isinstance(value, kinds[key]) and all(isinstance(each, str) for each in items)
        ):
            hint = " No shell is used, so give each word on its own." * (key == "command")
            raise InputError(f"{key} must be {_KINDS.get(kinds[key], 'a number')}.{hint}")


def _check_templates(command: Command) -> None:
    per_call = () if command.protocol == "lines" else PER_CALL
    allowed = {
        "command": (command.command[1:], (*PLACES, *per_call)),
        "the program": (command.command[:1], PLACES),
        "cwd": ([command.cwd], PLACES),
        "input": ([command.input], PLACES),
        "output": ([command.output], PLACES),
        "header": ([command.header], (*PLACES, *PER_CALL)),
        "line": ([command.line], PER_EDGE),
    }
    for key, (templates, names) in allowed.items():
        try:
            used = placeholders(*templates)
        except ValueError as error:
            raise InputError(f"{key}: {error}. Write {{{{ and }}}} for braces.") from None
        if unknown := sorted(used - set(names)):
            raise InputError(
                f"{key}: {{{unknown[0]}}} is no placeholder here. {suggestion(unknown[0], names)}"
            )
        if any("\0" in (each or "") for each in templates):
            raise InputError(f"{key} has a NUL character.")
    if not {"u", "v"} <= placeholders(command.line):
        raise InputError("line must have both {u} and {v}.")


def _command(table: Mapping[str, Any], root: Path) -> Command:
    given: dict[str, Any] = {
        key: tuple(x) if isinstance(x, list) else x
        for key, x in table.items()
        if key in _COMMAND_KEYS
    }
    command = Command(root, **given)
    others = {"run": ("takes",), "lines": ("input", "header", "pattern", "peak_pattern", "output")}
    if command.protocol not in others:
        raise InputError('protocol must be "run" or "lines".')
    if unused := [key for key in others[command.protocol] if key in given]:
        raise InputError(f"{unused[0]} does not apply to the protocol {command.protocol!r}.")
    if not command.command or command.first_id not in (0, 1):
        raise InputError("first_id must be 0 or 1." if command.command else "command is empty.")
    if unknown := [name for name in command.takes or () if name not in PARAMETERS]:
        raise InputError(
            f"takes: {unknown[0]!r} is no parameter. {suggestion(unknown[0], PARAMETERS)}"
        )
    for key in ("pattern", "peak_pattern"):
        try:
            re.compile(given.get(key, ""))
        except re.error as error:
            raise InputError(f"{key} is no regular expression: {error}.") from None
    _check_templates(command)
    if command.input and not command.is_in_scratch(command.input):
        raise InputError("input is overwritten in each call, so it must lie in {scratch}.")
    return command


def _graph(entry: Any, root: Path) -> tuple[Path, Reading]:
    fields = dict(entry) if isinstance(entry, dict) else {"path": entry}
    if not isinstance(path := fields.pop("path", None), str):
        raise InputError("graphs must be a list of texts, or of tables that have a path.")
    return root / path, reading_from(fields)


def _subject(name: str, table: Any, root: Path) -> SubjectSpec:
    if not isinstance(table, dict) or ("command" in table) == ("function" in table):
        raise InputError("must be a table with either command or function.")
    _check_types(table)
    if "function" in table and (unused := [key for key in table if key in _COMMAND_KEYS]):
        raise InputError(f"{unused[0]} applies only to a command.")
    if ":" not in table.get("function", ":"):
        raise InputError("function must be module:function or path.py:function.")
    return SubjectSpec(
        name,
        NamedFunction(table["function"], root) if "function" in table else _command(table, root),
        checked_timeout(table.get("timeout", DEFAULT_TIMEOUT)),
        {key: value for key, value in table.items() if key in CONTRACT_KEYS},
        tuple(_graph(each, root) for each in table.get("graphs", [])),
        table.get("known_failures", {}),
    )


def _read(path: Path) -> dict[str, Any]:
    try:
        data = path.read_bytes()
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        document = tomllib.loads(
            re.sub(r"\r\n?", "\n", data.decode("utf-16" if wide else "utf-8-sig"))
        )
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"{path}: is not UTF-8 text. Save it as UTF-8.") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path}: is not valid TOML: {error}") from None
    tool = document.get("tool")
    ours = tool.get("trispec", {}) if isinstance(tool, dict) else {}
    return ours if ours or path.name == "pyproject.toml" else document


def find_config(start: Path) -> Path | None:
    """In this folder or the nearest above it."""
    for folder in (start, *start.parents):
        if (folder / "trispec.toml").is_file():
            return folder / "trispec.toml"
        if (folder / "pyproject.toml").is_file() and _read(folder / "pyproject.toml"):
            return folder / "pyproject.toml"
    return None


def configured_subjects(path: Path | None) -> dict[str, SubjectSpec]:
    if (path := path or find_config(Path.cwd())) is None:
        return {}
    document = _read(path)
    if not isinstance(document, dict) or not isinstance(document.get("subjects", {}), dict):
        raise InputError(f"{path}: subjects must be tables, as in [subjects.NAME].")
    if document.get("version", VERSION) != VERSION:
        raise InputError(
            f"{path}: has version {document['version']!r}, and this trispec reads {VERSION}."
        )
    if unknown := [key for key in document if key not in ("version", "subjects")]:
        raise InputError(f"{path}: {unknown[0]!r} belongs in a table [subjects.NAME].")
    subjects = {}
    for name, table in document.get("subjects", {}).items():
        try:
            subjects[name] = _subject(name, table, path.resolve().parent)
        except InputError as error:
            raise InputError(f"{path}, subject {name!r}: {error}") from None
    return subjects
