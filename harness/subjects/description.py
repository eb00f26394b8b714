"""How a subject is named and described, before it is started."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol

from trispec.errors import InputError
from trispec.graphs.options import Reading
from trispec.oracles.calls import Input, Subject
from trispec.oracles.claims.gate.pace import DEFAULT_TIMEOUT
from trispec.spec.contracts import Contract
from trispec.spec.stream import Integers
from trispec.subjects.calling.errors import Unfit


class Launcher(Protocol):
    @property
    def exclusive_folder(self) -> Path | None:
        """Set if two calls may not run at once. Whoever calls it holds this folder's lock."""

    def sources(self) -> list[Path]:
        """Paths that may be the program's own files."""

    def open(self, scratch: Path) -> Subject:
        """In the sandbox. Raises InputError if there is no such program."""


class UsersLauncher(Launcher, Protocol):
    def require_fit(self, contract: Contract) -> None:
        """Raises Unfit if it cannot be given this contract's streams."""


@dataclass(frozen=True)
class SubjectSpec:
    name: str  # as a user would give it again
    launcher: UsersLauncher
    timeout: float = DEFAULT_TIMEOUT
    settings: dict[str, object] = field(
        default_factory=dict
    )  # its contract's fields, as configured
    graphs: tuple[tuple[Path, Reading], ...] = ()
    known_failures: dict[str, str] = field(default_factory=dict)
    finds: Sequence[Any] = ()  # of earlier hunts, as configured
    # How to call it: as configured in the folder `root`, and as flags or keywords changed that.
    table: Mapping[str, Any] = field(default_factory=dict)
    root: Path = Path()
    overrides: Mapping[str, Any] = field(default_factory=dict)
    is_findable: bool = True  # by its name, from another process

    def require_fit(self, contract: Contract) -> None:
        try:
            self.launcher.require_fit(contract)
        except Unfit as error:
            raise InputError(f"{self.name}: {error}") from None


def places_of(root: Path, scratch: Path) -> dict[str, str]:
    return {"root": str(root), "scratch": str(scratch), "python": sys.executable}


def call_values(given: Input, contract: Contract) -> dict[str, Any]:
    """Every contract gives all of them, so that one program can be held to several."""
    defaults = {"tau": 1, "budget": max(given.m, contract.min_budget), "t": 2, "gamma": 1}
    chosen = {name: given.options.get(name, value) for name, value in defaults.items()}
    return {
        "n": given.n,
        "m": given.m,
        "eps": contract.eps,
        "delta": contract.delta,
        "seed": given.seed,
        **chosen,
        "probability": min(1.0, chosen["budget"] / max(1, given.m)),
    }


class Placeholders:
    """Their values, kept between calls, since a trial differs from the last only in its seed."""

    def __init__(self, places: Mapping[str, str]):
        self._places = places
        self._last: tuple[object, object, object] = None, None, None
        self._values: dict[str, Any] = {}

    def of(self, given: Input, contract: Contract) -> dict[str, Any]:
        options, last_contract, size = self._last
        now = given.n, len(given.edges)
        if not (options is given.options and last_contract is contract and size == now):
            self._last = given.options, contract, now
            self._values = {**call_values(given, contract), **self._places}
        self._values["seed"] = given.seed
        return self._values


def ends_of(given: Input, first_id: int) -> Integers:
    """u, v, u, v, … in the subject's ids."""
    ends = given.edges.ravel()
    return ends + first_id if first_id else ends
