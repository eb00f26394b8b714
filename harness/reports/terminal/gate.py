"""The gate's results, as the terminal shows them."""

from collections import Counter
from itertools import groupby
from textwrap import shorten

from rich.console import Console

from trispec.oracles.verdicts.results import CheckResult, Verdict
from trispec.plurals import count_of
from trispec.reports.console import print_line, print_table
from trispec.reports.outcomes import outcome_of
from trispec.reports.problems import note_on, sharpest_bias
from trispec.reports.report import Report
from trispec.reports.wording import CLAIM_TITLES, tally

_NOTE_WIDTH = 44


def _note(result: CheckResult) -> str:
    return "see below" if outcome_of(result) else note_on(result)


def _claim(result: CheckResult) -> str:
    """The start of its id. A claim's exact checks get a row of their own."""
    claim, _, rest = result.id.partition("/")
    return f"{claim}/exact" if rest.partition("/")[0] == "exact" else claim


def _claim_row(claim: str, results: list[CheckResult]) -> tuple[object, ...]:
    note = ""
    if any(map(outcome_of, results)):
        note = "see below"
    elif bias := sharpest_bias(results):
        note = f"would see a bias of {bias:.1%} either way"
    elif held := sum(x.figures.get("covered", 0) for x in results if x.verdict is Verdict.PASS):
        note = f"holds exactly in {count_of(held, 'tiny case')}"
    elif len({result.detail for result in results}) == 1:
        note = _note(results[0])
    elif passed := [result for result in results if result.verdict is Verdict.PASS]:
        note = _note(passed[0])
    verdicts = tally("known" if each.known else each.verdict for each in results)
    shown = verdicts.removeprefix("1 ") if len(results) == 1 else verdicts
    return CLAIM_TITLES.get(claim, claim), shown, shorten(note, _NOTE_WIDTH, placeholder=" ...")


def _checks(console: Console, report: Report, results: list[CheckResult], in_full: bool) -> None:
    contracts = {each["name"]: each["contract"] for each in report.settings["subjects"]}
    for subject, grouped in groupby(results, key=lambda result: result.subject):
        own = list(grouped)
        claims: dict[str, list[CheckResult]] = {}
        for result in own:
            claims.setdefault(_claim(result), []).append(result)
        title = f"{subject}, under the contract {contracts[subject]}"
        if in_full:
            rows = [(x.id, x.verdict, x.trials or "", _note(x)) for x in own]
            print_table(console, title, ("check", "verdict", "trials", "note"), rows)
            continue
        by_claim = [_claim_row(claim, members) for claim, members in claims.items()]
        print_table(console, title, ("claim", "checks", "note"), by_claim)
        for result in own:
            if result.workload.startswith("file:") and result.verdict is Verdict.PASS:
                print_line(console, f"{result.id}: {_note(result)}")


def _comparison(console: Console, report: Report, results: list[CheckResult]) -> None:
    def row(result: CheckResult) -> tuple[object, ...]:
        figures = result.figures
        if "old" not in figures:
            return result.id, result.verdict, "", "", "", _note(result)
        return (
            result.id,
            result.verdict,
            f"{figures['old']:.4g}",
            f"{figures['new']:.4g}",
            figures["change"],
            result.detail.rpartition("; ")[2],
        )

    heads = (
        "metric",
        "verdict",
        "old mean",
        "new mean",
        "change",
        "note",
    )
    print_table(
        console,
        f"{report.settings['new']} against {report.settings['old']}",
        heads,
        map(row, results),
    )


def _mutants_in_brief(console: Console, results: list[CheckResult]) -> None:
    catches = Counter(
        (each.figures["caught_by"].partition("/")[0], each.figures["seen_from"])
        for each in results
        if "caught_by" in each.figures
    )
    rows = ((*catcher, count) for catcher, count in catches.most_common())
    print_table(console, "Planted faults", ("caught by", "from", "mutants"), rows)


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


def show(console: Console, report: Report, in_full: bool) -> None:
    results = report.checks
    if report.command == "mutants":
        (_mutants if in_full else _mutants_in_brief)(console, results)
    elif report.command == "compare":
        brief = [x for x in results if x.workload == "all" or x.figures.get("exact")]
        _comparison(console, report, results if in_full else brief)
    else:
        _checks(console, report, results, in_full)
    if "baseline" in report.settings:
        print_line(console, f"Saved the baseline {report.settings['baseline']}.")
