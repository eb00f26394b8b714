from fractions import Fraction
from math import comb, log

import pytest

from trispec.spec.onset import onset
from trispec.spec.statements import statement_with_id, statements

TENTH = Fraction(1, 10)


@pytest.mark.parametrize(
    ("statement", "form", "holds"),
    [
        (statement_with_id("oracle-guarantees"), "n", lambda n: n - 2 > 5000 * log(n)),
        (statement_with_id("heavy-estimate"), "n_as_printed", lambda n: n**0.5 > 5000 * log(n)),
        (statement_with_id("light-triangles"), "n_as_printed", lambda n: comb(n, 3) >= 14_000**2),
        (statement_with_id("light-triangles"), "n", lambda n: comb(n, 3) >= (28 * 20 * 900) ** 2),
        (
            statement_with_id("verified-algorithm"),
            "n_as_printed",
            lambda n: comb(n, 3) > (10**4 * log(n)) ** 2,
        ),
        (
            statement_with_id("concentration"),
            "n",
            lambda n: comb(n, 3) >= 21_620_000 * (2 * (n - 2) * log(n) + 32 * log(n) ** 3),
        ),
    ],
)
def test_the_size_is_the_first_that_meets_the_formula(statement, form, holds):
    n = getattr(onset(statement.begins, TENTH, TENTH), form)
    assert (holds(n - 1), holds(n)) == (False, True)


@pytest.mark.parametrize("statement", statements(), ids=repr)
def test_a_finer_guarantee_begins_later(statement):
    coarse, fine = (onset(statement.begins, Fraction(x), Fraction(x)) for x in ("0.5", "0.001"))
    assert coarse.n is fine.n is None or coarse.n_as_printed <= coarse.n < fine.n
