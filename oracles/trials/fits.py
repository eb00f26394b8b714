"""Claims that an outcome has a given law."""

from collections.abc import Hashable, Mapping
from fractions import Fraction
from typing import Any

from trispec.oracles.trials.loop import Test
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Verdict
from trispec.oracles.verdicts.sequential import MeanTest


class FitTest(Test[Hashable]):
    """A sequential test each way on every outcome, on one share of the budget.

    It catches an `error` of this size in any one outcome's probability.
    """

    def __init__(self, law: Mapping[Any, Fraction], error: float, allowance: Allowance):
        self._law, self._error, self._alpha = law, error, allowance.alpha
        alpha = allowance.alpha / (2 * len(law))
        self._open_tests = {
            (outcome, occurs): MeanTest(rate, rate + error, alpha, allowance.miss)
            for outcome, chance in law.items()
            for occurs, rate in ((True, float(chance)), (False, float(1 - chance)))
            if 0 < rate < 1 - error
        }
        self._trials, self._verdict, self._seen = 0, Verdict.PASS, ""

    def observe(self, outcome: Hashable) -> bool:
        self._trials += 1
        if not self._law.get(outcome):
            self._verdict, self._seen = Verdict.FAIL, f"{outcome}, which is impossible"
            return True
        for (tested, occurs), test in list(self._open_tests.items()):
            test.observe((outcome == tested) == occurs)
            if test.verdict is Verdict.PASS:
                del self._open_tests[tested, occurs]
            elif test.verdict is not None:
                times = round(test.total if occurs else self._trials - test.total)
                self._verdict = test.verdict
                self._seen = (
                    f"{tested} in {times} of {self._trials} trials, at a chance of "
                    f"{float(self._law[tested]):.3g}"
                )
                return True
        return not self._open_tests

    @property
    def accuses(self) -> bool:
        return self._verdict is Verdict.FAIL

    def result(self, says: str) -> CheckResult:
        detail = f"{says} (to {self._error})"
        if self._seen:
            detail = f"Expected: {says}. Seen: {self._seen}."
        return self.guarded(CheckResult(self._verdict, detail, self._trials, alpha=self._alpha))
