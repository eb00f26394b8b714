"""The graphs that each contract is tried on, in families that run from small to large."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, partial
from itertools import count
from math import ceil, comb

import numpy as np

from trispec.oracles import workloads
from trispec.oracles.calls import Input, Variation
from trispec.oracles.claims.gate.edge_sampling import sufficient_budget
from trispec.oracles.workloads import Workload, bipartite, book, clique, copies, split, union
from trispec.spec.contracts import Contract, Promise


@dataclass(frozen=True)
class Member:
    name: str
    graph: Input


def _high_ids(part: Workload) -> Workload:
    """Half of its ids lie past 2^16, and equal the other half in their low bits."""
    half, gap = part.n // 2, 1 << 16
    edges = np.where(part.edges < half, part.edges, part.edges - half + gap)
    return Workload(f"{part.name},high-ids", gap + part.n - half, edges, part.triangles)


@cache
def _graphs(deep: bool) -> dict[str, list[Workload]]:
    found = {
        "cliques": [clique(k) for k in (3, 6, 20, 60, 200)],
        "triangle-free": [workloads.empty(5), bipartite(3, 3), bipartite(40, 100)],
        "books": [book(4), book(3000), copies(30, book(400))],
        "disjoint": [copies(4, clique(5)), copies(2000, clique(5))],
        "split": [split(4, 20), split(32, 800)],
        "real": [
            *sorted(workloads.shipped_with_networkx(), key=lambda each: each.m)[1::2],
            _high_ids(clique(20)),
        ],
    }
    if deep:
        found["cliques"].append(clique(400))
        found["books"].append(book(70_000))
        found["split"].append(copies(95, split(3, 1000)))
        found["random"] = [workloads.power_law(2000, 25, 0), workloads.random_graph(500, 0.4, 0)]
    return found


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
        one_sided = contract.promise is Promise.MIXED
        budget = sufficient_budget(
            given, contract, contract.eps / (2 + contract.eps) if one_sided else contract.eps
        )
    options = {"budget": budget, "tau": ceil(tau * max(1, graph.triangles))}
    name = graph.name + f",budget={budget}" * (contract.promise is Promise.UNBIASED)
    name += f",tau={options['tau']}" * (contract.promise is Promise.VERIFIED)
    return Member(name, replace(given, options=options))


def varied(member: Member, variation: Variation) -> Member:
    return Member(member.name, replace(member.graph, variation=variation))


def _at_each_tau(contract: Contract, graphs: Sequence[Workload]) -> list[Member]:
    # At 5T/3 a wrong answer just passes the paper's FAIL test, and at 50T a guess is far too high.
    ratios = ("1/4", "1", "5/3", "50") if contract.promise is Promise.VERIFIED else ("1",)
    members = (to_count(contract, graph, Fraction(ratio)) for graph in graphs for ratio in ratios)
    return list({member.name: member for member in members}.values())


def _tight(contract: Contract, graphs: Sequence[Workload]) -> list[Member]:
    members = (to_count(contract, graph, share=share) for graph in graphs for share in (0.8, 0.4))
    return list({member.name: member for member in members}.values())


def tiny_clique(contract: Contract) -> int:
    """The smallest that the least budget cannot hold."""
    return next(k for k in count(4) if 0.8 * comb(k, 2) >= contract.min_budget)


def main_families(
    contract: Contract, own: Sequence[Workload], deep: bool
) -> dict[str, list[Member]]:
    """For the contracts that count triangles."""
    own = sorted(own, key=lambda each: each.m)
    if contract.promise is Promise.UNBIASED:
        k, at = tiny_clique(contract), partial(to_count, contract)
        # clique(450) has twice 46,341 edges, the root of 2^31.
        large = [
            at(clique(30), share=0.25),
            at(clique(450), share=0.05),
            *([at(split(32, 800), share=0.2)] * deep),
        ]
        families = {
            "cliques": _tight(contract, [clique(k), clique(k + 2)]),
            # With one edge too few the spread is tiny, and a small bias stands out.
            "one-short": [
                at(each, share=1 - 1 / each.m) for each in (clique(k + 2), clique(k + 4))
            ],
            "books": _tight(contract, [book(max(4, contract.min_budget))]),
            "triangle-free": [at(bipartite(k, k), share=0.5)],
            "real": [at(workloads.shipped_with_networkx()[0], share=0.5)],
            "large": large,
        }
        return families | ({"files": [at(each, share=0.25) for each in own]} if own else {})
    graphs = _graphs(deep) | ({"files": own} if own else {})
    if deep and contract.promise is Promise.EXACT:
        graphs["overflow"] = [clique(2346)]  # the first with more than 2^31 triangles
    families = {name: _at_each_tau(contract, members) for name, members in graphs.items()}
    if contract.promise is Promise.VERIFIED:
        # Every edge has more than √τ triangles, and τ is still large enough to sample.
        families["low-guess"] = [to_count(contract, clique(330), Fraction(1, 80))]
    return families


def sampling_ladder(contract: Contract) -> list[Member]:
    """Graphs on which most subjects sample, for the checks that are not about the answer."""
    if contract.promise is Promise.UNBIASED:
        return [
            to_count(contract, clique(tiny_clique(contract) + more), share=0.6) for more in (2, 16)
        ]
    if contract.promise is Promise.SEGMENTER:
        return segment_family()[-1:]
    if contract.promise is Promise.HEAVY_ORACLE:
        return oracle_family([])[:2]
    return [to_count(contract, graph) for graph in (clique(20), clique(200), split(32, 800))]


def fixed_orders(contract: Contract) -> list[Member]:
    """A random order hides any fault that depends only on an edge's place in the stream."""
    if contract.promise is not Promise.UNBIASED:
        return sampling_ladder(contract)
    k = tiny_clique(contract)
    graphs = [clique(k), clique(k + 2), book(max(4, contract.min_budget))]
    backwards = [
        Workload(f"{g.name},backwards", g.n, g.edges[::-1].copy(), g.triangles) for g in graphs
    ]
    return [
        to_count(contract, graph, share=0.6)
        for graph in sorted(graphs + backwards, key=lambda g: g.m)
    ]


