"""One subject's hunt: search, shrink what looks wrong, and judge it on fresh trials."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from math import inf, log
from random import Random
from statistics import fmean

from trispec.oracles.calls import Violation
from trispec.oracles.claims.gate.advice import with_advice
from trispec.oracles.claims.gate.judges import Planner, judge_of
from trispec.oracles.claims.gate.members import Member
from trispec.oracles.claims.hunt import sharpness
from trispec.oracles.claims.hunt.candidates import Candidate, Look
from trispec.oracles.claims.hunt.cases import Case, Find
from trispec.oracles.claims.hunt.exploring import WrongCall, explore
from trispec.oracles.claims.hunt.search import Explorer
from trispec.oracles.claims.hunt.shrinking import shrunk
from trispec.oracles.claims.hunt.space import Space
from trispec.oracles.claims.hunt.words import in_words
from trispec.oracles.claims.hunt.work import FOR_A_LOOK, Prices
from trispec.oracles.trials.checks import Check
from trispec.oracles.trials.referee import Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Verdict

_MOST_SUSPECTS, _FINALISTS = 6, 3
# The false-alarm budget is divided by this before any trial. A suspect is judged once shrunk,
# and again as it was found if that passes.
SHARES = 2 * _MOST_SUSPECTS + _FINALISTS
# As shares of the work.
_FOR_SEARCH, _FOR_A_FINAL, _FOR_SHRINKING = 0.76, 0.08, 0.04
# The merit that is worth a final test e times over its share.
_PRICE_OF_AN_OVERRUN = 0.3
_TRIALS_TO_REPEAT_A_FAULT = 4
_STEPS = 20  # of progress


def is_problem(result: CheckResult) -> bool:
    return result.verdict in (Verdict.FAIL, Verdict.INCONCLUSIVE)


def _raise(violation: Violation, *_: object) -> CheckResult:
    raise violation


@dataclass
class Pursuit:
    """Its trials depend on the seed and on how many runs came before, and on nothing else."""

    referee: Referee
    space: Space
    prices: Prices
    work: float
    allowance: Allowance
    timeout: float
    starts: Sequence[Case] = ()
    is_accepted: Callable[[str], object] = lambda _: False
    progress: Callable[[int, int, str], None] = lambda *_: None
    spent: float = 0
    left_out: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        rng = Random(next(self.allowance.search_seeds()))
        self.search = Explorer(self.space, rng, self.work, self.prices.of, self.starts)
        self._runs, self._told, self._tests_left = 0, -1, _MOST_SUSPECTS

    def results(self) -> Iterator[CheckResult]:
        """Up to the first problem that is not accepted."""
        for result in self._every_result():
            yield result
            if is_problem(result) and not self.is_accepted(result.id):
                return

    def suspects(self) -> list[Candidate]:
        """Those not yet judged, the cheapest to convict first."""
        live = (x for x in self.search.candidates.values() if x.tally.trials and not x.is_retired)
        return sorted((x for x in live if x.tally.is_suspect), key=sharpness.work_to_convict)

    def _judge_suspects(self, most_work: float) -> Iterator[CheckResult]:
        while self._tests_left and (suspects := self.suspects()):
            suspect = suspects[0]
            if sharpness.work_to_convict(suspect) > most_work:
                return
            # It was picked from many for looking bad, so it gets a second look before a test.
            fault = self._look([(suspect, suspect.tally.trials_to_suspect())])
            if fault or (
                suspect.tally.is_suspect and sharpness.work_to_convict(suspect) <= most_work
            ):
                self._tests_left -= 1
                yield from self._of_fault(fault) if fault else self._of_suspect(suspect)

    def _every_result(self) -> Iterator[CheckResult]:
        while self._tests_left and self.spent < _FOR_SEARCH * self.work:
            if not (looks := self.search.next_round(self.spent)):
                break
            if self._step > self._told:
                self._tell(f"{len(self.search.candidates):,} cases tried")
            if fault := self._look(looks):
                self._tests_left -= 1
                yield from self._of_fault(fault)
            elif any(candidate.tally.is_suspect for candidate, _ in looks):
                # One that is dear to convict waits, as the search may find a plainer one near it.
                yield from self._judge_suspects(_FOR_SHRINKING * self.work + self.spent / 4)
        yield from self._judge_suspects(inf)
        for candidate in self._finalists():
            work, traits = _FOR_A_FINAL * self.work, self.referee.traits
            find = sharpness.for_a_finalist(candidate, work, self.space.contract, traits)
            yield self._judged(find, find.check(self.space.contract))

    @property
    def _step(self) -> int:
        return min(_STEPS - 1, int(_STEPS * self.spent / self.work))

    def _tell(self, doing: str) -> None:
        self._told = self._step
        self.progress(self._told, _STEPS, doing)

    def _look(self, looks: Sequence[Look]) -> WrongCall | None:
        self._runs += 1
        allowance = replace(self.allowance, check=f"{self.allowance.check}/{self._runs}")
        seen = explore(self.referee, [(x.case, trials) for x, trials in looks], allowance)
        if isinstance(seen, WrongCall):
            faulty = self.search.candidate(seen.case)
            faulty.is_faulty = not seen.violation.hung
            self.spent += faulty.cost
            return seen
        for (candidate, _), sightings in zip(looks, seen, strict=True):
            candidate.tally.add([sighting.error for sighting in sightings])
            passes = fmean(sighting.passes for sighting in sightings)
            candidate.cost = self.prices.of(candidate.case, passes)
        self.spent += sum(max(FOR_A_LOOK, trials * candidate.cost) for candidate, trials in looks)
        return None

    def _finalists(self) -> list[Candidate]:
        """Only the first may overrun its share of the work."""

        def overrun(candidate: Candidate) -> float:
            return max(1, sharpness.work_of_a_final(candidate) / (_FOR_A_FINAL * self.work))

        def worth(candidate: Candidate) -> float:
            return candidate.merit - _PRICE_OF_AN_OVERRUN * log(overrun(candidate))

        best = self.search.leaders(worth)
        if not best:  # every answer was exact, and the largest graphs have the most to show
            tried = (x for x in self.search.candidates.values() if self.search.is_open(x))
            return sorted(tried, key=lambda x: -x.cost)[:_FINALISTS]
        return [best[0], *(x for x in best[1:] if overrun(x) == 1)][:_FINALISTS]

    def _shrunk(self, case: Case, still_fails: Callable[[Case], bool]) -> Case:
        self._tell(f"shrinking {case.name}")
        most = self.spent + _FOR_SHRINKING * self.work
        return shrunk(case, self.search.space, lambda x: self.spent < most and still_fails(x))

    def _of_suspect(self, suspect: Candidate) -> Iterator[CheckResult]:
        most_trials = max(60, suspect.tally.trials_to_suspect())
        most_work = max(sharpness.work_to_convict(suspect), _FOR_SHRINKING * self.work / 4)
        faults: list[WrongCall] = []

        def is_as_plain_to_see(case: Case) -> bool:
            other = self.search.candidate(case)
            tally = other.tally
            while not other.is_retired and tally.trials < most_trials:
                if fault := self._look([(other, max(8, tally.trials // 2))]):
                    faults.append(fault)
                    return False
                if tally.is_suspect or not tally.may_be_suspect_at(most_trials):
                    break
            is_suspect = not other.is_retired and tally.is_suspect
            return is_suspect and sharpness.work_to_convict(other) <= most_work

        smallest = self.search.candidate(self._shrunk(suspect.case, is_as_plain_to_see))
        for candidate in dict.fromkeys((smallest, suspect)):
            find = sharpness.for_a_suspect(
                candidate, self.work, self.space.contract, self.referee.traits
            )
            result = self._judged(find, find.check(self.space.contract), suspect.case)
            yield result
            if is_problem(result):
                break
        suspect.is_retired = True
        if faults:
            yield from self._of_fault(faults[0])

    def _of_fault(self, fault: WrongCall) -> Iterator[CheckResult]:
        if fault.violation.hung:
            yield from self._of_hang(fault.case)
            return
        faults = {fault.case: fault.violation}

        def fails_alike(case: Case) -> bool:
            other = self._look([(self.search.candidate(case), _TRIALS_TO_REPEAT_A_FAULT)])
            if other and other.violation.is_crash == fault.violation.is_crash:
                faults[case] = other.violation
            return case in faults and not faults[case].hung

        find = Find(self._shrunk(fault.case, fails_alike))
        judge = partial(with_advice, judge_of, partial(_raise, faults[find.case]), None)
        yield self._judged(find, replace(find.check(self.space.contract), judge=judge), fault.case)

    def _of_hang(self, case: Case) -> Iterator[CheckResult]:
        """No contract claims speed. The gate's rule tells a slow subject from one that hangs."""
        own = self.space.contract
        planner, member = (
            Planner(case.contract(own), self.timeout),
            Member(case.name, case.graph(own)),
        )
        [paced] = planner.family(case.family(own), "answers", [member])
        result = self._judged(Find(case), replace(paced, contract=planner.contract))
        if is_problem(result):
            yield result
            return
        n, m, _, _ = case.recipe.counts
        self.left_out.append(f"graphs as large as {case.recipe.name}, on which it ran out of time")
        space = self.search.space
        self.search.space = (
            replace(space, most_vertices=n // 4) if n > m else replace(space, most_edges=m // 4)
        )

    def _judged(self, find: Find, check: Check, found_as: Case | None = None) -> CheckResult:
        case, candidate = find.case, self.search.candidate(find.case)
        self._tell(f"testing {case.name}")
        [result] = check.run(self.referee, replace(self.allowance, check=check.id))
        assert isinstance(result, CheckResult)
        candidate.is_retired = True
        self.spent += result.trials * candidate.cost
        words, detail = in_words(case.recipe), result.detail
        if is_problem(result):
            n, m, triangles, _ = case.recipe.counts
            detail += f"\nThe graph is {words}: n = {n:,}, m = {m:,} and T = {triangles:,}."
            if found_as not in (None, case):
                detail += f"\nIt was shrunk from {found_as.name}."
        figures = {**result.figures, "find": find.table(), "in_words": words}
        return replace(result, detail=detail, figures=figures)
