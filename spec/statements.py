"""A statement of the paper as one object. Checks test it, proofs conclude it, reports print it.

The objects are in lemmas/, and are found there: no list of them is kept.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from trispec.spec.arithmetic import Truth, Value, all_of, implies
from trispec.spec.onset import AT_ANY_SIZE, Condition

Run = Any  # a value of a statement's setting


@dataclass(frozen=True, eq=False, repr=False)
class Statement:
    """A statement as corrected. A definition has no setting, and claims nothing.

    Each function takes a run. With numbers in the run it scores a trial, and with a solver's terms
    it gives the formula to prove.
    """

    number: str
    id: str
    _: KW_ONLY
    says: str
    line: int = 0  # in its section's TeX source, which gives the paper's order
    setting: type | None = None
    requires: Callable[[Run], Sequence[Truth]] = lambda _: ()

    # Either an event, which is "if `when`, then `holds`", and the chance that it may fail.
    when: Callable[[Run], Truth] | None = None
    holds: Callable[[Run], Truth] | None = None
    fails_with: Callable[[Run], Value] | None = None  # from the inputs alone; None is never
    follows_from: Callable[[Run], Truth] | None = None  # an event on which it is certain

    # Or a quantity, with its expectation or a bound on that.
    mean_of: Callable[[Run], Value] | None = None
    equals: Callable[[Run], Value] | None = None
    at_most: Callable[[Run], Value] | None = None

    part_of: Statement | None = None  # for a further claim under the same number
    begins: Condition = AT_ANY_SIZE
    code: tuple[Callable[..., Any], ...] = ()  # what else in spec/ makes it runnable

    def applies_to(self, run: Run) -> Truth:
        return all_of(*self.requires(run))

    def is_at_risk(self, run: Run) -> Truth:
        """Whether it says anything of this run."""
        return all_of(self.applies_to(run), self.when(run) if self.when else True)

    def allowed_failure(self, given: Run) -> Value:
        return self.fails_with(given) if self.fails_with else 0

    def event(self, run: Run) -> Truth:
        assert self.holds
        return implies(self.when(run), self.holds(run)) if self.when else self.holds(run)

    @property
    def clause(self) -> str:
        """Its sentence, to stand inside another."""
        return self.says.removesuffix(".")

    @property
    def whole(self) -> Statement:
        return self.part_of or self

    @property
    def parts(self) -> list[Statement]:
        """Itself, and then its further claims."""
        return [self, *(part for part, _ in _found().values() if part.part_of is self)]

    @property
    def place(self) -> str:
        """The file and the object."""
        return _found()[self.id][1]

    def __repr__(self) -> str:
        return f"<{self.number}: {self.id}>"

    def __reduce__(self) -> tuple[object, ...]:
        return statement_with_id, (self.id,)


@cache
def _found() -> dict[str, tuple[Statement, str]]:
    package = import_module("trispec.spec.lemmas")
    found: dict[str, tuple[Statement, str]] = {}
    for file in iter_modules(package.__path__):
        for name, value in vars(import_module(f"{package.__name__}.{file.name}")).items():
            if isinstance(value, Statement):
                place = f"spec/lemmas/{file.name}.py: {name}"
                if value.id in found:
                    raise ValueError(f"{found[value.id][1]} and {place} have one id")
                found[value.id] = value, place
    return found


def statement_with_id(id_: str) -> Statement:
    return _found()[id_][0]


def statements() -> list[Statement]:
    """The numbered statements, in the paper's order."""
    numbered = (statement for statement, _ in _found().values() if not statement.part_of)
    return sorted(numbered, key=lambda x: (x.number.split()[-1].partition(".")[0], x.line))
