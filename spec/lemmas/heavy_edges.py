"""The heavy/light oracle, and the triangles that have a heavy edge."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import comb
from typing import NamedTuple

import networkx as nx

from trispec.spec.approximation import within
from trispec.spec.model.sampling import heavy_weight
from trispec.spec.stream import Edge
from trispec.spec.triangles import apexes, triangle_count


def binomial_law(t_e: int, p: Fraction) -> dict[int, Fraction]:
    """Bin(t_e, p): what the proof of Lemma 4.2 says of t_e^O. It needs `third-vertex`."""
    return {k: comb(t_e, k) * p**k * (1 - p) ** (t_e - k) for k in range(t_e + 1)}


def printed_oracle_law(t_e: int, p: Fraction) -> dict[int, Fraction]:
    """The true law of t_e^O as printed: with both ends of e sampled, O holds all its triangles."""
    return {
        k: (1 - p**2) * chance + (p**2 if k == t_e else 0)
        for k, chance in binomial_law(t_e, p).items()
    }


class Classified(NamedTuple):
    """An edge, as the oracle saw it."""

    triangles: int  # t_e
    sampled: int  # t_e^O
    heavy: bool


def oracle_is_sound(
    edges: Iterable[Classified], p: Fraction, gamma: Fraction, eps: Fraction
) -> bool:
    """Lemmas 4.2 and A.1: heavy edges are estimated within 1 ± ε, and light ones have t_e ≤ 2γ."""
    return all(
        within(edge.sampled, p * edge.triangles, eps) if edge.heavy else edge.triangles <= 2 * gamma
        for edge in edges
    )


def heavy_estimate_is_close(estimate: Fraction, heavy_triangles: int, eps: Fraction) -> bool:
    """Lemmas 4.4 and A.4: T̂_H ∈ (1 ± ε)T_H."""
    return within(estimate, heavy_triangles, eps)


def few_heavy_edges_are_missing(missing: Iterable[int], triangles: int, eps: Fraction) -> bool:
    """Lemma A.2: the t_e of the heavy edges outside P sum to at most εT."""
    return sum(missing) <= eps * triangles


def decomposition(graph: nx.Graph[int], heavy: nx.Graph[int]) -> Fraction:
    """Appendix A.2: T_0 + Σ (t_{e,0} + t_{e,1}/2 + t_{e,2}/3), which is T for any heavy edges."""
    light = graph.copy()
    light.remove_edges_from(heavy.edges)

    def is_heavy(edge: Edge) -> bool:
        return heavy.has_edge(*edge)

    weights = (heavy_weight(edge, apexes(graph, edge), is_heavy) for edge in heavy.edges)
    return triangle_count(light) + sum(weights, Fraction(0))
