"""A report as tables, with the verdict last, where the eye lands."""

import shlex
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, product

from rich.console import Console

from trispec.console import print_line, print_table
from trispec.edge_list import GraphFile
from trispec.oracles.results import CheckResult, Kind, Verdict, WitnessResult
from trispec.plan import DEEP_EPS
from trispec.proofs.steps import StepResult, StepVerdict
from trispec.report import (
    STORED_TARGETS,
    Outcome,
    Report,
    Result,
    exits_reached,
    leanest_pass,
    outcome_of,
)
from trispec.spec.task import Algorithm

_PROFILE_NOTES = {
    "practical": "calibrated by experiment, not proved",
    "paper": "the paper's constants, under which next to nothing is sampled",
}


def _share(fraction: float | None) -> str:
    if fraction is None:
        return ""
    return ">99%" if 0.99 < fraction < 1 else f"{fraction:.0%}"


def _step_lines(step: StepResult) -> Iterator[str]:
    yield f"printed  {step.claim}"
    if step.counterexample:
        yield "false at " + ", ".join(f"{name} = {x}" for name, x in step.counterexample.items())
    if repair := step.repair:
        change = [repair.claim] if repair.claim != step.claim else []
        change += [f"if {given}" for given in repair.given[len(step.given) :]]
        yield f"repair   {' '.join(change)}  ({repair.verdict})"
    if step.detail:
        yield step.detail


def _proofs(console: Console, steps: list[StepResult], in_full: bool) -> None:
    rows = []
    for statement, group in groupby(steps, key=lambda step: step.statement):
        counts = Counter(step.verdict for step in group)
        tally = ", ".join(
            f"{counts[verdict]} {verdict}" for verdict in StepVerdict if counts[verdict]
        )
        rows.append((statement.number, statement.id, tally))
    print_table(console, "Proof steps, on z3", ("statement", "id", "steps"), rows)
    errata = [step for step in steps if step.counterexample is not None]
    if not in_full:
        heads = ("statement", "printed at", "verdict", "repair")
        listed = (
            (s.statement.number, s.source, s.verdict, s.repair.verdict if s.repair else "")
            for s in errata
        )
        print_table(console, "Errata in those steps (trispec audit shows each)", heads, listed)
        return
    for step in errata:
        print_line(
            console, f"{step.verdict}  {step.statement.number}, {step.source}  {step.id}", "yellow"
        )
        for text in _step_lines(step):
            print_line(console, f"    {text}")
        print_line(console)


def _witnesses(console: Console, witnesses: list[WitnessResult]) -> None:
    rows = (
        (
            each.fault,
            each.statement.number,
            each.printed.workload,
            each.printed.verdict,
            each.repaired.verdict,
        )
        for each in witnesses
    )
    heads = ("fault", "statement", "witness", "as printed", "repaired")
    print_table(console, "Faults of the printed algorithms: each must fail, then pass", heads, rows)


def _evidence(console: Console, checks: list[CheckResult]) -> None:
    def of(kind: Kind) -> list[CheckResult]:
        return [check for check in checks if check.kind is kind]

    def number(check: CheckResult) -> str:
        return check.statement.number if check.statement else "hash"

    def claim(check: CheckResult) -> str:
        return "see below" if check.verdict is Verdict.FAIL else check.detail

    for kind, title, count in (
        (Kind.EXACT_LAW, "Exact laws of the model, over every order and coin", "cases"),
        (Kind.SAMPLER_FIT, "Fit of the implementation's samplers to those laws", "trials"),
    ):
        rows = [(number(c), claim(c), c.workload, c.verdict, c.trials) for c in of(kind)]
        print_table(console, title, ("statement", "claim", "on", "verdict", count), rows)
    print_table(
        console,
        "Same coins, same sets and answer as the model",
        ("algorithm", "verdict", "cases", "exits reached"),
        ((c.subject, c.verdict, c.trials, ", ".join(sorted(c.exits))) for c in of(Kind.SAME_COINS)),
    )
    print_table(
        console,
        "Lemmas, on the implementation",
        ("statement", "claim", "on", "verdict", "trials"),
        ((number(c), claim(c), c.workload, c.verdict, c.trials) for c in of(Kind.LEMMA)),
    )


