"""A report on about one screen, with the verdict last, where the eye lands."""

from rich.console import Console

from trispec.oracles.verdicts.results import CheckResult
from trispec.proofs.results import StepResult
from trispec.reports.console import print_line
from trispec.reports.hunt_text import hunt_sentences
from trispec.reports.outcomes import Outcome, outcome_of
from trispec.reports.preamble import graph_lines
from trispec.reports.problems import is_implied, next_step, repeat_of, shown_lines
from trispec.reports.report import Report
from trispec.reports.terminal import algorithms, gate, steps
from trispec.reports.wording import tally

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


def _verdict(console: Console, report: Report) -> None:
    word, style = {
        Outcome.HELD: ("OK.", "bold green"),
        Outcome.VIOLATION: (
            "FAILED, as --strict allows no erratum." if report.fails_only_as_strict else "FAILED.",
            "bold red",
        ),
        Outcome.UNDECIDED: ("INCOMPLETE." if report.interruption else "UNDECIDED.", "bold yellow"),
    }[report.outcome]
    decided = [result for result in report.results if isinstance(result, StepResult)]
    tallies = {
        "Checks": tally("known" if each.known else each.verdict for each in report.checks),
        "Steps": tally(each.verdict for each in decided if each.is_printed),
        "From the repairs": tally(each.verdict for each in decided if not each.is_printed),
    }
    print_line(console, word + "".join(f" {k}: {x}." for k, x in tallies.items() if x), style)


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
    for _, sentence in hunt_sentences(report):
        print_line(console, sentence)
    if "alpha" in report.settings and not report.settings.get("ids"):
        more = "" if in_full else " -v lists every result."
        budget = f"{report.settings['alpha']:.2g}"
        print_line(console, f"Seed {report.seed}, false-alarm budget {budget}.{more}")
    _problems(console, report, in_full)
    _verdict(console, report)
