"""Checks that one case can refute: over a whole finite set, or over what Hypothesis generates."""

from collections.abc import Callable
from dataclasses import dataclass
from tempfile import TemporaryDirectory
from typing import TypeVar

import hypothesis
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.errors import Flaky
from hypothesis.strategies import SearchStrategy

from trispec.oracles.verdicts.alpha import Allowance, Check, draw_seed
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.spec.statements import Statement

Case = TypeVar("Case")
# A slow subject could otherwise spend minutes on the last few edges.
_SHRINKING_CALLS = 300


class Disagreement(Exception):
    """What was seen, in the case that refutes the claim."""


def require(holds: bool, seen: str) -> None:
    if not holds:
        raise Disagreement(seen)


def for_all(
    cases: SearchStrategy[Case], test: Callable[[Case], None], seed: int, examples: int
) -> int:
    """How many cases passed. A failure is raised again from the smallest case found."""
    passed = shrinking = 0
    failures: list[Exception] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(cases)
    def run(case: Case) -> None:
        nonlocal passed, shrinking
        shrinking += bool(failures)
        if shrinking <= _SHRINKING_CALLS:
            try:
                test(case)
            except Exception as failure:
                failures.append(failure)
                raise
            passed += 1

    # Hypothesis would otherwise leave a cache in the user's working directory.
    with TemporaryDirectory() as scratch:
        set_hypothesis_home_dir(scratch)
        try:
            run()
        except Flaky:  # the calls ran out, or a subject does not repeat itself
            raise failures[-1] from None
        finally:
            set_hypothesis_home_dir(None)
    return passed


@dataclass(frozen=True)
class Search:
    """`search` takes a seed, and gives the number of cases tried or raises Disagreement."""

    id: str
    kind: Kind
    statement: Statement
    says: str
    subject: str
    workload: str
    search: Callable[[int], int]

    def check(self) -> Check:
        return Check(self.id, self.run, about=((self.statement, self.says),))

    def run(self, allowance: Allowance) -> list[CheckResult]:
        try:
            cases = self.search(draw_seed(next(allowance.generators())))
            verdict, detail = Verdict.PASS if cases else Verdict.VACUOUS, self.says
        except Disagreement as seen:
            cases, verdict, detail = 1, Verdict.FAIL, f"Expected: {self.says}. Seen: {seen}"
        return [
            CheckResult(
                allowance.check,
                self.kind,
                self.statement,
                self.subject,
                self.workload,
                verdict,
                detail,
                cases,
            )
        ]
