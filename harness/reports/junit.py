"""A report as JUnit XML."""

from xml.etree import ElementTree

from trispec.oracles.verdicts.results import CheckResult, Verdict
from trispec.reports.console import printable
from trispec.reports.outcomes import Outcome, outcome_of
from trispec.reports.problems import note_on, problem_lines, repeat_of
from trispec.reports.report import Report
from trispec.reports.summary import summary_lines

_PROBLEMS = {Outcome.VIOLATION: "failure", Outcome.UNDECIDED: "error"}


def as_junit(report: Report) -> str:
    """What is undecided is an error, so that a CI page is red whenever the exit code is."""
    suite = ElementTree.Element("testsuite", name=f"trispec {report.command}")

    def add(group: str, name: str, tag: str | None, lines: list[str]) -> None:
        # XML cannot hold control characters, even as entities.
        case = ElementTree.SubElement(
            suite, "testcase", classname=printable(group), name=printable(name)
        )
        if tag:
            message = {} if tag == "system-out" else {"message": printable(lines[0])}
            ElementTree.SubElement(case, tag, message).text = "\n".join(map(printable, lines))

    for result in report.results:
        group = result.subject if isinstance(result, CheckResult) and result.subject else "paper"
        if outcome := outcome_of(result, report.strict):
            repeat = [f"Repeat: {each}" for each in filter(None, [repeat_of(result, report)])]
            add(group, result.id, _PROBLEMS[outcome], [*problem_lines(result), *repeat])
        elif not isinstance(result, CheckResult):
            add(group, result.id, None, [])
        elif result.verdict is Verdict.PASS:
            add(group, result.id, "system-out", [note_on(result)])
        else:
            verdict = "" if result.known else f"{result.verdict}: "
            add(group, result.id, "skipped", [verdict + note_on(result)])
    for index, shortfall in enumerate(report.all_shortfalls, start=1):
        add("run", f"shortfall {index}", "error", [shortfall])
    for name in report.solver_files.disputed if report.solver_files else ():
        add("run", name, "failure", ["cvc5 and z3 disagree"])

    suite.set("tests", str(len(suite)))
    for attribute, tag in (("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
        suite.set(attribute, str(len(suite.findall(f"testcase/{tag}"))))
    ElementTree.SubElement(suite, "system-out").text = "\n".join(
        map(printable, summary_lines(report))
    )
    suites = ElementTree.Element("testsuites")
    suites.append(suite)
    ElementTree.indent(suites)
    text: bytes = ElementTree.tostring(suites, "us-ascii", xml_declaration=True)
    return text.decode() + "\n"
