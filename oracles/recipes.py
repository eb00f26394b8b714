"""A graph as a short formula: copies of a few pieces side by side, and isolated vertices."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from trispec.oracles import workloads
from trispec.oracles.recipe_pieces import Counts, OwnGraph, Part, Parts, Piece, RandomGraph
from trispec.oracles.workloads import Workload

# Past this a typing slip would fill the memory.
MOST_EDGES = 50_000_000
_MOST_VERTICES = 1 << 62


class Copies(NamedTuple):
    copies: int
    piece: Piece


@dataclass(frozen=True)
class Recipe:
    terms: tuple[Copies, ...]
    isolated: int = 0

    @cached_property
    def name(self) -> str:
        names = [piece.name if k == 1 else f"{k}x{piece.name}" for k, piece in self.terms]
        return "+".join([*names, f"I{self.isolated}"] if self.isolated else names)

    @cached_property
    def counts(self) -> Counts:
        rows = [[copies * count for count in piece.counts] for copies, piece in self.terms]
        return Counts(*map(sum, zip((self.isolated, 0, 0, 0), *rows, strict=True)))

    @cached_property
    def part_count(self) -> int:
        """A random graph or a user's counts as one."""
        return sum(len(x.parts) if isinstance(x, Parts) else 1 for _, x in self.terms)

    def workload(self) -> Workload:
        pieces = (workloads.copies(copies, piece.workload()) for copies, piece in self.terms)
        return workloads.union(*pieces, workloads.empty(self.isolated)).named(self.name)

    def with_term(self, place: int, *terms: Copies) -> "Recipe":
        """With these, or with none, in place of that one."""
        return replace(self, terms=(*self.terms[:place], *terms, *self.terms[place + 1 :]))


_NUMBER = "[1-9][0-9]{0,17}"
_PARTS = f"[KI]{_NUMBER}(?:,[KI]{_NUMBER})*"
_JOIN = f"{_NUMBER}-{_NUMBER}"


def _parts_in(text: str) -> tuple[Part, ...]:
    return tuple(Part(int(word[1:]), word[0] == "K") for word in text.split(","))


def _piece_named(text: str) -> Piece:
    if found := re.fullmatch(rf"([KI]{_NUMBER})|join\(({_PARTS})\)", text):
        parts = _parts_in(found[1] or found[2])
        return Parts(parts, frozenset(combinations(range(len(parts)), 2)))
    if found := re.fullmatch(rf"parts\(({_PARTS});({_JOIN}(?:,{_JOIN})*)\)", text):
        parts = _parts_in(found[1])
        joins = [sorted(int(end) - 1 for end in join.split("-")) for join in found[2].split(",")]
        if all(i < j < len(parts) for i, j in joins):
            return Parts(parts, frozenset((i, j) for i, j in joins))
        raise ValueError(f"{text!r} joins a part to itself, or to one that it does not have")
    found = re.fullmatch(r"random\(([1-9][0-9]{0,3}),(0\.[0-9]+)\)", text)
    if found:
        return RandomGraph(False, int(found[1]), float(found[2]))
    found = re.fullmatch(r"power-law\(([1-9][0-9]{0,4}),([1-9][0-9]?)\)", text)
    if found and int(found[1]) > int(found[2]):
        return RandomGraph(True, int(found[1]), int(found[2]))
    raise ValueError(
        f"{text!r} is no graph. Some are K9, 3xjoin(K2,I50), parts(K3,I5,I7;1-2,2-3), "
        "random(100,0.5), power-law(500,5), and file:NAME for one of the subject's graphs"
    )


def recipe_named(name: str, own: Sequence[Workload] = ()) -> Recipe:
    """Raises ValueError."""
    # A file's name may have any character, so the longest that fits is taken.
    by_name = {graph.name: graph for graph in sorted(own, key=lambda x: -len(x.name))}
    files = [rf"{re.escape(file)}(?=\+|$)" for file in by_name]
    terms, isolated = [], 0
    for copies, text in re.findall(rf"(?:({_NUMBER})x)?({'|'.join([*files, '[^+]+'])})", name):
        if not copies and re.fullmatch(f"I{_NUMBER}", text):
            isolated += int(text[1:])
        else:
            piece = OwnGraph(by_name[text]) if text in by_name else _piece_named(text)
            terms.append(Copies(int(copies or 1), piece))
    recipe = Recipe(tuple(terms), isolated)
    if not 0 < recipe.counts.m <= MOST_EDGES or recipe.counts.n > _MOST_VERTICES:
        raise ValueError(f"{name!r} must have from 1 to {MOST_EDGES:,} edges, and n below 2^62")
    return recipe
