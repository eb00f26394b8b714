"""The samplers' laws on a recipe, drawn a part at a time and never an edge at a time.

How many vertices of each part are sampled, and how many get each colour, are drawn exactly. The
rest is approximate: edges between the same two parts are all heavy or all light, and P finds them
independently. So this cannot show a fault that lies in which vertices were sampled.
"""

from collections import Counter
from collections.abc import Callable
from itertools import combinations, combinations_with_replacement, pairwise
from math import ceil, exp, prod
from typing import Any, NamedTuple

import numpy as np

from trispec.oracles.recipe_pieces import Parts
from trispec.oracles.recipes import Recipe
from trispec.oracles.verdicts.betting import Floats
from trispec.spec.parameters import VerifiedParameters

# More copies than this are drawn as this many, with their noise scaled.
_COPIES_DRAWN = 3
# Apexes of unequal weight raise a heavy estimate's variance by this much, on the worst split graph.
_UNEVEN_APEXES = 1.25


class Sampler(NamedTuple):
    rate: float
    threshold: float
    colours: int = 1
    # The chance that a heavy edge with this many triangles is found.
    found: Callable[[int], float] = lambda _: 1


class Sampled(NamedTuple):
    """A value for each trial."""

    heavy_mean: Floats  # given which edges are heavy
    light_triangles: Floats
    light_pairs: Floats
    light_edges: Floats
    heavy_noise: Floats
    light_noise: Floats  # of the colourful estimate


def _ways(size: Any, chosen: int) -> Any:
    return prod(((size - k) / (k + 1) for k in range(chosen)), start=1.0)


def _one_copy(piece: Parts, sampler: Sampler, trials: int, rng: np.random.Generator) -> Floats:
    sizes, p, colours = [part.size for part in piece.parts], sampler.rate, sampler.colours
    first, second = ([rng.binomial(size, p, trials) for size in sizes] for _ in range(2))
    by_colour = [rng.multinomial(size, [1 / colours] * colours, trials) for size in sizes]
    is_heavy, share_found, light_ends = {}, {}, {}
    for kind, (edges, triangles) in piece.edge_kinds.items():
        seen = sum((first[k] for k in piece.common(*kind)), np.zeros(trials))
        is_heavy[kind] = seen >= ceil(p * sampler.threshold)
        share_found[kind] = rng.binomial(edges, sampler.found(triangles), trials) / edges
        light_ends[kind] = np.zeros(trials)

    heavy_mean, light, pairs, light_edges, heavy_noise, light_noise = drawn = np.zeros((6, trials))
    for corners in combinations_with_replacement(range(len(sizes)), 3):
        sides, times = list(combinations(corners, 2)), Counter(corners).items()
        if not all(side in is_heavy for side in sides):
            continue
        count = prod(_ways(sizes[k], chosen) for k, chosen in times)
        heavy_sides = sum((is_heavy[side] for side in sides), np.zeros(trials))
        for side, apex in zip(sides, reversed(corners), strict=True):
            weight = count * is_heavy[side] / np.maximum(1, heavy_sides)
            chance = sampler.found(piece.edge_kinds[side][1])
            heavy_mean += weight * chance
            heavy_noise += weight * (share_found[side] * second[apex] / (p * sizes[apex]) - chance)
            light_ends[side] += count * (heavy_sides == 0)
        alike = prod(_ways(by_colour[k], chosen) for k, chosen in times).sum(axis=1)
        light += count * (heavy_sides == 0)
        light_noise += (colours**2 * alike - count) * (heavy_sides == 0)
    for kind, (edges, _) in piece.edge_kinds.items():
        pairs += light_ends[kind] * np.maximum(0, light_ends[kind] / edges - 1)
        light_edges += edges * ~is_heavy[kind]
    return drawn


def sampled(recipe: Recipe, sampler: Sampler, trials: int, rng: np.random.Generator) -> Sampled:
    total = np.zeros((len(Sampled._fields), trials))
    for copies, piece in recipe.terms:
        assert isinstance(piece, Parts)
        drawn = min(copies, _COPIES_DRAWN)
        sums = (
            _one_copy(piece, sampler, drawn * trials, rng)
            .reshape(len(total), drawn, trials)
            .sum(axis=1)
        )
        scales = [(copies / drawn) ** (0.5 if "noise" in name else 1) for name in Sampled._fields]
        total += sums * np.array(scales)[:, None]
    return Sampled(*total)


def verified_estimates(
    recipe: Recipe, parameters: VerifiedParameters, trials: int, rng: np.random.Generator
) -> Floats:
    """X, before the FAIL test."""
    if parameters.counts_exactly:
        return np.full(trials, float(recipe.counts.triangles))
    levels = list(zip(map(float, parameters.rates), map(float, parameters.prefixes), strict=True))

    def found(triangles: int) -> float:
        """An edge enters P by closing a path in the level before its stretch of the stream."""
        missed = levels[0][1] * (levels[0][0] < 1)
        for (p, start), (next_p, end) in pairwise(levels):
            missed += (end - start) * exp(-triangles * p * start**2) * (next_p < 1)
        return max(0, 1 - missed)

    sampler = Sampler(levels[-1][0], float(parameters.threshold), parameters.colours, found)
    drawn = sampled(recipe, sampler, trials, rng)
    return drawn.heavy_mean + drawn.heavy_noise + drawn.light_triangles + drawn.light_noise


def segment_estimates(
    triangles: Floats, pairs: Floats, t: int, on_it: VerifiedParameters, rng: np.random.Generator
) -> Floats:
    """t³ times a segment's X.

    The segment's own count has its exact variance, and a gamma law, whose skew is a clique's and
    above a split graph's. A sample of the segment adds the noise of a Poisson count.
    """
    mean = np.maximum(triangles, 1e-9)
    variance = np.maximum(triangles * (t**3 - 1) + pairs * (t - 1), 1e-9)
    counts = rng.gamma(mean**2 / variance, variance / mean)
    if on_it.counts_exactly:
        return counts
    neighbours, colours, p = (
        np.maximum(pairs / mean / t**2, 1e-9),
        on_it.colours,
        float(on_it.rates[-1]),
    )
    if_light = mean / t**3 / (colours**2 - 1 + neighbours * (colours - 1))
    if_heavy = p * neighbours / (1 - p) / _UNEVEN_APEXES
    seen = np.where(neighbours < float(on_it.threshold), if_light, if_heavy)
    estimates: Floats = counts * rng.poisson(seen) / seen
    return estimates
