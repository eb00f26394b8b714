"""Lemma A.3: colourful sampling of the triangles that have no heavy edge."""

from __future__ import annotations

from fractions import Fraction

import networkx as nx

from trispec.spec.triangles import pairs_sharing_an_edge, triangle_count


def colourful_mean(light: nx.Graph[int]) -> int:
    """E[T̃_0·C²] = T_0."""
    return triangle_count(light)


def colourful_variance(light: nx.Graph[int], colours: int) -> int:
    """Var[T̃_0·C²]. Two triangles with at most one common vertex are independent."""
    return triangle_count(light) * (colours**2 - 1) + pairs_sharing_an_edge(light) * (colours - 1)


def light_estimate_is_close(
    estimate: Fraction, light_triangles: int, triangles: int, tau: Fraction, eps: Fraction
) -> bool:
    """Lemma A.3: |T̃_0·C² − T_0| < ε·max(T, τ/2)."""
    return abs(estimate - light_triangles) < eps * max(Fraction(triangles), tau / 2)
