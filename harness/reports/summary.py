"""A run in a few sentences: its verdict, and what it did and did not establish."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from trispec.graphs.graph import counted
from trispec.oracles.results import CheckResult, Kind, Verdict
from trispec.proofs.engine.steps import StepVerdict
from trispec.proofs.results import StepResult
from trispec.reports.outcomes import Outcome, outcome_of
from trispec.reports.report import STORED_TARGETS, Report, leanest_pass
from trispec.reports.standing import Status, errata_in
from trispec.reports.wording import PROFILE_NOTES

# Whether it was established, and the sentence.
Sentences = Iterator[tuple[bool, str]]


def _having(report: Report, verdict: Verdict) -> list[CheckResult]:
    return [each for each in report.checks if each.verdict is verdict]


def _held(report: Report) -> str:
    errata, settings = len(errata_in(report.results)), report.settings
    known = f", {errata} known {'erratum' if errata == 1 else 'errata'} included" * bool(errata)
    match report.command:
        case "check":
            names = ", ".join(each["name"] for each in settings["subjects"])
            accepted = sum(bool(each.known) for each in report.checks)
            apart = f", apart from {counted(accepted, 'known failure')}" * bool(accepted)
            return f"No check found {names} to break its contract{apart}."
        case "compare":
            return f"{settings['new']} was not found to be worse than {settings['old']}."
        case "mutants":
            return "Every planted fault was caught."
        case "replay":
            return "The saved input no longer shows a fault."
        case "verify":
            return f"Every check of the algorithms and the proofs came out as expected{known}."
    return f"Every proof step came out as recorded{known}."


def _verdict(report: Report) -> str:
    failures = sum(outcome_of(each) is Outcome.VIOLATION for each in report.results)
    total, settings = len(report.results), report.settings
    if report.interruption:
        return f"The run was cut short, with {counted(failures, 'failure')} so far."
    if report.outcome is Outcome.HELD:
        return _held(report)
    if report.outcome is Outcome.UNDECIDED:
        return "No violation was found, but the run showed too little to pass."
    if replace(report, strict=False).outcome is not Outcome.VIOLATION:
        return "The proofs have errata, and --strict allows none."
    if not failures:
        return "The two solvers disagree."
    if report.command == "compare" and all(x.kind is Kind.COMPARISON for x in report.checks):
        worse = dict.fromkeys(each.id.partition("/")[0] for each in _having(report, Verdict.FAIL))
        return f"{settings['new']} is worse than {settings['old']} in {', '.join(worse)}."
    if report.command == "mutants":
        return f"{failures} of {counted(total, 'planted fault')} survived."
    if report.command == "check":
        failed = dict.fromkeys(
            x.subject for x in report.checks if outcome_of(x) is Outcome.VIOLATION
        )
        return f"{', '.join(failed)} failed {failures} of {counted(total, 'check')}."
    return f"{failures} of {counted(total, 'result')} did not come out as expected."


def _of_proofs(report: Report) -> Sentences:
    steps = [each for each in report.results if isinstance(each, StepResult)]
    printed = [each.verdict for each in steps if each.is_printed]
    if proved := printed.count(StepVerdict.PROVED):
        yield True, f"{proved} of {counted(len(printed), 'step')} follow as printed, by z3."
    faulty = [each.decision for each in steps if each.decision.counterexample is not None]
    if faulty:
        mended = sum(bool(x.repair and x.repair.verdict is StepVerdict.PROVED) for x in faulty)
        yield (
            True,
            f"{counted(len(faulty), 'step')} can fail as printed, each at exact values that are "
            f"shown. For {mended}, a corrected or narrower form is proved.",
        )
    for standing in report.standings:
        if standing.status in (Status.OPEN, Status.UNDECIDED):
            yield False, f"{standing.statement.number} in full: it is {standing.status}."
    if assumed := printed.count(StepVerdict.ASSUMED):
        yield False, f"{counted(assumed, 'result')} cited from elsewhere, taken as given."
    if steps:
        yield False, "A formal proof. Each step's arithmetic is checked as it was transcribed."


def _of_checks(report: Report) -> Sentences:
    if failed := len(_having(report, Verdict.FAIL)):
        yield True, f"{counted(failed, 'check')} found a violation."
    if passed := _having(report, Verdict.PASS):
        trials = sum(each.trials for each in passed)
        yield True, f"{counted(len(passed), 'check')} passed, in {trials:,} trials and cases."
    if any(each.rates and each.alpha for each in passed):
        yield (
            False,
            "The absence of small faults. A test of a rate is sure only of twice the allowed one.",
        )
    if vacuous := len(_having(report, Verdict.VACUOUS)):
        yield False, f"Anything by {counted(vacuous, 'vacuous check')}, which had no way to fail."
    if skipped := len(_having(report, Verdict.SKIPPED)):
        yield False, f"The claims of {counted(skipped, 'skipped check')}."


def _of_algorithms(report: Report) -> Sentences:
    leanest = filter(None, (leanest_pass(report.results, each) for each in STORED_TARGETS))
    if shares := [f"{each.subject} {each.stored_fraction:.0%}" for each in leanest]:
        yield True, f"Accuracy while storing part of the stream: {', '.join(shares)}."
    if report.checks and report.settings["profile"] == "practical":
        yield False, f"The guarantees in general. The constants are {PROFILE_NOTES['practical']}."


def _of_means(report: Report) -> Sentences:
    for subject in dict.fromkeys(each.subject for each in report.checks):
        own = [each for each in report.checks if each.subject == subject]
        means = [each.figures for each in own if "sides" in each.figures]
        if any(each.verdict is Verdict.FAIL and "sides" in each.figures for each in own):
            continue
        if biases := [bias for each in means if (bias := each.get("least_bias_up"))]:
            yield (
                True,
                f"{subject}: a mean {min(biases):.1%} too high would have been seen, at best.",
            )
        if means and not any("down" in each["sides"] for each in means):
            yield False, f"{subject}: that its mean is not too low. That needs --max-rsd."


def _of_comparison(report: Report) -> Sentences:
    for each in report.checks:
        metric, change = each.id.partition("/")[0], each.figures.get("change")
        if each.workload == "all" and change in ("better", "worse"):
            yield True, f"It is {change} in {metric}: {each.detail.partition(';')[0]}."
        elif each.workload == "all" and each.verdict is Verdict.SKIPPED:
            yield False, f"Any change in {metric}, which was not measured alike on both sides."
    yield False, "That the two are equal where no change was seen. A small one can be missed."


def _of_mutants(report: Report) -> Sentences:
    caught = _having(report, Verdict.PASS)
    outside = sum(each.figures["seen_from"] == "outside" for each in caught)
    yield True, f"{counted(len(caught), 'fault')} caught, {outside} through a contract alone."
    yield False, "That faults of other kinds would be caught."


_SENTENCES = {
    "verify": (_of_proofs, _of_checks, _of_algorithms),
    "check": (_of_checks, _of_means),
    "replay": (_of_checks, _of_means),
    "compare": (_of_comparison,),
    "mutants": (_of_mutants,),
}


def summary_of(report: Report) -> dict[str, Any]:
    parts = _SENTENCES.get(report.command, (_of_proofs,))
    sentences = [sentence for part in parts for sentence in part(report)]
    shortfalls = [f"A verdict: {each.rstrip('.')}." for each in report.all_shortfalls]
    return {
        "verdict": _verdict(report),
        "established": [text for holds, text in sentences if holds],
        "not_established": shortfalls + [text for holds, text in sentences if not holds],
    }
