"""What `check` and `replay` do, from their options to a report."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from trispec.commands.checks.gate import Gate, gate_for, lost_result
from trispec.commands.checks.own_graphs import GraphCache
from trispec.commands.checks.remote_referee import RemoteReferee, packed
from trispec.commands.checks.schedule import chosen_ids
from trispec.commands.checks.stored_files import load_counterexample
from trispec.errors import InputError
from trispec.graphs.options import Reading
from trispec.graphs.reading import name_of, path_of
from trispec.oracles.claims.gate.plan import GateCheck, judge, run_test
from trispec.oracles.verdicts.alpha import MISS, divide
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.progress import Progress, silent
from trispec.reports.command_line import command_line
from trispec.reports.report import Interruption, Report
from trispec.subjects.config import checked_timeout, configured_subjects, settings_of
from trispec.subjects.functions import Function
from trispec.subjects.naming import subject_called
from trispec.workers.pools import Placement
from trispec.workers.side_by_side import side_by_side
from trispec.workers.work import Lost, Pool

# The settings that only Python and a configuration can give.
_WITHOUT_A_FLAG = {"beta_power", "bytes_per_edge", "known_failures", "max_edges", "max_vertices"}


@dataclass(frozen=True)
class GateOptions:
    settings: Mapping[str, object] = field(default_factory=dict)  # of the contract; None is unset
    graphs: Sequence[object] = ()
    reading: Reading = field(default_factory=Reading)
    deep: bool = False
    alpha: float = 1e-6
    seed: int = 0
    placement: Placement = field(default_factory=Placement)
    only: Sequence[str] = ()
    config: Path | None = None
    cache: GraphCache = field(default_factory=GraphCache)

    def __post_init__(self) -> None:
        if not (isinstance(self.alpha, float) and 1e-100 <= self.alpha <= 0.5):
            raise InputError(f"alpha must be between 1e-100 and 0.5, not {self.alpha!r}.")
        if not isinstance(self.seed, int):
            raise InputError(f"seed must be a whole number, not {self.seed!r}.")

    def gate(self, subject: str | Function) -> Gate:
        graphs = [(each, self.reading) for each in self.graphs]
        spec = subject_called(subject, self.config)
        return gate_for(spec, self.settings, graphs, self.cache, self.deep, self.config)

    def recorded(self) -> dict[str, object]:
        graphs = list(map(name_of, self.graphs))
        return {"alpha": self.alpha, "miss": MISS, "graphs": graphs, **self.reading.given()}

    def command_line(self, *words: str) -> list[str]:
        paths = list(map(path_of, self.graphs))
        # A lambda or a local function has no name that another process could look up.
        is_nameless = any(re.search(r":.*<(lambda|locals)>", word) for word in words)
        if is_nameless or None in paths or any(self.settings.get(name) for name in _WITHOUT_A_FLAG):
            return []
        own = {name: getattr(self, name) for name in ("deep", "config", "alpha", "seed", "only")}
        return command_line(words, {**self.settings, "graph": paths, **self.reading.given(), **own})


def gates_of(subject: str | Function | None, options: GateOptions) -> list[Gate]:
    if subject is not None:
        return [options.gate(subject)]
    if not (names := list(configured_subjects(options.config))):
        raise InputError("name a subject, as in counter.py:count, or describe one in trispec.toml.")
    return [options.gate(name) for name in names]


def shows_nothing(results: Sequence[CheckResult]) -> bool:
    return not any(each.kind is Kind.ACCURACY and each.verdict is Verdict.PASS for each in results)


def _shortfalls(gate: Gate, found: Sequence[CheckResult], is_whole: bool) -> Iterator[str]:
    if any(each.verdict is Verdict.FAIL and not each.known for each in found):
        return
    if is_whole and shows_nothing(found):
        yield (
            f"{gate.spec.name} passed no check of its main claim in which it sampled. "
            "Try --deep or --graph, or the contract exact if it never samples."
        )
    elif found and not any(each.verdict is Verdict.PASS for each in found):
        apart = ", apart from known failures" * any(each.known for each in found)
        yield f"no chosen check of {gate.spec.name} passed or failed{apart}."


def _keep(
    kept: list[CheckResult], gate: Gate, check: GateCheck, seed: int, alpha: float, pool: Pool
) -> None:
    """A result at a time, so that a run that is cut short has those before."""
    kept.extend(gate.run(check, seed, alpha, pool))


def check(gates: Sequence[Gate], options: GateOptions, progress: Progress = silent) -> Report:
    # Divided over every check, so that one run alone gives the same result.
    share = divide(options.alpha, (each for gate in gates for each in gate.checks))
    chosen = chosen_ids(options.only, [each.id for gate in gates for each in gate.checks])
    results: list[CheckResult] = []
    shortfalls: list[str] = []
    unfinished: list[str] = []
    stopped_by = None
    for gate in gates:
        checks = [each for each in gate.checks if each.id in chosen]
        so_far: dict[str, list[CheckResult]] = {each.id: [] for each in checks}
        done: Collection[str] = ()
        if checks and not stopped_by:
            jobs = {
                x.id: partial(_keep, so_far[x.id], gate, x, options.seed, share) for x in checks
            }
            finished = side_by_side(jobs, partial(gate.open_pool, options.placement), progress)
            done, stopped_by = finished.values, finished.stopped_by
            if isinstance(stopped_by, InputError) and not results:
                raise stopped_by
        unfinished += [each.id for each in checks if each.id not in done]
        found: list[CheckResult] = []
        for each in checks:
            skipped = gate.skipped_after_a_hang(each)
            found += [skipped] if skipped else so_far[each.id]
        is_whole = not (options.only or stopped_by)
        results += found + gate.stale_entries(found, is_whole)
        shortfalls += _shortfalls(gate, found, is_whole)
    settings = {
        "subjects": [{"name": gate.spec.name, **settings_of(gate.contract)} for gate in gates],
        **options.recorded(),
        "deep": options.deep,
        "only": list(options.only),
    }
    files = list({(x.path, x.workload.name): x for gate in gates for x in gate.files}.values())
    return Report(
        "check",
        options.seed,
        settings,
        results,
        shortfalls,
        [file.workload for file in files],
        files,
        options.command_line("check", *([gates[0].spec.name] if len(gates) == 1 else [])),
        interruption=Interruption(stopped_by, unfinished) if stopped_by else None,
    )


def replay(path: Path, subject: str | None, config: Path | None, timeout: float | None) -> Report:
    saved = load_counterexample(path)
    case, spec = saved.counterexample, subject_called(subject or saved.subject, config)
    seconds = spec.timeout if timeout is None else checked_timeout(timeout)
    with closing(Placement().open()) as pool:
        referee = RemoteReferee(pool, packed(spec), saved.contract, seconds)
        run = partial(run_test, case.test, referee, case.given, case.allowance)
        try:
            judged = judge(case.test, "saved", Kind.ACCURACY, case.allowance, run, case.given)
        except Lost as lost:
            judged = lost_result(case.allowance.check, lost, case.allowance)
    result = replace(judged.result, subject=spec.name)
    settings = {
        "subjects": [{"name": spec.name, **settings_of(saved.contract)}],
        "alpha": case.allowance.alpha,
        "file": str(path),
    }
    # A mean that is far from T, and was not tested, is no sign of a mended fault.
    is_idle = result.verdict is Verdict.SKIPPED or (
        result.verdict is Verdict.VACUOUS and "mean_ratio" in result.figures
    )
    idle = [f"the test showed nothing: {result.detail}"] * is_idle
    repeat = command_line(["replay", str(path), spec.name], {"config": config, "timeout": timeout})
    return Report("replay", case.allowance.seed, settings, [result], idle, repeat=repeat)
