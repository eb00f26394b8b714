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
from trispec.oracles.claims.gate.pace import DEFAULT_TIMEOUT
from trispec.spec.contracts import Contract, Promise
from trispec.subjects.description import SubjectSpec
from trispec.subjects.launchers import LAUNCHER_KEYS, launcher_from

VERSION = 1
CONTRACT_KEYS = ("contract", *(each.name for each in fields(Contract) if each.name != "promise"))
_KEYS = (*LAUNCHER_KEYS, *CONTRACT_KEYS, "timeout", "graphs", "known_failures", "finds")


def contract_from(settings: Mapping[str, Any]) -> Contract:
    """Raises InputError. The key `contract` names the promise."""
    for key in settings:
        if key not in CONTRACT_KEYS:
            raise InputError(f"{key!r} is no setting of a contract. {suggestion(key, _KEYS)}")
    rest = dict(settings)
    name = rest.pop("contract", Promise.PORT if "ports" in rest else None)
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


def _graph(entry: Any, root: Path) -> tuple[Path, Reading]:
    fields = dict(entry) if isinstance(entry, dict) else {"path": entry}
    if not isinstance(path := fields.pop("path", None), str):
        raise InputError("graphs must be a list of texts, or of tables that have a path.")
    return root / path, reading_from(fields)


def _subject(name: str, table: Any, root: Path) -> SubjectSpec:
    if not isinstance(table, dict) or ("command" in table) == ("function" in table):
        raise InputError("must be a table with either command or function.")
    if unknown := [key for key in table if key not in _KEYS]:
        raise InputError(f"{unknown[0]!r} is no setting. {suggestion(unknown[0], _KEYS)}")
    graphs, known = table.get("graphs", []), table.get("known_failures", {})
    if not isinstance(graphs, list):
        raise InputError("graphs must be a list of texts.")
    if not (isinstance(known, dict) and all(isinstance(x, str) for x in known.values())):
        raise InputError("known_failures must be a table of texts.")
    described = {key: value for key, value in table.items() if key in LAUNCHER_KEYS}
    return SubjectSpec(
        name,
        launcher_from(described, root),
        checked_timeout(table.get("timeout", DEFAULT_TIMEOUT)),
        {key: value for key, value in table.items() if key in CONTRACT_KEYS},
        tuple(_graph(each, root) for each in graphs),
        known,
        table.get("finds", []),
        table=described,
        root=root,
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
