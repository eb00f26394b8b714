"""Running one side of a comparison, which gives its baseline."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from trispec.commands.checks.gate import Gate
from trispec.commands.checks.gate_options import GateOptions
from trispec.commands.checks.schedule import Job, run_jobs
from trispec.commands.checks.stored_files import Baseline
from trispec.errors import InputError
from trispec.oracles.calls import Violation
from trispec.oracles.claims.gate.members import Member
from trispec.oracles.claims.gate.records import (
    ExactRecord,
    Record,
    compared_graphs,
    exact_records,
    record,
)
from trispec.oracles.trials.checks import refuted
from trispec.oracles.trials.referee import Referee
from trispec.oracles.verdicts.alpha import MISS, Allowance
from trispec.oracles.verdicts.results import CheckResult, Kind
from trispec.progress import Progress
from trispec.reports.report import Interruption
from trispec.subjects.functions import GivenFunction, NamedFunction


def _recorded(
    gate: Gate, name: str, seed: int, recording: Job, referee: Referee
) -> Iterable[object]:
    try:
        return recording(referee)
    except Violation as violation:
        allowance = Allowance(f"answers/{name}", seed, MISS)
        failure = replace(
            refuted(violation, allowance, gate.contract), id=allowance.check, kind=Kind.CRASH
        )
        return [gate.named(failure)]


def _on_trials(
    member: Member, seed: int, trials: int | None, least_m: int, referee: Referee
) -> list[Record]:
    return [record(referee, member, seed, trials, least_m)]


def _exactly(seed: int, referee: Referee) -> list[ExactRecord]:
    return referee.run(partial(exact_records, seed))


def measure(
    gate: Gate,
    options: GateOptions,
    progress: Progress,
    like: Baseline | None = None,
    trials: int | None = None,
) -> tuple[Baseline, list[CheckResult], Interruption | None]:
    """On the streams of `like`, if given. Where the subject crashed there is a failure instead."""
    if not gate.contract.promise.counts_triangles:
        raise InputError(
            f"only counters can be compared, and not the contract {gate.contract.promise}."
        )
    seed, sizes = options.seed, {}
    if like:
        seed, members = like.seed, [x.member for x in like.records]
        sizes = {x.member.name: min(x.trials, trials or x.trials) for x in like.records}
    elif not (members := compared_graphs(gate.contract, [file.workload for file in gate.files])):
        raise InputError("max_edges and max_vertices leave no graph to compare on.")
    least_m = min(member.graph.m for member in members)
    recordings: dict[str, Job] = {
        x.name: partial(_on_trials, x, seed, sizes.get(x.name, trials), least_m) for x in members
    }
    if like is None or like.exact:
        recordings["exact"] = partial(_exactly, seed)
    jobs = {name: partial(_recorded, gate, name, seed, job) for name, job in recordings.items()}
    # More passes are a change to report, and no reason to stop.
    entrant = replace(gate.entrant, contract=replace(gate.contract, max_passes=None))
    launcher, has_whole_memory = entrant.launcher, True
    if like and not like.has_whole_memory and isinstance(launcher, NamedFunction | GivenFunction):
        launcher = replace(launcher, calling=replace(launcher.calling, traces_only=True))
        entrant, has_whole_memory = replace(entrant, launcher=launcher), False
    by_graph, cut = run_jobs(jobs, entrant, options.placement, progress)
    found = [each for listed in by_graph.values() for each in listed]
    records = [each for each in found if isinstance(each, Record)]
    failures = [each for each in found if isinstance(each, CheckResult)]
    exact = [each for each in found if isinstance(each, ExactRecord)]
    baseline = Baseline(gate.spec.name, gate.contract, seed, records, has_whole_memory, exact)
    return baseline, failures, cut
