"""Section 5. Lemma 5.1 and Theorem 5.4 each turn one protocol or algorithm into another protocol.

Running them checks the reductions. It does not prove the Ω bound, which rests on Theorem 5.3.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction

from trispec.spec.arithmetic import Value, sqrt
from trispec.spec.communication import OneWayProtocol, Public, Share, cost, error_on, partition_law
from trispec.spec.onset import NAMES_NO_CONSTANT
from trispec.spec.statements import Statement
from trispec.spec.stream import Edge, random_order_law
from trispec.spec.triangle_testing import decode, gadget, tol_tri_test, tri_test

Ranking = tuple[Edge, ...]


def without_tolerance(
    tolerant: OneWayProtocol[Public], j: Share, p: Fraction
) -> OneWayProtocol[tuple[Public, tuple[Share, Share]]]:
    """Lemma 5.1's P′ for TriTest: deal the gadget J by public coins, and run P on G ⊔ J."""
    return OneWayProtocol(
        public={
            (r, dealt): weight * chance
            for r, weight in tolerant.public.items()
            for dealt, chance in partition_law(j, p).items()
        },
        message=lambda alices, r: tolerant.message(alices | r[1][0], r[0]),
        output=lambda message, bobs, r: tolerant.output(message, bobs | r[1][1], r[0]),
    )


@dataclass(frozen=True)
class OnePassAlgorithm:
    """Its memory is bytes, and it is told nothing about the stream beforehand."""

    start: bytes
    read: Callable[[bytes, Sequence[Edge]], bytes]
    estimate: Callable[[bytes], Fraction]


def in_order(share: Share, ranking: Ranking) -> Ranking:
    """A uniform ranking of all pairs orders two disjoint shares uniformly and independently."""
    return tuple(edge for edge in ranking if edge in share)


def from_algorithm(
    algorithm: OnePassAlgorithm, pairs: Collection[Edge], tau_1: int, tau_2: int
) -> OneWayProtocol[Ranking]:
    """Theorem 5.4's protocol for TolTriTest: Alice sends the memory, and Bob goes on from it."""

    def message(alices: Share, ranking: Ranking) -> bytes:
        return algorithm.read(algorithm.start, in_order(alices, ranking))

    def output(memory: bytes, bobs: Share, ranking: Ranking) -> int:
        return decode(
            algorithm.estimate(algorithm.read(memory, in_order(bobs, ranking))), tau_1, tau_2
        )

    return OneWayProtocol(random_order_law(pairs), message, output)


@dataclass(frozen=True)
class Cheapest:
    """The least that can be spent on graphs of m edges, with an error of at most 1/m⁴.

    Theorem 5.3 does not name its constants, so they are part of the setting.
    """

    m: Value
    bits: Value
    constant: Value  # the one in its Ω
    least_m: Value  # its "sufficiently large"


@dataclass(frozen=True)
class Testing(Cheapest):
    """`bits` is the longest message of a protocol for TriTest, at p = 1/(10√τ)."""

    tau: Value


@dataclass(frozen=True)
class TolerantTesting(Cheapest):
    """The same for TolTriTest, at p = 1/(10√τ_1), on the graphs with at least τ_2 triangles."""

    tau_1: Value
    tau_2: Value


@dataclass(frozen=True)
class Streaming(Cheapest):
    """`bits` is the memory of a one-pass (α, β) approximation that is told only bounds on n, m."""

    alpha: Value
    beta: Value


RANDOM_PARTITION_MODEL = Statement(
    "Definition 5.1",
    "random-partition-model",
    line=5,
    says="Each edge goes to Alice with probability p, or else to Bob. She sends one message and he "
    "answers. The cost is the longest message.",
    code=(partition_law, error_on, cost),
)

TRIANGLE_TESTING = Statement(
    "Definition 5.2",
    "triangle-testing",
    line=38,
    says="TriTest tells no triangles from exactly τ. TolTriTest tells none from exactly τ_1 and "
    "from at least τ_2.",
    code=(tri_test, tol_tri_test),
)

TESTING_LOWER_BOUND = Statement(
    "Theorem 5.3",
    "testing-lower-bound",
    line=59,
    says="TriTest needs a message of Ω(m/√τ) bits.",
    setting=Testing,
    requires=lambda run: [run.m >= run.least_m, run.tau > 0, run.tau < sqrt(run.m)],
    holds=lambda run: run.bits >= run.constant * run.m / sqrt(run.tau),
    begins=NAMES_NO_CONSTANT,
)

TOLERANT_TESTING = Statement(
    "Lemma 5.1",
    "tolerant-testing",
    line=70,
    says="TolTriTest needs Ω(m/√τ_1) bits, even on graphs with at least τ_2 triangles.",
    setting=TolerantTesting,
    requires=lambda run: [
        run.m >= 2 * run.least_m,
        run.m >= 11,
        run.tau_1 > 0,
        run.tau_1 < sqrt(run.m / 2),
        run.tau_1 < run.tau_2,
        run.tau_2 < run.m / 4,
    ],
    holds=lambda run: run.bits >= run.constant * run.m / (2 * sqrt(run.tau_1)),
    begins=NAMES_NO_CONSTANT,
    code=(gadget, without_tolerance),
)

STREAM_LOWER_BOUND = Statement(
    "Theorem 5.4",
    "stream-lower-bound",
    line=111,
    says="A one-pass (α, β) approximation with no knowledge of T may need Ω(m/√β) space, even "
    "where T is large.",
    setting=Streaming,
    requires=lambda run: [
        run.m >= 2 * run.least_m,
        run.alpha > 1,
        run.beta >= 1,
        2 * run.beta < sqrt(run.m / 2),
        2 * (run.alpha + 1) * run.beta < run.m / 4,
    ],
    holds=lambda run: run.bits >= run.constant * run.m / (3 * sqrt(run.beta)),
    begins=NAMES_NO_CONSTANT,
    code=(from_algorithm, decode),
)
