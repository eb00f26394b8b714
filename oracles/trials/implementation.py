"""The paper's algorithms as a subject. Nothing here imports what it judges."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from trispec.oracles.calls import Answer, Input, SubjectError
from trispec.oracles.trials.referee import LocalReferee
from trispec.spec.coins import Coins
from trispec.spec.contracts import Contract
from trispec.spec.repairs import Repair
from trispec.spec.run import Oracle, Run, Trace
from trispec.spec.stream import EdgeArray, Stream
from trispec.spec.task import Task
from trispec.spec.triangle_testing import Gadget

Chunks = Iterable[EdgeArray]


@dataclass(frozen=True)
class TwoPlayers:
    """Section 5's reductions."""

    # edges, n, τ_2, which gadget: the disjoint union
    with_gadget: Callable[[EdgeArray, int, int, Gadget], EdgeArray]
    # edges, p: Alice's edges and Bob's, each in the order in which they are read
    deal: Callable[[EdgeArray, float, np.random.Generator], tuple[EdgeArray, EdgeArray]]
    # task, the n and m that the algorithm is told, Alice's chunks, coins: her message
    alice: Callable[[Task, int, int, Chunks, Coins], bytes]
    # the message, Bob's chunks
    bob: Callable[[bytes, Chunks], Run]


@dataclass(frozen=True)
class Implementation:
    run: Callable[[Task, Stream, Coins, Trace | None], Run]
    # seed
    coins: Callable[[int], Coins]
    # chunks, m, t, coins: the length and chunks of each segment
    segments: Callable[[Chunks, int, int, Coins], Iterable[tuple[int, Chunks]]]
    # chunks, p, γ, repairs, coins
    oracle: Callable[[Chunks, Fraction, Fraction, frozenset[Repair], Coins], Oracle]
    # chunks, C, coins
    colourful_estimate: Callable[[Chunks, int, Coins], Fraction]
    two_players: TwoPlayers

    takes = names = frozenset({"eps", "delta", "seed", "tau"})
    trials = 20_000
    traces_memory = False

    def call(self, given: Input, contract: Contract, measure: bool) -> Answer:
        assert given.task
        stream = given.stream()
        trace: Trace | None = [] if given.is_traced else None
        try:
            run = self.run(given.task, stream, given.coins or self.coins(given.seed), trace)
        except Exception as error:
            if isinstance(error.__cause__, KeyboardInterrupt):  # as a compiled kernel passes it on
                raise error.__cause__ from None
            raise SubjectError(f"It raised {error!r}") from None
        return Answer(run.estimate, 0.0, stream.passes, run.peak_edges, run=run, trace=trace)


def parts_of(referee: LocalReferee) -> Implementation:
    """For the checks of a sampler or a player on its own."""
    assert isinstance(referee.subject, Implementation)
    return referee.subject


def run_task(referee: LocalReferee, given: Input, task: Task) -> tuple[Run, Trace]:
    answer = referee.ask(replace(given, task=task, is_traced=True))
    assert answer.run
    return answer.run, answer.trace or []
