"""A run in a few sentences: its verdict, and what it did and did not establish."""

from collections import Counter
from collections.abc import Iterator
from math import ceil
from typing import Any

from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.plurals import count_of
from trispec.proofs.engine.steps import StepVerdict
from trispec.proofs.results import StepResult
from trispec.reports.graph_words import graph_in_words
from trispec.reports.hunt_text import hunt_sentences
from trispec.reports.outcomes import Outcome, outcome_of
from trispec.reports.preamble import graph_lines
from trispec.reports.problems import left_out, sharpest_bias
from trispec.reports.report import STORED_TARGETS, Report, is_a_regression_check, leanest_pass
from trispec.reports.standing import Status, errata_in
from trispec.reports.wording import PROFILE_NOTES, SUMMARY_TITLES

# Whether it was established, and the sentence.
Sentences = Iterator[tuple[bool, str]]


def _having(report: Report, verdict: Verdict) -> list[CheckResult]:
    return [each for each in report.checks if each.verdict is verdict and not each.known]


def _held(report: Report) -> str:
    errata, settings = len(errata_in(report.results)), report.settings
    known = f", with {count_of(errata, 'known error')} in the proofs" if errata else ""
    accepted = sum(bool(result.known) for result in report.checks)
    apart = f", apart from {count_of(accepted, 'known failure')}" if accepted else ""
    match report.command:
        case "check":
            names = ", ".join(each["name"] for each in settings["subjects"])
            return f"No check found {names} to break its contract{apart}."
        case "hunt":
            names = ", ".join(subject["name"] for subject in settings["subjects"])
            return f"The hunt found no input on which {names} breaks its contract{apart}."
        case "compare":
            return f"{settings['new']} was not found to be worse than {settings['old']}."
        case "mutants":
            return "Every planted fault was caught."
        case "replay":
            return "The saved input no longer shows a fault."
        case "verify":
            return f"The algorithms and the proofs came out as expected{known}."
    return f"Every proof step came out as recorded{known}."


def _verdict(report: Report) -> str:
    failures = sum(outcome_of(each) is Outcome.VIOLATION for each in report.results)
    total, settings = len(report.results), report.settings
    if report.interruption:
        return f"The run was cut short, with {count_of(failures, 'failure')} so far."
    if report.outcome is Outcome.HELD:
        return _held(report)
    if report.outcome is Outcome.UNDECIDED:
        return "No new violation was found, but the run showed too little to pass."
    if report.fails_only_as_strict:
        return "The proofs have errata, and --strict allows none."
    if not failures:
        return "The two solvers disagree."
    if report.command == "compare" and report.checks[0].kind is Kind.CRASH:
        return f"{report.checks[0].subject} gave no proper answer, so nothing was compared."
    if report.command == "compare":
        worse = dict.fromkeys(each.id.partition("/")[0] for each in _having(report, Verdict.FAIL))
        return f"{settings['new']} is worse than {settings['old']} in {', '.join(worse)}."
    if report.command == "mutants":
        return f"{failures} of {count_of(total, 'planted fault')} survived."
    if report.command == "hunt":
        found = (x for x in report.checks if outcome_of(x) is Outcome.VIOLATION)
        return " ".join(f"{x.subject} fails on {x.figures.get('in_words', x.id)}." for x in found)
    if report.command == "check":
        failed = dict.fromkeys(
            x.subject for x in report.checks if outcome_of(x) is Outcome.VIOLATION
        )
        return f"{', '.join(failed)} failed {failures} of {count_of(total, 'check')}."
    return f"{failures} of {count_of(total, 'result')} did not come out as expected."


def _of_statements(report: Report) -> Sentences:
    statuses = Counter(standing.status for standing in report.standings)
    stated, corrected = statuses[Status.HOLDS], statuses[Status.CORRECTED]
    if len(report.standings) > 1 and stated + corrected:
        yield (
            True,
            f"Of {len(report.standings)} audited statements, {stated} can stand as printed, "
            f"and {corrected} once corrected.",
        )
    for standing in report.standings:
        if standing.status in (Status.OPEN, Status.UNDECIDED):
            yield False, f"{standing.statement.number} in full: it is {standing.status}."


def _of_steps(report: Report) -> Sentences:
    steps = [result for result in report.results if isinstance(result, StepResult)]
    printed = [step.verdict for step in steps if step.is_printed]
    if proved := printed.count(StepVerdict.PROVED):
        yield True, f"A solver proved {proved} of {count_of(len(printed), 'step')} as written."
    faulty = [step.decision for step in steps if step.decision.counterexample is not None]
    if faulty:
        repairs = (step.repair for step in faulty if step.repair and not step.open)
        mended = sum(repair.verdict is StepVerdict.PROVED for repair in repairs)
        yield (
            True,
            f"There is a counterexample to {count_of(len(faulty), 'step')}, "
            f"and a corrected form of {mended} is proved.",
        )
    derived = [x.theorem for x in steps if x.theorem and x.verdict is StepVerdict.PROVED]
    if derived:
        yield True, f"{count_of(len(derived), 'theorem')} came from a short list of axioms."
    if unknown := sum(step.verdict is StepVerdict.UNKNOWN for step in steps):
        yield False, f"{count_of(unknown, 'step')} that could be neither proved nor refuted."
    if assumed := printed.count(StepVerdict.ASSUMED):
        yield False, f"{count_of(assumed, 'result')} cited from elsewhere, and taken as given."
    if titles := dict.fromkeys(x.title for theorem in derived for x in theorem.assumptions):
        yield False, f"What is assumed as {' and '.join(titles)}."
    if printed:
        yield False, "That each step was copied rightly from its source. Its formula was checked."


