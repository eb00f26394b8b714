"""Lemmas 3.2 and 4.1: T_p, the triangles left when each edge is kept with probability p."""

from dataclasses import dataclass, replace

from trispec.spec.approximation import within
from trispec.spec.arithmetic import Truth, Value, exact, larger
from trispec.spec.given import Given
from trispec.spec.onset import Condition, clique_edges, clique_triangles
from trispec.spec.parameters import concentration_threshold
from trispec.spec.statements import Statement
from trispec.spec.task import Settings


@dataclass(frozen=True, kw_only=True)
class Segment(Given):
    """One of t segments, which holds each edge independently with probability p = 1/t."""

    t: Value
    sampled: Value = 0  # T_p, the triangles in it
    pairs: Value = 0  # the graph's ordered pairs of triangles that share an edge
    heaviest: Value = 0  # Δ_e, the most triangles on one of the graph's edges
    eta: Value = 0  # a bound on that
    tau: Value = 0  # below this many triangles, the error is no longer relative

    @property
    def p(self) -> Value:
        return 1 / exact(self.t)

    @property
    def mean(self) -> Value:
        return self.p**3 * self.triangles

    @property
    def least_tau(self) -> Value:
        """With the paper's constants, c(ηt·ln n + t⁵·ln³ n)/ε²."""
        return concentration_threshold(self.n, self.t, self.eta, self.settings)


def sampled_triangles_variance(triangles: Value, pairs: Value, p: Value) -> Value:
    """Two triangles are independent unless they share an edge, and then they span five."""
    return triangles * (p**3 - p**6) + pairs * (p**5 - p**6)


def is_representative_in_section_3(run: Segment) -> Truth:
    """Section 3.3's wording. It agrees with Lemma 4.1 for T ≥ τ; at T = 0 no segment meets it."""
    return within(run.sampled, run.p**3 * larger(run.tau, run.triangles), run.eps)


def _is_above_the_threshold(n: int, settings: Settings) -> bool:
    half = Segment(n, clique_edges(n), clique_triangles(n), settings, t=2, eta=n - 2)
    return bool(half.triangles >= half.least_tau)


CONCENTRATION = Statement(
    "Lemma 4.1",
    "concentration",
    line=31,
    says="A segment is representative: its triangles are within εp³·max(τ, T) of p³T.",
    setting=Segment,
    requires=lambda run: [
        *run.in_range,
        run.t >= 1,
        run.heaviest <= run.eta,
        run.tau >= run.least_tau,
    ],
    holds=lambda run: (
        abs(run.sampled - run.mean) <= run.eps * run.p**3 * larger(run.tau, run.triangles)
    ),
    fails_with=lambda run: run.rarely(1, 4),
    begins=Condition("K_n has T >= tau at p = 1/2", _is_above_the_threshold, clique_edges),
)

SAMPLED_MEAN = Statement(
    "Lemma 4.1",
    "concentration/mean",
    part_of=CONCENTRATION,
    says="A segment has p³T triangles on average.",
    setting=Segment,
    requires=lambda run: [run.t >= 1],
    mean_of=lambda run: run.sampled,
    equals=lambda run: run.mean,
)

SAMPLED_VARIANCE = Statement(
    "Lemma 4.1",
    "concentration/variance",
    part_of=CONCENTRATION,
    says="Their variance comes from each triangle, and from each pair that shares an edge.",
    setting=Segment,
    requires=lambda run: [run.t >= 1],
    mean_of=lambda run: (run.sampled - run.mean) ** 2,
    equals=lambda run: sampled_triangles_variance(run.triangles, run.pairs, run.p),
)

INFORMAL_CONCENTRATION = replace(
    CONCENTRATION,
    number="Lemma 3.2",
    id="informal-concentration",
    line=68,
    says="Lemma 4.1, which section 3 states with its logarithms left out.",
)

RELATIVE_CONCENTRATION = replace(
    CONCENTRATION,
    number="Remark 4.5",
    id="relative-concentration",
    line=88,
    says="For T ≥ τ, a segment's triangles are within 1 ± ε of p³T.",
    when=lambda run: run.triangles >= run.tau,
    holds=lambda run: within(run.sampled, run.mean, run.eps),
)
