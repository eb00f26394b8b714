"""A statement's proof: its steps as printed, and what it cites. No theorem rests on these."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypedDict, Unpack

from trispec.proofs.cited import Cited
from trispec.proofs.engine.facts import Fact
from trispec.proofs.engine.steps import Step
from trispec.proofs.engine.terms import Formula
from trispec.spec.errata import Erratum
from trispec.spec.statements import Statement

SECTION_1 = "introduction.tex"
SECTION_3 = "logn_pass_algorithm.tex"
SECTION_4 = "mixed-bound-formulation.tex"
SECTION_5 = "lower-bound.tex"
APPENDIX = "verified-algorithm-proof.tex"


class Options(TypedDict, total=False):
    note: str
    repair: Formula
    assuming: Sequence[Formula]
    open: bool
    using: Sequence[Fact]
    after: Sequence[Step]
    example: Mapping[str, Fraction | int]


@dataclass(frozen=True, eq=False)
class Entry:
    """A line of an audit."""

    id: str
    statement: str
    source: str
    content: Step | Cited
    erratum: Erratum | None = None
    is_printed: bool = True


@dataclass(frozen=True)
class Proof:
    """A place is a line of `file`, or FILE:LINE."""

    statement: Statement
    file: str
    entries: list[Entry] = field(default_factory=list)

    def printed(
        self,
        name: str,
        place: int | str,
        given: Sequence[Formula],
        claim: Formula,
        erratum: Erratum | None = None,
        **options: Unpack[Options],
    ) -> Step:
        step = Step(name, given=given, claim=claim, statement=self.statement.number, **options)
        self._add(name, place, step, erratum, is_printed=True)
        return step

    def mended(
        self,
        name: str,
        place: int | str,
        given: Sequence[Formula],
        claim: Formula,
        **options: Unpack[Options],
    ) -> Step:
        """A step that is not printed, but belongs to the correction of one that is."""
        step = Step(name, given=given, claim=claim, statement=self.statement.number, **options)
        self._add(name, place, step, None, is_printed=False)
        return step

    def cites(self, place: int | str, cited: Cited) -> None:
        self._add(
            f"cites-{cited.name.lower().replace('_', '-')}", place, cited, None, is_printed=True
        )

    def _add(
        self,
        name: str,
        place: int | str,
        content: Step | Cited,
        erratum: Erratum | None,
        is_printed: bool,
    ) -> None:
        source = place if isinstance(place, str) else f"{self.file}:{place}"
        id_ = f"{self.statement.id}/{name}"
        self.entries.append(Entry(id_, self.statement.number, source, content, erratum, is_printed))
