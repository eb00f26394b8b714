"""Each fault shows as printed, is mended by the repair that it names, and can go stale."""

from dataclasses import replace

import pytest

from support import altering_settings, referee_of, results_of, without_repairs
from trispec.commands.checks.builtin import BUILT_IN
from trispec.oracles.claims.paper.witnesses import all_witnesses
from trispec.oracles.verdicts.alpha import Allowance
from trispec.reports.outcomes import Outcome, outcome_of
from trispec.spec.repairs import REPAIRED, Repair
from trispec.spec.task import Settings


def witness(name):
    return next(each for each in all_witnesses() if each.name == name)


@pytest.mark.parametrize("each", all_witnesses(), ids=lambda each: each.name)
def test_the_named_repair_alone_mends_the_fault(each):
    allowance = Allowance(each.name, 0, alpha=1e-7, miss=1e-7)
    repair = each.erratum.value.repair
    mended = each.granted | {repair} if repair else REPAIRED
    assert each.result(each.granted, referee_of(BUILT_IN), allowance).verdict == "fail"
    assert (
        each.result(mended, referee_of(BUILT_IN), replace(allowance, miss=1e-3)).verdict == "pass"
    )


@pytest.mark.parametrize("each", all_witnesses(), ids=lambda each: each.name)
def test_a_witness_names_the_constants_that_its_trials_use(each, monkeypatch):
    used, build = set(), Settings.__init__

    def recording(settings, *arguments, **named):
        build(settings, *arguments, **named)
        used.add(settings.constants.name)

    monkeypatch.setattr(Settings, "__init__", recording)
    each.evidence(each.granted)
    assert each.constants
    assert all(each.constants.startswith(f"the {name}") for name in used)


def test_a_fault_that_stops_showing_is_a_violation():
    mended = altering_settings(lambda settings: replace(settings, repairs=REPAIRED))
    [result] = results_of(witness("verified-fails").check(), mended)
    assert (result.printed.verdict, outcome_of(result)) == ("pass", Outcome.VIOLATION)


def test_a_repair_that_stops_working_is_a_violation():
    broken = without_repairs(
        Repair.EXACT_WHEN_WHOLE, Repair.KEEP_EARLY_EDGES, Repair.STOP_WHEN_WHOLE
    )
    [result] = results_of(witness("verified-answers-half").check(), broken)
    assert (result.repaired.verdict, outcome_of(result)) == ("fail", Outcome.VIOLATION)
