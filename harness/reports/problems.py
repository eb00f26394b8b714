"""What is said of a result that did not hold, in every form of report."""

import re
import shlex
from collections.abc import Iterator, Sequence

from trispec.oracles.verdicts.results import CheckResult, Verdict, WitnessResult
from trispec.proofs.results import StepResult
from trispec.reports.graph_words import graph_in_words
from trispec.reports.outcomes import Outcome, Result, outcome_of
from trispec.reports.report import Report
from trispec.reports.step_text import step_lines


def problem_lines(result: Result) -> Iterator[str]:
    if isinstance(result, StepResult):
        decision, place = result.decision, f"The step at {result.source}" if result.source else "It"
        if decision.repair and not decision.repair.is_as_recorded:
            yield f"{place} is {result.verdict}, and its repair is {decision.repair.verdict}."
        else:
            yield f"{place} is {result.verdict}, and is recorded as {decision.recorded}."
        yield from step_lines(result)
    elif isinstance(result, WitnessResult):
        for form, check in (("As printed", result.printed), ("Repaired", result.repaired)):
            yield f"{form}: {check.verdict}. {check.detail}"
        yield f"With {result.constants}, it should fail as printed and pass once repaired."
    else:
        yield from result.detail.split("\n")
        # A hunt names its own graph, and a violation lists its input.
        is_told = "in_words" in result.figures or result.violation
        if not is_told and (graph := graph_in_words(result.workload)):
            yield f"The graph is {graph}."
        if result.alpha:
            yield f"({result.trials} trials; false-alarm chance under {result.alpha:.2g})"


def repeat_of(result: Result, report: Report) -> str | None:
    """The command that gives this result alone."""
    if isinstance(result, CheckResult) and "repeat" in result.figures:
        return str(result.figures["repeat"])
    if report.command not in ("verify", "check", "mutants") or not report.repeat:
        return None
    if result.id.startswith("stale/") or "--" in report.repeat:
        return None
    others = (word for word in report.repeat if not word.startswith("--only="))
    return shlex.join([*others, f"--only={result.id}"])


def _crash_of(result: Result) -> tuple[str, str] | None:
    """Its subject and its message, less the numbers that change with the input."""
    if not (isinstance(result, CheckResult) and result.violation and result.violation.is_crash):
        return None
    return result.subject, re.sub(r"(?<!line )(?<![:\d])\d+", "", str(result.violation))


def shown_lines(result: Result, report: Report) -> list[str]:
    """As `problem_lines`, but a crash is told in full only once."""
    if crash := _crash_of(result):
        told = (x for x in report.checks if _crash_of(x) == crash and not x.known)
        if (first := next(told)) is not result:
            return [f"The same crash as in {first.id}."]
    return list(problem_lines(result))


def is_implied(result: Result, report: Report) -> bool:
    """Whether another problem says it all: an earlier mean, or a metric on all graphs together."""
    if (
        isinstance(result, CheckResult)
        and result.verdict is Verdict.INCONCLUSIVE
        and "mean_ratio" in result.figures
    ):
        means = (
            x for x in report.checks if x.subject == result.subject and x.id.startswith("mean/")
        )
        return next(filter(outcome_of, means), result) is not result
    total = f"{result.id.partition('/')[0]}/all"
    is_part = report.command == "compare" and result.id != total
    return is_part and any(each.id == total and outcome_of(each) for each in report.checks)


def note_on(result: CheckResult) -> str:
    """What a result that held does and does not show."""
    if result.known:
        return f"known failure: {result.known}"
    note = result.detail
    if result.rates and result.alpha and result.verdict is Verdict.PASS:
        seen, detects = result.rates.observed, result.rates.detects
        note = f"wrong in {round(seen * result.trials)}; would see a rate of {detects:g}"
        if result.id.endswith("/space"):
            note = f"held a share of {seen:.3g}; would see one of {detects:.3g}"
    if result.stored_fraction is not None and result.verdict is Verdict.PASS:
        note += f"; stored {result.stored_fraction:.0%} (self-reported)"
    return note


def sharpest_bias(results: Sequence[CheckResult]) -> float | None:
    """The least that a test of the mean which passed would have seen."""
    passed = (result for result in results if result.verdict is Verdict.PASS)
    return min(filter(None, (x.figures.get("least_bias_up") for x in passed)), default=None)


def left_out(report: Report) -> Iterator[str]:
    for result in report.checks:
        if reason := result.figures.get("left_out"):
            yield f"{result.id} in full, as {reason}."


_AFTER_A_FAILURE = {
    "check": "mend the subject until the Repeat line exits 0. To accept a failure, list its id "
    "under known_failures in trispec.toml.",
    "hunt": "mend the subject until the Repeat line exits 0, and hunt again.",
    "compare": "if the change is meant, save a new baseline with trispec check --save-baseline.",
    "replay": "mend the subject, and replay this file again.",
    "mutants": "add a check that the survivor fails. docs/explanation/architecture.md says how.",
    "verify": "run a Repeat line to see that check alone, and trispec explain for its statement.",
    "audit": "correct the step, or add, mend or remove its repair. "
    "docs/reference/claims.md says how.",
}


def next_step(report: Report) -> str | None:
    if report.interruption:
        return "run it again. The results above are those that were finished."
    if failed := [each.id for each in report.results if outcome_of(each) is Outcome.VIOLATION]:
        if all(id_.startswith("stale/") for id_ in failed):
            return "remove the stale entries from known_failures."
        if report.command == "compare" and failed[0].startswith("answers/"):
            return "mend the subject until the Repeat line exits 0, and compare again."
        return _AFTER_A_FAILURE.get(report.command)
    if report.fails_only_as_strict:
        return "trispec audit ID shows an erratum with its repair. Without --strict they pass."
    if any(each.verdict is Verdict.INCONCLUSIVE for each in report.checks):
        return (
            "follow the advice above, if any. A rate just above the allowed one can be undecided."
        )
    if report.outcome is Outcome.UNDECIDED and report.command == "verify":
        return "use the practical profile, a larger eps, or a --graph with more triangles."
    return None
