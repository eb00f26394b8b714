"""Before a failure rests on an exact law, the law is shown to be the program's own.

These checks can only withdraw an accusation, so they spend no alpha.
"""

from dataclasses import replace
from math import ceil, inf, isclose

import scipy  # which loads scipy.special when it is first used

from trispec.oracles.calls import Input
from trispec.oracles.trials.clock import follows_the_clock
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.exact_laws import (
    UNREPEATABLE,
    Enumerator,
    Law,
    NotEnumerable,
    in_order,
    mixed,
    orders_of,
)
from trispec.oracles.verdicts.alpha import Allowance

_BY_LABELS = "its answer depends on the labels, as a hash of the vertices does"
# With stand-ins, and as many without. They miss a coin that matters once in 500 calls with
# probability 2e-9.
_CALLS, _CALLS_WITH_NEW_LABELS = 5000, 1000
# A count of real answers this unlikely under the law shows that it is not their law.
_UNLIKELY = 1e-12
# Labels are drawn from this many, or from two more than it has if it tosses a coin for each.
_MANY_LABELS, _FURTHER_LABELS = 61, 2
_FURTHER_LABELS_COST = 16
_LEAST_LABELLINGS = 3


def _are_alike(first: Law, second: Law) -> bool:
    a, b = first.of_values(), second.of_values()
    return a.keys() == b.keys() and all(isclose(a[value], b[value]) for value in a)


def _require_it_repeats(enumerator: Enumerator, graph: Input, law: Law) -> int:
    """Returns the work of one law."""
    enough, cost = enumerator.calls + _CALLS, 0
    while enumerator.calls < enough:
        began = enumerator.work
        if enumerator.law(graph, inf, is_wary=not cost) != law:
            raise NotEnumerable(UNREPEATABLE)
        cost = enumerator.work - began
    return cost


def _require_real_calls_to_fit(enumerator: Enumerator, graph: Input, law: Law) -> None:
    orders = len(orders_of(graph))
    rounds = ceil(_CALLS / orders)
    relabels = enumerator.referee.traits.relabels
    seen = mixed(enumerator.seen_in_every_order(graph, relabels) for _ in range(rounds)).of_values()
    chances, calls = law.of_values(), rounds * orders
    for value in {*seen, *chances}:
        count, chance = round(seen.get(value, 0) * calls), min(1, chances.get(value, 0))
        at_most = scipy.special.bdtr(count, calls, chance)
        at_least = scipy.special.bdtrc(count - 1, calls, chance)
        if min(at_most, at_least) < _UNLIKELY:
            raise NotEnumerable("with its own coins, its answers follow another law")


def _with_spare_labels(enumerator: Enumerator, graph: Input, cost: int) -> tuple[Input, Law, int]:
    """The graph with isolated vertices, its law, and the work of that."""

    def padded(n: int) -> tuple[Input, Law, int]:
        spacious = replace(graph, n=min(n, enumerator.referee.contract.max_vertices or n))
        began = enumerator.work
        law = enumerator.law(spacious, _FURTHER_LABELS_COST * cost)
        return spacious, law, enumerator.work - began

    try:
        return padded(_MANY_LABELS)
    except NotEnumerable:
        return padded(graph.n + _FURTHER_LABELS)


def _rounds(cost: int) -> range:
    return range(max(_LEAST_LABELLINGS, _CALLS_WITH_NEW_LABELS // cost))


def _require_labels_to_be_no_coins(
    enumerator: Enumerator, graph: Input, law: Law, cost: int
) -> None:
    for _ in _rounds(cost):
        if not _are_alike(enumerator.law(enumerator.with_shuffled_labels(graph), inf), law):
            raise NotEnumerable(_BY_LABELS)
    spacious, its_law, its_cost = _with_spare_labels(enumerator, graph, cost)
    # With a coin for every label, a path means one thing only while the labels stay the same.
    in_each_call = its_cost == cost
    for _ in _rounds(its_cost):
        relabelled = enumerator.law(enumerator.with_new_labels(spacious), inf, relabel=in_each_call)
        if not _are_alike(relabelled, its_law):
            raise NotEnumerable(_BY_LABELS)


def require_no_hidden_coins(
    enumerator: Enumerator, graph: Input, law: Law, allowance: Allowance
) -> None:
    """Raises NotEnumerable."""
    referee = enumerator.referee
    cost = _require_it_repeats(enumerator, graph, law)
    _require_real_calls_to_fit(enumerator, graph, law)
    if referee.traits.relabels:
        _require_labels_to_be_no_coins(enumerator, graph, law, cost)
    if "seed" not in referee.traits.takes:
        draws = Draws([in_order(graph, list(range(graph.m)))], allowance)
        if follows_the_clock(referee, draws):
            raise NotEnumerable("it seems to take coins from the clock")
