"""The cases that a subject's contract covers, and how the search moves among them."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import sqrt
from random import Random

from trispec.oracles.calls import Variation
from trispec.oracles.claims.gate.edge_sampling import spread_at
from trispec.oracles.claims.hunt.cases import Case, variations_of
from trispec.oracles.claims.hunt.shapes import (
    changed_recipe,
    drawn_recipe,
    log_uniform,
    scaled_recipe,
    step,
    stepped,
)
from trispec.oracles.recipe_pieces import Counts, OwnGraph
from trispec.oracles.recipes import MOST_EDGES, Copies, Recipe
from trispec.oracles.trials.referee import Traits
from trispec.oracles.workloads import Workload
from trispec.spec.constants import normal_sample_size
from trispec.spec.contracts import Contract, Promise
from trispec.spec.task import Algorithm

# The values that are searched, where a subject claims them all.
RANGES = {"eps": (0.05, 0.5), "delta": (0.001, 0.5)}
# A subject may keep a table by vertex.
MOST_VERTICES = 1 << 20
# Past this spread of plain edge sampling, no affordable test would see a bias.
_WIDEST_SPREAD = 3
# The law of a segment's size is worked out in fractions.
_MOST_SEGMENTED, _MOST_SEGMENTS = 500, 12
# The largest graph, as a share of all the edges that the hunt may read.
_FOR_ONE_CALL, _FOR_ONE_OF_MANY_TRIALS = 1 / 300, 1 / 3000
_ALWAYS_AFFORDABLE = 1000
_ATTEMPTS = 500


def _neighbours(counts: Counts) -> float:
    """How many triangles share an edge with a typical one, itself included."""
    return 1 + counts.pairs / max(1, counts.triangles)


def _power(rng: Random) -> float:
    """Of T, for τ to follow. In a dense graph the number of edges grows as T^(2/3)."""
    return rng.choice((1, 2 / 3, rng.random()))


def _drawn_tau(rng: Random, triangles: int) -> int:
    """Near T, where the promise changes, or anywhere from √T up."""
    low, high = (triangles / 4, 6) if rng.random() < 0.3 else (sqrt(triangles), 20)
    return max(1, round(log_uniform(rng, low, high * triangles)))


def moved(case: Case, recipe: Recipe, power: float = 1) -> Case:
    """On another graph, with τ following this power of T, and the other options in proportion."""
    old, new = case.recipe.counts, recipe.counts
    factors = {
        "tau": (max(1, new.triangles) / max(1, old.triangles)) ** power,
        "budget": new.m / old.m,
        "gamma": _neighbours(new) / _neighbours(old),
    }
    options = {name: max(1, round(x * factors[name])) for name, x in case.given([*factors]).items()}
    return replace(case, recipe=recipe, **options)


def _least_limit(contract: Contract) -> int:
    return max(_ALWAYS_AFFORDABLE, 4 * contract.min_budget, 4 * contract.min_edges)


def _grown_to_fit(rng: Random, old: Case, new: Case, own: Contract) -> Case:
    """A stricter claim needs a larger sample, so the graph grows to keep its place."""
    before, after = (
        normal_sample_size(Fraction(claim.eps), Fraction(claim.delta))
        for claim in (old.contract(own), new.contract(own))
    )
    factor = (after / before) ** rng.uniform(0.3, 1.3)
    return moved(new, scaled_recipe(rng, new.recipe, factor), _power(rng))


@dataclass(frozen=True)
class Space:
    contract: Contract
    free: frozenset[str]  # which of eps, delta, tau and budget are searched
    most_edges: int
    own: Sequence[Workload] = ()
    is_wanted: Callable[[Case], bool] = lambda _: True
    most_vertices: int = MOST_VERTICES
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=RANGES.copy)

    def with_at_most(self, edges: float) -> "Space":
        """Any limit on edges leaves room for graphs that the contract admits."""
        most = min(self.most_edges, max(_least_limit(self.contract), edges))
        return replace(self, most_edges=round(most))

    def holds(self, case: Case) -> bool:
        n, m, triangles, pairs = case.recipe.counts
        is_own = case.recipe in self.own_recipes()
        most_edges = _MOST_SEGMENTED if case.t else m if is_own else self.most_edges
        if not (0 < m <= most_edges and (is_own or n <= self.most_vertices)):
            return False
        if case.budget is not None:
            if case.budget < self.contract.min_budget:
                return False
            if triangles and spread_at(triangles, pairs, case.budget / m) > _WIDEST_SPREAD:
                return False
        return self.contract.admits(n, m) and self.is_wanted(case)

    def own_recipes(self) -> list[Recipe]:
        return [Recipe((Copies(1, OwnGraph(graph)),)) for graph in self.own]

    def at_delta(self, delta: float) -> "Space":
        return replace(self, ranges={**self.ranges, "delta": (delta, delta)})

    def well_below(self, case: Case) -> "Space":
        n, m, _, _ = case.recipe.counts
        return replace(self, most_vertices=n // 4) if n > m else replace(self, most_edges=m // 4)

    def rounded_into_range(self, name: str, value: float) -> float:
        low, high = self.ranges[name]
        return min(high, max(low, float(f"{value:.2g}")))

    def _first_held(self, draw: Callable[[], Case]) -> Case | None:
        return next(filter(self.holds, (draw() for _ in range(_ATTEMPTS))), None)

    def drawn(self, rng: Random, recipe: Recipe | None = None) -> Case | None:
        return self._first_held(lambda: self._drawn(rng, recipe or self._drawn_recipe(rng)))

    def drawn_like(self, rng: Random, case: Case) -> Case | None:
        """Any shape, at about the size and at the ε and δ of a case where the subject samples."""

        def draw() -> Case:
            drawn = self._drawn(rng, self._drawn_recipe(rng, near=case.recipe.counts.m))
            return replace(drawn, eps=case.eps, delta=case.delta)

        return self._first_held(draw)

    def near(self, rng: Random, case: Case) -> Case | None:
        def changed() -> Case:
            once = self._changed(rng, case)
            return self._changed(rng, once) if rng.random() < 0.4 else once

        return self._first_held(changed)

    def carried(self, rng: Random, case: Case) -> Case | None:
        """A case from a space with another δ, at this one's."""
        new = replace(case, delta=self.rounded_into_range("delta", case.delta or 0))
        return self._first_held(lambda: _grown_to_fit(rng, case, new, self.contract))

    def _drawn_recipe(self, rng: Random, near: int | None = None) -> Recipe:
        """`near` is about how many edges it should have."""
        if self.own and rng.random() < 0.05:
            return rng.choice(self.own_recipes())
        least = max(3, self.contract.min_edges)
        most = min(self.most_edges, self.contract.max_edges or self.most_edges)
        most_vertices = min(self.most_vertices, self.contract.max_vertices or self.most_vertices)
        while True:
            # The smaller of two, or the few large graphs would take all the work.
            edges = min(log_uniform(rng, least, most) for _ in range(2))
            edges = log_uniform(rng, near, 3 * near) if near else edges
            recipe = drawn_recipe(rng, edges, most_vertices)
            if recipe.counts.m and (recipe.counts.triangles or rng.random() < 0.15):
                return recipe

    def _drawn(self, rng: Random, recipe: Recipe) -> Case:
        case = Case(recipe)
        for name in sorted(self.free & RANGES.keys()):
            # The ends of a range are where a formula is most often wrong, and ε = 0.5 is cheapest.
            low, high = self.ranges[name]
            favoured = (high, high) if name == "eps" else (low, self.contract.delta)
            value = rng.choice(
                (*favoured, log_uniform(rng, low, high), getattr(self.contract, name))
            )
            case = case.with_values({name: self.rounded_into_range(name, value)})
        if rng.random() < 0.3:
            case = replace(case, variation=rng.choice(variations_of(self.contract)))
        m, triangles = recipe.counts.m, max(1, recipe.counts.triangles)
        if self.contract.ports:
            case = replace(case, algorithm=rng.choice(self.contract.ports))
        if "tau" in self.free or case.algorithm == Algorithm.VERIFIED:
            case = replace(case, tau=_drawn_tau(rng, triangles))
        if "budget" in self.free:
            [budget] = rng.choices(
                (log_uniform(rng, 1, m), rng.uniform(1, m), m - log_uniform(rng, 1, m), m),
                (6, 4, 3, 1),
            )
            case = replace(case, budget=round(budget))
        if self.contract.promise is Promise.HEAVY_ORACLE:
            high = 2 * _neighbours(recipe.counts)
            case = replace(case, gamma=max(1, round(log_uniform(rng, high / 30, high))))
        if self.contract.promise is Promise.SEGMENTER:
            t = rng.randint(2, _MOST_SEGMENTS)
            case = replace(case, t=t, segment=rng.choice((0, t - 1, rng.randrange(t))))
        return case

    def _changed(self, rng: Random, case: Case) -> Case:
        weights = {"graph": 8, "tau": 3, "budget": 3, "gamma": 3, "eps": 1, "delta": 3}
        pinned = [name for name, (low, high) in self.ranges.items() if low == high]
        names = ["graph", *(x for x in case.given([*weights][1:]) if x not in pinned)]
        [name] = rng.choices([*names, "order"], [*(weights[name] for name in names), 0.5])
        if name == "graph":
            recipe = changed_recipe(rng, case.recipe)
            return moved(case, recipe, _power(rng)) if recipe.counts.m else case
        if name == "order":
            other = rng.choice((Variation.SHUFFLED, rng.choice(variations_of(self.contract))))
            return replace(case, variation=other)
        value = getattr(case, name)
        if name in RANGES:
            is_afresh = rng.random() < 0.5
            value = log_uniform(rng, *self.ranges[name]) if is_afresh else value * step(rng)
            new = case.with_values({name: self.rounded_into_range(name, value)})
            return _grown_to_fit(rng, case, new, self.contract) if rng.random() < 0.5 else new
        if name == "tau" and rng.random() < 0.25:
            value = _drawn_tau(rng, max(1, case.recipe.counts.triangles))
        else:
            value = stepped(rng, value)
        return case.with_values({name: value})


def claims_a_rate(contract: Contract) -> bool:
    return contract.promise not in (Promise.EXACT, Promise.UNBIASED, Promise.SEGMENTER)


def space_for(contract: Contract, traits: Traits, fixed: Collection[str], edges: float) -> Space:
    """`fixed` names the settings that the user gave, and `edges` is how many it may read in all."""
    promise, free = contract.promise, set()
    if claims_a_rate(contract) and not contract.beta:  # which is declared for one ε and δ
        named = RANGES.keys() if contract.ports else traits.names
        free |= (RANGES.keys() & named) - set(fixed)
    if promise is Promise.VERIFIED:
        free.add("tau")
    if promise is Promise.UNBIASED and "budget" in traits.takes:
        free.add("budget")
    share = _FOR_ONE_CALL if promise in (Promise.EXACT, Promise.PORT) else _FOR_ONE_OF_MANY_TRIALS
    most_edges = _least_limit(contract)
    return Space(contract, frozenset(free), min(MOST_EDGES, max(most_edges, round(share * edges))))
