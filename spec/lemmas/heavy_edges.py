"""The oracle that tells heavy edges from light ones, and the triangles that have a heavy edge.

An edge e with t_e triangles is meant to be heavy if t_e is above a threshold γ. The oracle samples
each vertex with probability p, and counts the triangles on e whose third vertex was sampled. That
count is t_e^O, so t_e^O/p estimates t_e. It calls e heavy if the estimate is at least γ.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from math import comb
from typing import NamedTuple

import networkx as nx

from trispec.spec.approximation import within
from trispec.spec.arithmetic import Family, Truth, Value, all_of, every, implies, negation
from trispec.spec.given import Given
from trispec.spec.model.sampling import ModelOracle, heavy_weight
from trispec.spec.onset import Condition, book_edges
from trispec.spec.parameters import (
    level_rate,
    oracle_rate,
    round_parameters,
    two_sided_settings,
    verified_parameters,
)
from trispec.spec.statements import Statement
from trispec.spec.stream import Edge
from trispec.spec.triangles import apexes, triangle_count


class Classified(NamedTuple):
    """An edge, as the oracle saw it."""

    triangles: Value  # t_e
    estimate: Value  # t_e^O/p
    is_heavy: Truth


@dataclass(frozen=True, kw_only=True)
class OracleRun(Given):
    gamma: Value
    p: Value = 1
    edges: Family = ()  # of Classified
    # A triangle with k heavy edges weighs 1/k on each. This is the weight on the heavy edges that
    # are counted, so it is T_H if all of them are.
    heavy_triangles: Value = 0
    heavy_estimate: Value = 0  # of that, from a second sample at the same rate

    def is_right_about(self, edge: Classified) -> Truth:
        return all_of(
            implies(edge.is_heavy, within(edge.estimate, edge.triangles, self.eps)),
            implies(negation(edge.is_heavy), edge.triangles <= 2 * self.gamma),
        )

    def mistakes(self) -> list[str]:
        """In words, for a run that broke Lemma 4.2."""
        return [
            f"an edge with {edge.triangles} triangles is "
            + (f"estimated at {float(edge.estimate):g}" if edge.is_heavy else "called light")
            for edge in self.edges
            if not self.is_right_about(edge)
        ]


_SPINE = "a book's spine can be heavy at a rate below 1"
ROUND_SAMPLES = Condition(
    "round 1 samples vertices at a rate below 1",
    lambda n, settings: round_parameters(n, n, 1, two_sided_settings(settings, 1)).rate < 1,
)
VERIFIED_SAMPLES = Condition(
    _SPINE,
    lambda n, settings: verified_parameters(n, Fraction(n - 2) ** 2, settings).rates[-1] < 1,
    book_edges,
)

ORACLE_GUARANTEES = Statement(
    "Lemma 4.2",
    "oracle-guarantees",
    line=92,
    says="Every edge that the oracle calls heavy has its triangles estimated within 1 ± ε, and "
    "every edge that it calls light has at most 2γ.",
    setting=OracleRun,
    requires=lambda run: [
        *run.in_range,
        run.gamma > 0,
        run.p <= 1,
        # With the paper's constants, min(1, 50·ln(n)/(ε²γ)).
        run.p >= oracle_rate(run.n, run.gamma, run.settings),
    ],
    holds=lambda run: every(run.edges, run.is_right_about),
    fails_with=lambda run: run.rarely(1, 3),
    begins=Condition(
        _SPINE, lambda n, settings: oracle_rate(n, Fraction(n - 2), settings) < 1, book_edges
    ),
    code=(ModelOracle,),
)

HEAVY_ESTIMATE = Statement(
    "Lemma 4.4",
    "heavy-estimate",
    line=148,
    says="The oracle's weighted count of the triangles with a heavy edge is within 1 ± ε of their "
    "number.",
    setting=OracleRun,
    requires=ORACLE_GUARANTEES.requires,
    holds=lambda run: within(run.heavy_estimate, run.heavy_triangles, run.eps),
    fails_with=lambda run: run.rarely(2, 3),
    begins=ROUND_SAMPLES,
    code=(heavy_weight,),
)


def _in_the_verified_algorithm(run: OracleRun) -> list[Truth]:
    """There γ is √τ, and ε and δ are the shares that its samples get."""
    return [
        *run.in_range,
        run.delta <= run.settings.constants.most_sample_delta,
        run.gamma > 0,
        run.p == level_rate(run.n, run.gamma, run.settings),
    ]


VERIFIED_ORACLE = replace(
    ORACLE_GUARANTEES,
    number="Lemma A.1",
    id="verified-oracle",
    line=84,
    says="The verified algorithm's oracle is right about every edge, as in Lemma 4.2 with γ = √τ.",
    requires=_in_the_verified_algorithm,
    begins=VERIFIED_SAMPLES,
)

HEAVY_TRIANGLES = replace(
    HEAVY_ESTIMATE,
    number="Lemma A.4",
    id="heavy-triangles",
    line=143,
    says="The verified algorithm's weighted count over heavy edges is within 1 ± ε of their "
    "triangles' weight.",
    requires=_in_the_verified_algorithm,
    begins=VERIFIED_SAMPLES,
)


def binomial_law(t_e: int, p: Fraction) -> dict[int, Fraction]:
    """Bin(t_e, p): what the proof of Lemma 4.2 says of t_e^O. It needs `third-vertex`."""
    return {k: comb(t_e, k) * p**k * (1 - p) ** (t_e - k) for k in range(t_e + 1)}


def printed_oracle_law(t_e: int, p: Fraction) -> dict[int, Fraction]:
    """The true law of t_e^O as printed: with both ends of e sampled, O holds all its triangles."""
    return {
        k: (1 - p**2) * chance + (p**2 if k == t_e else 0)
        for k, chance in binomial_law(t_e, p).items()
    }


def decomposition(graph: nx.Graph[int], heavy: nx.Graph[int]) -> Fraction:
    """Appendix A.2: T_0 + Σ (t_{e,0} + t_{e,1}/2 + t_{e,2}/3), which is T for any heavy edges."""
    light = graph.copy()
    light.remove_edges_from(heavy.edges)

    def is_heavy(edge: Edge) -> bool:
        return heavy.has_edge(*edge)

    weights = (heavy_weight(edge, apexes(graph, edge), is_heavy) for edge in heavy.edges)
    return triangle_count(light) + sum(weights, Fraction(0))
