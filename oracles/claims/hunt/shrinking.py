"""Making a find smaller and plainer, for as long as it still fails."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from trispec.oracles.calls import Variation
from trispec.oracles.claims.hunt.cases import Case
from trispec.oracles.claims.hunt.shapes import RANDOM_GRAPHS, is_connected, scaled
from trispec.oracles.claims.hunt.space import Space, moved
from trispec.oracles.recipe_pieces import Part, Parts, Piece, RandomGraph, tidied
from trispec.oracles.recipes import Copies, Recipe


def _fewer(count: int) -> list[int]:
    """The boldest first."""
    return sorted({1, count // 2, 3 * count // 4, 15 * count // 16, count - 1} - {0, count})


def _plainer_pieces(piece: Parts) -> Iterator[Parts]:
    for place, part in enumerate(piece.parts):
        yield piece.without(place)
        yield piece.with_part(place, Part(part.size, is_clique=False))
    yield Parts((Part(piece.counts.n, is_clique=True),), frozenset())


def _smaller_pieces(piece: Parts) -> Iterator[Parts]:
    yield from (scaled(piece, factor) for factor in (0.5, 0.8))
    for place, (size, is_clique) in enumerate(piece.parts):
        yield from (piece.with_part(place, Part(fewer, is_clique)) for fewer in _fewer(size))


def _simpler_recipes(recipe: Recipe) -> Iterator[Recipe]:
    yield replace(recipe, isolated=0)
    for place, (_, piece) in enumerate(recipe.terms):
        yield recipe.with_term(place)
        yield recipe.with_term(place, Copies(1, piece))
        if isinstance(piece, RandomGraph):
            others: list[Piece] = [Parts((Part(piece.n, is_clique=True),), frozenset())]
            others += (other for other in RANDOM_GRAPHS if other.n < piece.n)
            yield from (recipe.with_term(place, Copies(1, other)) for other in others)
    for simpler in (_plainer_pieces, _smaller_pieces):
        for place, (copies, piece) in enumerate(recipe.terms):
            for other in filter(is_connected, simpler(piece)) if isinstance(piece, Parts) else ():
                yield recipe.with_term(place, Copies(copies, tidied(other.parts, other.joins)))
    for place, (copies, piece) in enumerate(recipe.terms):
        yield from (recipe.with_term(place, Copies(fewer, piece)) for fewer in _fewer(copies))
    if recipe.isolated:
        yield from (replace(recipe, isolated=fewer) for fewer in _fewer(recipe.isolated))


def _size(case: Case) -> tuple[int, ...]:
    """Every step lowers it, so shrinking ends."""
    n, m, _, _ = case.recipe.counts
    random = sum(isinstance(piece, RandomGraph) for _, piece in case.recipe.terms)
    return random, case.recipe.part_count, m, n, case.variation is not Variation.SHUFFLED


def _simpler(case: Case) -> Iterator[Case]:
    yield replace(case, variation=Variation.SHUFFLED)
    for recipe in _simpler_recipes(case.recipe):
        if recipe.counts.m:
            # τ may need to stay, or to follow T, or the number of edges.
            yield from (moved(case, recipe, power) for power in (1, 2 / 3, 0))


def shrunk(case: Case, space: Space, still_fails: Callable[[Case], bool]) -> Case:
    tried = {case}
    while True:
        for simpler in _simpler(case):
            if simpler not in tried and _size(simpler) < _size(case) and space.holds(simpler):
                tried.add(simpler)
                if still_fails(simpler):
                    case = simpler
                    break
        else:
            return case
