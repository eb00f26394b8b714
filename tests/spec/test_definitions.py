from fractions import Fraction

import networkx as nx
import pytest

from trispec.spec.approximation import is_mixed_approximation, within
from trispec.spec.statements import statement_with_id, statements
from trispec.spec.stream import random_order_law
from trispec.spec.triangles import (
    graph_of,
    most_triangles_on_an_edge,
    pairs_sharing_an_edge,
    triangle_count,
    triangles_on,
)


def test_counts_on_a_clique():
    graph = nx.complete_graph(6)
    assert triangle_count(graph) == 20
    assert triangles_on(graph, (0, 1)) == most_triangles_on_an_edge(graph) == 4
    assert pairs_sharing_an_edge(graph) == 15 * 4 * 3


def test_an_edge_need_not_be_in_the_set_that_it_closes_triangles_with():
    path = graph_of([(0, 2), (2, 1), (0, 3)])
    assert triangles_on(path, (0, 1)) == 1
    assert triangles_on(path, (0, 9)) == 0


def test_the_empty_graph():
    assert triangle_count(graph_of([])) == most_triangles_on_an_edge(graph_of([])) == 0


@pytest.mark.parametrize(("x", "close"), [(74, False), (75, True), (125, True), (126, False)])
def test_two_sided_approximation(x, close):
    assert within(x, 100, Fraction(1, 4)) is close


@pytest.mark.parametrize(("x", "close"), [(99, False), (100, True), (207, True), (208, False)])
def test_mixed_approximation(x, close):
    assert is_mixed_approximation(x, 100, 2, 7) is close


def test_random_order_is_uniform():
    law = random_order_law([(0, 1), (1, 2), (0, 2)])
    assert list(law.values()) == [Fraction(1, 6)] * 6


def test_there_are_38_statements_with_distinct_numbers():
    assert len(statements()) == len({statement.number for statement in statements()}) == 38
    assert statement_with_id("oracle-guarantees").id == "oracle-guarantees"
    assert statement_with_id("oracle-guarantees").number == "Lemma 4.2"
