"""Drawing a recipe at random, and changing one a little."""

from bisect import bisect_left
from dataclasses import replace
from itertools import combinations
from math import exp, log, log2
from random import Random

from trispec.oracles.recipe_pieces import Part, Parts, Piece, RandomGraph, tidied
from trispec.oracles.recipes import Copies, Recipe

MOST_PARTS, MOST_TERMS = 4, 3
# A random graph is built to be counted, and then kept, so there are only a few.
RANDOM_GRAPHS = (
    *(RandomGraph(False, n, p) for n in (8, 16, 40, 100, 200, 400) for p in (0.1, 0.4, 0.9)),
    *(RandomGraph(True, n, k) for n in (30, 100, 300, 1000, 3000) for k in (3, 10, 25)),
)


def log_uniform(rng: Random, low: float, high: float) -> float:
    return exp(rng.uniform(log(low), log(max(low, high))))


def step(rng: Random) -> float:
    """A factor. Fine steps settle on a threshold, and coarse ones reach the next."""
    return exp(rng.gauss(0, rng.choice((0.08, 0.25, 0.8))))


def stepped(rng: Random, count: int) -> int:
    """Another count, and at least 1."""
    factor = step(rng)
    moved = round(count * factor)
    return max(1, moved if moved != count else count + (1 if factor > 1 else -1))


def is_connected(graph: Parts) -> bool:
    reached = {0}
    for _ in graph.parts:
        reached |= {end for join in graph.joins if reached.intersection(join) for end in join}
    return len(reached) == len(graph.parts) and graph.m > 0


def _drawn_parts(rng: Random, edges: float) -> Parts:
    """Each part's size is a power of one scale, which is then set to give about this many edges."""
    while True:
        [count] = rng.choices((1, 2, 3, 4), (6, 3, 4, 2))
        joins = [join for join in combinations(range(count), 2) if rng.random() < 0.8]
        are_cliques = [rng.random() < 0.35 for _ in range(count)]
        if is_connected(Parts(tuple(Part(2, x) for x in are_cliques), frozenset(joins))):
            break
    powers = [rng.choice((0, 1, rng.random())) for _ in range(count - 1)]
    powers.insert(rng.randrange(count), 1)
    factors = [log_uniform(rng, 0.3, 1) if power else rng.choice((1, 1, 2, 3)) for power in powers]

    def at(scale: int) -> Parts:
        sizes = (max(1, round(x * scale**power)) for x, power in zip(factors, powers, strict=True))
        return Parts(tuple(map(Part, sizes, are_cliques)), frozenset(joins))

    graph = at(bisect_left(range(4 * round(edges) + 9), edges, key=lambda x: at(x).m))
    if rng.random() < 0.1:  # where a counter or a table overflows
        place = rng.randrange(count)
        size = max(1, 2 ** round(log2(graph.parts[place].size)) + rng.choice((-1, 0, 1, 2)))
        graph = graph.with_part(place, Part(size, are_cliques[place]))
    return tidied(graph.parts, graph.joins)


def _drawn_term(rng: Random, edges: float) -> Copies:
    copies = round(log_uniform(rng, 1, edges / 3)) if rng.random() < 0.25 else 1
    if rng.random() < 0.08:
        return Copies(copies, rng.choice(RANDOM_GRAPHS))
    return Copies(copies, _drawn_parts(rng, max(1, edges / copies)))


def drawn_recipe(rng: Random, edges: float, most_vertices: int) -> Recipe:
    terms = [_drawn_term(rng, edges)]
    if rng.random() < 0.15:
        terms.append(_drawn_term(rng, log_uniform(rng, 1, edges)))
    recipe = Recipe(tuple(terms))
    if rng.random() < 0.2:
        n = recipe.counts.n
        return replace(recipe, isolated=round(log_uniform(rng, n, most_vertices)) - n)
    return recipe


def scaled(graph: Parts, factor: float, keeps_powers: bool = False) -> Parts:
    """A part of a few vertices is a hub or a spine, and keeps its size.

    With `keeps_powers`, a part that is the root of the largest in size stays so.
    """
    largest = max(part.size for part in graph.parts)

    def grown(size: int) -> int:
        if size <= 3:
            return size
        return max(1, round(size * factor ** (log(size, largest) if keeps_powers else 1)))

    return tidied([Part(grown(size), is_clique) for size, is_clique in graph.parts], graph.joins)


def _scaled_either_way(rng: Random, piece: Piece, factor: float) -> Piece:
    return scaled(piece, factor, rng.random() < 0.5) if isinstance(piece, Parts) else piece


def scaled_recipe(rng: Random, recipe: Recipe, factor: float) -> Recipe:
    terms = (Copies(copies, _scaled_either_way(rng, x, factor)) for copies, x in recipe.terms)
    return replace(recipe, terms=tuple(terms))


def _changed_piece(rng: Random, piece: Piece) -> Piece:
    if not isinstance(piece, Parts):
        return rng.choice(RANDOM_GRAPHS) if isinstance(piece, RandomGraph) else piece
    count = len(piece.parts)
    place = rng.randrange(count)
    size, is_clique = piece.parts[place]
    [move] = rng.choices(("scale", "resize", "kind", "join", "add", "drop"), (5, 10, 1, 1, 1, 2))
    if move == "scale":
        return _scaled_either_way(rng, piece, step(rng))
    if move == "kind":
        changed = piece.with_part(place, Part(size, not is_clique))
    elif move == "join" and count > 2:
        changed = replace(piece, joins=piece.joins ^ {rng.choice([*combinations(range(count), 2)])})
    elif move == "add" and count < MOST_PARTS:
        part = Part(round(log_uniform(rng, 1, piece.counts.n)), rng.random() < 0.35)
        joins = {(other, count) for other in range(count) if rng.random() < 0.8}
        changed = Parts((*piece.parts, part), piece.joins | joins)
    elif move == "drop" and count > 1:
        changed = piece.without(place)
    else:
        changed = piece.with_part(place, Part(stepped(rng, size), is_clique))
    return tidied(changed.parts, changed.joins) if is_connected(changed) else piece


def changed_recipe(rng: Random, recipe: Recipe) -> Recipe:
    place = rng.randrange(len(recipe.terms))
    copies, piece = recipe.terms[place]
    [move] = rng.choices(("piece", "copies", "isolated", "terms"), (15, 2, 2, 1))
    if move == "copies":
        return recipe.with_term(place, Copies(rng.choice((1, stepped(rng, copies))), piece))
    if move == "isolated":
        more = stepped(rng, recipe.isolated or recipe.counts.n)
        return replace(recipe, isolated=0 if recipe.isolated and rng.random() < 0.3 else more)
    if move == "terms" and len(recipe.terms) > rng.randrange(1, MOST_TERMS):
        return recipe.with_term(place)
    if move == "terms":
        added = _drawn_term(rng, log_uniform(rng, 1, recipe.counts.m))
        return replace(recipe, terms=(*recipe.terms, added))
    return recipe.with_term(place, Copies(copies, _changed_piece(rng, piece)))
