"""What `explain` does: an audit, with the checks and the sizes that go with each statement."""

from dataclasses import replace
from fractions import Fraction

from trispec.commands.audit import AuditOptions, audit, statement_called
from trispec.oracles.claims.paper.plan import SIZED_FOR, plan
from trispec.progress import Progress
from trispec.reports.report import Explanation, Report
from trispec.spec.onset import onset
from trispec.spec.statements import Statement, statements
from trispec.workers.pools import Placement


def checks_by_statement() -> dict[Statement, list[tuple[str, str]]]:
    found: dict[Statement, list[tuple[str, str]]] = {statement: [] for statement in statements()}
    for check in plan(SIZED_FOR, [], deep=False).checks:
        # An experiment may make several claims of one statement, and the first is its main one.
        for statement, says in dict(reversed(check.about)).items():
            found[statement].append((check.id, says))
    return found


def explain(
    name: str | None, eps: float, delta: float, placement: Placement, progress: Progress
) -> Report:
    ids = [] if name is None else [statement_called(name).id]
    report = audit(ids, AuditOptions(placement=placement, with_largest_eps=bool(ids)), progress)
    if report.interruption:
        raise report.interruption.cause
    checks, asked = checks_by_statement(), (Fraction(str(eps)), Fraction(str(delta)))
    return replace(
        report,
        command="explain",
        settings={"ids": ids, "eps": eps, "delta": delta},
        shortfalls=(),
        explanations={
            each.statement: Explanation(
                checks[each.statement], onset(each.statement.begins, *asked)
            )
            for each in report.standings
        },
    )
