"""What a run adds up to, and how its work and its budget are shared out."""

import os
from dataclasses import replace
from io import StringIO

import pytest

from support import PRACTICAL_SETTINGS
from trispec.commands.checks.builtin import BUILT_IN
from trispec.commands.checks.paper_checks import run_checks
from trispec.oracles.claims.paper.plan import plan
from trispec.oracles.trials.checks import Check, InOnePiece
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.oracles.workloads import clique
from trispec.progress import silent
from trispec.reports.console import console_for
from trispec.reports.outcomes import Outcome
from trispec.reports.report import ROUND_EXITS, STORED_TARGETS, Report, empty_passes
from trispec.reports.terminal.screen import show
from trispec.spec.run import Exit
from trispec.workers.pools import Placement


def accuracy(subject, verdict=Verdict.PASS, stored=0.3, exit_=Exit.FIRST_PASS):
    names = {"id": "id", "kind": Kind.ACCURACY, "subject": subject, "workload": "w"}
    return CheckResult(verdict, "", 10, stored_fraction=stored, exits={exit_: 10}, **names)


ENOUGH = [
    *map(accuracy, STORED_TARGETS),
    *(accuracy("p-pass", Verdict.VACUOUS, 1, e) for e in ROUND_EXITS),
]


def test_enough_evidence():
    assert empty_passes(ENOUGH, with_targets=True) == []


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"verdict": Verdict.VACUOUS}, "in which it sampled"),
        ({"exits": {Exit.FAIL: 9, Exit.ESTIMATE: 1}}, "in which it sampled"),
        ({"stored_fraction": 0.75}, "with under 75% stored"),
    ],
)
def test_an_algorithm_without_a_real_pass_is_a_shortfall(change, reason):
    results = [replace(ENOUGH[0], **change), *ENOUGH[1:]]
    assert empty_passes(results, with_targets=True) == [
        f"verified passed no accuracy check {reason}"
    ]


def test_an_exit_that_no_run_took_is_a_shortfall():
    assert empty_passes(ENOUGH[:-1], with_targets=True) == [
        "no run took the exit 'exact last pass'"
    ]
    assert empty_passes(ENOUGH[:-1], with_targets=False) == []


@pytest.mark.parametrize(
    ("verdicts", "shortfalls", "code"),
    [
        ("pass vacuous", [], 0),
        ("pass", ["x"], 3),
        ("pass inconclusive", [], 3),
        ("inconclusive fail", ["x"], 1),
    ],
)
def test_exit_codes(verdicts, shortfalls, code):
    results = [accuracy("verified", Verdict(verdict)) for verdict in verdicts.split()]
    assert Report("verify", 0, {}, results, shortfalls).outcome == code


def test_a_crash_fails_its_check_and_no_other():
    checks = [Check("crashes", lambda *_: 1 // 0), Check("fine", lambda *_: [accuracy("verified")])]
    (crash, fine), _ = run_checks(checks, BUILT_IN, 0, 0.1, Placement(), silent)
    assert (crash.verdict, fine.verdict) == ("fail", "pass")
    report, text = Report("audit", 0, {}, [crash]), StringIO()
    show(report, console_for(text))
    assert report.outcome is Outcome.VIOLATION
    assert "FAIL  crashes\n      The check raised ZeroDivisionError" in text.getvalue()


class Fatal:
    """Ends the process that unpickles it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_lost_worker_is_a_clear_error():
    checks = [Check("a", InOnePiece(Fatal())), Check("b", InOnePiece(Fatal()))]
    results, cut = run_checks(checks, BUILT_IN, 0, 0.1, Placement(2), silent)
    assert (results, cut.unfinished) == ([], ["a", "b"])
    assert "a worker was lost" in str(cut)
    assert Report("verify", 0, {}, results, interruption=cut).exit_code == 3


def test_every_check_has_its_own_id_and_so_its_own_randomness():
    checks = plan(
        PRACTICAL_SETTINGS,
        [clique(2).named("file:a"), clique(3).named("file:b")],
        deep=True,
    ).checks
    assert len({check.id for check in checks}) == len(checks)