def long_stream(contract: Contract) -> Member:
    """Where a subject should keep a small share, so that keeping all of it shows."""
    graph = clique(next(k for k in range(500, 2, -1) if contract.admits(k, comb(k, 2))))
    options = {
        "budget": max(100, contract.min_budget),
        "tau": graph.triangles,
        "t": 3,
        "gamma": graph.n,
    }
    if contract.promise is not Promise.UNBIASED and contract.promise.counts_triangles:
        options |= to_count(contract, graph).graph.options
    return Member(graph.name, Input(graph.n, graph.edges, options))


def segment_family() -> list[Member]:
    cases = [(clique(3), 2, 0), *((clique(3), 3, index) for index in range(3)), (clique(12), 4, 1)]
    return [
        Member(
            f"{graph.name},t={t},segment={index}",
            Input(graph.n, graph.edges, {"t": t, "segment": index}),
        )
        for graph, t, index in cases
    ]


def oracle_family(own: Sequence[Workload]) -> list[Member]:
    def ladder(gamma: int) -> Workload:
        """Spines on both sides of γ/2, γ and 2γ, and heavy edges that share their triangles."""
        books = (book(ceil(gamma * ratio)) for ratio in (0.45, 0.95, 1.05, 2.05))
        return union(*books, split(4, ceil(1.2 * gamma))).named(f"ladder-of-books({gamma})")

    graphs = [(ladder(gamma), gamma) for gamma in (10, 3000)]
    graphs += [(each, max(1, int(np.max(each.triangles_on_each, initial=0)) // 3)) for each in own]
    return [
        Member(f"{graph.name},gamma={gamma}", Input(graph.n, graph.edges, {"gamma": gamma}))
        for graph, gamma in graphs
    ]
