"""The `proved` profile samples graphs within reach, and `count` says what it rests on."""

import re
from dataclasses import replace
from fractions import Fraction
from math import comb

import numpy as np
import pytest

import trispec
from support import PRACTICAL_SETTINGS, ROOT
from trispec.oracles.workloads import clique
from trispec.proofs import derived
from trispec.proofs.kernel.axioms import Assumption
from trispec.proofs.kernel.theorem import NotDerived
from trispec.proofs.results import Foundations
from trispec.spec.guarantee import PROMISED_IN, SPACE_PROMISED_IN, outcome_of
from trispec.spec.lemmas.guessing import answers_on_a_clique
from trispec.spec.parameters import round_count, two_sided_settings
from trispec.spec.proved import PROVED
from trispec.spec.task import Algorithm, Task

pytestmark = pytest.mark.xdist_group("audit")
SETTINGS = replace(PRACTICAL_SETTINGS, constants=PROVED)


def count(n):
    return trispec.count(np.array(clique(n).edges), algorithm="one-pass", profile="proved")


def test_one_pass_stores_a_quarter_of_k1500():
    found = count(1500)
    assert found.peak_edges <= 0.26 * comb(1500, 2)
    assert found.guarantee["basis"] == "proved"
    assert found.guarantee["least"] <= comb(1500, 3) <= found.guarantee["most"]
    assert "probability 0.1, by Claim 3.4" in found.guarantee["says"]
    assert "random order" in found.guarantee["axioms"]
    assert found.guarantee["assumptions"] == []


def test_a_guarantee_that_is_not_derived_is_not_called_proved(monkeypatch):
    def refuse(*_):
        raise NotDerived("A step does not follow.")

    monkeypatch.setattr(derived.Library, "derived", refuse)
    guarantee = count(400).guarantee
    assert (guarantee["basis"], guarantee["least"]) == ("none", None)
    assert "Claim 3.4 could not be derived" in guarantee["says"]


def test_an_assumption_shows_in_the_guarantee(monkeypatch):
    grounds, real = Foundations("", "", assumptions=(Assumption("a wish", ""),)), derived.derive
    monkeypatch.setattr(derived, "derive", lambda *given: replace(real(*given), theorem=grounds))
    assert count(400).guarantee["says"].endswith("assumes a wish")


def samples_a_clique(algorithm, n):
    """The verified algorithm has τ = T. A search must have segments, and T at least its τ*."""
    if algorithm in (Algorithm.VERIFIED, Algorithm.LOG_PASS):
        return PROMISED_IN[algorithm].begins.holds(n, SETTINGS)
    rounds = round_count(Task(algorithm, SETTINGS, rounds=2), n)
    is_alone = algorithm is Algorithm.ONE_PASS
    return answers_on_a_clique(n, SETTINGS if is_alone else two_sided_settings(SETTINGS, rounds))


def saves_space(algorithm, n, m, triangles):
    run = outcome_of(Task(algorithm, SETTINGS, Fraction(triangles), rounds=2), n, m, triangles)
    return SPACE_PROMISED_IN[algorithm].at_most(run) < m


@pytest.mark.parametrize("algorithm", SPACE_PROMISED_IN)
def test_the_documented_sizes(algorithm):
    page = (ROOT / "docs/explanation/constants.md").read_text(encoding="utf-8")
    [(first, saves)] = re.findall(rf"(?m)^\| `{algorithm}`.*? \| K(\d+) \| (.*) \|$", page)
    n = int(first)
    assert [size for size in range(n // 2, n + 1) if samples_a_clique(algorithm, size)] == [n]
    if saves == "the same":
        assert saves_space(algorithm, n, comb(n, 2), comb(n, 3))
    else:
        near = (round(factor * float(saves.removeprefix("T = m = "))) for factor in (0.98, 1.02))
        assert [saves_space(algorithm, m, m, m) for m in near] == [False, True]
