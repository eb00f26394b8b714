"""What a trial costs. It is counted and never timed, so a seed gives one hunt on any machine.

The unit is one edge read by a subject that works on whole arrays.
"""

import sys
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from trispec.oracles.calls import Violation
from trispec.oracles.claims.hunt.cases import Case
from trispec.oracles.recipes import recipe_named
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance

# At effort 1. The built-in algorithms take a few minutes for it.
USUAL_WORK = 1.5e9
# The least for any trials of one case, as it must be drawn and built.
FOR_A_LOOK = 5000
_TRIANGLES_FOR_AN_EDGE = 100
# It has enough edges that the calls made once a pass are fewer.
_PROBE = "join(K2,I15000)"


@dataclass(frozen=True)
class Prices:
    for_a_pass: float
    for_an_edge: float
    for_a_vertex: float = 0

    def of(self, case: Case, passes: float = 1) -> float:
        n, m, triangles, _ = case.recipe.counts
        for_edges = self.for_an_edge * (m + triangles / _TRIANGLES_FOR_AN_EDGE)
        return max(1, passes) * (self.for_a_pass + for_edges + self.for_a_vertex * n)


ON_ARRAYS, EDGE_BY_EDGE = Prices(2500, 1, 0.05), Prices(150, 5, 0.25)
# Each call of a port is also run on the model, and every set is compared.
_OF_A_PORT = Prices(10_000, 200, 0.25)


def _loops_over_edges(allowance: Allowance, referee: LocalReferee) -> bool:
    """Whether it calls a function for each edge that it reads."""
    contract, case = referee.contract, Case(recipe_named(_PROBE))
    if not (contract.promise.counts_triangles and contract.admits(*case.recipe.counts[:2])):
        return True
    [given] = referee.inputs(Draws([case.graph(contract, takes_budget=False)], allowance), 1)
    given, calls = replace(given, chunk_size=given.m), 0

    def count(*_: object) -> None:
        nonlocal calls
        calls += 1

    referee.ask(given)  # the first call pays for imports and compiling
    profiler = sys.getprofile()
    sys.setprofile(count)
    try:
        passes = referee.ask(given).passes or 1
    finally:
        sys.setprofile(profiler)
    return calls >= given.m * passes


def prices_of(referee: Referee, allowance: Allowance) -> Prices:
    traits = referee.traits
    if referee.contract.ports:
        return _OF_A_PORT
    if not traits.traces_memory:  # it is another process
        return replace(EDGE_BY_EDGE, for_a_pass=20 * traits.call_cost)
    with suppress(Violation):  # the search will meet it again
        if not referee.run(partial(_loops_over_edges, allowance)):
            return ON_ARRAYS
    return EDGE_BY_EDGE
