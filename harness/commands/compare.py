"""What `compare` and `--save-baseline` do."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from math import inf
from pathlib import Path

from trispec.commands.checks.gate import Gate
from trispec.commands.checks.gate_options import GateOptions
from trispec.commands.checks.known_failures import reason_for
from trispec.commands.checks.measuring import measure
from trispec.commands.checks.stored_files import Baseline, baseline_text, load_baseline
from trispec.errors import InputError
from trispec.oracles.claims.gate.comparison import compare_exactly, compare_records
from trispec.oracles.verdicts.results import CheckResult, Verdict
from trispec.progress import Progress, silent
from trispec.reports.outcomes import Outcome
from trispec.reports.output_files import write_output
from trispec.reports.report import GraphFile, Report
from trispec.subjects.config import settings_of
from trispec.subjects.functions import Function

Side = str | Path | Function
# What decides a baseline's streams and its scores.
_FIXED_BY_A_BASELINE = ("contract", "eps", "delta", "beta", "beta_power")


def require_one_counter(gates: Sequence[Gate], path: Path) -> None:
    if len(gates) != 1 or not gates[0].contract.promise.counts_triangles:
        raise InputError("--save-baseline takes one subject, which counts triangles.")
    if path.suffix != ".json":
        raise InputError(
            f"--save-baseline {path}: must end in .json, which tells it from a subject's name."
        )


def with_baseline_saved(
    report: Report, gate: Gate, options: GateOptions, path: Path, progress: Progress
) -> Report:
    """A subject that failed, or a run that was cut short, leaves an earlier baseline as it was."""
    if report.interruption:
        return report
    has_failed = report.outcome is Outcome.VIOLATION
    baseline, failures, cut = (None, [], None) if has_failed else measure(gate, options, progress)
    if cut:
        return replace(report, interruption=cut)
    doubts = [record.doubt for record in baseline.records if record.doubt] if baseline else []
    if baseline is None or failures or doubts:
        why = f". {doubts[0]}" if doubts else ", as the subject failed"
        unsaved = f"{path} was not written{why}"
        return replace(
            report, results=[*report.results, *failures], shortfalls=[*report.shortfalls, unsaved]
        )
    write_output("--save-baseline", path, baseline_text(baseline))
    return replace(report, settings={**report.settings, "baseline": str(path)})


def is_baseline(side: Side) -> bool:
    return isinstance(side, Path) or (isinstance(side, str) and side.endswith(".json"))


def _same_streams(a: Baseline, b: Baseline) -> bool:
    def key(baseline: Baseline) -> object:
        settings = settings_of(baseline.contract)
        graphs = [
            (r.member.name, r.member.graph.edges.tobytes(), r.member.graph.options)
            for r in baseline.records
        ]
        return [settings[name] for name in _FIXED_BY_A_BASELINE], graphs

    return key(a) == key(b)


def _options_like(baseline: Baseline, options: GateOptions) -> GateOptions:
    """The second side is held to the first one's contract."""
    settings = settings_of(baseline.contract)
    for name in _FIXED_BY_A_BASELINE:
        if options.settings.get(name) not in (None, settings[name]):
            raise InputError(
                f"the baseline was saved with {name} = {settings[name]}, not "
                f"{options.settings[name]}."
            )
    return replace(
        options,
        settings={**options.settings, **{name: settings[name] for name in _FIXED_BY_A_BASELINE}},
        graphs=(),
    )


def _slowdown_in(options: GateOptions) -> tuple[float | None, GateOptions]:
    """And the options without it, as it is no part of a contract."""
    settings = dict(options.settings)
    limit = settings.pop("max_slowdown", None)
    if limit is None or (isinstance(limit, int | float) and 1 < limit < inf):
        return limit, replace(options, settings=settings)
    raise InputError(f"max_slowdown must be a number above 1, such as 1.5, not {limit!r}.")


def _trials_in(options: GateOptions, saved: Iterable[Baseline]) -> int | None:
    """Only those given to this command. A configuration's are meant for a tiny graph."""
    if not isinstance(trials := options.settings.get("trials"), int):
        return None
    for baseline in saved:
        if trials > (most := max(x.trials for x in baseline.records)):
            raise InputError(f"trials is {trials}, and the baseline holds only {most} of a graph.")
    return trials


def _compared(
    old: Baseline, new: Baseline, options: GateOptions, max_slowdown: float | None
) -> Iterator[CheckResult]:
    records = new.records
    if old.has_whole_memory != new.has_whole_memory:
        records = [
            replace(x, values={**x.values, "memory": [None] * len(x.values["memory"])})
            for x in records
        ]
    # Those in a configuration are ids of `check`, which has a "memory" of its own.
    known = options.settings.get("known_failures")
    on_trials = compare_records(old.records, records, options.alpha, max_slowdown)
    for result in (*on_trials, *compare_exactly(old.exact, new.exact)):
        if isinstance(known, Mapping) and result.verdict is Verdict.FAIL:
            result = replace(result, known=reason_for(result.id, known))
        yield result


def compare(old: Side, new: Side, given: GateOptions, progress: Progress = silent) -> Report:
    max_slowdown, options = _slowdown_in(given)
    sides: Sequence[Side] = (old, new)
    saved = {
        index: load_baseline(Path(str(side)))
        for index, side in enumerate(sides)
        if is_baseline(side)
    }
    if saved and options.graphs:
        raise InputError("a baseline holds its own graphs, so give --graph when it is saved.")
    if len(saved) == 2 and not _same_streams(saved[0], saved[1]):
        raise InputError(
            "the two baselines were saved under different contracts or on different graphs."
        )
    trials = _trials_in(options, saved.values())
    failures: list[CheckResult] = []
    files: Sequence[GraphFile] = ()
    cut = None
    for index, side in enumerate(sides):
        if index not in saved and not isinstance(side, Path) and not (failures or cut):
            like = next(iter(saved.values()), None)
            gate = (_options_like(like, options) if like else options).gate(side)
            saved[index], failures, cut = measure(gate, options, progress, like, trials)
            files = files if like else gate.files
    names = [saved[index].subject if index in saved else str(sides[index]) for index in (0, 1)]
    results = failures
    if len(saved) == 2 and not failures:
        compared = _compared(saved[0], saved[1], options, max_slowdown)
        results = [replace(each, subject=names[1]) for each in compared]
    first = next(iter(saved.values()))
    settings = {
        "old": names[0],
        "new": names[1],
        **settings_of(first.contract),
        **options.recorded(),
        "max_slowdown": max_slowdown,
    }
    words = [
        side if isinstance(side, str) else name for side, name in zip(sides, names, strict=True)
    ]
    repeat = options.command_line("compare", *words)
    if repeat and max_slowdown:
        repeat.append(f"--max-slowdown={max_slowdown}")
    return Report(
        "compare", first.seed, settings, results, graph_files=files, repeat=repeat, interruption=cut
    )
