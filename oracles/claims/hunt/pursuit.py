"""One subject's hunt: the stages of its search, and which cases get a test."""

from collections.abc import Callable, Iterator, Sequence
from math import ceil, inf, log

from trispec.oracles.claims.hunt import sharpness
from trispec.oracles.claims.hunt.candidates import Candidate, Look
from trispec.oracles.claims.hunt.legwork import Legwork
from trispec.oracles.claims.hunt.prosecution import FOR_SHRINKING, Prosecution
from trispec.oracles.claims.hunt.rare_failures import (
    Lead,
    best_lead,
    leads_of,
    turn_to_a_small_delta,
    unsettled,
)
from trispec.oracles.verdicts.results import CheckResult

_MOST_SUSPECTS, _FINALISTS = 6, 3
# The false-alarm budget is divided by this before any trial. A suspect is judged once shrunk,
# and again as it was found if that passes. Either test may leave a doubt, which takes one more.
# Leads get one test, and those of the suspects that never came.
_FOR_A_SUSPECT = 4
SHARES = _FOR_A_SUSPECT * _MOST_SUSPECTS + 1 + _FINALISTS
# The share of the work by which each stage ends: the search at every δ, the search at a small δ,
# and the leads. One that has failed too often so far is followed past the end of the work.
_EVERY_DELTA, _SMALL_DELTA, _LEADS, _LEADS_THAT_ARE_OVER = 0.3, 0.68, 0.95, 2
_FOR_A_FINAL = 0.08  # of the work
# The merit that is worth a final test e times over its share.
_PRICE_OF_AN_OVERRUN = 0.3


class Pursuit:
    def __init__(self, legwork: Legwork, is_accepted: Callable[[str], object] = lambda _: False):
        self.legwork, self._is_accepted = legwork, is_accepted
        self._search, self._prosecution = legwork.search, Prosecution(legwork)
        self._tests_left = _MOST_SUSPECTS

    def results(self) -> Iterator[CheckResult]:
        """Up to the first problem that is not accepted."""
        for result in self._every_result():
            yield result
            if result.verdict.is_problem and not self._is_accepted(result.id):
                return

    def suspects(self) -> list[Candidate]:
        """Those not yet judged, the cheapest to convict first."""
        live = (x for x in self._search.candidates.values() if x.tally.trials and not x.is_retired)
        return sorted((x for x in live if x.tally.is_suspect), key=sharpness.work_to_convict)

    def _every_result(self) -> Iterator[CheckResult]:
        legwork = self.legwork
        yield from self._searched(_EVERY_DELTA)
        share = _SMALL_DELTA - _EVERY_DELTA
        turn_to_a_small_delta(self._search, legwork.spent, share, legwork.work)
        yield from self._searched(_SMALL_DELTA)
        leads = leads_of(self._search)
        yield from self._followed(leads)
        yield from self._searched(_LEADS)  # with any work that the leads have left
        yield from self._suspects_judged(inf)
        doubtful_leads = unsettled(self._open(leads))[: 1 + _FOR_A_SUSPECT * self._tests_left]
        yield from map(self._final, [*self._prosecution.in_doubt, *doubtful_leads])
        yield from map(self._final, self._finalists())

    def _final(self, candidate: Candidate) -> CheckResult:
        legwork = self.legwork
        work, contract = _FOR_A_FINAL * legwork.work, legwork.space.contract
        find = sharpness.for_a_finalist(candidate, work, contract, legwork.referee.traits)
        return legwork.judged(find)

    def _is_within(self, share: float) -> bool:
        return self.legwork.spent < share * self.legwork.work

    def _searched(self, until: float) -> Iterator[CheckResult]:
        while self._tests_left and self._is_within(until):
            if not (looks := self._search.next_round(self.legwork.spent)):
                return
            yield from self._tried(looks)

    def _open(self, leads: Sequence[Lead]) -> list[Lead]:
        return [lead for lead in leads if self._search.is_open(lead.candidate)]

    def _followed(self, leads: Sequence[Lead]) -> Iterator[CheckResult]:
        while self._tests_left and self._is_within(_LEADS_THAT_ARE_OVER):
            if not (lead := best_lead(self._open(leads), must_be_over=not self._is_within(_LEADS))):
                return
            yield from self._tried([lead.next_look()])
            if lead.tally.is_suspect:
                yield from self._suspects_judged(inf)

    def _tried(self, looks: Sequence[Look]) -> Iterator[CheckResult]:
        legwork = self.legwork
        legwork.tell_of_the_search()
        if fault := legwork.look(looks):
            self._tests_left -= 1
            yield from self._prosecution.of_fault(fault)
        elif any(candidate.tally.is_suspect for candidate, _ in looks):
            # One that is dear to convict waits, as the search may find a plainer one near it.
            yield from self._suspects_judged(FOR_SHRINKING * legwork.work + legwork.spent / 4)

    def _suspects_judged(self, most_work: float) -> Iterator[CheckResult]:
        while self._tests_left and (suspects := self.suspects()):
            suspect = suspects[0]
            if sharpness.work_to_convict(suspect) > most_work:
                return
            # It was picked from many for looking bad, so it gets a second look before a test.
            affordable = ceil(FOR_SHRINKING * self.legwork.work / suspect.cost)
            trials = min(suspect.tally.trials_to_suspect(), affordable)
            if fault := self.legwork.look([(suspect, trials)]):
                self._tests_left -= 1
                yield from self._prosecution.of_fault(fault)
            elif suspect.tally.is_suspect and sharpness.work_to_convict(suspect) <= most_work:
                self._tests_left -= 1
                yield from self._prosecution.of_suspect(suspect)

    def _finalists(self) -> list[Candidate]:
        """Only the first may overrun its share of the work."""

        def overrun(candidate: Candidate) -> float:
            return max(1, sharpness.work_of_a_final(candidate) / (_FOR_A_FINAL * self.legwork.work))

        def worth(candidate: Candidate) -> float:
            return candidate.merit - _PRICE_OF_AN_OVERRUN * log(overrun(candidate))

        best = self._search.leaders(worth)
        if not best:  # every answer was exact, and the largest graphs have the most to show
            tried = (x for x in self._search.candidates.values() if self._search.is_open(x))
            return sorted(tried, key=lambda x: (not x.is_telling, -x.cost))[:_FINALISTS]
        return [best[0], *(x for x in best[1:] if overrun(x) == 1)][:_FINALISTS]
