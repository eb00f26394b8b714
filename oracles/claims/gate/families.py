"""The graphs that each contract is tried on, in families that run from small to large."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, partial
from math import ceil, comb

import numpy as np

from trispec.oracles import workloads
from trispec.oracles.calls import Input, Variation
from trispec.oracles.claims.gate.edge_sampling import sufficient_at_a_vertex
from trispec.oracles.claims.gate.members import (
    Member,
    at_each_tau,
    largest_clique,
    tiny_clique,
    to_count,
    varied,
    with_options,
)
from trispec.oracles.claims.gate.odd_ids import high_ids, spaced, wide_ids
from trispec.oracles.workloads import (
    Workload,
    bipartite,
    book,
    clique,
    cone,
    copies,
    friendship,
    split,
    union,
)
from trispec.spec.contracts import Contract, Promise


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
            high_ids(clique(20)),
        ],
        "wide-ids": [wide_ids(workloads.random_graph(40, 0.5, 0))],
        "hubs": [friendship(4), cone(30), friendship(5000)],
    }
    if deep:
        found["cliques"].append(clique(400))
        found["books"].append(book(70_000))
        found["hubs"].append(friendship(70_000))
        found["split"].append(copies(95, split(3, 1000)))
        found["random"] = [workloads.power_law(2000, 25, 0), workloads.random_graph(500, 0.4, 0)]
    return found


def no_edges(contract: Contract) -> Member:
    graph = workloads.empty(min(5, contract.max_vertices or 5))
    options = {"budget": contract.min_budget, "tau": 1, "t": 2, "gamma": 1}
    return Member(graph.name, Input(graph.n, graph.edges, options, known_triangles=0))


def _tight(contract: Contract, graphs: Sequence[Workload]) -> list[Member]:
    members = (to_count(contract, graph, share=share) for graph in graphs for share in (0.8, 0.4))
    return list({member.name: member for member in members}.values())


def own_members(contract: Contract, own: Sequence[Workload]) -> list[Member]:
    """A user's graphs, at the user's budgets if there are any."""
    own = sorted(own, key=lambda graph: graph.m)
    budgets = contract.budgets or ((0.25,) if contract.promise is Promise.UNBIASED else ())
    if not budgets:
        return at_each_tau(contract, own)
    members = (
        to_count(contract, graph, share=budget if budget < 1 else budget / max(1, graph.m))
        for graph in own
        for budget in budgets
    )
    return list({x.name: with_options(x, least_trials=40) for x in members}.values())


def _for_the_mean(contract: Contract, deep: bool) -> dict[str, list[Member]]:
    k, at = tiny_clique(contract), partial(to_count, contract)
    families = {
        "cliques": _tight(contract, [clique(k), clique(k + 2)]),
        # With one edge too few the spread is tiny, and a small bias stands out.
        "one-short": [at(graph, share=1 - 1 / graph.m) for graph in (clique(k + 2), clique(k + 4))],
        "books": _tight(contract, [book(max(4, contract.min_budget))]),
        "triangle-free": [at(bipartite(k, k), share=0.5)],
        "real": [at(workloads.shipped_with_networkx()[0], share=0.5)],
        "hubs": [at(graph, share=0.5) for graph in (friendship(40), cone(12), friendship(600))],
        # clique(450) has twice 46,341 edges, the root of 2^31.
        "large": [at(clique(30), share=0.25), at(clique(450), share=0.05)],
        # Neither rate is a whole number of thousandths, so a coin that is rounded shows.
        "low-rate": [
            with_options(at(clique(200), share=0.0105), least_trials=120),
            with_options(at(clique(300), share=0.0015), least_trials=40),
        ],
    }
    if deep:
        families["large"].append(at(split(32, 800), share=0.2))
    if not contract.exact_when_whole:
        families["whole"] = [at(book(k), share=1)]
    return families


def main_families(contract: Contract, deep: bool) -> dict[str, list[Member]]:
    """For the contracts that count triangles."""
    if contract.promise is Promise.UNBIASED:
        return _for_the_mean(contract, deep)
    graphs = dict(_graphs(deep))
    if contract.promise is Promise.EXACT:
        # Its T is odd and above 2^24, so no float32 holds it.
        graphs["precision"] = [clique(503)]
        if deep:
            graphs["overflow"] = [clique(2346)]  # the first with more than 2^31 triangles
    families = {name: at_each_tau(contract, members) for name, members in graphs.items()}
    if contract.promise is Promise.VERIFIED:
        # Every clique edge has more than √τ triangles, and τ is still large enough to sample.
        # Beside other edges, a sample of vertices no longer holds the whole stream.
        low = clique(330), union(clique(330), bipartite(100, 100))
        families["low-guess"] = [to_count(contract, graph, Fraction(1, 80)) for graph in low]
    return families


def pooled_members(contract: Contract) -> list[Member]:
    """The largest graph and budget of each pilot."""
    graph = clique(largest_clique(contract, 27 + 3 * tiny_clique(contract)))
    return [to_count(contract, graph, share=share) for share in (0.95, 0.5)]


def with_room_for_all(contract: Contract) -> list[Member]:
    """Hubs and heavy edges beyond the size of a generated graph."""
    graphs = (clique(40), book(1100), friendship(1100))
    return [to_count(contract, graph, share=1) for graph in graphs]


def with_deletions(contract: Contract) -> list[Member]:
    """Most of the triangles of the first two come and go."""
    if contract.promise is Promise.UNBIASED:
        k = tiny_clique(contract)
        graphs = [
            bipartite(k - 1, k - 1),
            book(k),
            clique(k + 2),
            workloads.random_graph(20, 0.4, 0),
        ]
        members = [to_count(contract, graph, share=0.5) for graph in graphs]
    else:
        graphs = [clique(20), workloads.random_graph(120, 0.7, 0)]
        members = [to_count(contract, graph) for graph in graphs]
    return varied(members, Variation.DELETIONS)


def at_vertices(contract: Contract) -> list[Member]:
    """The first vertex and the last, as a fault may favour an edge's smaller or larger end."""
    if contract.promise is Promise.UNBIASED:
        k = tiny_clique(contract) + 1
        cases = [(clique(k), vertex, comb(k - 1, 2)) for vertex in (0, k // 2, k - 1)]
        cases += [(book(k), 0, k), (book(k), k + 1, 1)]
        members = [to_count(contract, graph, share=0.7) for graph, _, _ in cases]
    else:
        k = largest_clique(contract, 100)
        cases = [(clique(k), vertex, comb(k - 1, 2)) for vertex in (0, k - 1)]
        share = sufficient_at_a_vertex(k, contract) / comb(k, 2)
        members = [to_count(contract, graph, share=share) for graph, _, _ in cases]
    return [
        with_options(member, f",vertex={vertex}", vertex=vertex, at_vertex=count)
        for member, (_, vertex, count) in zip(members, cases, strict=True)
    ]


def at_further_points(contract: Contract) -> list[Member]:
    """For a subject that names ε or δ, under a contract that has another value of one."""
    if contract.promise is Promise.HEAVY_ORACLE:
        return oracle_family([])[: 1 if contract.delta < 0.05 else 2]
    if contract.delta < 0.05:  # which takes many trials
        return [to_count(contract, graph) for graph in (clique(20), clique(60), clique(200))]
    return sampling_ladder(contract)


def for_the_budget(contract: Contract) -> dict[str, Member]:
    """By the test. Each budget is far below the stream."""
    long, budget = long_stream(contract), max(100, contract.min_budget)
    reported = clique(largest_clique(contract, 96))
    return {
        "budget": to_count(contract, reported, share=0.05),
        "sampling": with_options(long, budget=budget),
        "pairs": to_count(contract, spaced(clique(40), 50), share=0.1),
    }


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
    graph = clique(largest_clique(contract, 500))
    options = {
        "budget": max(100, contract.min_budget),
        "tau": graph.triangles,
        "t": 3,
        "gamma": graph.n,
    }
    if contract.promise is not Promise.UNBIASED and contract.promise.counts_triangles:
        options |= to_count(contract, graph).graph.options
    return Member(graph.name, Input(graph.n, graph.edges, options, known_triangles=graph.triangles))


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
