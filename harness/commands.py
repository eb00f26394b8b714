"""What `verify` and `audit` do, from their options to a report."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from trispec.edge_list import GraphFile, read_edge_list
from trispec.errors import InputError
from trispec.oracles.budget import MISS, divide
from trispec.oracles.implementation import Implementation
from trispec.oracles.results import CheckResult, Kind, Verdict
from trispec.plan import plan
from trispec.proofs import STEPS
from trispec.proofs.solver import decide
from trispec.report import Report, Result, empty_passes
from trispec.spec.constants import PRACTICAL, PROFILES
from trispec.spec.task import Settings
from trispec.workers import run_checks

# The settings for which the built-in workloads are sized.
_SIZED_FOR = Settings(Fraction(1, 4), Fraction(1, 10), PRACTICAL)

# Told how many are done, of how many, and the id of the latest.
Progress = Callable[[int, int, str], None]


@dataclass(frozen=True)
class VerifyOptions:
    graphs: Sequence[Path]
    profile: str
    eps: float
    delta: float
    alpha: float
    seed: int
    deep: bool
    only: Sequence[str]
    workers: int

    def command_line(self) -> list[str]:
        """Every option that changes a check's result."""
        words = ["trispec", "verify", *(f"--graph={path}" for path in self.graphs)]
        for name in ("profile", "eps", "delta", "alpha", "seed"):
            words.append(f"--{name}={getattr(self, name)}")
        return words + ["--deep"] * self.deep


def _read_graphs(paths: Sequence[Path]) -> list[GraphFile]:
    """Ids are made from names, so a name is marked as a file's and kept apart from the others."""
    names: list[str] = []
    for path in paths:
        name = f"file:{path.name}"
        while name in names:
            name += "'"
        names.append(name)
    return [read_edge_list(path, name) for path, name in zip(paths, names, strict=True)]


def _selects(text: str, id_: str) -> bool:
    """A part of the id, or the id of one of its results."""
    return text in id_ or text.startswith(f"{id_}/")


def _is_idle(result: Result) -> bool:
    """A count of passes comes with every run, and is no reason to call one meaningful."""
    return isinstance(result, CheckResult) and (
        result.verdict is Verdict.VACUOUS or result.kind is Kind.PASSES
    )


def verify(subject: Implementation, options: VerifyOptions, progress: Progress) -> Report:
    eps, delta = Fraction(str(options.eps)), Fraction(str(options.delta))
    settings = Settings(eps, delta, PROFILES[options.profile])
    files = _read_graphs(options.graphs)
    whole = plan(subject, settings, [file.workload for file in files], options.deep)
    # Divided over the whole plan, so that a check run alone gives the same result.
    share = divide(options.alpha, whole.checks)

    ids = [step.id for step in STEPS] + [check.id for check in whole.checks]
    for text in options.only:
        if not any(_selects(text, id_) for id_ in ids):
            raise InputError(
                f"--only {text!r} is in no check's id. Try one-pass/, law/ or witness/."
            )
    chosen = {id_ for id_ in ids if any(_selects(text, id_) for text in options.only or [""])}
    done: list[str] = []

    def on_done(id_: str) -> None:
        done.append(id_)
        progress(len(done), len(chosen), id_)

    results: list[Result] = []
    for step in STEPS:
        if step.id in chosen:
            results.append(decide(step))
            on_done(step.id)
    checks = [check for check in whole.checks if check.id in chosen]
    results += run_checks(checks, options.seed, share, options.workers, on_done)

    if options.only:
        shortfalls = ["every chosen check was vacuous"] * all(map(_is_idle, results))
    else:
        shortfalls = empty_passes(results, with_targets=settings == _SIZED_FOR)
    used = {each.name: each for id_, each in whole.workloads.items() if id_ in chosen}
    recorded = {
        name: getattr(options, name) for name in ("profile", "eps", "delta", "alpha", "deep")
    }
    recorded |= {"miss": MISS, "graphs": list(map(str, options.graphs)), "only": list(options.only)}
    return Report(
        "verify",
        options.seed,
        recorded,
        results,
        shortfalls,
        list(used.values()),
        files,
        options.command_line(),
    )


def audit(wanted: Sequence[str], strict: bool) -> Report:
    """`wanted` holds steps' ids, or statements' ids or numbers. None means every step."""
    names = {step.id: {step.id, step.statement.id, step.statement.number.lower()} for step in STEPS}
    for name in wanted:
        if not any(name.lower() in known for known in names.values()):
            covered = ", ".join(dict.fromkeys(step.statement.number for step in STEPS))
            raise InputError(f"no proof step belongs to {name!r}. The audit covers {covered}.")
    asked = {name.lower() for name in wanted}
    results = [decide(step) for step in STEPS if not asked or asked & names[step.id]]
    return Report("audit", None, {"ids": list(wanted), "strict": strict}, results, strict=strict)
