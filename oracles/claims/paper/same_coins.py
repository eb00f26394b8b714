"""Same coins, same answer: an implementation against the model, with every intermediate set."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial

from trispec.oracles.calls import Violation
from trispec.oracles.claims.paper.cases import TinyRun, any_case
from trispec.oracles.claims.paper.coverage import Cases, goals, has_sampled, reached_by
from trispec.oracles.ports.differences import differences, in_words, left_out
from trispec.oracles.ports.transcripts import transcript_of, with_inputs
from trispec.oracles.trials.checks import Check, InOnePiece
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.spec.contracts import Promise
from trispec.spec.guarantee import PROMISED_IN
from trispec.spec.promises import CONTRACTS
from trispec.spec.task import Algorithm

_SAYS = CONTRACTS[Promise.PORT].clause.lower()
UNCHOSEN_CASES, _FOR_EACH_GOAL = 200, 4
# A slow subject could otherwise spend minutes on the last few edges.
_SHRINKING_CALLS, _SHRINKING_EDGES = 400, 200


def compare(referee: LocalReferee, case: TinyRun) -> set[str]:
    """The fields that the subject left out. Raises Violation at the first that differs."""
    given = replace(case.input(), coins=case.coins, is_traced=True)
    algorithm, (run, trace) = case.task.algorithm, case.modelled
    expected, answer = transcript_of(algorithm, given.edges, run, trace), referee.ask(given)
    seen, passes = answer.value, [answer.passes]
    if answer.run:
        seen = transcript_of(algorithm, given.edges, answer.run, answer.trace or [])
        passes.append(answer.run.passes)
    inputs = [edges.tolist() for _, edges in with_inputs(algorithm, given.edges, trace)]
    found = [
        *differences(algorithm, expected, seen, inputs),
        *(
            f"it made {count} passes, and not {run.passes}"
            for count in passes
            if count != run.passes
        ),
    ]
    if found:
        raise Violation(f"{found[0]}.", given, "same-coins")
    return left_out(expected, seen)


@dataclass(frozen=True)
class Comparison(Cases):
    describe: Callable[[TinyRun], str] = lambda case: f"Task: {case.task}"

    def _shrunk(self, referee: LocalReferee, case: TinyRun, violation: Violation) -> Violation:
        calls = _SHRINKING_CALLS if len(case.stream) <= _SHRINKING_EDGES else 0
        candidates = case.smaller()
        while calls and (smaller := next(filter(self.is_fair, candidates), None)):
            calls -= 1
            try:
                compare(referee, smaller)
            except Violation as found:
                if found.is_crash == violation.is_crash:
                    case, violation, candidates = smaller, found, smaller.smaller()
        return replace(violation, test="same-coins", advice=self.describe(case))

    def on(self, cases: Iterable[TinyRun], needed: list[str], referee: LocalReferee) -> CheckResult:
        """It passes only if the cases reach all that is `needed`."""
        compared, missing, reached = [], set[str](), set[str]()
        for case in cases:
            try:
                missing |= compare(referee, case)
            except Violation as violation:
                raise self._shrunk(referee, case, violation) from None
            compared.append((case.modelled[0].exit, has_sampled(case)))
            reached.update(reached_by(case))
        sampled = sum(did_sample for _, did_sample in compared)
        verdict, detail = Verdict.PASS, f"{sampled} cases sampled"
        if unreached := [goal for goal in needed if goal not in reached]:
            verdict = Verdict.INCONCLUSIVE
            detail = f"no case that sampled reached {', '.join(unreached)}"
        elif not (sampled or needed):
            verdict, detail = Verdict.VACUOUS, "nothing was sampled"
        figures = {}
        if missing:
            figures = {
                "not_compared": sorted(missing),
                "left_out": f"the port leaves out {in_words(missing)}",
            }
        exits = Counter(exit_ for exit_, _ in compared)
        return CheckResult(verdict, detail, len(compared), exits=exits, figures=figures)

    def at_every_exit(
        self, algorithm: Algorithm, referee: LocalReferee, allowance: Allowance
    ) -> CheckResult:
        seed = next(allowance.search_seeds())
        cases = self.covering(algorithm, seed, UNCHOSEN_CASES, _FOR_EACH_GOAL)
        return self.on(cases, goals(algorithm), referee)

    def check(self, algorithm: Algorithm) -> Check:
        return Check(
            f"same-coins/{algorithm}",
            InOnePiece(partial(self.at_every_exit, algorithm)),
            kind=Kind.SAME_COINS,
            workload="generated",
            subject=str(algorithm),
            about=((statement, _SAYS),) if (statement := PROMISED_IN.get(algorithm)) else (),
        )


def same_coins() -> list[Check]:
    return list(map(Comparison(any_case).check, Algorithm))
