"""A recipe in plain words."""

from trispec.oracles.recipe_pieces import OwnGraph, Part, Parts, Piece, RandomGraph
from trispec.oracles.recipes import Recipe


def _listed(items: list[str]) -> str:
    return f"{', '.join(items[:-1])} and {items[-1]}" if items[1:] else items[0]


def _part(part: Part) -> str:
    if part.size == 1:
        return "one vertex"
    return f"{'a clique' if part.is_clique else 'an independent set'} of {part.size:,} vertices"


def _all_joined(parts: tuple[Part, ...]) -> str:
    cliques = [part.size for part in parts if part.is_clique]
    sides = [f"{part.size:,}" for part in parts if not part.is_clique]
    match cliques, sides:
        case [1], [leaves]:
            return f"a star (one hub with {leaves} leaves)"
        case [2], [pages]:
            return f"a book ({pages} triangles on one edge)"
        case [core], [outside]:
            return f"a split graph (a clique of {core:,} joined to {outside} other vertices)"
        case [1], [_, _]:
            return f"a cone (one hub over a complete bipartite graph with sides {_listed(sides)})"
        case [], [_, _]:
            return f"a complete bipartite graph with sides {_listed(sides)}"
    return f"{_listed([_part(part) for part in parts])}, all joined to each other"


def _piece(piece: Piece) -> str:
    match piece:
        case OwnGraph():
            return f"your graph {piece.name.removeprefix('file:')}"
        case RandomGraph(is_power_law=True):
            return (
                f"a power-law graph on {piece.n:,} vertices with {piece.density:g} edges for each"
            )
        case RandomGraph():
            return f"a random graph on {piece.n:,} vertices with density {piece.density:g}"
        case Parts(parts=(part,)):
            return _part(part)
        case Parts(is_complete=True):
            return _all_joined(piece.parts)
    parts = _listed([f"({place}) {_part(part)}" for place, part in enumerate(piece.parts, 1)])
    joins = _listed([f"{i + 1} to {j + 1}" for i, j in sorted(piece.joins)])
    return f"{parts}, with every edge from {joins}"


def in_words(recipe: Recipe) -> str:
    terms = [
        _piece(piece) if copies == 1 else f"{copies:,} disjoint copies of {_piece(piece)}"
        for copies, piece in recipe.terms
    ]
    if recipe.isolated:
        terms.append(
            f"{recipe.isolated:,} isolated {'vertices' if recipe.isolated > 1 else 'vertex'}"
        )
    return ", beside ".join(terms)
