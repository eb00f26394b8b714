"""A check: one named test of a claim, with its shares of the false-alarm budget."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial
from typing import Any

from trispec.oracles.calls import Input, Violation
from trispec.oracles.trials.referee import LocalReferee, Referee, Traits
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import (
    CheckResult,
    Counterexample,
    Kind,
    Verdict,
    WitnessResult,
)
from trispec.spec.contracts import Contract
from trispec.spec.statements import Statement

Found = CheckResult | WitnessResult | Sequence[CheckResult]
# It may raise Violation.
Judge = Callable[[Referee, Allowance], Found]


@dataclass(frozen=True)
class InOnePiece:
    """A judge that runs whole beside the subject, as it has no independent trials to spread."""

    judge: Callable[[LocalReferee, Allowance], Found]

    def __call__(self, referee: Referee, allowance: Allowance) -> Found:
        return referee.run(partial(self._beside, allowance))

    def _beside(self, allowance: Allowance, referee: LocalReferee) -> Found:
        return self.judge(referee, allowance)


def refuted(violation: Violation, allowance: Allowance, contract: Contract) -> CheckResult:
    detail, saved = str(violation), None
    if violation.given is not None:
        detail += f"\nInput: {violation.given.summary()}"
        saved = Counterexample(violation.test, violation.given, allowance, contract)
    if violation.advice:
        detail += f"\n{violation.advice}"
    return CheckResult(Verdict.FAIL, detail, counterexample=saved, violation=violation)


@dataclass(frozen=True, eq=False)
class Check:
    id: str
    judge: Judge
    _: KW_ONLY
    # ACCURACY marks a main claim. A run in which none passes has shown nothing.
    kind: Kind = Kind.CONDUCT
    workload: str = ""
    subject: str = ""  # which part of the implementation, where the referee holds several
    shares: int = 0  # one for each of its verdicts that chance could spoil
    cost: float = 0  # only orders the work, largest first
    # About how many calls it makes of a correct subject, and on how many edges.
    work: Callable[[Traits], tuple[int, int]] | None = None
    about: tuple[tuple[Statement, str], ...] = ()  # each statement that it tests, and how
    claims: tuple[str, ...] = ()  # their names, where it has a result for each
    # The checks of one family run from small to large, and stop at the first failure.
    family: str = ""
    # The test's name and input, with which a failure is saved.
    saved_as: tuple[str, Input] | None = None
    contract: Contract | None = (
        None  # where it is tried under other settings than the subject's own
    )

    @property
    def ids(self) -> list[str]:
        """Those that its results may have."""
        return [self.id, *(f"{self.id}/{claim}" for claim in self.claims)]

    def run(self, referee: Referee, allowance: Allowance) -> list[CheckResult | WitnessResult]:
        if self.contract:
            referee = referee.under(self.contract)
        try:
            found = self.judge(referee, allowance)
        except Violation as violation:
            found = refuted(violation, allowance, referee.contract)
            if self.about and not violation.is_crash:
                found = replace(found, detail=f"Expected: {self.about[0][1]}. Seen: {violation}")
        if isinstance(found, WitnessResult):
            return [found]
        listed = [found] if isinstance(found, CheckResult) else found
        return [self._named(result, allowance, referee.contract) for result in listed]

    def _named(self, result: CheckResult, allowance: Allowance, contract: Contract) -> CheckResult:
        names: dict[str, Any] = {
            "subject": self.subject,
            "workload": result.workload or self.workload,
        }
        if not result.id:
            statement = self.about[0][0] if self.about else None
            names |= {"id": self.id, "kind": self.kind, "statement": statement}
        if result.violation and result.violation.is_crash:
            names["kind"] = Kind.CRASH
        has_its_own = result.violation or result.counterexample
        if result.verdict is Verdict.FAIL and self.saved_as and not has_its_own:
            names["counterexample"] = Counterexample(*self.saved_as, allowance, contract)
        return replace(result, **names)


def in_order_of_size(
    family: Iterable[Check],
    referee: Referee,
    seed: int,
    share: float,
    is_accepted: Callable[[str], object] = lambda _: False,
) -> Iterator[CheckResult]:
    """A family's results, up to its smallest failure whose id is not accepted."""
    for check in family:
        # A crash on the empty graph says nothing of the others.
        is_empty, is_last = check.saved_as and not check.saved_as[1].m, False
        for result in check.run(referee, Allowance(check.id, seed, share)):
            assert isinstance(result, CheckResult)
            yield result
            has_hung = result.violation and result.violation.hung
            ends_it = result.verdict.is_problem and not is_empty and not is_accepted(result.id)
            if has_hung or ends_it:
                is_last = True
        if is_last:
            return


def by_family(checks: Sequence[Check]) -> dict[str, list[Check]]:
    families: dict[str, list[Check]] = {}
    for check in checks:
        families.setdefault(check.family or check.id, []).append(check)
    return families
