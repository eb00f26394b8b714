"""Proof steps, errata and statements, as the terminal shows them."""

import shlex
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby

from rich.console import Console

from trispec.proofs.engine.steps import StepVerdict
from trispec.proofs.results import StepResult
from trispec.reports.console import print_line, print_table
from trispec.reports.outcomes import Result
from trispec.reports.report import Report, SolverFiles
from trispec.reports.standing import MEANINGS, Standing, errata_in, results_about
from trispec.reports.step_text import eps_text, place_of, step_lines, theorem_text
from trispec.reports.wording import tally
from trispec.spec.constants import derived_constants
from trispec.spec.errata import Erratum, Severity
from trispec.spec.statements import Statement, statements


def _steps(results: Sequence[Result]) -> list[StepResult]:
    return [each for each in results if isinstance(each, StepResult)]


def _in_full(console: Console, steps: Sequence[StepResult]) -> None:
    for step in steps:
        place = ", ".join(filter(None, (step.statement, place_of(step))))
        style = "green" if step.verdict in (StepVerdict.PROVED, StepVerdict.ASSUMED) else "yellow"
        print_line(console, f"{step.verdict}  {step.id}  {place}".rstrip(), style)
        for text in step_lines(step):
            print_line(console, f"    {text}")
        print_line(console)


def _tally(results: Sequence[Result]) -> str:
    counts = Counter(step.verdict for step in _steps(results) if step.is_printed)
    return ", ".join(f"{counts[verdict]} {verdict}" for verdict in StepVerdict if counts[verdict])


def _legend(console: Console, standings: Sequence[Standing]) -> None:
    for status, meaning in MEANINGS.items():
        if count := sum(each.status is status for each in standings):
            print_line(console, f"{count:3} {status:10}  {meaning}")
    print_line(console)


def _erratum(console: Console, erratum: Erratum) -> None:
    text = erratum.value
    print_line(console, f"Erratum {erratum.id} ({text.severity}): {text.title}", "bold")
    print_line(console, f"    {text.fault}")
    print_line(console, f"    Correction: {text.correction}")


def _status(console: Console, standing: Standing) -> None:
    print_line(console, f"{standing.statement.number} {MEANINGS[standing.status]}.", "bold")
    for theorem in standing.survives:
        print_line(console, f"    {theorem.note}")
        print_line(console, f"        {theorem_text(theorem)}")
    if standing.axioms:
        print_line(console, f"Axioms: {', '.join(axiom.title for axiom in standing.axioms)}")
    for assumption in standing.assumptions:
        print_line(console, f"Assumption, {assumption.title}: {assumption.says}", "yellow")


def _overview(console: Console, report: Report) -> None:
    rows = (
        (
            each.statement.number,
            each.statement.id,
            each.status,
            _tally(results_about(each.statement, report.results)),
        )
        for each in report.standings
    )
    print_table(console, "Statements", ("statement", "id", "status", "printed steps"), rows)
    _legend(console, report.standings)


def _findings(console: Console, report: Report) -> None:
    errata = (
        (each.value.severity, each.id, each.value.title) for each in errata_in(report.results)
    )
    print_table(
        console, "Errata (trispec audit ID shows one in full)", ("changes", "id", "erratum"), errata
    )
    limits = sorted(
        (bound, step.source, step.id)
        for step in _steps(report.results)
        if (bound := step.decision.largest_eps) and bound < Fraction(1, 2)
    )
    rows = ((eps_text(bound), id_, source) for bound, source, id_ in limits)
    print_table(console, "Steps that need eps below 1/2", ("up to", "step", "printed at"), rows)
    title = "What the paper leaves open, as the theorems and the paper profile have it"
    print_table(console, title, ("constant", "value"), derived_constants().items())


def _in_brief(console: Console, report: Report) -> None:
    errata = list(errata_in(report.results))
    if report.command == "audit":
        serious = (x for x in errata if x.value.severity is Severity.ALGORITHM)
        title = "Errata that change an algorithm (trispec audit ID shows one in full)"
        print_table(console, title, ("id", "erratum"), ((x.id, x.value.title) for x in serious))
        _legend(console, report.standings)
    else:
        print_line(console, f"Statements: {tally(each.status for each in report.standings)}.")
    print_line(console, f"Errata, by what they change: {tally(x.value.severity for x in errata)}.")


