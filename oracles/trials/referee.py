"""Calling a subject under a contract."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from trispec.oracles.trials.calls import Answer, Input, Subject, SubjectError, Violation
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.seeded import ENDLESS
from trispec.oracles.verdicts.alpha import Allowance
from trispec.spec.promises import Contract

Value = TypeVar("Value")
# Told of each input, or of its trial's index, before the subject gets it, and of None after.
Watch = Callable[[Input | int | None], None]


class Traits(NamedTuple):
    takes: frozenset[str]
    trials: int  # for a test of the mean on a tiny graph


class AnyReferee(Protocol):
    """All that a sequential test needs. The subject may be in other processes."""

    @property
    def contract(self) -> Contract: ...

    @property
    def traits(self) -> Traits: ...

    def answers(self, draws: Draws, most: int = ENDLESS) -> Iterator[Answer]:
        """In the order of the trials."""

    def run(self, job: Callable[["Referee"], Value]) -> Value:
        """All of a job, beside the subject."""


def _relabels(referee: AnyReferee) -> bool:
    # A subject with no seed may hash its vertices, and fresh labels then give it fresh coins.
    return "seed" not in referee.traits.takes and referee.contract.promise.counts_triangles


def draws_for(referee: AnyReferee, graph: Input, allowance: Allowance) -> Draws:
    return Draws(graph, allowance, _relabels(referee))


@dataclass(frozen=True)
class Referee:
    subject: Subject
    contract: Contract
    watch: Watch = lambda _: None

    @property
    def traits(self) -> Traits:
        return Traits(self.subject.takes, self.contract.trials or self.subject.trials)

    def run(self, job: Callable[["Referee"], Value]) -> Value:
        return job(self)

    def draw(self, graph: Input, rng: np.random.Generator) -> Input:
        return graph.drawn(rng, _relabels(self))

    def _call(self, given: Input, measure: bool) -> Answer:
        """Every call is held to the bound on passes."""
        try:
            answer = self.subject.call(given, self.contract, measure)
        except SubjectError as error:
            raise Violation("answers", given, str(error)) from None
        most = self.contract.max_passes
        if most is not None and (answer.passes or 0) > most:
            raise Violation(
                "answers", given, f"It made {answer.passes} passes, and max_passes is {most}."
            )
        return answer

    def ask(self, given: Input, measure: bool = False) -> Answer:
        self.watch(given)
        try:
            return self._call(given, measure)
        finally:
            self.watch(None)

    def answers(self, draws: Draws, most: int = ENDLESS, start: int = 0) -> Iterator[Answer]:
        for first, inputs in draws.blocks(start, most):
            try:
                for index, given in enumerate(inputs, first):
                    self.watch(index)
                    yield self._call(given, False)
            finally:
                self.watch(None)