def _small_faults(passed: list[CheckResult]) -> str:
    sentence = "Small faults. A check is sure to catch only twice the allowed failure rate."
    rates = (x.rates for x in passed if x.rates and is_a_regression_check(x))
    if (most := max((x.detects / x.allowed for x in rates), default=0)) > 2:
        sentence += f" A regression check may need up to {ceil(most)} times that rate."
    return sentence


def _of_checks(report: Report) -> Sentences:
    if failed := [x for x in _having(report, Verdict.FAIL) if not x.id.startswith("stale/")]:
        yield True, f"{count_of(len(failed), 'check')} found a violation."
    if known := sum(bool(result.known) for result in report.checks):
        yield True, f"{count_of(known, 'known failure')} showed again."
    passed = _having(report, Verdict.PASS)
    # A count of passes comes with every run, and is nothing to report alone.
    if any(result.kind is not Kind.PASSES for result in passed):
        trials = sum(result.trials for result in passed)
        yield True, f"{count_of(len(passed), 'check')} passed, in {count_of(trials, 'trial')}."
    if of_rates := [result for result in passed if result.rates and result.alpha]:
        yield False, _small_faults(of_rates)
    if vacuous := len(_having(report, Verdict.VACUOUS)):
        checks = count_of(vacuous, "vacuous check")
        yield False, f"The claims of {checks}, which saw no sampling or no way to fail."
    if skipped := len(_having(report, Verdict.SKIPPED)):
        yield False, f"The claims of {count_of(skipped, 'skipped check')}, which were not tested."
    if report.settings.get("only"):
        yield False, "The claims of the checks that --only left out."


def _of_algorithms(report: Report) -> Sentences:
    leanest = filter(None, (leanest_pass(report.results, name) for name in STORED_TARGETS))
    if shares := [f"{result.subject} {result.stored_fraction:.0%}" for result in leanest]:
        yield True, f"These were accurate while storing only part of a graph: {', '.join(shares)}."
    if report.checks and report.settings["profile"] == "practical":
        yield False, f"Accuracy on every graph. The constants are {PROFILE_NOTES['practical']}."


def _of_means(report: Report) -> Sentences:
    subjects = dict.fromkeys(result.subject for result in report.checks)
    for subject in subjects:
        own = [result for result in report.checks if result.subject == subject]
        if any(map(outcome_of, own)):
            continue
        mean = f"The mean of {subject}" if len(subjects) > 1 else "Its mean"
        swept = [x for x in own if x.id.startswith("mean/exact/") and x.verdict is Verdict.PASS]
        if swept:
            cases = count_of(sum(result.figures["covered"] for result in swept), "tiny case")
            yield True, f"{mean} is exactly the true count in {cases}, worked out in full."
        if bias := sharpest_bias(own):
            yield True, f"{mean} passed a test that would catch a bias of {bias:.1%} either way."
            yield False, f"{mean} on every graph. A rare or tiny fault can escape the trials."
    yield from ((False, text) for text in left_out(report))


def _of_hunt(report: Report) -> Sentences:
    yield from hunt_sentences(report)
    passed = _having(report, Verdict.PASS)
    if rates := [x.rates.detects / x.rates.allowed for x in passed if x.rates]:
        yield True, f"Its sharpest tests would have caught a rate of {min(rates):.3g} times delta."
    if report.outcome is Outcome.HELD:
        yield False, "That no input breaks it. A search can miss one, and --effort makes it longer."


def _of_comparison(report: Report) -> Sentences:
    for result in report.checks:
        metric, figures = result.id.partition("/")[0], result.figures
        change = figures.get("change")
        if figures.get("exact") and change != "none seen":
            graph = graph_in_words(result.workload) or result.workload
            yield True, f"Its exact variance on {graph} is {change}: {result.detail}."
        elif result.workload != "all":
            continue
        elif change in ("better", "worse"):
            yield True, f"It is {change} in {metric}: {result.detail.partition(';')[0]}."
        elif metric == "variance" and figures.get("detects"):
            yield False, f"Any rise in variance of less than {figures['detects']:.0%}."
        elif result.verdict is Verdict.SKIPPED and not change:
            yield False, f"Any change in {metric}, which was not measured alike on both sides."
    if any(result.kind is Kind.COMPARISON for result in report.checks):
        yield False, "That the two are equal where no change was seen. A small one can be missed."


def _of_mutants(report: Report) -> Sentences:
    caught = _having(report, Verdict.PASS)
    outside = sum(each.figures["seen_from"] == "outside" for each in caught)
    yield True, f"{count_of(len(caught), 'fault')} caught, {outside} through a contract alone."
    yield False, "That faults of other kinds would be caught."


_SENTENCES = {
    "verify": (_of_statements, _of_steps, _of_checks, _of_algorithms),
    "check": (_of_checks, _of_means),
    "hunt": (_of_hunt, _of_means),
    "replay": (_of_checks, _of_means),
    "compare": (_of_comparison,),
    "mutants": (_of_mutants,),
}


def summary_of(report: Report) -> dict[str, Any]:
    parts = _SENTENCES.get(report.command, (_of_statements, _of_steps))
    sentences = [sentence for part in parts for sentence in part(report)]
    shortfalls = [f"A verdict: {each.rstrip('.')}." for each in report.all_shortfalls]
    return {
        "verdict": _verdict(report),
        "established": [text for holds, text in sentences if holds],
        "not_established": shortfalls + [text for holds, text in sentences if not holds],
    }


def summary_lines(report: Report) -> Iterator[str]:
    """For the forms that have no layout of their own: JUnit and pytest."""
    for file in report.graph_files:
        yield from graph_lines(file.summary, file.workload.triangles)
    summary = summary_of(report)
    yield summary["verdict"]
    for field, title in SUMMARY_TITLES.items():
        yield from (f"{title}: {sentence}" for sentence in summary[field])
