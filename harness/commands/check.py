"""What `check` does, from its options to a report."""

from collections.abc import Callable, Sequence
from functools import partial

from trispec.commands.checks.forecast import after_a_forecast
from trispec.commands.checks.gate import Gate, shortfalls
from trispec.commands.checks.gate_options import GateOptions
from trispec.commands.checks.schedule import Job, chosen_ids, run_jobs
from trispec.errors import InputError
from trispec.oracles.trials.checks import by_family
from trispec.oracles.verdicts.alpha import divide
from trispec.oracles.verdicts.results import CheckResult
from trispec.progress import Progress, silent
from trispec.reports.report import Interruption, Report
from trispec.subjects.config import configured_subjects, settings_of
from trispec.subjects.functions import Function


def gates_of(subject: str | Function | None, options: GateOptions) -> list[Gate]:
    if subject is not None:
        return [options.gate(subject)]
    if not (names := list(configured_subjects(options.config))):
        raise InputError("name a subject, as in counter.py:count, or describe one in trispec.toml.")
    return [options.gate(name) for name in names]


def check(
    gates: Sequence[Gate],
    options: GateOptions,
    progress: Progress = silent,
    announce: Callable[[str], None] | None = None,
) -> Report:
    planned = [check for gate in gates for check in gate.checks]
    files = list({(x.path, x.workload.name): x for gate in gates for x in gate.files}.values())
    # Divided over every check, so that one run alone gives the same result.
    share = divide(options.alpha, (check.shares for check in planned))
    chosen = chosen_ids(options.only, {check.id: check.ids for check in planned}, files)
    results: list[CheckResult] = []
    too_little: list[str] = []
    cut: Interruption | None = None
    for gate in gates:
        families = by_family([check for check in gate.checks if check.id in chosen])
        jobs: dict[str, Job] = {
            name: partial(gate.run, x, options.seed, share) for name, x in families.items()
        }
        if cut:
            cut = Interruption(cut.cause, [*cut.unfinished, *jobs])
        if cut or not jobs:
            continue
        if announce:
            first, checks = next(iter(jobs)), [x for x in gate.checks if x.id in chosen]
            jobs[first] = partial(after_a_forecast, gate.spec.name, checks, announce, jobs[first])
        try:
            found, cut = run_jobs(jobs, gate.entrant, options.placement, progress)
        except InputError as error:
            if not results:
                raise
            found, cut = {}, Interruption(error, list(families))
        own = [x for name in found for x in gate.skipped_after_a_hang(name) or found[name]]
        is_whole = not (options.only or cut)
        results += own + gate.stale_entries(own, is_whole)
        too_little += shortfalls(gate.spec.name, own, is_whole)
    settings = {
        "subjects": [{"name": gate.spec.name, **settings_of(gate.contract)} for gate in gates],
        **options.recorded(),
        "deep": options.deep,
        "only": list(options.only),
    }
    repeat = options.command_line("check", *([gates[0].spec.name] if len(gates) == 1 else []))
    workloads = [file.workload for file in files]
    return Report(
        "check",
        options.seed,
        settings,
        results,
        too_little,
        workloads,
        files,
        repeat,
        interruption=cut,
    )
