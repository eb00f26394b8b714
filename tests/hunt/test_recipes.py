"""A recipe's closed forms, its name and its words."""

from random import Random

import numpy as np
import pytest

from trispec.oracles import truth
from trispec.oracles.claims.hunt.shapes import changed_recipe, drawn_recipe, log_uniform
from trispec.oracles.claims.hunt.words import in_words
from trispec.oracles.recipe_pieces import Part, tidied
from trispec.oracles.recipes import recipe_named
from trispec.oracles.workloads import clique


def some_recipes(count):
    rng = Random(0)
    for _ in range(count):
        recipe = drawn_recipe(rng, log_uniform(rng, 3, 400), 5000)
        yield from (x for x in (recipe, changed_recipe(rng, recipe)) if 0 < x.counts.m < 2000)


def test_the_closed_forms_are_those_of_the_simple_graph_that_is_built():
    for recipe in some_recipes(150):
        graph = recipe.workload()
        on_each = truth.triangles_on_each(graph.edges)
        counted = (graph.n, graph.m, on_each.sum() // 3, (on_each * (on_each - 1)).sum())
        assert recipe.counts == counted, recipe.name
        assert len(np.unique(np.sort(graph.edges), axis=0)) == graph.m
        assert (graph.edges[:, 0] != graph.edges[:, 1]).all()
        assert graph.edges.max() < graph.n


def test_a_name_gives_its_recipe_back():
    assert [x.name for x in some_recipes(300) if recipe_named(x.name) != x] == []


def test_hubs_books_cones_and_split_graphs_fall_out_of_the_grammar():
    said = " ".join(map(in_words, some_recipes(1500)))
    kinds = ("a star", "a book", "a cone", "a split graph", "a clique", "copies", "isolated")
    assert [kind for kind in (*kinds, "random", "power-law", "beside") if kind not in said] == []


def test_parts_that_are_alike_are_merged():
    triangle = [(0, 1), (0, 2), (1, 2)]
    assert tidied([Part(1, False), Part(1, False), Part(9, False)], triangle).name == "join(K2,I9)"
    assert (
        tidied([Part(3, True), Part(4, False), Part(5, False)], triangle[:2]).name == "join(K3,I9)"
    )


def test_a_file_may_have_any_name():
    own = [clique(4).named("file:a"), clique(5).named("file:a+K3.txt")]
    assert recipe_named("2xfile:a+K3.txt+file:a+K3+I2", own).counts[:3] == (19, 29, 25)


@pytest.mark.parametrize(
    ("name", "why"),
    [
        ("K0", "is no graph"),
        ("join(K2,I5", "is no graph"),
        ("file:gone.txt", "is no graph"),
        ("power-law(5,9)", "is no graph"),
        ("parts(K2,I5;1-3)", "does not have"),
        ("I7", "from 1 to"),
        ("", "from 1 to"),
        ("K99999999", "from 1 to"),
    ],
)
def test_a_bad_name_is_refused(name, why):
    with pytest.raises(ValueError, match=why):
        recipe_named(name)
