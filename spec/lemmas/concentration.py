"""Lemmas 3.2 and 4.1: T_p, the triangles left when each edge is kept with probability p."""

from __future__ import annotations

from fractions import Fraction

import networkx as nx

from trispec.spec.approximation import Number, within
from trispec.spec.triangles import pairs_sharing_an_edge, triangle_count


def sampled_triangles_mean(graph: nx.Graph[int], p: Fraction) -> Fraction:
    """Lemma 4.1: E[T_p] = p³T."""
    return p**3 * triangle_count(graph)


def sampled_triangles_variance(graph: nx.Graph[int], p: Fraction) -> Fraction:
    """Two triangles are independent unless they share an edge, and then they span five."""
    return triangle_count(graph) * (p**3 - p**6) + pairs_sharing_an_edge(graph) * (p**5 - p**6)


def is_representative(
    sampled: int, triangles: int, p: Fraction, tau: Number, eps: Fraction
) -> bool:
    """Lemmas 3.2 and 4.1, and section 4.1.1: T_p is within εp³·max(τ, T) of p³T.

    For T ≥ τ this is Remark 4.5's T_p ∈ (1 ± ε)p³T.
    """
    return abs(sampled - p**3 * triangles) <= eps * p**3 * max(tau, triangles)


def is_representative_in_section_3(
    sampled: int, triangles: int, p: Fraction, tau: Number, eps: Fraction
) -> bool:
    """Section 3.3's wording. It agrees with Lemma 4.1 for T ≥ τ; at T = 0 no segment meets it."""
    return within(sampled, p**3 * max(tau, triangles), eps)
