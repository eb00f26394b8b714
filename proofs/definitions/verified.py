"""The verified algorithm, as spec/model/verified.py runs it."""

from functools import cache
from typing import Any

from trispec.proofs.definitions import oracle
from trispec.proofs.definitions.inputs import given, tau
from trispec.proofs.engine.terms import AnyNode, Term, integers, named, reals
from trispec.proofs.kernel import order
from trispec.proofs.kernel.conclusions import Scene
from trispec.proofs.kernel.graph import EDGES, T, m, n
from trispec.proofs.kernel.language import Range, condition, either, indicator, unknown
from trispec.proofs.kernel.order import POSITION
from trispec.proofs.kernel.substitution import substituted
from trispec.proofs.kernel.vertex_coins import COLOURS, SAME_COLOUR, colours, rate
from trispec.spec.constants import Constants
from trispec.spec.lemmas.verified import VerifiedRun
from trispec.spec.lemmas.verified_samples import Samples
from trispec.spec.parameters import Sampling, sampling, verified_parameters

VERIFIED_COINS = (*oracle.ORACLE_COINS, COLOURS)

# The samples, for any K, √τ and C.
numerator, root = reals("K sqrt(tau)")
[level] = integers("l")
ANY = Sampling(numerator, root, colours, counts_exactly=False)
LEVELS = Range(level, ANY.last_level, first=0)
LEVEL_RATE, PREFIX = ANY.rate_at(level), ANY.prefix_length(level, m)
CLOSERS = substituted(order.CLOSERS, {order.start: PREFIX, rate: LEVEL_RATE})
ENTERS = condition(
    "e enters P at level l",
    ((POSITION > PREFIX) & (CLOSERS >= 1)) | ((LEVEL_RATE == 1) & (POSITION <= PREFIX)),
)
IN_P = condition("e is in P", LEVELS.sum(indicator(ENTERS)) >= 1)
# The values that the oracle's variables have here.
ITS_ORACLE: dict[Any, Any] = {rate: ANY.rate, oracle.gamma: root, oracle.IS_CHOSEN: IN_P}

# The levels are nested, so an edge is in some E_l if it is in the first that reaches its place.
STRETCH = {order.start: ANY.prefix_before(level, m), order.end: PREFIX}
IN_LEVEL = indicator(substituted(order.IN_STRETCH, STRETCH)) * indicator(
    substituted(oracle.FIRST_SAMPLE.has_an_end, {rate: LEVEL_RATE})
)
AT_LEVEL = named("reasons at level l", IN_LEVEL + indicator(POSITION > PREFIX) * CLOSERS)
IN_SECOND = indicator(substituted(oracle.SECOND_SAMPLE.has_an_end, {rate: ANY.rate}))
IS_KEPT = condition("e is in some E_l, P or O", LEVELS.sum(AT_LEVEL) + IN_SECOND >= 1)
HELD = named("edges held", EDGES.sum(indicator(IS_KEPT | SAME_COLOUR)))

# It then counts exactly. When that happens is left open, as it can only help.
HOLDS_EVERY_EDGE = unknown("it holds every edge", *VERIFIED_COINS)


def values_of(parameters: Sampling) -> dict[Term, Term]:
    return {
        numerator: parameters.numerator,
        root: parameters.threshold,
        colours: parameters.colours,
    }


def under(parameters: Sampling, node: AnyNode) -> AnyNode:
    """One of the oracle's quantities, in a run with these parameters."""
    return substituted(substituted(node, ITS_ORACLE), values_of(parameters))


@cache
def samples(constants: Constants) -> Scene:
    parameters = sampling(n, tau, given(constants).settings)
    run = given(constants).seen_as(
        Samples,
        tau=tau,
        missing=under(parameters, oracle.MISSING),
        light_triangles=under(parameters, oracle.LIGHT.triangles),
        light_estimate=under(parameters, oracle.LIGHT.estimate),
    )
    return Scene(run, VERIFIED_COINS)


@cache
def verified(constants: Constants) -> Scene:
    parameters = verified_parameters(n, tau, given(constants).settings)
    sampled = under(parameters, oracle.LIGHT.estimate + oracle.HEAVY_ESTIMATE)
    estimate = named("X", either(parameters.counts_exactly | HOLDS_EVERY_EDGE, T, sampled))
    held = substituted(HELD, values_of(parameters))
    run = given(constants).seen_as(
        VerifiedRun,
        tau=tau,
        estimate=estimate,
        answered=condition("it answers", estimate >= parameters.least_answer),
        stored=named("stored", either(parameters.counts_exactly, m, held)),
    )
    return Scene(run, VERIFIED_COINS)
