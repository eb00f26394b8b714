from fractions import Fraction
from math import comb, log

import pytest

from trispec.spec.onset import onset
from trispec.spec.statements import Statement

TENTH = Fraction(1, 10)


@pytest.mark.parametrize(
    ("statement", "form", "holds"),
    [
        (Statement.ORACLE_GUARANTEES, "n", lambda n: n - 2 > 5000 * log(n)),
        (Statement.HEAVY_ESTIMATE, "n_as_printed", lambda n: n**0.5 > 5000 * log(n)),
        (Statement.LIGHT_TRIANGLES, "n_as_printed", lambda n: comb(n, 3) >= 14_000**2),
        (Statement.LIGHT_TRIANGLES, "n", lambda n: comb(n, 3) >= (28 * 20 * 900) ** 2),
        (
            Statement.VERIFIED_ALGORITHM,
            "n_as_printed",
            lambda n: comb(n, 3) > (10**4 * log(n)) ** 2,
        ),
        (
            Statement.CONCENTRATION,
            "n",
            lambda n: comb(n, 3) >= 21_620_000 * (2 * (n - 2) * log(n) + 32 * log(n) ** 3),
        ),
    ],
)
def test_the_size_is_the_first_that_meets_the_formula(statement, form, holds):
    n = getattr(onset(statement, TENTH, TENTH), form)
    assert (holds(n - 1), holds(n)) == (False, True)


@pytest.mark.parametrize("statement", Statement)
def test_a_finer_guarantee_begins_later(statement):
    coarse, fine = (onset(statement, Fraction(x), Fraction(x)) for x in ("0.5", "0.001"))
    assert coarse.n is fine.n is None or coarse.n_as_printed <= coarse.n < fine.n
