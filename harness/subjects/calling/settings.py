"""How a subject is to be called."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from string import Formatter
from typing import Any

PARAMETERS = ("eps", "delta", "seed", "tau", "budget", "t", "gamma")
PER_EDGE = ("u", "v", "index", "sign")
INPUT_FORMS = ("stream", "edges", "array", "networkx", "path")


@dataclass(frozen=True)
class Spelling:
    """How a stream is written out. docs/reference/subjects.md describes each field."""

    header: str | None = None
    line: str = "{u} {v}"
    first_id: int = 0
    signs: tuple[Any, ...] = (1, -1)  # of an insertion and of a deletion


@dataclass(frozen=True)
class Calling(Spelling):
    """docs/reference/python-subjects.md describes each field."""

    input_as: str | None = None
    arguments: Mapping[str, Any] = field(default_factory=dict)
    on_edge: str | None = None
    on_deletion: str | None = None
    on_input: str | None = None
    estimate: str | None = None
    by_vertex: str | None = None
    # No setting: measure memory as for a baseline of version 1, by tracemalloc alone.
    traces_only: bool = False

    @property
    def leading_input(self) -> list[str]:
        """The input is the first argument, unless {edges} puts it elsewhere."""
        return [] if "edges" in placeholders(*self.arguments.values()) else ["{edges}"]

    @property
    def form(self) -> str:
        """{edges} is a path unless input_as says otherwise, as it is for a command."""
        return self.input_as or ("stream" if self.leading_input else "path")


def placeholders(*templates: object) -> set[str]:
    """Of those that are text. Raises ValueError on a stray brace."""
    texts = (template for template in templates if isinstance(template, str))
    return {
        name + (f"!{conversion}" if conversion else "") + (f":{form}" if form else "")
        for text in texts
        for _, name, form, conversion in Formatter().parse(text)
        if name is not None
    }


def parameters_in(used: set[str]) -> frozenset[str]:
    """The parameters that these placeholders pass on."""
    return frozenset(used & set(PARAMETERS) | ({"budget"} if "probability" in used else set()))
