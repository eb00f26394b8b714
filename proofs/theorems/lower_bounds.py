"""Section 5. The kernel knows nothing of protocols, so each reduction is a named assumption."""

from trispec.proofs.definitions.inputs import alpha, beta, many
from trispec.proofs.engine.terms import all_of, ceil, implies, named, sqrt
from trispec.proofs.kernel.axioms import Assumption
from trispec.proofs.kernel.conclusions import Scene
from trispec.proofs.kernel.language import symbol
from trispec.proofs.kernel.protocols import (
    CONSTANT,
    LARGE,
    TESTING_COST,
    TESTING_IS_COSTLY,
    edges,
    few,
)
from trispec.proofs.kernel.substitution import substituted
from trispec.proofs.kernel.theorem import admit
from trispec.proofs.theorems.library import Library, Shown, derives
from trispec.proofs.theorems.tactics import Context
from trispec.spec.lemmas import reductions
from trispec.spec.triangle_testing import separates, thresholds

TOLERANT_COST = symbol("the cost of TolTriTest", edges, few, many)
SPACE = symbol("the space of one pass", edges, alpha, beta)
_HALF = {edges: ceil(edges / 2)}

_GADGET = admit(
    Assumption(
        "the gadget reduction",
        "If Bob's gadget fits, a protocol for TolTriTest on m edges gives one for TriTest on "
        "ceil(m/2), whose message is one that it sends on a graph with at least tau_2 triangles.",
    ),
    implies(
        all_of([edges >= 11, few < many, many < edges / 4]),
        TOLERANT_COST >= substituted(TESTING_COST, _HALF),
    ),
)
_HAND_OVER = admit(
    Assumption(
        "the hand-over reduction",
        "A one-pass approximation that tells the three cases apart gives a protocol for "
        "TolTriTest, in which Alice sends its memory.",
    ),
    implies(separates(alpha, beta, few, many), SPACE >= TOLERANT_COST),
)


@derives(reductions.TESTING_LOWER_BOUND, only="paper")
def _testing(_: Library) -> Shown:
    context = Context(edges >= LARGE, few > 0, few < sqrt(edges))
    theorem = context.prove(TESTING_COST >= CONSTANT * edges / sqrt(few), TESTING_IS_COSTLY)
    run = reductions.Testing(edges, TESTING_COST, CONSTANT, LARGE, few)
    return Shown(Scene(run), context, theorem)


@derives(reductions.TOLERANT_TESTING, only="paper")
def _tolerant_testing(library: Library) -> Shown:
    is_small = few < sqrt(edges / 2)
    context = Context(
        edges >= 2 * LARGE, edges >= 11, few > 0, is_small, few < many, many < edges / 4
    )
    theorem = context.prove(
        TOLERANT_COST >= CONSTANT * edges / (2 * sqrt(few)),
        library[reductions.TESTING_LOWER_BOUND].at(_HALF),
        context.prove(CONSTANT > 0, TESTING_IS_COSTLY),
        _GADGET,
    )
    run = reductions.TolerantTesting(edges, TOLERANT_COST, CONSTANT, LARGE, few, many)
    return Shown(Scene(run), context, theorem)


@derives(reductions.STREAM_LOWER_BOUND, only="paper")
def _stream(library: Library) -> Shown:
    fits = 2 * beta < sqrt(edges / 2), 2 * (alpha + 1) * beta < edges / 4
    context = Context(edges >= 2 * LARGE, alpha > 1, beta >= 1, *fits)
    low, high = map(named, ("tau_1", "tau_2"), thresholds(alpha, beta))
    in_range = [low <= 2 * beta, low < high, high < edges / 4, edges >= 11, low < sqrt(edges / 2)]
    chosen = context.prove(
        all_of([*in_range, separates(alpha, beta, low, high)]), unfold=[low, high]
    )
    cost = substituted(TOLERANT_COST, {few: low, many: high})
    is_costly = context.prove(
        (SPACE >= cost) & (cost >= CONSTANT * edges / (2 * sqrt(low))),
        library[reductions.TOLERANT_TESTING].at({few: low, many: high}),
        [_HAND_OVER.at({few: low, many: high}), chosen],
    )
    theorem = context.prove(
        SPACE >= CONSTANT * edges / (3 * sqrt(beta)),
        context.prove((low > 0) & (low <= 2 * beta) & (edges > 0), chosen),
        context.prove(CONSTANT > 0, TESTING_IS_COSTLY),
        is_costly,
    )
    run = reductions.Streaming(edges, SPACE, CONSTANT, LARGE, alpha, beta)
    return Shown(Scene(run), context, theorem)
