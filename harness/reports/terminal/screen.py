"""A report on about one screen, with the verdict last, where the eye lands."""

from textwrap import wrap
from typing import Any

from rich.console import Console

from trispec.oracles.verdicts.results import CheckResult
from trispec.reports.console import print_line, print_table
from trispec.reports.graph_words import graph_in_words, without_settings
from trispec.reports.outcomes import Outcome, outcome_of
from trispec.reports.preamble import graph_lines
from trispec.reports.problems import is_implied, next_step, repeat_of, shown_lines
from trispec.reports.report import Report
from trispec.reports.summary import summary_of
from trispec.reports.terminal import algorithms, gate, steps
from trispec.reports.wording import SUMMARY_TITLES

# Up to this many results are listed even without -v.
_FEW_RESULTS = 15


def _problems(console: Console, report: Report, in_full: bool = True) -> None:
    for result in report.results:
        if not in_full and is_implied(result, report):
            continue
        if outcome := outcome_of(result):
            of = ""
            if isinstance(result, CheckResult) and "contract" in result.figures:
                of = f"  ({result.subject})"
            word = "FAIL" if outcome is Outcome.VIOLATION else "UNDECIDED"
            print_line(console)
            print_line(console, f"{word}  {result.id}{of}", "bold red")
            for text in shown_lines(result, report):
                print_line(console, f"      {text}")
            if repeat := repeat_of(result, report):
                print_line(console, f"      Repeat: {repeat}")
    for name in report.solver_files.disputed if report.solver_files else ():
        print_line(console, f"FAIL  cvc5 and z3 disagree on {name}", "bold red")
    for shortfall in report.all_shortfalls:
        print_line(console, f"UNDECIDED  {shortfall}", "bold yellow")
    if advice := next_step(report):
        print_line(console, f"Next: {advice}")


def _graphs(console: Console, report: Report) -> None:
    names = dict.fromkeys(without_settings(result.workload) for result in report.checks)
    rows = ((name, words) for name in names if (words := graph_in_words(name)))
    print_table(console, "", ("graph", "in words"), rows)


def _findings(console: Console, summary: dict[str, Any]) -> None:
    for field, title in SUMMARY_TITLES.items():
        if summary[field]:
            print_line(console, f"{title}:", "bold")
        for sentence in summary[field]:
            # In a pipe a sentence stays on one line, where it can be searched for.
            lines = (
                wrap(sentence, max(20, console.width - 4)) if console.is_terminal else [sentence]
            )
            for place, line in enumerate(lines):
                print_line(console, f"    {line}" if place else f"  - {line}")


def _verdict(console: Console, report: Report, sentence: str) -> None:
    word, style = {
        Outcome.HELD: ("OK", "bold green"),
        Outcome.VIOLATION: ("FAILED", "bold red"),
        Outcome.UNDECIDED: ("INCOMPLETE" if report.interruption else "UNDECIDED", "bold yellow"),
    }[report.outcome]
    print_line(console, f"{word}. {sentence}", style)


def show(report: Report, console: Console, verbose: bool = False) -> None:
    if report.command == "explain":
        steps.explain(console, report)
        _problems(console, report)
        return
    in_full = verbose or len(report.results) <= _FEW_RESULTS or bool(report.settings.get("ids"))
    for file in report.graph_files:
        for line in graph_lines(file.summary, file.workload.triangles):
            print_line(console, line)
    if report.command in ("audit", "verify"):
        steps.audit(console, report, in_full)
        algorithms.show(console, report, in_full)
    else:
        gate.show(console, report, in_full)
    if in_full and report.command not in ("mutants", "hunt"):
        _graphs(console, report)
    if "alpha" in report.settings and not report.settings.get("ids"):
        more = "" if in_full else " -v lists every result."
        budget = f"{report.settings['alpha']:.2g}"
        print_line(console, f"Seed {report.seed}. Chance of a false alarm: at most {budget}.{more}")
    summary = summary_of(report)
    _findings(console, summary)
    _problems(console, report, in_full)
    _verdict(console, report, summary["verdict"])
