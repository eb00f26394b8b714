"""How a subject is named and described, before it is started."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

from trispec.graphs.options import Reading
from trispec.oracles.calls import Input, Subject
from trispec.spec.contracts import Contract

PARAMETERS = ("eps", "delta", "seed", "tau", "budget", "t", "gamma")
DEFAULT_TIMEOUT = 60.0


class Launcher(Protocol):
    @property
    def exclusive_folder(self) -> Path | None:
        """Set if two calls may not run at once. Whoever calls it holds this folder's lock."""

    def sources(self) -> list[Path]:
        """Paths that may be the program's own files."""

    def open(self, scratch: Path) -> Subject:
        """In the sandbox. Raises InputError if there is no such program."""


@dataclass(frozen=True)
class SubjectSpec:
    name: str  # as a user would give it again
    launcher: Launcher
    timeout: float = DEFAULT_TIMEOUT
    settings: dict[str, object] = field(
        default_factory=dict
    )  # its contract's fields, as configured
    graphs: tuple[tuple[Path, Reading], ...] = ()
    known_failures: dict[str, str] = field(default_factory=dict)


def parameters(given: Input, contract: Contract) -> dict[str, int | float]:
    """Every contract gives all of them, so that one program can be held to several."""
    defaults = {"tau": 1, "budget": max(given.m, contract.min_budget), "t": 2, "gamma": 1}
    chosen = {name: given.options.get(name, value) for name, value in defaults.items()}
    return {"eps": contract.eps, "delta": contract.delta, "seed": given.seed, **chosen}
