"""One step of a proof, and what became of it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from trispec.proofs.engine.facts import Fact
from trispec.proofs.engine.orders import is_asymptotic, on_exponents
from trispec.proofs.engine.terms import (
    VARIABLES,
    Formula,
    Node,
    as_formula,
    as_term,
    variables,
    walk,
)

_MOST_NODES, _MOST_DEPTH = 20_000, 150


def _is_too_large(formulas: Sequence[Node]) -> bool:
    layer, nodes = list(formulas), 0
    for _ in range(_MOST_DEPTH):
        nodes += len(layer)
        if nodes > _MOST_NODES:
            return True
        layer = [argument for node in layer for argument in node.args]
    return bool(layer)


class StepVerdict(StrEnum):
    PROVED = "proved"
    REFUTED = "refuted"
    GAP = "gap"
    ASSUMED = "assumed"
    UNKNOWN = "unknown"


@dataclass(frozen=True, eq=False)
class Step:
    """One link of a chain, as printed, under the hypotheses that the text has at that point.

    A step known to be false has a `repair`, which is proved under the same hypotheses and those
    in `assuming`. With `assuming` alone it is a gap: true, but only under those.
    """

    name: str
    _: KW_ONLY
    claim: Formula
    given: Sequence[Formula] = ()
    statement: str = ""
    source: str = ""
    note: str = ""
    repair: Formula | None = None
    assuming: Sequence[Formula] = ()
    open: bool = False  # known to fail, and nothing is known to mend it or to supply `assuming`
    using: Sequence[Fact] = ()
    after: Sequence[Step] = ()  # earlier steps that it may use, each in its repaired form
    example: Mapping[str, Fraction | int | float] = field(default_factory=dict)  # tried first

    def __post_init__(self) -> None:
        if not (isinstance(self.name, str) and self.name):
            raise TypeError("a step's first argument is its name")
        for name in ("statement", "source", "note"):
            if not isinstance(getattr(self, name), str):
                raise TypeError(f"{name} must be text")
        for name, kind, items in (
            ("given", Formula, "formulas such as x <= 1"),
            ("assuming", Formula, "formulas such as x <= 1"),
            ("using", Fact, "facts from trispec.claims. Put a hypothesis in given"),
            ("after", Step, "steps"),
        ):
            listed = getattr(self, name)
            if not isinstance(listed, list | tuple) or not all(isinstance(x, kind) for x in listed):
                raise TypeError(f"{name} must be a list of {items}")
            # A decision is remembered, so a step must not change with the caller's list.
            object.__setattr__(self, name, tuple(listed))
        if self.open and self.repair is not None:
            raise ValueError("a step with a repair is not open")
        self._check_variables()

    def _check_variables(self) -> None:
        formulas = [as_formula(formula) for formula in self.formulas]
        if _is_too_large(formulas):
            raise ValueError(f"a step may have {_MOST_NODES} terms, nested {_MOST_DEPTH} deep")
        formulas += [*self.using, *(formula for step in self.after for formula in step.formulas)]
        known = variables(formulas)
        for node in walk(formulas):
            if node.op in VARIABLES and known[node.label].op != node.op:
                raise ValueError(f"{node.label} is both a real and an integer")
        for name, value in self.example.items():
            if name not in known or as_term(value).op != "number":
                raise ValueError(
                    f"example must give numbers to the step's variables, and {name!r} is not"
                )
        if is_asymptotic(formulas):
            for formula in formulas:
                on_exponents(formula)

    @property
    def formulas(self) -> list[Formula]:
        repair = [] if self.repair is None else [self.repair]
        return [*self.given, self.claim, *self.assuming, *repair]

    @property
    def recorded(self) -> StepVerdict:
        if self.assuming and self.repair is None:
            return StepVerdict.GAP
        return StepVerdict.REFUTED if self.open or self.repair is not None else StepVerdict.PROVED

    @cached_property
    def repaired(self) -> Step:
        """What later steps may rely on."""
        claim = self.claim if self.repair is None else self.repair
        given = [*self.given, *self.assuming]
        hints = {name: x for name, x in self.example.items() if name in variables([*given, claim])}
        return replace(
            self,
            given=given,
            claim=claim,
            repair=None,
            assuming=(),
            open=False,
            example=hints,
            note="",
        )


@dataclass(frozen=True)
class Query:
    """A question that a verdict rests on, for any solver to answer again."""

    name: str
    text: str
    answer: str


@dataclass(frozen=True)
class Typeset:
    """A decision's formulas as MathML."""

    claim: str
    given: tuple[str, ...]
    where: tuple[str, ...]


@dataclass(frozen=True)
class Decision:
    verdict: StepVerdict
    recorded: StepVerdict
    claim: str
    given: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    facts: tuple[str, ...] = ()
    detail: str = ""
    counterexample: Mapping[str, str] | None = None
    largest_eps: Fraction | None = None
    repair: Decision | None = None
    open: bool = False
    queries: tuple[Query, ...] = ()
    typeset: Typeset | None = None

    @property
    def is_as_recorded(self) -> bool:
        return self.verdict is self.recorded and (self.repair is None or self.repair.is_as_recorded)
