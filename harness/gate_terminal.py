"""The gate's results, as the terminal shows them."""

from itertools import groupby

from rich.console import Console

from trispec.console import print_line, print_table
from trispec.oracles.results import CheckResult, Verdict
from trispec.report import Report


def _note(result: CheckResult) -> str:
    if result.known:
        return f"known failure: {result.known}"
    if result.verdict in (Verdict.FAIL, Verdict.INCONCLUSIVE):
        return "see below"
    note = result.detail
    if result.rates and result.verdict is Verdict.PASS:
        note = (
            f"wrong in {round(result.rates.observed * result.trials)}; would see a rate of "
            f"{result.rates.detects:g}"
        )
    if result.stored_fraction is not None and result.verdict is Verdict.PASS:
        note += f"; stored {result.stored_fraction:.0%} (self-reported)"
    return note


def _checks(console: Console, report: Report, results: list[CheckResult]) -> None:
    contracts = {each["name"]: each["contract"] for each in report.settings["subjects"]}
    for subject, own in groupby(results, key=lambda result: result.subject):
        rows = ((each.id, each.verdict, each.trials or "", _note(each)) for each in own)
        print_table(
            console,
            f"{subject}, under the contract {contracts[subject]}",
            ("check", "verdict", "trials", "note"),
            rows,
        )


def _untested_side(console: Console, results: list[CheckResult]) -> None:
    for subject, own in groupby(results, key=lambda result: result.subject):
        means = [each.figures for each in own if "sides" in each.figures]
        if means and not any("down" in each["sides"] for each in means):
            lowest = min(each["mean_ratio"] for each in means)
            text = (
                f"{subject}: a low mean was not tested, and the lowest seen was {lowest:.2f} T. "
                "Give --max-rsd."
            )
            print_line(console, text, "yellow")


def _comparison(console: Console, report: Report, results: list[CheckResult]) -> None:
    def row(result: CheckResult) -> tuple[object, ...]:
        figures = result.figures
        if "old" not in figures:
            return result.id, result.verdict, "", "", "", _note(result)
        share = ""
        if "interval" in figures:
            low, high = figures["interval"]
            share = (
                f"{figures['worse_share']:.0%} ({low:.0%} to {high:.0%}) of "
                f"{figures['worse'] + figures['better']}"
            )
        return (
            result.id,
            result.verdict,
            f"{figures['old']:.4g}",
            f"{figures['new']:.4g}",
            figures["change"],
            share,
        )

    heads = (
        "metric",
        "verdict",
        "old mean",
        "new mean",
        "change",
        "worse, among pairs that differ",
    )
    print_table(
        console,
        f"{report.settings['new']} against {report.settings['old']}",
        heads,
        map(row, results),
    )


def _mutants(console: Console, results: list[CheckResult]) -> None:
    rows = (
        (
            each.id.removeprefix("mutant/"),
            each.verdict,
            each.figures.get("seen_from", ""),
            each.figures.get("caught_by", "survived"),
            each.trials or "",
        )
        for each in results
    )
    print_table(
        console,
        "Planted faults: pass means caught",
        ("mutant", "verdict", "from", "caught by", "trials"),
        rows,
    )
    outside = sum(each.figures.get("seen_from") == "outside" for each in results)
    print_line(
        console, f"{outside} of {len(results)} were caught from outside, through a contract alone."
    )


def show(console: Console, report: Report) -> None:
    results = [each for each in report.results if isinstance(each, CheckResult)]
    if report.command == "mutants":
        _mutants(console, results)
    elif report.command == "compare":
        _comparison(console, report, results)
    else:
        _checks(console, report, results)
        _untested_side(console, results)
    if "baseline" in report.settings:
        print_line(console, f"Saved the baseline {report.settings['baseline']}.")
    print_line(console, f"Seed {report.seed}, false-alarm budget {report.settings['alpha']:.2g}.")
