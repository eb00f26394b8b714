"""What `replay` does: a saved counterexample's test, on its input and with its seed."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from trispec.commands.checks.plans import judge_again
from trispec.commands.checks.remote_referee import Entrant
from trispec.commands.checks.schedule import run_jobs
from trispec.commands.checks.stored_files import SavedCounterexample, load_counterexample
from trispec.errors import InputError
from trispec.oracles.trials.checks import Check
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.progress import silent
from trispec.reports.command_line import command_line
from trispec.reports.report import Report
from trispec.subjects.as_flags import flags_of
from trispec.subjects.config import checked_timeout, settings_of
from trispec.subjects.description import SubjectSpec
from trispec.subjects.naming import NAME_IT, subject_called
from trispec.workers.pools import Placement


def _shows_nothing(result: CheckResult) -> bool:
    """A mean that is far from T, and was not tested, is no sign of a mended fault."""
    is_untested_mean = result.verdict is Verdict.VACUOUS and "mean_ratio" in result.figures
    return result.verdict is Verdict.SKIPPED or is_untested_mean


def _subject(
    saved: SavedCounterexample, name: str | None, config: Path | None, flags: Mapping[str, Any]
) -> SubjectSpec:
    if name is None and not saved.is_findable:
        raise InputError(f"name the subject after the file, as it was {saved.subject}. {NAME_IT}")
    if name is None or name == saved.subject:
        return subject_called(saved.subject, config, {**saved.overrides, **flags})
    # Another of its kind is called as the saved one was, unless it is described or is built in.
    if "command" in saved.overrides:
        is_alike = set(flags) == {"command"}
    else:
        is_alike = ":" in name and not (flags or name.startswith("trispec."))
    return subject_called(name, config, saved.overrides if is_alike else flags)


def replay(
    path: Path,
    subject: str | None,
    config: Path | None,
    timeout: float | None,
    flags: Mapping[str, Any],
) -> Report:
    saved = load_counterexample(path)
    case, spec = saved.counterexample, _subject(saved, subject, config, flags)
    spec.require_fit(case.contract)
    seconds = spec.timeout if timeout is None else checked_timeout(timeout)
    id_, judge = case.allowance.check, judge_again(case)
    check = Check(id_, judge, kind=Kind.ACCURACY, workload="saved")
    entrant = Entrant(spec.name, spec.launcher, case.contract, seconds)
    job = partial(check.run, allowance=case.allowance)
    found, cut = run_jobs({id_: job}, entrant, Placement(), silent)
    results = [replace(result, subject=spec.name) for result in found[id_]]
    settings = {
        "subjects": [{"name": spec.name, **settings_of(case.contract)}],
        "alpha": case.allowance.alpha,
        "file": str(path),
    }
    idle = [f"the test showed nothing: {x.detail}" for x in results if _shows_nothing(x)]
    options = {**flags_of(flags), "config": config, "timeout": timeout}
    repeat = command_line(["replay", str(path), spec.name], options)
    return Report(
        "replay", case.allowance.seed, settings, results, idle, repeat=repeat, interruption=cut
    )
