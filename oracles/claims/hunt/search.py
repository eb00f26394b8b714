"""Which cases to try next: evolution, with successive halving to cope with the noise.

A new case gets a few trials. The best third of those on one rung get more, and so on up. New cases
are drawn afresh, or near the best of some shape, so that no one shape takes over.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from heapq import nlargest
from itertools import takewhile
from math import inf
from operator import attrgetter
from random import Random

from trispec.oracles.claims.hunt.candidates import Candidate, Look
from trispec.oracles.claims.hunt.cases import CERTAIN_TESTS, Case
from trispec.oracles.claims.hunt.closeness import BiasTally, tally_for
from trispec.oracles.claims.hunt.space import Space
from trispec.oracles.claims.hunt.work import Prices

# A rate's trials in all, on the first rungs. They double from there.
_RUNGS = (2, 6, 18)
_ONE_IN = 3
# A case is compared with this many of the latest on its rung, as the standard keeps rising.
_RIVALS = 24
_CHILDREN_IN_A_ROUND, _PARENTS_KEPT = 6, 500
# Each leader is chosen e to this power times less often than the one before it.
_FAVOUR = 0.6
# A search at a new δ starts from this many cases.
_CARRIED = 60
_FEW_LEADERS = 5
# The share of the work that goes to a first look at fresh cases.
_FRESH_WORK, _FRESH_IN_A_ROUND = 0.15, 24
# And to the rungs after those listed above.
_HIGH_WORK = 0.35
# The share of the work by which graphs may have their full size.
_FULL_SIZE_AT = 0.45
# As shares of the whole work: a mean's first look, the most for one look, and the first phase.
_FIRST_LOOK, _LARGEST_LOOK, _ONLY_FRESH = 1 / 6000, 1 / 20, 0.04


class Explorer:
    """Ask for the next round's looks, and add their trials to each candidate's tally."""

    def __init__(
        self,
        space: Space,
        rng: Random,
        work: float,
        prices: Prices,
        starts: Sequence[Case] = (),
    ):
        self.space, self._rng, self._prices = space, rng, prices
        self.candidates: dict[Case, Candidate] = {}
        own = (space.drawn(rng, recipe) for recipe in space.own_recipes())
        self._most_cost, self._most_edges = inf, inf  # of a case that is worth more trials
        self._begin(0, work, [*starts, *own])

    def _begin(self, spent: float, work: float, starts: list[Case | None]) -> None:
        self._spent_before, self._work, self._starts = spent, work, starts
        self._rungs: dict[int, deque[tuple[float, Candidate]]] = defaultdict(
            lambda: deque(maxlen=_RIVALS)
        )
        self._latest: list[Look] = []
        self._fresh_work = self._high_work = 0.0
        self._erring: list[Case] = []  # of the fresh ones
        self._parents: dict[Candidate, None] = {}

    def narrow_to(self, delta: float, spent: float, work: float, most_cost: float = inf) -> None:
        """Begins again at this one δ, from the best shapes so far, unless none can have it."""
        leaders, most_edges = self.leaders(), inf
        if most_cost < inf and (cheapest := self.cheapest_leader()):
            passes = cheapest.cost / self._prices.of(cheapest.case)
            most_edges = most_cost / passes / self._prices.for_an_edge
        space = self.space.at_delta(delta).with_at_most(most_edges)
        chosen = (self._one_of_the_best(leaders) for _ in range(_CARRIED if leaders else 0))
        starts = [space.carried(self._rng, leader.case) for leader in chosen]
        if any(starts) or not leaders:
            self.space = self.space.at_delta(delta)
            self._most_cost, self._most_edges = most_cost, most_edges
            self._begin(spent, work, starts)

    def cheapest_leader(self) -> Candidate | None:
        return min(self.leaders()[:_FEW_LEADERS], key=attrgetter("cost"), default=None)

    def candidate(self, case: Case) -> Candidate:
        if case not in self.candidates:
            tally = tally_for(case, self.space.contract)
            self.candidates[case] = Candidate(case, tally, self._prices.of(case))
        return self.candidates[case]

    def _one_of_the_best(self, leaders: Sequence[Candidate]) -> Candidate:
        return leaders[int(self._rng.expovariate(_FAVOUR)) % len(leaders)]

    def is_open(self, candidate: Candidate) -> bool:
        """Whether it has been tried, and may be again."""
        is_waiting = candidate.tally.trials > 0 and not candidate.is_retired
        return is_waiting and self.space.holds(candidate.case)

    def can_afford(self, candidate: Candidate) -> bool:
        return candidate.cost <= self._most_cost

    def leaders(self, worth: Callable[[Candidate], float] = attrgetter("merit")) -> list[Candidate]:
        return self._best_of_each_shape(self.candidates.values(), worth)

    def _best_of_each_shape(
        self, candidates: Iterable[Candidate], worth: Callable[[Candidate], float]
    ) -> list[Candidate]:
        """Best first."""
        erring = [x for x in candidates if x.tally.has_erred and not x.is_retired]
        seasoned = [candidate for candidate in erring if candidate.is_seasoned]
        best: dict[Hashable, Candidate] = {}
        for candidate in sorted(seasoned or erring, key=worth, reverse=True):
            if candidate.shape not in best and self.is_open(candidate):
                best[candidate.shape] = candidate
        return list(best.values())

    def next_round(self, spent: float) -> list[Look]:
        """It is empty once no case is left to try."""
        spent -= self._spent_before
        fresh = [(candidate, trials) for candidate, trials in self._latest if not candidate.rung]
        self._fresh_work += sum(candidate.cost * trials for candidate, trials in fresh)
        self._erring += [candidate.case for candidate, _ in fresh if candidate.tally.has_erred]
        # Small graphs come first, so that a fault which shows on one is found early.
        reach = max(spent / self._work, _ONLY_FRESH) / _FULL_SIZE_AT
        space = self.space.with_at_most(min(reach * self.space.most_edges, self._most_edges))
        looks = [*self._promoted(spent), *self._first_looks(self._starts, rung=2)]
        if spent > _ONLY_FRESH * self._work:
            # Two trials would not tell a child from its parent.
            looks += self._first_looks(self._children(space), rung=1)
        if not looks or self._fresh_work <= max(_FRESH_WORK * spent, _ONLY_FRESH * self._work):
            drawn = (self._fresh(space) for _ in range(_FRESH_IN_A_ROUND))
            looks += self._first_looks(takewhile(bool, drawn), rung=0)
        self._starts, self._latest = [], looks
        return looks

    def _trials_by(self, rung: int, candidate: Candidate) -> int:
        if candidate.case.test(self.space.contract) in CERTAIN_TESTS:
            return 1
        trials: int = _RUNGS[rung] if rung < len(_RUNGS) else _RUNGS[-1] << rung + 1 - len(_RUNGS)
        if isinstance(candidate.tally, BiasTally):  # whose test gives a cheap case more trials
            return trials * max(2, round(_FIRST_LOOK * self._work / candidate.cost / _RUNGS[0]))
        return trials

    def _first_looks(self, cases: Iterable[Case | None], rung: int) -> Iterator[Look]:
        for case in cases:
            if case and case not in self.candidates:
                candidate = self.candidate(case)
                candidate.rung = rung
                yield candidate, self._trials_by(rung, candidate)

    def _fresh(self, space: Space) -> Case | None:
        """Most inputs are counted exactly, so half are drawn like a small one that was not."""
        if not self._erring or self._rng.random() < 0.5:
            return space.drawn(self._rng) or self.space.drawn(self._rng)
        few = self._rng.choices(self._erring, k=3)
        like = min(few, key=lambda case: case.recipe.counts.m)
        return space.drawn_like(self._rng, like) or self.space.drawn(self._rng)

    def _children(self, space: Space) -> Iterator[Case | None]:
        leaders = self._best_of_each_shape(self._parents, attrgetter("merit"))
        if len(self._parents) > 2 * _PARENTS_KEPT:
            best = nlargest(_PARENTS_KEPT, self._parents, key=attrgetter("merit"))
            self._parents = dict.fromkeys((*leaders, *best))
        for _ in range(_CHILDREN_IN_A_ROUND if leaders else 0):
            yield space.near(self._rng, self._one_of_the_best(leaders).case)

    def _due(self) -> Iterator[Candidate]:
        for candidate, _ in self._latest:
            if candidate.tally.has_erred and self.can_afford(candidate):
                self._parents[candidate] = None
                self._rungs[candidate.rung].append((candidate.score, candidate))
        for rung, entrants in self._rungs.items():
            ranked = sorted(entrants, key=lambda entrant: -entrant[0])
            for place, (_, candidate) in enumerate(ranked):
                tally = candidate.tally
                if candidate.rung != rung or tally.is_suspect or candidate.is_retired:
                    continue
                # One that seems to be past the border needs no rivals.
                if place < len(ranked) // _ONE_IN or tally.closeness - tally.noise > 1:
                    yield candidate

    def _promoted(self, spent: float) -> Iterator[Look]:
        """The high rungs share a part of the work, best first, so that the search keeps moving."""
        for candidate in sorted(self._due(), key=lambda x: -x.merit):
            rung = candidate.rung
            trials = self._trials_by(rung + 1, candidate) - self._trials_by(rung, candidate)
            work, is_high = trials * candidate.cost, rung + 1 >= len(_RUNGS)
            is_over = is_high and self._high_work > _HIGH_WORK * spent
            if not is_over and work <= _LARGEST_LOOK * self._work and self.is_open(candidate):
                self._high_work += work if is_high else 0
                candidate.rung += 1
                yield candidate, trials
