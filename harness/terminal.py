"""A report as tables, with the verdict last, where the eye lands."""

import shlex
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

from rich.console import Console

from trispec import audit_terminal, gate_terminal
from trispec.console import print_line, print_table
from trispec.edge_list import GraphFile
from trispec.oracles.results import CheckResult, Kind, Verdict, WitnessResult
from trispec.outcomes import Outcome, Result, outcome_of
from trispec.plan import DEEP_EPS
from trispec.proofs.results import StepResult
from trispec.report import (
    STORED_TARGETS,
    Report,
    exits_reached,
    leanest_pass,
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


def _witnesses(console: Console, witnesses: list[WitnessResult]) -> None:
    rows = (
        (
            each.erratum.id,
            each.statement.number,
            each.printed.workload,
            each.printed.verdict,
            each.repaired.verdict,
        )
        for each in witnesses
    )
    heads = ("erratum", "statement", "witness", "as printed", "repaired")
    print_table(
        console, "Witnesses: each must fail as printed, and pass once repaired", heads, rows
    )


def _evidence(console: Console, checks: list[CheckResult]) -> None:
    def of(kind: Kind) -> list[CheckResult]:
        return [check for check in checks if check.kind is kind]

    def number(check: CheckResult) -> str:
        return check.statement.number if check.statement else "hash"

    def claim(check: CheckResult) -> str:
        return "see below" if check.verdict is Verdict.FAIL else check.detail

    for kind, title, count in (
        (Kind.EXACT_LAW, "Exact laws of the model, over every order and coin", "cases"),
        (Kind.TAIL_BOUND, "Chernoff's bounds against exact binomial tails", "cases"),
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


def _reductions(console: Console, checks: list[CheckResult]) -> None:
    ours = [check for check in checks if check.kind is Kind.REDUCTION]
    print_table(
        console,
        "The reductions of section 5. These do not prove its lower bound, which is cited",
        ("claim", "verdict", "cases"),
        (
            (c.id if c.verdict is Verdict.FAIL else c.detail, c.verdict, c.trials)
            for c in ours
            if not c.rates
        ),
    )
    print_table(
        console,
        "Theorem 5.4's protocol on real algorithms",
        ("algorithm", "input", "verdict", "wrong", "longest message"),
        (
            (
                c.subject,
                " ".join(c.id.split("/")[3:5]),
                c.verdict,
                f"{round(c.rates.observed * c.trials)}/{c.trials}",
                f"{c.message_bytes} bytes",
            )
            for c in ours
            if c.rates
        ),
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


def _problems(console: Console, report: Report) -> None:
    for result in report.results:
        if outcome := outcome_of(result):
            of = (
                f"  ({result.subject})"
                if isinstance(result, CheckResult) and "contract" in result.figures
                else ""
            )
            print_line(console)
            print_line(
                console,
                f"{'FAIL' if outcome is Outcome.VIOLATION else 'UNDECIDED'}  {result.id}{of}",
                "bold red",
            )
            for text in problem_lines(result):
                print_line(console, f"      {text}")
            if report.repeat:
                print_line(
                    console, f"      Repeat: {shlex.join([*report.repeat, f'--only={result.id}'])}"
                )
    for name in report.solver_files.disputed if report.solver_files else ():
        print_line(console, f"FAIL  cvc5 and z3 disagree on {name}", "bold red")
    for shortfall in report.shortfalls:
        print_line(console, f"UNDECIDED  {shortfall}", "bold yellow")


def _tally(label: str, verdicts: Iterable[str]) -> str:
    counts = Counter(verdicts).most_common()
    return f" {label}: {', '.join(f'{n} {verdict}' for verdict, n in counts)}." if counts else ""


def show(report: Report, console: Console) -> None:
    steps = [result for result in report.results if isinstance(result, StepResult)]
    checks = [result for result in report.results if isinstance(result, CheckResult)]
    if report.command == "explain":
        audit_terminal.explain(console, report)
        _problems(console, report)
        return
    if report.command in ("audit", "verify"):
        audit_terminal.audit(console, report)
        _witnesses(console, [each for each in report.results if isinstance(each, WitnessResult)])
        _evidence(console, checks)
        _reductions(console, checks)
        _guarantees(console, checks)
        _graph_files(console, report.graph_files)
        _coverage(console, report.results)
    else:
        _graph_files(console, report.graph_files)
        gate_terminal.show(console, report)
    if report.command == "verify":
        _settings(console, report)
    _problems(console, report)
    only_errata = replace(report, strict=False).outcome is not Outcome.VIOLATION
    word, style = {
        Outcome.HELD: ("OK.", "bold green"),
        Outcome.VIOLATION: (
            "FAILED, as --strict allows no erratum." if only_errata else "FAILED.",
            "bold red",
        ),
        Outcome.UNDECIDED: ("UNDECIDED.", "bold yellow"),
    }[report.outcome]
    tallies = (
        _tally("Checks", ("known" if c.known else c.verdict for c in checks))
        + _tally("Steps", (s.verdict for s in steps if s.is_printed))
        + _tally("From the repairs", (s.verdict for s in steps if not s.is_printed))
    )
    print_line(console, word + tallies, style)
