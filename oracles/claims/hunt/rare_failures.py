"""Failures at a small δ, which thousands of trials of one case are needed to see.

They are worth the work: an estimate from a small sample has a longer tail than a normal one, and
the smaller δ is, the more that counts. So the best shapes are searched again at one small δ, for
the widest errors. Those cases are then leads, whose failures are counted.
"""

from collections.abc import Iterable
from heapq import nlargest
from math import ceil, log
from operator import attrgetter
from typing import NamedTuple

from trispec.oracles.claims.hunt.candidates import Candidate, Look
from trispec.oracles.claims.hunt.closeness import RARE, RateTally
from trispec.oracles.claims.hunt.search import Explorer

# The work must pay for this many times 1/δ trials: of a leader before it is grown to suit that δ,
# and of any case that is to be a parent or a lead.
_OF_A_LEADER, _OF_A_LEAD = 40, 13
_MOST_LEADS, _STRIDE_TIMES_DELTA = 50, 0.2
# The failure rate that a lead is suspected of, over δ.
_EXCESS = 3
# The merit that is worth e times better odds of that, and the log odds at which a lead goes cold.
_MERIT_OF_ODDS, _COLD = 0.04, -2.5
# The hunt does not end in OK without testing a lead whose failures are this unlikely.
_DOUBTFUL_CHANCE = 0.1


def turn_to_a_small_delta(search: Explorer, spent: float, share: float, work: float) -> None:
    """The smallest that the work affords, for this share of it. It may afford none."""
    if "delta" in search.space.free and (leader := search.cheapest_leader()):
        delta = search.space.rounded_into_range("delta", _OF_A_LEADER * leader.cost / work)
        if delta < RARE:
            search.narrow_to(delta, spent, share * work, most_cost=work * delta / _OF_A_LEAD)


class Lead(NamedTuple):
    candidate: Candidate
    tally: RateTally

    @property
    def _allowed(self) -> float:
        return self.tally.delta * self.tally.trials

    @property
    def is_over(self) -> bool:
        """Whether it has failed more often than is allowed, by chance or not."""
        return self.tally.failures > self._allowed

    @property
    def log_odds(self) -> float:
        """Of the excess against the rate δ, as its failures are a Poisson count."""
        return self.tally.failures * log(_EXCESS) - (_EXCESS - 1) * self._allowed

    @property
    def promise(self) -> float:
        """Its merit, with the failures counted only once."""
        by_count = self.tally.closeness - self.tally.error_at_delta()
        return self.candidate.merit - by_count + _MERIT_OF_ODDS * self.log_odds

    def next_look(self) -> Look:
        return self.candidate, min(self.tally.trials, ceil(_STRIDE_TIMES_DELTA / self.tally.delta))


def leads_of(search: Explorer) -> list[Lead]:
    leads = (
        Lead(candidate, candidate.tally)
        for candidate in search.candidates.values()
        if candidate.is_seasoned and search.can_afford(candidate)
        if isinstance(candidate.tally, RateTally) and candidate.tally.delta < RARE
    )
    return nlargest(_MOST_LEADS, leads, key=attrgetter("promise"))


def best_lead(leads: Iterable[Lead], must_be_over: bool) -> Lead | None:
    warm = (x for x in leads if x.is_over or (not must_be_over and x.log_odds > _COLD))
    return max(warm, key=attrgetter("promise"), default=None)


def unsettled(leads: Iterable[Lead]) -> list[Candidate]:
    """Those that have failed too often, the plainest first."""
    ranked = sorted(leads, key=lambda lead: lead.tally.chance_if_right)
    return [lead.candidate for lead in ranked if lead.tally.chance_if_right < _DOUBTFUL_CHANCE]
