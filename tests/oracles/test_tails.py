from fractions import Fraction
from math import log

import pytest

from support import results_of
from trispec.oracles.claims.paper import tails
from trispec.spec.lemmas.heavy_edges import binomial_law


@pytest.mark.parametrize(
    "counts", [[range(3)], [range(100), range(900, 1501)], [range(1499, 1501)]]
)
def test_a_tail_is_the_rational_one_even_below_the_least_float(counts):
    law = binomial_law(1500, Fraction(1, 3))
    exact = sum(law[k] for each in counts for k in each)
    expected = log(exact.numerator) - log(exact.denominator)
    assert tails.log_chance(1500, Fraction(1, 3), *counts) == pytest.approx(expected)


@pytest.mark.parametrize("check", tails.tail_bounds(), ids=lambda check: check.id)
def test_the_bounds_hold_and_would_not_at_a_lower_rate(check, monkeypatch):
    assert [result.verdict for result in results_of(check)] == ["pass"]
    points = [at._replace(gamma=at.gamma // 1000) for at in tails._points()]
    monkeypatch.setattr(tails, "_points", lambda: points)
    assert [result.verdict for result in results_of(check)] == ["fail"]
