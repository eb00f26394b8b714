"""What `replay` does: a saved counterexample's test, on its input and with its seed."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from trispec.commands.checks.remote_referee import Entrant
from trispec.commands.checks.schedule import run_jobs
from trispec.commands.checks.stored_files import load_counterexample
from trispec.oracles.claims.gate.plan import judge_of
from trispec.oracles.trials.checks import Check
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.progress import silent
from trispec.reports.command_line import command_line
from trispec.reports.report import Report
from trispec.subjects.config import checked_timeout, settings_of
from trispec.subjects.naming import subject_called
from trispec.workers.pools import Placement


def _shows_nothing(result: CheckResult) -> bool:
    """A mean that is far from T, and was not tested, is no sign of a mended fault."""
    is_untested_mean = result.verdict is Verdict.VACUOUS and "mean_ratio" in result.figures
    return result.verdict is Verdict.SKIPPED or is_untested_mean


def replay(path: Path, subject: str | None, config: Path | None, timeout: float | None) -> Report:
    saved = load_counterexample(path)
    case, spec = saved.counterexample, subject_called(subject or saved.subject, config)
    seconds = spec.timeout if timeout is None else checked_timeout(timeout)
    id_, judge = case.allowance.check, judge_of(case.test, case.given)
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
    repeat = command_line(["replay", str(path), spec.name], {"config": config, "timeout": timeout})
    return Report(
        "replay", case.allowance.seed, settings, results, idle, repeat=repeat, interruption=cut
    )
