"""Every graph that a report names has a name in words."""

from fractions import Fraction

import pytest

from trispec.oracles.claims.gate.plan import gate_checks
from trispec.oracles.claims.paper.plan import plan
from trispec.reports.graph_words import graph_in_words
from trispec.spec.contracts import Contract, Promise
from trispec.spec.task import Settings


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("clique(6),budget=5,tau=20", "a clique of 6 vertices"),
        ("join(K2,I50)", "a book (50 triangles on one edge)"),
        ("3xbook(50)", "3 disjoint copies of a book (50 triangles on one edge)"),
        ("clique(4),n=9,tau=2", "a clique of 4 vertices, with isolated vertices up to 9 in all"),
        ("2xkarate-club+K3", "2 disjoint copies of Zachary's karate club, beside a clique of 3 "),
        (r"file:a+b\1.txt,budget=7", r"your graph a+b\1.txt"),
    ],
)
def test_words(name, words):
    assert f"{graph_in_words(name)} ".startswith(words)


@pytest.mark.parametrize("name", ["", "generated", "all", "clique(4)+unheard-of", "2xsaved"])
def test_what_is_no_known_graph_gets_no_words(name):
    assert graph_in_words(name) == ""


def test_every_planned_graph_has_words():
    whole = plan(Settings(Fraction(1, 4), Fraction(1, 10)), [], deep=False)
    names = {workload.name for workload in whole.workloads.values()}
    contracts = [Contract(promise) for promise in Promise if promise is not Promise.PORT]
    for contract in (*contracts, Contract(Promise.UNBIASED, any_order=True, deletions=True)):
        names |= {check.workload for check in gate_checks(contract) if check.saved_as}
    assert sorted(name for name in names if not graph_in_words(name)) == []
