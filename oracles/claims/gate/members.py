"""A graph with the budget and the guess that a contract gives it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count
from math import ceil, comb

from trispec.oracles.calls import Input, Variation
from trispec.oracles.claims.gate.edge_sampling import sufficient_budget
from trispec.oracles.workloads import (
    Workload,
)
from trispec.spec.contracts import Contract, Promise


@dataclass(frozen=True)
class Member:
    name: str
    graph: Input


def to_count(
    contract: Contract, graph: Workload, tau: Fraction | int = 1, share: float | None = None
) -> Member:
    """With τ at this multiple of T. The budget is this share of the edges, or a sufficient one."""
    given = Input(graph.n, graph.edges, known_triangles=graph.triangles)
    if share is not None:
        budget = max(contract.min_budget, round(share * graph.m))
    elif contract.promise is Promise.EXACT:
        budget = max(contract.min_budget, graph.m)
    else:
        budget = sufficient_budget(given, contract)
    options = {"budget": budget, "tau": ceil(tau * max(1, graph.triangles))}
    name = graph.name
    if share is not None:
        name += f",budget={budget}"
    if contract.promise is Promise.VERIFIED:
        name += f",tau={options['tau']}"
    return Member(name, replace(given, options=options))


def varied(members: Sequence[Member], variation: Variation) -> list[Member]:
    return [Member(member.name, replace(member.graph, variation=variation)) for member in members]


def at_each_tau(contract: Contract, graphs: Sequence[Workload]) -> list[Member]:
    # At 5T/3 a wrong answer just passes the paper's FAIL test, and at 50T a guess is far too high.
    ratios = ("1/4", "1", "5/3", "50") if contract.promise is Promise.VERIFIED else ("1",)
    members = (to_count(contract, graph, Fraction(ratio)) for graph in graphs for ratio in ratios)
    return list({member.name: member for member in members}.values())


def tiny_clique(contract: Contract) -> int:
    """The smallest that the least budget cannot hold."""
    least = max(contract.min_budget / 0.8, contract.min_edges)
    return next(k for k in count(4) if comb(k, 2) >= least)


def largest_clique(contract: Contract, most: int) -> int:
    return next((k for k in range(most, 2, -1) if contract.admits(k, comb(k, 2))), most)


def with_options(member: Member, suffix: str = "", **options: int) -> Member:
    return Member(
        member.name + suffix, replace(member.graph, options={**member.graph.options, **options})
    )
