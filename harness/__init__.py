"""The executable specification of *Parameter-Free Triangle Counting*, and a referee for it.

The public interface is the `trispec` command, the names in `__all__` here, and the modules
`claims`, `counters` and `strategies`. Every other module is internal.
"""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from trispec.errors import InputError

if TYPE_CHECKING:
    import pytest

    from trispec.claims import Step
    from trispec.commands.checks.gate_options import GateOptions
    from trispec.reports.report import Report

__all__ = ["Count", "InputError", "Results", "audit", "check", "compare", "count", "gate", "hunt"]

_Subject = str | Callable[..., Any]


@dataclass(frozen=True)
class Results:
    exit_code: int  # as the command's
    document: dict[str, Any]  # as `--json` writes it

    @property
    def results(self) -> list[dict[str, Any]]:
        return list(self.document["results"])


@dataclass(frozen=True)
class Count:
    estimate: int | float | None  # an int where it is exact, and None for FAIL
    n: int
    m: int
    passes: int
    peak_edges: int
    guarantee: dict[str, Any]
    document: dict[str, Any]  # as `--json` writes it
    is_upper_bound: bool = False  # the estimate is only that
    failed: bool = False  # no graph of this size fits the answer


def _results(report: "Report") -> Results:
    from trispec.reports.document import as_document

    if report.interruption:
        raise report.interruption.cause
    return Results(report.exit_code, as_document(report))


def audit(*wanted: "str | os.PathLike[str] | Step", strict: bool = False, seed: int = 0) -> Results:
    """As `trispec audit`, in this process. It also takes steps themselves. Raises InputError."""
    from trispec.commands import audit as audit_command

    listed = [os.fspath(each) if isinstance(each, os.PathLike) else each for each in wanted]
    return _results(audit_command.audit(listed, audit_command.AuditOptions(strict, seed)))


def count(
    edges: Any,
    algorithm: str = "exact",
    *,
    eps: float = 0.25,
    delta: float = 0.1,
    rounds: int | None = None,
    tau: float | None = None,
    profile: str = "practical",
    seed: int = 0,
    assume_random_order: bool = False,
    without: str | Iterable[str] = (),
    **reading: Any,
) -> Count:
    """As `trispec count`, of a path, an array, a table, pairs, a sparse matrix or a graph object.

    docs/reference/graph-files.md lists the keywords of `reading`. Raises InputError.
    """
    from trispec.commands import count as count_command
    from trispec.graphs.options import reading_from

    left_out = [without] if isinstance(without, str) else list(without)
    options = count_command.CountOptions(
        algorithm, eps, delta, rounds, tau, profile, seed, assume_random_order, left_out
    )
    found = count_command.count(edges, options, reading_from(reading)).document()
    names = ("estimate", "n", "m", "passes", "peak_edges", "guarantee", "is_upper_bound", "failed")
    return Count(**{name: found[name] for name in names}, document=found)


def _options(contract: str | None, settings: dict[str, Any], *names: str) -> "GateOptions":
    """Takes the options called `names` out of the settings, and leaves the contract's."""
    from trispec.commands.checks.gate_options import GateOptions
    from trispec.graphs.options import READING_KEYS, Reading
    from trispec.workers.pools import Placement

    def take(*keys: str) -> dict[str, Any]:
        return {key: settings.pop(key) for key in keys if settings.get(key) is not None}

    placement = Placement(**take(*{"workers", "scheduler"} & set(names)))
    reading, options = Reading(**take(*READING_KEYS)), take("graphs", "config", *names)
    for name in ("graphs", "only"):
        given = options.get(name, [])
        is_one = isinstance(given, str | os.PathLike) or hasattr(given, "shape")
        is_one = is_one or hasattr(given, "edges") or not isinstance(given, Iterable)
        options[name] = [given] if is_one else list(given)
    options["config"] = Path(options["config"]) if "config" in options else None
    contract_settings = {"contract": contract, **settings}
    return GateOptions(contract_settings, reading=reading, placement=placement, **options)


def check(subject: _Subject, contract: str | None = None, **settings: Any) -> Results:
    """As `trispec check`. docs/reference/python.md lists the settings. Raises InputError."""
    from trispec.commands import check as check_command

    options = _options(contract, settings, "deep", "alpha", "seed", "workers", "scheduler", "only")
    return _results(check_command.check([options.gate(subject)], options))


def hunt(
    subject: _Subject,
    contract: str | None = None,
    *,
    effort: float = 1,
    keep: bool = False,
    **settings: Any,
) -> Results:
    """As `trispec hunt`. It takes the settings that `check` does. Raises InputError."""
    from trispec.commands import hunt as hunt_command

    options = _options(contract, settings, "deep", "alpha", "seed", "workers", "scheduler", "only")
    return _results(hunt_command.hunt([options.gate(subject)], options, effort, keep))


def compare(
    old: _Subject | Path, new: _Subject | Path, contract: str | None = None, **settings: Any
) -> Results:
    """As `trispec compare`. Raises InputError."""
    from trispec.commands import compare as compare_command

    return _results(
        compare_command.compare(
            old, new, _options(contract, settings, "alpha", "seed", "workers", "scheduler")
        )
    )


def gate(subject: _Subject, contract: str | None = None, **settings: Any) -> "pytest.MarkDecorator":
    """Decorates a test that takes `trispec_check` and calls it, to make one test of each check."""
    from trispec import pytest_checks

    return pytest_checks.parametrized(_options(contract, settings, "deep").gate(subject))
