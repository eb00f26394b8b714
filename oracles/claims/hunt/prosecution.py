"""From what looks wrong to a verdict: it is shrunk, and then judged."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from math import isclose

from trispec.oracles.calls import Violation
from trispec.oracles.claims.gate.advice import with_advice
from trispec.oracles.claims.gate.judges import Planner, judge_of
from trispec.oracles.claims.gate.members import Member
from trispec.oracles.claims.hunt import sharpness
from trispec.oracles.claims.hunt.candidates import Candidate
from trispec.oracles.claims.hunt.cases import Case, Find, judge_on
from trispec.oracles.claims.hunt.exploring import WrongCall
from trispec.oracles.claims.hunt.legwork import Legwork
from trispec.oracles.claims.hunt.shrinking import shrunk
from trispec.oracles.verdicts.results import CheckResult

FOR_SHRINKING = 0.04  # of the work
_TRIALS_TO_REPEAT_A_FAULT = 4
_FIRST_LOOK, _LEAST_TRIALS = 8, 60
# A simpler case is taken to be the same but for trimmings if its edges and triangles are within
# this share, and this many trials come as close, give or take two standard errors.
_TRIMMINGS, _TRIALS_TO_COMPARE = 0.03, 100


def _raise(violation: Violation, *_: object) -> CheckResult:
    raise violation


def _is_trimmed(case: Case, whole: Case) -> bool:
    new, old = case.recipe, whole.recipe
    is_plainer = case.trimmings < whole.trimmings or new.part_count < old.part_count
    pairs = zip(new.counts[1:3], old.counts[1:3], strict=True)
    return is_plainer and all(isclose(a, b, rel_tol=_TRIMMINGS) for a, b in pairs)


@dataclass
class Prosecution:
    legwork: Legwork
    # They passed a test that sought a large excess, while failing more often than is allowed.
    in_doubt: list[Candidate] = field(default_factory=list)

    def _shrunk(self, case: Case, still_fails: Callable[[Case], bool]) -> Case:
        legwork = self.legwork
        legwork.tell(f"shrinking {case.name}")
        most = legwork.spent + FOR_SHRINKING * legwork.work
        return shrunk(case, legwork.search.space, lambda x: legwork.spent < most and still_fails(x))

    def _smallest_like(self, suspect: Candidate, faults: list[WrongCall]) -> Candidate:
        legwork, for_shrinking = self.legwork, FOR_SHRINKING * self.legwork.work
        most_trials = max(_LEAST_TRIALS, suspect.tally.trials_to_suspect())
        most_work = max(sharpness.work_to_convict(suspect), for_shrinking / 4)

        def takes(other: Candidate, trials: int) -> bool:
            if fault := legwork.look([(other, trials)]):
                faults.append(fault)
            return not fault

        def is_as_plain_to_see(case: Case) -> bool:
            other = legwork.search.candidate(case)
            tally = other.tally
            while not other.is_retired and tally.trials < most_trials:
                if not takes(other, max(_FIRST_LOOK, tally.trials // 2)):
                    return False
                is_too_dear = tally.trials * other.cost > most_work
                if tally.is_suspect or is_too_dear or not tally.may_be_suspect_at(most_trials):
                    break
            is_suspect = not other.is_retired and tally.is_suspect
            return is_suspect and sharpness.work_to_convict(other) <= most_work

        def errs_as_widely(case: Case) -> bool:
            other = legwork.search.candidate(case)
            if other.is_retired or not _is_trimmed(case, suspect.case):
                return False
            return takes(other, _TRIALS_TO_COMPARE) and other.tally.is_as_wide_as(suspect.tally)

        # Rare failures cannot be counted anew on each simpler case.
        can_count = suspect.tally.trials_to_suspect() * suspect.cost <= for_shrinking
        still_fails = is_as_plain_to_see if can_count else errs_as_widely
        return legwork.search.candidate(self._shrunk(suspect.case, still_fails))

    def of_suspect(self, suspect: Candidate) -> Iterator[CheckResult]:
        legwork = self.legwork
        faults: list[WrongCall] = []
        for candidate in dict.fromkeys((self._smallest_like(suspect, faults), suspect)):
            shown_by = candidate if candidate.tally.is_suspect else suspect
            find = sharpness.for_a_suspect(
                shown_by, legwork.work, legwork.space.contract, legwork.referee.traits
            )
            find = replace(find, case=candidate.case)
            result = legwork.judged(find, found_as=suspect.case)
            if sharpness.leaves_a_doubt(find, result):
                self.in_doubt.append(candidate)
                continue
            yield result
            if result.verdict.is_problem:
                break
        suspect.is_retired = True
        if faults:
            yield from self.of_fault(faults[0])

    def of_fault(self, fault: WrongCall) -> Iterator[CheckResult]:
        if fault.violation.hung:
            yield from self._of_hang(fault.case)
            return
        legwork, faults = self.legwork, {fault.case: fault.violation}

        def fails_alike(case: Case) -> bool:
            other = legwork.look([(legwork.search.candidate(case), _TRIALS_TO_REPEAT_A_FAULT)])
            if other and other.violation.is_crash == fault.violation.is_crash:
                faults[case] = other.violation
            return case in faults and not faults[case].hung

        find = Find(self._shrunk(fault.case, fails_alike))
        judge = partial(with_advice, judge_of, partial(_raise, faults[find.case]), None)
        check = replace(find.check(legwork.space.contract), judge=judge)
        yield legwork.judged(find, check, fault.case)

    def _of_hang(self, case: Case) -> Iterator[CheckResult]:
        """No contract claims speed. The gate's rule tells a slow subject from one that hangs."""
        legwork, own = self.legwork, self.legwork.space.contract
        planner = Planner(case.contract(own), legwork.timeout, judge_of=judge_on)
        test = case.test(own) if own.ports else "answers"
        [paced] = planner.family(case.family(own), test, [Member(case.name, case.graph(own))])
        result = legwork.judged(Find(case), replace(paced, contract=planner.contract))
        if result.verdict.is_problem:
            yield result
            return
        legwork.left_out.append(
            f"graphs as large as {case.recipe.name}, on which it ran out of time"
        )
        legwork.search.space = legwork.search.space.well_below(case)
