"""All that a derivation takes on trust, in words. The formulas are in the files beside it."""

from dataclasses import dataclass
from enum import Enum


class Axiom(Enum):
    LINEARITY = (
        "linearity",
        "Sums and expectations are linear, and can be taken in either order.",
    )
    MONOTONICITY = (
        "monotonicity",
        "An inequality that holds of every term or outcome holds of the sum or the expectation.",
    )
    CONDITIONING = (
        "conditioning",
        "An expectation over independent coins can be taken over some of them first.",
    )
    FINITE_SUMS = (
        "finite sums",
        "A sum with one term that is not 0 equals that term, and a sum of differences telescopes.",
    )
    WHOLE_NUMBERS = (
        "whole numbers",
        "Two whole numbers differ by at least 1, and a set of them that is bounded below has a "
        "least member.",
    )
    TRIANGLES = (
        "triangles",
        "A triangle has three edges, and an edge and a vertex make at most one triangle. Two "
        "triangles are disjoint, share a vertex, share an edge or coincide.",
    )
    SIZES = (
        "the sizes of a graph",
        "m <= n(n - 1)/2 and T <= m^(3/2)/2. An edge has at most n triangles and fewer than m/2, "
        "and no more in a subgraph than in the graph.",
    )
    VERTEX_COINS = (
        "vertex coins",
        "A sample holds each vertex independently at its rate, and each vertex has an independent "
        "and uniform colour.",
    )
    RANDOM_ORDER = (
        "random order",
        "Every order of the edges is equally likely, so any stretch of the stream is a uniform "
        "subset of them.",
    )
    SEGMENT_LENGTHS = (
        "segment lengths",
        "The t segments divide the stream, and the length of each is Bin(m, 1/t).",
    )
    INDEPENDENT_EDGES = (
        "independent edges",
        "If a random set of edges equals each F with probability p^|F| (1 - p)^(m - |F|), it holds "
        "each edge independently with probability p.",
    )
    OVERLAPS = (
        "overlaps",
        "The chance that two triangles both survive a sampling depends only on how they overlap. "
        "It is found by listing the outcomes on their six or fewer vertices.",
    )
    SUBROUTINES = (
        "subroutines",
        "Given which edges a segment or the light subgraph holds, their order is uniform. So a "
        "theorem about an algorithm holds of its run on them, with coins of its own.",
    )
    CHERNOFF = (
        "Chernoff's bounds",
        "A sum of independent terms in [0, 1] with mean mu is a or more from mu with probability "
        "at most 2 exp(-a^2/(2 mu + a)).",
    )
    NEGATIVE_ASSOCIATION = (
        "negative association",
        "Events that each need their own edges to come early all fail with at most the product of "
        "their chances of failing.",
    )
    WARNKE = (
        "Warnke's inequality",
        "Typical bounded differences for 0-1 variables, as the paper quotes it, for the sampled "
        "triangles: with typical steps c_e, worst steps d_e = max(t_e, 2 c_e) and "
        "gamma_e = c_e/(d_e - c_e).",
    )
    TRIANGLE_TESTING = (
        "McGregor and Vorotnikova's bound",
        "For large m and 0 < tau < sqrt(m), TriTest with p = 1/(10 sqrt(tau)) and error 1/m^4 "
        "needs a message of Omega(m/sqrt(tau)) bits.",
    )

    def __init__(self, title: str, says: str):
        self.title = title
        self.says = says

    @property
    def is_cited(self) -> bool:
        """Whether it is a result of others, and not a fact of logic or counting."""
        return self.name in ("CHERNOFF", "NEGATIVE_ASSOCIATION", "WARNKE", "TRIANGLE_TESTING")


@dataclass(frozen=True)
class Assumption:
    """A step that is argued only in words. It shows on every theorem that rests on it."""

    title: str
    says: str
