"""Claims that a score, such as a failure, has at most some mean. One trial may score several."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import NamedTuple

from trispec.oracles.calls import Answer, Input
from trispec.oracles.trials.checks import Check
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.loop import Test, run_trials
from trispec.oracles.trials.referee import Referee, Trial
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.figures import Band, spread_of
from trispec.oracles.verdicts.results import CheckResult, Kind, Rates, Verdict
from trispec.oracles.verdicts.sequential import MeanTest
from trispec.oracles.workloads import Workload
from trispec.spec.run import Exit
from trispec.spec.statements import Statement
from trispec.spec.task import Settings

# After this many trials that sampled nothing and all agreed, more would only repeat them.
# Stopping there says `vacuous`, which claims nothing, so it costs no error rate.
_PROBE_TRIALS = 8
# The paper's algorithms are quicker on long chunks.
_CHUNK_SIZE = 1 << 14


@dataclass(frozen=True)
class Claim:
    """The mean score is at most `allowed`. With `allowed` 0, one bad trial refutes it."""

    name: str
    kind: Kind
    statement: Statement | None
    says: str
    allowed: float = 0.0
    detects: float = 0.0
    vacuous_because: str = "nothing was sampled"

    @property
    def is_statistical(self) -> bool:
        return 0 < self.allowed < 1


def twice(rate: float) -> float:
    """Twice a rate, or halfway to 1 where that is less."""
    return min(2 * rate, (1 + rate) / 2)


class Score(NamedTuple):
    value: float  # 1 for a violation
    # Whether a correct program had any way to go wrong. With None, answers that vary are the sign.
    informative: bool | None = True


def holds(condition: bool, informative: bool | None = True) -> Score:
    return Score(0.0 if condition else 1.0, informative)


class Scored(NamedTuple):
    """One trial's outcome."""

    scores: Mapping[str, Score]  # by the name of the claim
    seen: str  # for a failure's message
    stored_fraction: float | None = None
    exit: Exit | None = None
    answer: Answer = Answer(None)
    message_bytes: int | None = None
    band: Band | None = None  # where X/T may lie


class RateTest(Test[Scored]):
    def __init__(self, claims: Sequence[Claim], allowance: Allowance, triangles: int):
        self._claims, self._allowance, self._triangles = claims, allowance, triangles
        self._trials: list[Scored] = []
        self._tests = {
            claim.name: MeanTest(claim.allowed, claim.detects, allowance.alpha, allowance.miss)
            for claim in claims
            if claim.is_statistical
        }

    def observe(self, outcome: Scored) -> bool:
        self._trials.append(outcome)
        for name, test in self._tests.items():
            test.observe(outcome.scores[name].value)
        if len(self._trials) == _PROBE_TRIALS and self._says_nothing():
            return True
        is_decided = all(test.verdict for test in self._tests.values())
        return is_decided and len(self._trials) >= _PROBE_TRIALS

    @property
    def accuses(self) -> bool:
        return any(test.verdict is Verdict.FAIL for test in self._tests.values())

    def _says_nothing(self) -> bool:
        scores = (trial.scores[name] for trial in self._trials for name in self._tests)
        return all(score == (0, False) for score in scores) and not _vary(self._trials)

    def result(self, claim: Claim) -> CheckResult:
        test = self._tests.get(claim.name)
        used = self._trials[: test.trials] if test else self._trials
        values = [trial.scores[claim.name].value for trial in used]
        observed = fmean(values)
        verdict = Verdict.FAIL if observed > claim.allowed else Verdict.PASS
        if test:
            verdict = test.verdict or Verdict.VACUOUS

        detail, figures = claim.says, {}
        if verdict.is_problem:
            detail = _fault(claim, values, used)
        elif verdict is Verdict.VACUOUS or claim.allowed >= 1 or not _could_fail(claim, used):
            verdict, detail = Verdict.VACUOUS, claim.vacuous_because
        if test and verdict is not Verdict.VACUOUS:
            figures["evidence"] = test.evidence(values)
        bands = [trial.band for trial in used if trial.band]
        if bands and claim.kind is Kind.ACCURACY and verdict is not Verdict.VACUOUS:
            estimates = (trial.answer.value for trial in used)
            ratios = [None if x is None else float(x / self._triangles) for x in estimates]
            figures["spread"] = spread_of(ratios, max(bands))

        # An invariant that held in every trial rules out this rate of violations.
        detects = claim.detects if claim.allowed else 1 - self._allowance.miss ** (1 / len(used))
        stored = [trial.stored_fraction for trial in used if trial.stored_fraction is not None]
        result = CheckResult(
            verdict,
            detail,
            len(used),
            alpha=self._allowance.alpha if test else 0.0,
            rates=Rates(claim.allowed, detects, observed),
            stored_fraction=fmean(stored) if stored and claim.kind is not Kind.PASSES else None,
            exits=Counter(trial.exit for trial in used if trial.exit is not None),
            message_bytes=max(trial.message_bytes or 0 for trial in used) or None,
            figures=figures,
        )
        return self.guarded(result)


def _vary(trials: Sequence[Scored]) -> bool:
    first = trials[0]
    return any(x.exit != first.exit or not x.answer.agrees_with(first.answer) for x in trials)


def _could_fail(claim: Claim, trials: Sequence[Scored]) -> bool:
    signs = {trial.scores[claim.name].informative for trial in trials}
    return True in signs or (None in signs and _vary(trials))


def _fault(claim: Claim, values: Sequence[float], trials: Sequence[Scored]) -> str:
    worst = values.index(max(values))
    if set(values) <= {0, 1}:
        how_often = f"It was wrong in {values.count(1)} of {len(values)} trials, and a rate of"
    else:
        how_often = f"The mean score is {fmean(values):.3g}, and"
    return (
        f"Expected: {claim.says}. Seen in trial {worst}: {trials[worst].seen}\n"
        f"{how_often} {claim.allowed:.3g} is allowed."
    )


@dataclass(frozen=True)
class Experiment:
    """The paper's claims about one algorithm on one workload, scored on the same trials."""

    id: str
    subject: str
    workload: Workload
    settings: Settings
    claims: tuple[Claim, ...]
    trial: Trial[Scored]

    def check(self) -> Check:
        return Check(
            self.id,
            self,
            kind=self.claims[0].kind,
            workload=self.workload.name,
            subject=self.subject,
            shares=sum(claim.is_statistical for claim in self.claims),
            cost=self.workload.m,
            about=tuple((claim.statement, claim.says) for claim in self.claims if claim.statement),
            claims=tuple(claim.name for claim in self.claims),
        )

    def __call__(self, referee: Referee, allowance: Allowance) -> list[CheckResult]:
        n, edges, triangles = self.workload.n, self.workload.edges, self.workload.triangles
        graph = Input(n, edges, chunk_size=_CHUNK_SIZE, known_triangles=triangles)
        test = RateTest(self.claims, allowance, triangles)
        test = run_trials(referee, Draws([graph], allowance), self.trial, test)
        return [
            replace(
                test.result(claim),
                id=f"{self.id}/{claim.name}",
                kind=claim.kind,
                statement=claim.statement,
                settings=self.settings,
            )
            for claim in self.claims
        ]
