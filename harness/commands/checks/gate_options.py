"""The options of the commands that judge a user's program."""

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
from trispec.subjects.as_flags import flags_of
from trispec.subjects.functions import Function
from trispec.subjects.naming import OVERRIDE_KEYS, subject_called
from trispec.workers.pools import Placement


@dataclass(frozen=True)
class GateOptions:
    settings: Mapping[str, object] = field(default_factory=dict)  # None is unset
    graphs: Sequence[object] = ()
    reading: Reading = field(default_factory=Reading)
    deep: bool = False
    alpha: float = ALPHA
    seed: int = 0
    placement: Placement = field(default_factory=Placement)
    only: Sequence[str] = ()
    config: Path | None = None
    cache: GraphCache = field(default_factory=GraphCache)
    # Its subjects that no command line could name, such as a lambda.
    _nameless: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        if not (isinstance(self.alpha, float) and 1e-100 <= self.alpha <= 0.5):
            raise InputError(f"alpha must be between 1e-100 and 0.5, not {self.alpha!r}.")
        if not isinstance(self.seed, int):
            raise InputError(f"seed must be a whole number, not {self.seed!r}.")

    def gate(self, subject: str | Function) -> Gate:
        graphs = [(each, self.reading) for each in self.graphs]
        spec = subject_called(subject, self.config, self.settings)
        if not spec.is_findable:
            self._nameless.add(spec.name)
        claimed = {key: x for key, x in self.settings.items() if key not in OVERRIDE_KEYS}
        return gate_for(spec, claimed, graphs, self.cache, self.deep, self.config)

    def recorded(self) -> dict[str, object]:
        graphs = list(map(name_of, self.graphs))
        return {"alpha": self.alpha, "miss": MISS, "graphs": graphs, **self.reading.given()}

    def command_line(self, *words: str, **flags: object) -> list[str]:
        paths = list(map(path_of, self.graphs))
        if self._nameless or None in paths:
            return []
        own = {name: getattr(self, name) for name in ("deep", "config", "alpha", "seed", "only")}
        given = {**flags_of(self.settings), "graph": paths, **self.reading.given()}
        return command_line(words, given | own | flags)
