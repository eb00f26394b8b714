"""What is said of a result that did not hold, in every form of report."""

import shlex
from collections.abc import Iterator

from trispec.oracles.results import CheckResult, Verdict, WitnessResult
from trispec.proofs.results import StepResult
from trispec.reports import audit_terminal
from trispec.reports.outcomes import Outcome, Result, outcome_of
from trispec.reports.report import Report


def problem_lines(result: Result) -> Iterator[str]:
    if isinstance(result, StepResult):
        yield f"{result.source} is {result.verdict}, and is recorded as {result.decision.recorded}."
        yield from audit_terminal.step_lines(result)
    elif isinstance(result, WitnessResult):
        for form, check in (("As printed", result.printed), ("Repaired", result.repaired)):
            yield f"{form}: {check.verdict}. {check.detail}"
        yield "It should fail as printed, and pass once repaired."
    else:
        yield from result.detail.split("\n")
        if result.rates and result.alpha and "contract" not in result.figures:
            yield (
                f"The mean score is {result.rates.observed:.3g}, and {result.rates.allowed:.3g} "
                "is allowed."
            )
        if result.alpha:
            yield f"({result.trials} trials; false-alarm chance under {result.alpha:.2g})"
        if "repeat" in result.figures:
            yield f"Repeat: {result.figures['repeat']}"


def repeat_of(result: Result, report: Report) -> str | None:
    """The command that gives this result alone, where no saved file does."""
    if report.command not in ("verify", "check", "mutants") or not report.repeat:
        return None
    if isinstance(result, CheckResult) and "repeat" in result.figures:
        return None
    if result.id.startswith("stale/") or "--" in report.repeat:
        return None
    others = (word for word in report.repeat if not word.startswith("--only="))
    return shlex.join([*others, f"--only={result.id}"])


_AFTER_A_FAILURE = {
    "check": "mend the subject until the Repeat line exits 0. To accept a failure, list its id "
    "under known_failures in trispec.toml.",
    "compare": "if the change is meant, save a new baseline with trispec check --save-baseline.",
    "replay": "mend the subject, and replay this file again.",
    "mutants": "add a check that the survivor fails. docs/architecture.md says how.",
    "verify": "run a Repeat line to see that check alone, and trispec explain for its statement.",
    "audit": "correct the step or give it a repair. docs/claims.md says how.",
}


def next_step(report: Report) -> str | None:
    if report.interruption:
        return "run it again. The results above are those that were finished."
    if any(outcome_of(each) is Outcome.VIOLATION for each in report.results):
        return _AFTER_A_FAILURE.get(report.command)
    if report.outcome is Outcome.VIOLATION and report.strict:
        return "trispec audit ID shows an erratum with its repair. Without --strict they pass."
    if any(each.verdict is Verdict.INCONCLUSIVE for each in report.checks):
        return (
            "follow the advice above, if any. A rate just above the allowed one can be undecided."
        )
    if report.outcome is Outcome.UNDECIDED and report.command == "verify":
        return "use the practical profile, a larger eps, or a --graph with more triangles."
    return None
