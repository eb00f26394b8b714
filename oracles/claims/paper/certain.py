"""Claims that are settled with no chance of error: by an exact law, or by one bad case."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from trispec.oracles.calls import require
from trispec.oracles.trials.checks import Check, InOnePiece
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.oracles.workloads import Workload
from trispec.spec.statements import Statement

# Given a seed, it gives the number of cases that held, or raises Violation.
Cases = Callable[[LocalReferee, int], int]


def _counted(cases: Cases, says: str, referee: LocalReferee, allowance: Allowance) -> CheckResult:
    held = cases(referee, next(allowance.search_seeds()))
    return CheckResult(Verdict.PASS if held else Verdict.VACUOUS, says, held)


def every_case(
    id_: str, kind: Kind, statement: Statement, says: str, subject: str, workload: str, cases: Cases
) -> Check:
    judge = InOnePiece(partial(_counted, cases, says))
    return Check(
        id_, judge, kind=kind, workload=workload, subject=subject, about=((statement, says),)
    )


@dataclass(frozen=True)
class Laws:
    """What the spec says and what was enumerated, by the name of each probability or moment."""

    expected: Mapping[Any, Fraction]
    seen: Mapping[Any, Fraction]
    runs: int


def chances(name: str, law: Mapping[Any, Fraction]) -> dict[str, Fraction]:
    return {f"Pr[{name} = {outcome}]": chance for outcome, chance in law.items()}


def _agree(
    enumerated: Callable[[LocalReferee, Workload], Laws],
    workload: Workload,
    referee: LocalReferee,
    _seed: int,
) -> int:
    laws = enumerated(referee, workload)
    for key in reversed({**laws.expected, **laws.seen}):
        expected, seen = laws.expected.get(key, 0), laws.seen.get(key, 0)
        require(expected == seen, f"{key} should be {expected} and is {seen}")
    return laws.runs


def exact_law(
    name: str,
    statement: Statement,
    says: str,
    workload: Workload,
    enumerated: Callable[[LocalReferee, Workload], Laws],
    subject: str = "model",
) -> Check:
    id_, cases = f"law/{name}/{workload.name}", partial(_agree, enumerated, workload)
    return every_case(id_, Kind.EXACT_LAW, statement, says, subject, workload.name, cases)
