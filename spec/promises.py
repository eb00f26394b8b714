"""Each contract as a statement, which the gate holds a subject to."""

from dataclasses import dataclass, replace

from trispec.spec.approximation import Accuracy
from trispec.spec.arithmetic import Truth, Value
from trispec.spec.contracts import Promise
from trispec.spec.lemmas import heavy_edges, segmentation
from trispec.spec.statements import Statement


@dataclass(frozen=True)
class Call:
    """One call of a counter, on a stream in random order."""

    accuracy: Accuracy  # as Contract.accuracy gives it
    triangles: Value
    answered: Truth
    estimate: Value


def _accurate(promise: Promise, says: str) -> Statement:
    return Statement(
        f"Contract {promise}",
        promise,
        says=says,
        setting=Call,
        holds=lambda call: call.accuracy.is_kept(call.answered, call.estimate, call.triangles),
        fails_with=None if promise is Promise.EXACT else lambda contract: contract.delta,
    )


_STATEMENTS: tuple[Statement, ...] = (
    _accurate(Promise.EXACT, "The answer is T."),
    _accurate(Promise.APPROXIMATE, "The answer is within 1 ± ε of T."),
    _accurate(Promise.MIXED, "The answer is between T and (1 + ε)T + β."),
    _accurate(Promise.VERIFIED, "The answer is within 1 ± ε of T, or is FAIL where T < τ."),
    Statement(
        "Contract unbiased",
        Promise.UNBIASED,
        says="The mean answer is T, at every budget.",
        setting=Call,
        mean_of=lambda call: call.estimate,
        equals=lambda call: call.triangles,
    ),
    replace(segmentation.SEGMENTATION, number="Contract segmenter", id=Promise.SEGMENTER),
    # A subject chooses its own rate, and is allowed δ.
    replace(
        heavy_edges.ORACLE_GUARANTEES,
        number="Contract heavy-oracle",
        id=Promise.HEAVY_ORACLE,
        requires=lambda run: [run.gamma > 0],
        fails_with=lambda contract: contract.delta,
    ),
    Statement(
        "Contract port",
        Promise.PORT,
        says="With the same coins, the implementation has the model's sets and answer.",
    ),
)
CONTRACTS = {Promise(statement.id): statement for statement in _STATEMENTS}
