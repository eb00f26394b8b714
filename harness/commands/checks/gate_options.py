"""The options of the commands that judge a user's program."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from trispec.commands.checks.gate import Gate, gate_for
from trispec.commands.checks.own_graphs import GraphCache
from trispec.errors import InputError
from trispec.graphs.options import Reading
from trispec.graphs.reading import name_of, path_of
from trispec.oracles.verdicts.alpha import ALPHA, MISS
from trispec.reports.command_line import command_line
from trispec.subjects.functions import Function
from trispec.subjects.naming import subject_called
from trispec.workers.pools import Placement

# The settings that only Python and a configuration can give.
_WITHOUT_A_FLAG = {"beta_power", "bytes_per_edge", "known_failures", "max_edges", "max_vertices"}


@dataclass(frozen=True)
class GateOptions:
    settings: Mapping[str, object] = field(default_factory=dict)  # of the contract; None is unset
    graphs: Sequence[object] = ()
    reading: Reading = field(default_factory=Reading)
    deep: bool = False
    alpha: float = ALPHA
    seed: int = 0
    placement: Placement = field(default_factory=Placement)
    only: Sequence[str] = ()
    config: Path | None = None
    cache: GraphCache = field(default_factory=GraphCache)

    def __post_init__(self) -> None:
        if not (isinstance(self.alpha, float) and 1e-100 <= self.alpha <= 0.5):
            raise InputError(f"alpha must be between 1e-100 and 0.5, not {self.alpha!r}.")
        if not isinstance(self.seed, int):
            raise InputError(f"seed must be a whole number, not {self.seed!r}.")

    def gate(self, subject: str | Function) -> Gate:
        graphs = [(each, self.reading) for each in self.graphs]
        spec = subject_called(subject, self.config)
        return gate_for(spec, self.settings, graphs, self.cache, self.deep, self.config)

    def recorded(self) -> dict[str, object]:
        graphs = list(map(name_of, self.graphs))
        return {"alpha": self.alpha, "miss": MISS, "graphs": graphs, **self.reading.given()}

    def command_line(self, *words: str) -> list[str]:
        paths = list(map(path_of, self.graphs))
        # A lambda or a local function has no name that another process could look up.
        is_nameless = any(re.search(r":.*<(lambda|locals)>", word) for word in words)
        if is_nameless or None in paths or any(self.settings.get(name) for name in _WITHOUT_A_FLAG):
            return []
        own = {name: getattr(self, name) for name in ("deep", "config", "alpha", "seed", "only")}
        return command_line(words, {**self.settings, "graph": paths, **self.reading.given(), **own})
