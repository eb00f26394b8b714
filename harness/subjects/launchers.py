"""From a subject's settings to what starts it. A mistake in them is refused here."""

import json
import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from trispec.errors import InputError, suggestion
from trispec.subjects.calling.settings import (
    INPUT_FORMS,
    PARAMETERS,
    PER_EDGE,
    Calling,
    Spelling,
    placeholders,
)
from trispec.subjects.commands import Command
from trispec.subjects.functions import NamedFunction

_PLACES = ("root", "scratch", "python")
_PER_CALL = ("edges", "n", "m", "probability", *PARAMETERS)
_SHARED_KEYS = {"header": str, "line": str, "first_id": int, "signs": list}
_RUN_KEYS = ("input", "pattern", "peak_pattern", "vertex_pattern", "output")
_COMMAND_KEYS = {"command": list, "takes": list} | dict.fromkeys(
    ("protocol", "cwd", *_RUN_KEYS), str
)
_METHOD_KEYS = ("on_edge", "on_deletion", "on_input", "estimate", "by_vertex")
_PYTHON_KEYS = {"arguments": dict} | dict.fromkeys(
    ("function", "python", "input_as", *_METHOD_KEYS), str
)
LAUNCHER_KEYS: dict[str, type] = {**_SHARED_KEYS, **_COMMAND_KEYS, **_PYTHON_KEYS}
_KINDS = {str: "text", list: "a list of texts", int: "a whole number", dict: "a table"}


def _typed(table: Mapping[str, Any], foreign: Collection[str], owner: str) -> dict[str, Any]:
    """With tuples for lists. The keys in `foreign` belong to the other kind of subject."""
    for key, value in table.items():
        kind = LAUNCHER_KEYS[key]
        if key in foreign:
            raise InputError(f"{key} applies only to {owner}.")
        is_right = isinstance(value, list | tuple if kind is list else kind)
        if is_right and key in ("command", "takes"):
            is_right = all(isinstance(word, str) for word in value)
        if not is_right:
            hint = " No shell is used, so give each word on its own." if key == "command" else ""
            raise InputError(f"{key} must be {_KINDS[kind]}.{hint}")
    return {key: tuple(x) if isinstance(x, list) else x for key, x in table.items()}


def _check_templates(key: str, templates: Collection[object], names: Sequence[str]) -> None:
    try:
        used = placeholders(*templates)
    except ValueError as error:
        raise InputError(f"{key}: {error}. Write {{{{ and }}}} for braces.") from None
    if unknown := sorted(used - set(names)):
        raise InputError(
            f"{key}: {{{unknown[0]}}} is no placeholder here. {suggestion(unknown[0], names)}"
        )
    if any(isinstance(template, str) and "\0" in template for template in templates):
        raise InputError(f"{key} has a NUL character.")


def _check_spelling(spelling: Spelling, in_header: Sequence[str]) -> None:
    _check_templates("header", [spelling.header], in_header)
    _check_templates("line", [spelling.line], PER_EDGE)
    if not {"u", "v"} <= placeholders(spelling.line):
        raise InputError("line must have both {u} and {v}.")
    if spelling.first_id not in (0, 1):
        raise InputError("first_id must be 0 or 1.")
    signs = spelling.signs
    if len(signs) != 2 or signs[0] == signs[1] or not all(isinstance(x, str | int) for x in signs):
        raise InputError(
            'signs must be that of an insertion and that of a deletion, as in ["+", "-"].'
        )


def _check_patterns(command: Command) -> None:
    for key in ("pattern", "peak_pattern", "vertex_pattern"):
        try:
            re.compile(getattr(command, key) or "")
        except re.error as error:
            raise InputError(f"{key} is no regular expression: {error}.") from None
    if command.vertex_pattern and re.compile(command.vertex_pattern).groups != 2:
        raise InputError("vertex_pattern must have two groups: the vertex, and then its count.")


def _command(table: Mapping[str, Any], root: Path) -> Command:
    command = Command(root=root, **_typed(table, _PYTHON_KEYS, "a Python function or class"))
    others = {"run": ("takes",), "lines": ("header", *_RUN_KEYS)}
    if command.protocol not in others:
        raise InputError('protocol must be "run" or "lines".')
    if unused := [key for key in others[command.protocol] if key in table]:
        raise InputError(f"{unused[0]} does not apply to the protocol {command.protocol!r}.")
    if not command.command:
        raise InputError("command is empty.")
    if unknown := [name for name in command.takes or () if name not in PARAMETERS]:
        raise InputError(
            f"takes: {unknown[0]!r} is no parameter. {suggestion(unknown[0], PARAMETERS)}"
        )
    _check_patterns(command)
    per_call = () if command.protocol == "lines" else _PER_CALL
    _check_templates("command", command.command[1:], (*_PLACES, *per_call))
    _check_templates("the program", command.command[:1], _PLACES)
    for key in ("cwd", "input", "output"):
        _check_templates(key, [getattr(command, key)], _PLACES)
    _check_spelling(command, (*_PLACES, *_PER_CALL))
    if command.input and not command.is_in_scratch(command.input):
        raise InputError("input is overwritten in each call, so it must lie in {scratch}.")
    return command


def calling_from(table: Mapping[str, Any]) -> Calling:
    given = _typed(table, _COMMAND_KEYS, "a command")
    calling = Calling(**{key: x for key, x in given.items() if key not in ("function", "python")})
    if (form := calling.input_as) is not None and form not in INPUT_FORMS:
        raise InputError(f"input_as: {form!r} is no form of input. {suggestion(form, INPUT_FORMS)}")
    try:
        is_plain = json.loads(json.dumps(calling.arguments)).keys() == calling.arguments.keys()
    except (TypeError, ValueError):
        is_plain = False
    if not is_plain:
        raise InputError(
            "arguments must give each name a text, a number, a truth value, or a list or table of "
            "these, so that a replay can repeat them. Use functools.partial for any other value."
        )
    _check_templates("arguments", calling.arguments.values(), (*_PLACES, *_PER_CALL, *PER_EDGE))
    _check_spelling(calling, [name for name in (*_PLACES, *_PER_CALL) if name != "edges"])
    for key in ("line", "header"):
        if key in table and calling.form != "path":
            raise InputError(f'{key} applies only to a command, or with input_as = "path".')
    return calling


def launcher_from(table: Mapping[str, Any], root: Path) -> Command | NamedFunction:
    """The table has command or function, and only keys of LAUNCHER_KEYS."""
    if "function" not in table:
        return _command(table, root)
    calling = calling_from(table)
    if ":" not in table["function"]:
        raise InputError("function must be module:function or path.py:function.")
    return NamedFunction(table["function"], root, python=table.get("python"), calling=calling)
