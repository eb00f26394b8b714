"""Lemmas A.2 and A.3: the heavy edges that the verified algorithm keeps, and its light estimate."""

from dataclasses import dataclass

from trispec.spec.arithmetic import Truth, Value, larger, negation
from trispec.spec.given import Given
from trispec.spec.lemmas.heavy_edges import VERIFIED_SAMPLES
from trispec.spec.model.sampling import colourful_estimate
from trispec.spec.onset import Condition, clique_edges, clique_triangles
from trispec.spec.parameters import sampling, verified_parameters
from trispec.spec.statements import Statement


@dataclass(frozen=True, kw_only=True)
class Samples(Given):
    """The samples of a verified run. ε and δ are their shares of what it was asked for."""

    tau: Value
    missing: Value = 0  # the sum of t_e over the heavy edges that are not in P
    light_triangles: Value = 0  # T_0, those with no heavy edge
    light_estimate: Value = 0  # T̃_0·C²

    @property
    def it_samples(self) -> Truth:
        return negation(sampling(self.n, self.tau, self.settings).counts_exactly)


@dataclass(frozen=True)
class Colouring:
    """Each vertex of a graph of light edges gets one of C colours."""

    colours: Value  # C
    triangles: Value  # T_0
    pairs: Value  # ordered pairs of them that share an edge
    estimate: Value = 0  # C² times the triangles of one colour


MISSING_HEAVY_EDGES = Statement(
    "Lemma A.2",
    "missing-heavy-edges",
    line=92,
    says="The heavy edges that were not kept have at most εT triangles in all.",
    setting=Samples,
    requires=lambda run: [*run.in_range, run.tau > 0, run.it_samples],
    holds=lambda run: run.missing <= run.eps * run.triangles,
    fails_with=lambda run: run.delta,
    begins=VERIFIED_SAMPLES,
)

LIGHT_TRIANGLES = Statement(
    "Lemma A.3",
    "light-triangles",
    line=127,
    says="Colourful sampling estimates the triangles with no heavy edge to within ε·max(T, τ/2).",
    setting=Samples,
    requires=lambda run: [*run.in_range, run.tau > 0, run.it_samples],
    holds=lambda run: (
        abs(run.light_estimate - run.light_triangles) < run.eps * larger(run.triangles, run.tau / 2)
    ),
    fails_with=lambda run: run.delta,
    begins=Condition(
        "there are two colours on K_n, with tau = T",
        lambda n, settings: verified_parameters(n, clique_triangles(n), settings).colours > 1,
        clique_edges,
    ),
    code=(colourful_estimate,),
)

COLOURFUL_MEAN = Statement(
    "Lemma A.3",
    "light-triangles/mean",
    part_of=LIGHT_TRIANGLES,
    says="Whichever edges are light, the colourful estimate has the mean T_0.",
    setting=Colouring,
    requires=lambda run: [run.colours >= 1],
    mean_of=lambda run: run.estimate,
    equals=lambda run: run.triangles,
)

COLOURFUL_VARIANCE = Statement(
    "Lemma A.3",
    "light-triangles/variance",
    part_of=LIGHT_TRIANGLES,
    says="Its variance comes from each light triangle, and from each pair that shares an edge.",
    setting=Colouring,
    requires=lambda run: [run.colours >= 1],
    mean_of=lambda run: (run.estimate - run.triangles) ** 2,
    equals=lambda run: run.triangles * (run.colours**2 - 1) + run.pairs * (run.colours - 1),
)
