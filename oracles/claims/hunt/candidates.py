"""A case that the search has tried, and how it ranks."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from math import log

from trispec.oracles.claims.hunt.cases import Case
from trispec.oracles.claims.hunt.closeness import FARTHEST, RARE, Tally
from trispec.oracles.recipe_pieces import Parts

# The closeness that is worth a trial e times dearer, one more part, and one more trimming.
_PRICE_OF_WORK, _PRICE_OF_A_PART, _PRICE_OF_A_TRIMMING = 0.05, 0.02, 0.01


@dataclass(eq=False)
class Candidate:
    case: Case
    tally: Tally
    cost: float  # the work of one trial
    rung: int = 0
    is_retired: bool = False  # it has been judged
    is_faulty: bool = False  # one call refuted the contract
    is_telling: bool = True  # as a Sighting may be

    @property
    def closeness(self) -> float:
        return FARTHEST if self.is_faulty else self.tally.closeness

    @property
    def is_seasoned(self) -> bool:
        """One on a low rung may be only lucky."""
        return self.rung > 1 and self.tally.has_erred

    @property
    def score(self) -> float:
        price = _PRICE_OF_WORK * log(self.cost) + _PRICE_OF_A_PART * self.case.recipe.part_count
        return self.tally.closeness - price - _PRICE_OF_A_TRIMMING * self.case.trimmings

    @property
    def merit(self) -> float:
        """Its score, less what luck may have added."""
        return self.score - 1.5 * self.tally.noise

    @cached_property
    def shape(self) -> Hashable:
        """Of the piece with the most triangles. A small δ tests other tails, so it counts too."""
        terms, is_deep_tail = self.case.recipe.terms, (self.case.delta or 1) < RARE
        piece = max(terms, key=lambda term: term.copies * term.piece.counts.triangles).piece
        if not isinstance(piece, Parts):
            return piece.name.partition("(")[0]
        kinds = sorted((min(part.size, 3), part.is_clique) for part in piece.parts)
        return tuple(kinds), piece.is_complete, is_deep_tail


Look = tuple[Candidate, int]  # with the number of trials
