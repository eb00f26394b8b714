"""From what a user gives as a subject to its description."""

import inspect
import os
from pathlib import Path

from trispec.errors import InputError, suggestion
from trispec.subjects.config import configured_subjects
from trispec.subjects.description import SubjectSpec
from trispec.subjects.functions import Function, GivenFunction, NamedFunction


def _name_of(function: Function) -> str:
    """As `trispec replay` could find it again, where it can be found at all."""
    module, name = inspect.getmodule(function), getattr(function, "__qualname__", "")
    file = getattr(module, "__file__", None)
    if module is None or not name:
        return type(function).__name__
    if (
        file
        and not module.__name__.startswith("trispec.")
        and Path(file).is_relative_to(Path.cwd())
    ):
        return f"{os.path.relpath(file)}:{name}"
    return f"{module.__name__}:{name}"


def subject_called(subject: str | Function, config: Path | None) -> SubjectSpec:
    if not isinstance(subject, str):
        if not callable(subject):
            raise InputError(f"a subject is a function or a name, not a {type(subject).__name__}.")
        return SubjectSpec(_name_of(subject), GivenFunction(subject, _name_of(subject)))
    if ":" in subject:
        return SubjectSpec(subject, NamedFunction(subject, Path.cwd()))
    known = configured_subjects(config)
    if subject not in known:
        hint = suggestion(subject, known) if known else "No trispec.toml names any."
        raise InputError(
            f"{subject!r} is not module:function, path.py:function or a configured subject. {hint}"
        )
    return known[subject]
