"""From a statement in spec/ to a claim about a rate, and from one run to a score."""

from fractions import Fraction
from typing import Any

from trispec.oracles.trials.rates import Claim, Experiment, Score, Scored, holds, twice
from trispec.oracles.trials.referee import Trial
from trispec.oracles.verdicts.results import Kind
from trispec.oracles.workloads import Workload
from trispec.spec.given import Given
from trispec.spec.statements import Statement
from trispec.spec.task import Settings

IDLE = holds(True, informative=False)


def shown(estimate: Fraction | None) -> str:
    return "FAIL" if estimate is None else f"{float(estimate):.10g}"


def given_by(workload: Workload, settings: Settings) -> Given:
    return Given(workload.n, workload.m, workload.triangles, settings)


def claim_of(name: str, statement: Statement, given: Given, kind: Kind = Kind.LEMMA) -> Claim:
    """No run can tell n⁻³ from 2n⁻³, so it seeks at least 2δ."""
    allowed = float(statement.allowed_failure(given) if all(given.in_range) else given.delta)
    detects = twice(max(allowed, float(given.delta)))
    because = "no run that sampled met its premises"
    return Claim(name, kind, statement.whole, statement.clause, allowed, detects, because)


def score(statement: Statement, run: Any, could_fail: bool) -> Score:
    return holds(statement.event(run), could_fail) if statement.is_at_risk(run) else IDLE


def lemmas_on(
    name: str,
    subject: str,
    workload: Workload,
    settings: Settings,
    trial: Trial[Scored],
    statements: dict[str, Statement],
) -> Experiment:
    """The trial has a score under the name of each statement."""
    claims = tuple(claim_of(*named, given_by(workload, settings)) for named in statements.items())
    return Experiment(f"lemma/{name}/{workload.name}", subject, workload, settings, claims, trial)
