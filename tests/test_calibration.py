"""The shipped constants meet δ on the calibration's hard cases, and far smaller ones do not."""

from dataclasses import replace
from fractions import Fraction
from runpy import run_path

import pytest

from support import PRACTICAL_SETTINGS, ROOT, results_of
from trispec.oracles.claims.paper.guarantees import accuracy_claim, guarantees
from trispec.spec.constants import PRACTICAL

HARD_CASES = run_path(str(ROOT / "benchmarks" / "hard_cases.py"))["HARD_CASES"]


def verdicts(multiplier, eps, constants):
    settings = replace(PRACTICAL_SETTINGS, eps=Fraction(eps), constants=constants)
    for task, workload in HARD_CASES[multiplier](settings):
        experiment = replace(guarantees(task, workload), claims=(accuracy_claim(task, workload),))
        yield results_of(experiment)[0].verdict


@pytest.mark.parametrize("multiplier", HARD_CASES)
def test_the_shipped_multiplier_holds(multiplier):
    assert set(verdicts(multiplier, "1/2", PRACTICAL)) - {"vacuous"} == {"pass"}


@pytest.mark.parametrize("multiplier", HARD_CASES)
def test_the_cases_are_hard_enough_to_fail_a_small_multiplier(multiplier):
    assert "fail" in verdicts(multiplier, "1/4", replace(PRACTICAL, **{multiplier: 0.1}))
