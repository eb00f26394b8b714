"""Which cases a hunt may try."""

from random import Random

from trispec.oracles.claims.hunt.cases import Case
from trispec.oracles.claims.hunt.search import Explorer
from trispec.oracles.claims.hunt.shapes import scaled
from trispec.oracles.claims.hunt.space import Space
from trispec.oracles.claims.hunt.work import ON_ARRAYS
from trispec.oracles.recipes import recipe_named
from trispec.spec.contracts import Contract, Promise


def test_a_budget_below_the_least_is_left_out_even_if_it_is_zero():
    space = Space(Contract(Promise.UNBIASED), frozenset({"budget"}), most_edges=100)
    held = [space.holds(Case(recipe_named("K4"), budget=budget)) for budget in (0, 2, 5)]
    assert held == [False, False, True]


def test_a_search_keeps_its_delta_when_no_case_is_wanted_at_the_new_one():
    def narrowed(is_wanted):
        space = Space(Contract(Promise.APPROXIMATE), frozenset({"delta"}), 100, is_wanted=is_wanted)
        search = Explorer(space, Random(0), 1e6, ON_ARRAYS)
        search.candidate(Case(recipe_named("K5"), delta=0.1)).tally.add([0.1, -0.1])
        search.narrow_to(0.001, 0, 1e6)
        return {candidate.case.delta for candidate, _ in search.next_round(0)}

    assert narrowed(lambda case: True) == {0.001}
    assert narrowed(lambda case: case.delta == 0.1) == {0.1}


def test_a_split_graph_can_grow_with_its_clique_still_the_root_of_the_rest():
    [(_, split)] = recipe_named("join(K10,I100)").terms
    assert scaled(split, 4).name == "join(K40,I400)"
    assert scaled(split, 4, keeps_powers=True).name == "join(K20,I400)"
