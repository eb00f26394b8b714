"""Independent trials, scored against several claims until each has a verdict."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from statistics import fmean

import numpy as np

from trispec.oracles.trials.seeded import Runner, Seeded, here
from trispec.oracles.verdicts.alpha import Allowance, Check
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


def likely(
    name: str, statement: Statement, says: str, allowed: Fraction, settings: Settings
) -> Claim:
    """A lemma that may fail at rate `allowed`. No run can tell n⁻³ from 2n⁻³, so it seeks 2δ."""
    detects = twice(float(max(allowed, settings.delta)))
    return Claim(name, Kind.LEMMA, statement, says, float(allowed), detects)


def twice(rate: float) -> float:
    """Twice a rate, or halfway to 1 where that is less."""
    return min(2 * rate, (1 + rate) / 2)


@dataclass(frozen=True)
class Score:
    value: float  # 1 for a violation
    informative: bool = True  # whether a correct program had any way to go wrong


def holds(condition: bool, informative: bool = True) -> Score:
    return Score(0.0 if condition else 1.0, informative)


@dataclass(frozen=True)
class Trial:
    scores: Mapping[str, Score]  # by the name of the claim
    seen: str  # for a failure's message
    stored_fraction: float | None = None
    exit: Exit | None = None
    answer: Fraction | None = None
    message_bytes: int | None = None
    band: Band | None = None  # where X/T may lie


@dataclass(frozen=True)
class Experiment:
    id: str
    subject: str
    workload: Workload
    settings: Settings
    claims: tuple[Claim, ...]
    trial: Callable[[np.random.Generator], Trial]

    def check(self, cost_per_edge: float = 1) -> Check:
        shares = sum(claim.is_statistical for claim in self.claims)
        about = tuple((claim.statement, claim.says) for claim in self.claims if claim.statement)
        return Check(self.id, self.run, shares, cost_per_edge * self.workload.m, about, self.run)

    def run(self, allowance: Allowance, runner: Runner = here) -> list[CheckResult]:
        tests = {
            claim.name: MeanTest(claim.allowed, claim.detects, allowance.alpha, allowance.miss)
            for claim in self.claims
            if claim.is_statistical
        }
        trials: list[Trial] = []
        for trial in runner(Seeded(self.trial, allowance)):
            trials.append(trial)
            for name, test in tests.items():
                test.observe(trial.scores[name].value)
            if len(trials) == _PROBE_TRIALS and _say_nothing(trials, list(tests)):
                break
            if len(trials) >= _PROBE_TRIALS and all(test.verdict for test in tests.values()):
                break
        return [
            self._result(claim, tests.get(claim.name), trials, allowance) for claim in self.claims
        ]

    def _result(
        self, claim: Claim, test: MeanTest | None, trials: list[Trial], allowance: Allowance
    ) -> CheckResult:
        used = trials[: test.trials] if test else trials
        scores = [trial.scores[claim.name] for trial in used]
        observed = fmean(score.value for score in scores)
        # An invariant that held in every trial rules out this rate of violations.
        detects = claim.detects if claim.allowed else 1 - allowance.miss ** (1 / len(used))

        verdict = (
            test.verdict if test else Verdict.FAIL if observed > claim.allowed else Verdict.PASS
        )
        detail = claim.says
        if verdict is Verdict.FAIL:
            worst = max(range(len(used)), key=lambda index: scores[index].value)
            detail = f"Expected: {claim.says}. Seen in trial {worst}: {used[worst].seen}"
        elif verdict is None or claim.allowed >= 1 or not any(s.informative for s in scores):
            verdict, detail = Verdict.VACUOUS, claim.vacuous_because

        stored = [trial.stored_fraction for trial in used if trial.stored_fraction is not None]
        figures = {}
        if test and verdict is not Verdict.VACUOUS:
            figures["evidence"] = test.evidence([score.value for score in scores])
        bands, triangles = [trial.band for trial in used if trial.band], self.workload.triangles
        if bands and claim.kind is Kind.ACCURACY and verdict is not Verdict.VACUOUS:
            ratios = [None if x.answer is None else float(x.answer / triangles) for x in used]
            figures["spread"] = spread_of(ratios, max(bands))
        return CheckResult(
            id=f"{self.id}/{claim.name}",
            kind=claim.kind,
            statement=claim.statement,
            subject=self.subject,
            workload=self.workload.name,
            verdict=verdict,
            detail=detail,
            trials=len(used),
            alpha=allowance.alpha if test else 0.0,
            settings=self.settings,
            rates=Rates(claim.allowed, detects, observed),
            stored_fraction=fmean(stored) if stored and claim.kind is not Kind.PASSES else None,
            exits=Counter(trial.exit for trial in used if trial.exit is not None),
            message_bytes=max(trial.message_bytes or 0 for trial in used) or None,
            figures=figures,
        )


def _say_nothing(trials: list[Trial], claims: list[str]) -> bool:
    scores = (trial.scores[claim] for trial in trials for claim in claims)
    idle = not any(score.informative or score.value for score in scores)
    return idle and len({(trial.exit, trial.answer) for trial in trials}) == 1
