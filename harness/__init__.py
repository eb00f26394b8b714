"""The executable specification of *Parameter-Free Triangle Counting*, and a referee for it.

The public interface is the `trispec` command, the names in `__all__` here, and the modules
`claims`, `counters` and `strategies`. Every other module is internal.
"""

import json
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from trispec.errors import InputError

if TYPE_CHECKING:
    import pytest

    from trispec.checking import GateOptions
    from trispec.claims import Step
    from trispec.report import Report

__all__ = ["InputError", "Results", "audit", "check", "compare", "gate"]

_Subject = str | Callable[..., Any]


@dataclass(frozen=True)
class Results:
    exit_code: int  # as the command's
    document: dict[str, Any]  # as `--json` writes it

    @property
    def results(self) -> list[dict[str, Any]]:
        return list(self.document["results"])


def _results(report: "Report") -> Results:
    from trispec import document

    return Results(int(report.outcome), json.loads(document.as_json(report)))


def audit(*wanted: "str | os.PathLike[str] | Step", strict: bool = False, seed: int = 0) -> Results:
    """As `trispec audit`, in this process. It also takes steps themselves. Raises InputError."""
    from trispec import auditing

    listed = [os.fspath(each) if isinstance(each, os.PathLike) else each for each in wanted]
    return _results(auditing.audit(listed, auditing.AuditOptions(strict, seed)))


def _options(contract: str | None, settings: dict[str, Any], *names: str) -> "GateOptions":
    """Takes the options called `names` out of the settings, and leaves the contract's."""
    from trispec.checking import GateOptions

    options = {
        name: settings.pop(name)
        for name in ("graphs", "config", *names)
        if settings.get(name) is not None
    }
    for name in ("graphs", "only"):
        if isinstance(options.get(name), str | os.PathLike):
            options[name] = [options[name]]
    options["graphs"] = [Path(each) for each in options.get("graphs", ())]
    options["config"] = Path(options["config"]) if "config" in options else None
    return GateOptions({"contract": contract, **settings}, **options)


def check(subject: _Subject, contract: str | None = None, **settings: Any) -> Results:
    """As `trispec check`. docs/gating.md lists the settings. Raises InputError."""
    from trispec import checking

    options = _options(contract, settings, "deep", "alpha", "seed", "workers", "only")
    return _results(checking.check([options.gate(subject)], options))


def compare(
    old: _Subject | Path, new: _Subject | Path, contract: str | None = None, **settings: Any
) -> Results:
    """As `trispec compare`. Raises InputError."""
    from trispec import comparing

    return _results(
        comparing.compare(old, new, _options(contract, settings, "alpha", "seed", "workers"))
    )


def gate(subject: _Subject, contract: str | None = None, **settings: Any) -> "pytest.MarkDecorator":
    """Decorates a test that takes `trispec_check` and calls it, to make one test of each check."""
    from trispec import pytest_checks

    return pytest_checks.parametrized(_options(contract, settings, "deep").gate(subject))