def _guarantees(console: Console, checks: list[CheckResult]) -> None:
    by_id = {check.id: check for check in checks}
    rows: dict[tuple[bool, str], list[tuple[object, ...]]] = {}
    for check in checks:
        if check.kind is Kind.ACCURACY and check.rates:
            base = check.id.rpartition("/")[0]
            space, passes = by_id.get(f"{base}/space"), by_id[f"{base}/passes"]
            rows.setdefault((base.startswith("deep/"), check.subject), []).append(
                (
                    base.partition(f"{check.subject}/")[2].replace("/", " "),
                    check.verdict,
                    f"{round(check.rates.observed * check.trials)}/{check.trials}",
                    _share(check.stored_fraction),
                    space.verdict if space else "",
                    passes.verdict,
                    max(check.exits, key=lambda exit_: check.exits[exit_]),
                )
            )
    heads = ("workload", "accuracy", "wrong", "stored", "space", "passes", "usual exit")
    for deep, algorithm in product((False, True), Algorithm):
        title = f"Guarantees of {algorithm}" + f", at eps {float(DEEP_EPS)}" * deep
        print_table(console, title, heads, rows.get((deep, algorithm), []))


def _coverage(console: Console, results: Sequence[Result]) -> None:
    leanest = filter(None, (leanest_pass(results, algorithm) for algorithm in STORED_TARGETS))
    rows = ((check.subject, _share(check.stored_fraction), check.workload) for check in leanest)
    print_table(
        console, "Least stored in a passing accuracy check", ("algorithm", "stored", "on"), rows
    )
    if reached := exits_reached(results):
        print_line(console, f"Exits taken: {', '.join(reached)}")


def _graph_files(console: Console, files: Sequence[GraphFile]) -> None:
    for file in files:
        graph = file.workload
        print_line(
            console,
            f"{file.path}: n = {graph.n}, m = {graph.m}, T = {graph.triangles} "
            f"({file.self_loops} self-loops dropped, {file.duplicates} duplicates merged, "
            f"{file.header_lines} header lines)",
        )
    if files:
        print_line(console)


def _settings(console: Console, report: Report) -> None:
    profile, eps, delta, alpha = (report.settings[k] for k in ("profile", "eps", "delta", "alpha"))
    print_line(console, f"Profile {profile}: {_PROFILE_NOTES[profile]}.")
    print_line(
        console, f"eps {eps}, delta {delta}, seed {report.seed}, false-alarm budget {alpha:g}."
    )
    if eps >= 0.1 and not report.settings["deep"]:
        print_line(console, "The paper's proofs assume eps < 0.1; --deep goes there.")


def _problem_lines(result: Result) -> Iterator[str]:
    if isinstance(result, StepResult):
        yield f"{result.source} is {result.verdict}, and is recorded as {result.recorded}."
        yield from _step_lines(result)
    elif isinstance(result, WitnessResult):
        for form, check in (("As printed", result.printed), ("Repaired", result.repaired)):
            yield f"{form}: {check.verdict}. {check.detail}"
        yield "It should fail as printed, and pass once repaired."
    else:
        yield result.detail
        if result.rates and result.alpha:
            yield (
                f"The mean score is {result.rates.observed:.3g}, and {result.rates.allowed:.3g} is "
                f"allowed ({result.trials} trials; false-alarm chance under {result.alpha:.1g})."
            )


def _problems(console: Console, report: Report) -> None:
    for result in report.results:
        if outcome := outcome_of(result):
            print_line(console)
            print_line(
                console,
                f"{'FAIL' if outcome is Outcome.VIOLATION else 'UNDECIDED'}  {result.id}",
                "bold red",
            )
            for text in _problem_lines(result):
                print_line(console, f"      {text}")
            if report.repeat:
                print_line(
                    console, f"      Repeat: {shlex.join([*report.repeat, f'--only={result.id}'])}"
                )
    for shortfall in report.shortfalls:
        print_line(console, f"UNDECIDED  {shortfall}", "bold yellow")


def _tally(label: str, verdicts: Iterable[str]) -> str:
    counts = Counter(verdicts).most_common()
    return f" {label}: {', '.join(f'{n} {verdict}' for verdict, n in counts)}." if counts else ""


def show(report: Report, console: Console) -> None:
    steps = [result for result in report.results if isinstance(result, StepResult)]
    checks = [result for result in report.results if isinstance(result, CheckResult)]
    _proofs(console, steps, in_full=report.command == "audit")
    _witnesses(console, [result for result in report.results if isinstance(result, WitnessResult)])
    _evidence(console, checks)
    _guarantees(console, checks)
    _graph_files(console, report.graph_files)
    _coverage(console, report.results)
    if report.command == "verify":
        _settings(console, report)
    _problems(console, report)
    word, style = {
        Outcome.HELD: ("OK.", "bold green"),
        Outcome.VIOLATION: (
            "FAILED, as --strict allows no erratum." if report.strict else "FAILED.",
            "bold red",
        ),
        Outcome.UNDECIDED: ("UNDECIDED.", "bold yellow"),
    }[report.outcome]
    tallies = _tally("Checks", (c.verdict for c in checks)) + _tally(
        "Steps", (s.verdict for s in steps)
    )
    print_line(console, word + tallies, style)
