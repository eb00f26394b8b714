"""What `check` and `replay` do, from their options to a report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from trispec.errors import InputError
from trispec.gating import Gate, gate_for, lost_result
from trispec.oracles.budget import MISS, divide
from trispec.oracles.gate.calls import Referee
from trispec.oracles.gate.plan import TESTS, Counterexample, Judged, judge
from trispec.oracles.results import CheckResult, Kind, Verdict
from trispec.report import Report
from trispec.sandbox import Lost, Sandbox
from trispec.sandbox_pool import in_sandboxes
from trispec.stored import load_counterexample
from trispec.subjects.config import checked_timeout, configured_subjects, settings_of
from trispec.subjects.functions import Function
from trispec.subjects.naming import subject_called
from trispec.workers import Progress, selects


@dataclass(frozen=True)
class GateOptions:
    settings: Mapping[str, object] = field(default_factory=dict)  # of the contract; None is unset
    graphs: Sequence[Path] = ()
    deep: bool = False
    alpha: float = 1e-6
    seed: int = 0
    workers: int = 1
    only: Sequence[str] = ()
    config: Path | None = None

    def __post_init__(self) -> None:
        if not (isinstance(self.alpha, float) and 1e-100 <= self.alpha <= 0.5):
            raise InputError(f"alpha must be between 1e-100 and 0.5, not {self.alpha!r}.")
        if not (isinstance(self.seed, int) and isinstance(self.workers, int) and self.workers >= 1):
            raise InputError("seed must be a whole number, and workers at least 1.")

    def gate(self, subject: str | Function) -> Gate:
        return gate_for(
            subject_called(subject, self.config), self.settings, self.graphs, self.deep, self.config
        )

    def workers_for(self, gate: Gate) -> int:
        return self.workers if gate.spec.launcher.may_run_twice_at_once else 1


def gates_of(subject: str | Function | None, options: GateOptions) -> list[Gate]:
    if subject is not None:
        return [options.gate(subject)]
    if not (names := list(configured_subjects(options.config))):
        raise InputError("name a subject, as in counter.py:count, or describe one in trispec.toml.")
    return [options.gate(name) for name in names]


def shows_nothing(results: Sequence[CheckResult]) -> bool:
    return not any(each.kind is Kind.ACCURACY and each.verdict is Verdict.PASS for each in results)


def check(
    gates: Sequence[Gate], options: GateOptions, progress: Progress = lambda *_: None
) -> Report:
    # Divided over every check, so that one run alone gives the same result.
    share = divide(options.alpha, (each for gate in gates for each in gate.checks))
    ids = [each.id for gate in gates for each in gate.checks]
    for text in options.only:
        if not any(selects(text, id_) for id_ in ids):
            raise InputError(
                f"--only {text!r} is in no check's id. They are {', '.join(dict.fromkeys(ids))}."
            )

    results: list[CheckResult] = []
    shortfalls = []
    for gate in gates:
        chosen = [c for c in gate.checks if any(selects(x, c.id) for x in options.only or [""])]
        jobs = {each.id: partial(gate.run, each, options.seed, share) for each in chosen}
        found = [
            result
            for part in in_sandboxes(jobs, options.workers_for(gate), progress)
            for result in part
        ]
        results += found + gate.stale_entries(found, is_whole=not options.only)
        passed = any(each.verdict is Verdict.PASS for each in found)
        has_failed = any(each.verdict is Verdict.FAIL and not each.known for each in found)
        if found and options.only and not (has_failed or passed):
            shortfalls.append(f"no chosen check of {gate.spec.name} passed or failed.")
        elif not (options.only or has_failed) and shows_nothing(found):
            shortfalls.append(
                f"{gate.spec.name} passed no check of its main claim in which it sampled. "
                "Try --deep or --graph, or the contract exact if it never samples."
            )
    settings = {
        "subjects": [{"name": gate.spec.name, **settings_of(gate.contract)} for gate in gates],
        "alpha": options.alpha,
        "miss": MISS,
        "deep": options.deep,
        "graphs": list(map(str, options.graphs)),
        "only": list(options.only),
    }
    files = [file for gate in gates for file in gate.files]
    return Report(
        "check",
        options.seed,
        settings,
        results,
        shortfalls,
        [file.workload for file in files],
        files,
    )


def _again(case: Counterexample, referee: Referee) -> Judged:
    run = partial(TESTS[case.test], referee, case.given, case.allowance)
    return judge(case.test, "saved", Kind.ACCURACY, case.allowance, run, case.given)


def replay(path: Path, subject: str | None, config: Path | None, timeout: float | None) -> Report:
    saved = load_counterexample(path)
    case, spec = saved.counterexample, subject_called(subject or saved.subject, config)
    spec = replace(spec, timeout=spec.timeout if timeout is None else checked_timeout(timeout))

    def run(sandbox: Sandbox) -> Judged:
        try:
            return sandbox.run(spec, saved.contract, partial(_again, case))
        except Lost as lost:
            return lost_result(case.allowance.check, lost, case.allowance)

    [judged] = in_sandboxes({"replay": run}, 1)
    result = replace(judged.result, subject=spec.name)
    settings = {
        "subjects": [{"name": spec.name, **settings_of(saved.contract)}],
        "alpha": case.allowance.alpha,
        "file": str(path),
    }
    idle = [f"the test was skipped: {result.detail}"] * (result.verdict is Verdict.SKIPPED)
    return Report("replay", case.allowance.seed, settings, [result], idle)
