"""Which cases a hunt may try."""

from trispec.oracles.claims.hunt.cases import Case
from trispec.oracles.claims.hunt.recipes import recipe_named
from trispec.oracles.claims.hunt.space import Space
from trispec.spec.contracts import Contract, Promise


def test_a_budget_below_the_least_is_left_out_even_if_it_is_zero():
    space = Space(Contract(Promise.UNBIASED), frozenset({"budget"}), most_edges=100)
    held = [space.holds(Case(recipe_named("K4"), budget=budget)) for budget in (0, 2, 5)]
    assert held == [False, False, True]
