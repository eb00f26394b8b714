"""The checks of the paper's own algorithms, as the terminal shows them."""

from itertools import product

from rich.console import Console

from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict, WitnessResult
from trispec.reports.console import print_line, print_table
from trispec.reports.graph_words import graph_in_words
from trispec.reports.report import (
    STORED_TARGETS,
    Report,
    exits_reached,
    leanest_pass,
)
from trispec.reports.wording import KIND_TITLES, PROFILE_NOTES, tally
from trispec.spec.task import Algorithm


def _share(fraction: float | None) -> str:
    if fraction is None:
        return ""
    return ">99%" if 0.99 < fraction < 1 else f"{fraction:.0%}"


def _witnesses(console: Console, witnesses: list[WitnessResult]) -> None:
    rows = (
        (
            each.erratum.id,
            each.statement.number,
            f"{each.printed.workload}, with {each.constants}",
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
    rows: dict[tuple[str, str], list[tuple[object, ...]]] = {}
    for check in checks:
        if check.kind is Kind.ACCURACY and check.rates:
            base = check.id.rpartition("/")[0]
            space, passes = by_id.get(f"{base}/space"), by_id[f"{base}/passes"]
            is_deep = base.startswith("deep/")
            at = f", at eps {float(check.settings.eps)}" if check.settings and is_deep else ""
            if base.startswith("proved/"):
                at = ", with the proved constants"
            rows.setdefault((at, check.subject), []).append(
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
    for at, algorithm in product(sorted({at for at, _ in rows}), Algorithm):
        print_table(console, f"Guarantees of {algorithm}{at}", heads, rows.get((at, algorithm), []))


def _in_brief(console: Console, report: Report) -> None:
    rows = [
        (title.lower(), tally(check.verdict for check in own))
        for kind, title in KIND_TITLES.items()
        if (own := [check for check in report.checks if check.kind is kind])
    ]
    print_table(console, "", ("checks", "verdicts"), rows)
    leanest = filter(None, (leanest_pass(report.results, name) for name in STORED_TARGETS))
    print_table(
        console,
        "The least of a graph that each algorithm stored, while it was accurate",
        ("algorithm", "stored", "of"),
        ((x.subject, _share(x.stored_fraction), graph_in_words(x.workload)) for x in leanest),
    )


def show(console: Console, report: Report, in_full: bool) -> None:
    if in_full:
        _witnesses(console, [each for each in report.results if isinstance(each, WitnessResult)])
        _evidence(console, report.checks)
        _reductions(console, report.checks)
        _guarantees(console, report.checks)
    elif report.command == "verify":
        _in_brief(console, report)
    if reached := exits_reached(report.results):
        print_line(console, f"Ways in which p-pass and loglog-pass ended: {', '.join(reached)}")
    if report.command == "verify":
        profile, eps, delta = (report.settings[name] for name in ("profile", "eps", "delta"))
        print_line(console, f"Profile {profile}: {PROFILE_NOTES[profile]}.")
        print_line(
            console,
            f"Accurate means off by at most eps = {eps}, in all but delta = {delta} of runs.",
        )
        if eps >= 0.1 and not report.settings["deep"]:
            print_line(console, "The paper assumes eps < 0.1; --deep goes there.")