def _solver_files(console: Console, files: SolverFiles) -> None:
    print_line(console, f"Wrote {files.files} SMT-LIB files to {files.folder}.")
    if not files.second_solver:
        print_line(console, "No second solver checked them: install trispec's cvc5 extra.")
        return
    print_line(console, f"cvc5 agrees with z3 on {files.agreed}.")
    for name in files.unanswered:
        print_line(console, f"cvc5 gave no answer on {name}", "yellow")


def audit(console: Console, report: Report, in_full: bool) -> None:
    if report.command == "audit" and report.settings.get("ids"):
        _in_full(console, _steps(report.results))
        for erratum in errata_in(report.results):
            _erratum(console, erratum)
        for standing in report.standings:
            _status(console, standing)
        print_line(console)
    elif report.standings and not in_full:
        _in_brief(console, report)
    elif report.standings:
        _overview(console, report)
        if report.command == "audit":
            _findings(console, report)
    else:
        grouped = groupby(_steps(report.results), key=lambda step: step.statement)
        rows = ((statement, _tally(list(steps))) for statement, steps in grouped)
        print_table(console, "Proof steps", ("statement", "printed steps"), rows)
    if report.solver_files:
        _solver_files(console, report.solver_files)


def _size(count: int | None) -> str:
    return "" if count is None else f"{count:.2g}".replace("e+0", "e").replace("e+", "e")


def _numbers(listed: Sequence[Statement]) -> str:
    return ", ".join(each.number for each in listed) or "no other statement"


def _one_statement(console: Console, report: Report, standing: Standing) -> None:
    from trispec.proofs.derived import rests_on  # with z3, which the gate does without

    statement = standing.statement
    explanation = report.explanations[statement]
    print_line(console, f"{statement.number} ({statement.id})", "bold")
    if not standing.survives:
        print_line(console, f"    {statement.says}")
    print_line(console, f"    Written in {statement.place}")
    _status(console, standing)
    for erratum in standing.errata:
        _erratum(console, erratum)
    print_line(console)
    own = results_about(statement, report.results)
    rows = [
        (
            step.verdict,
            step.id.partition("/")[2],
            place_of(step),
            eps_text(step.decision.largest_eps) if step.decision.largest_eps else "",
            step.erratum.id if step.erratum else "",
        )
        for step in _steps(own)
    ]
    title = f"Steps ({shlex.join(['trispec', 'audit', statement.id])} shows their formulas)"
    print_table(console, title, ("verdict", "step", "printed at", "eps up to", "erratum"), rows)
    print_table(
        console,
        "Checks (trispec verify --only CHECK runs one)",
        ("check", "claim"),
        explanation.checks,
    )
    print_line(console, f"Rests on: {_numbers(standing.rests_on)}")
    if standing.assumes:
        print_line(console, f"Assumes: {', '.join(standing.assumes)}")
    print_line(
        console,
        f"Used by: {_numbers([each for each in statements() if statement in rests_on(each)])}",
    )
    onset, at = (
        explanation.onset,
        f"At eps {report.settings['eps']} and delta {report.settings['delta']}",
    )
    if onset.n is None:
        print_line(console, f"Begins to say something: {onset.when}.")
    else:
        edges = f" and {_size(onset.m)} edges" if onset.m else ""
        print_line(
            console,
            f"{at}, with the paper's constants, it begins to say something when {onset.when}: from "
            f"{_size(onset.n)} vertices{edges}, or {_size(onset.n_as_printed)} vertices as "
            "printed.",
        )


def explain(console: Console, report: Report) -> None:
    if report.settings["ids"]:
        _one_statement(console, report, report.standings[0])
        return
    rows = []
    for each in report.standings:
        explanation = report.explanations[each.statement]
        steps, checks = (
            len(_steps(results_about(each.statement, report.results))),
            len(explanation.checks),
        )
        counts = (steps or "", checks or "", len(each.errata) or "")
        rows.append(
            (
                each.statement.number,
                each.statement.id,
                each.status,
                *counts,
                _size(explanation.onset.n),
            )
        )
    heads = ("statement", "id", "status", "steps", "checks", "errata", "from n")
    print_table(console, "Statements (trispec explain ID shows one)", heads, rows)
    _legend(console, report.standings)
    print_line(
        console,
        "from n: the vertices at which the corrected result begins to say something, with the "
        f"paper's constants, eps {report.settings['eps']} and delta {report.settings['delta']}.",
    )
