"""The one door to a subject. Every call goes through it, and is held to the same guards."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Protocol, TypeVar

from trispec.oracles.calls import Answer, Input, Subject, SubjectError, Violation
from trispec.oracles.trials.draws import Draws
from trispec.spec.contracts import Contract, Promise

Value = TypeVar("Value")
Outcome = TypeVar("Outcome")
# What one trial does with its input. It runs beside the subject, and may call it more than once.
Trial = Callable[["LocalReferee", Input], Outcome]
_TINY_EDGES, _DEAR_CALL = 15, 100
# A subject's own number of trials is this much work, so it tells what one of its calls costs.
_WORK_IN_EDGES = 600_000


class Traits(NamedTuple):
    takes: frozenset[str]
    trials: int  # for a test of the mean on a tiny graph
    relabels: bool
    traces_memory: bool
    names: frozenset[str]
    call_cost: int  # of a call on no edges, in edges read

    @property
    def starts_anew(self) -> bool:
        return self.call_cost > _DEAR_CALL

    def trials_on(self, m: int) -> int:
        """As much work as `trials` on a tiny graph."""
        return (
            self.trials * (self.call_cost + _TINY_EDGES) // (self.call_cost + max(m, _TINY_EDGES))
        )


class Referee(Protocol):
    """The subject may be in other processes. Its crash or hang is raised as a Violation."""

    @property
    def contract(self) -> Contract: ...

    @property
    def traits(self) -> Traits: ...

    def outcomes(self, draws: Draws, trial: Trial[Outcome], stop: int) -> Iterator[Outcome]:
        """In index order, since taking the quickest first would bias a sequential test."""

    def run(self, job: Callable[["LocalReferee"], Value]) -> Value:
        """All of a job, beside the subject."""

    def under(self, contract: Contract) -> "Referee":
        """The same subject, held to other settings."""


@dataclass(frozen=True)
class LocalReferee:
    subject: Subject
    contract: Contract
    # Told of each input, or of its trial's index, before the subject gets it, and of None after.
    watch: Callable[[Input | int | None], None] | None = None

    @cached_property
    def traits(self) -> Traits:
        takes = self.subject.takes
        if self.contract.promise is Promise.PORT:  # its coins are made from the seed
            takes |= {"seed"}
        # A subject with no seed may hash its vertices, and fresh labels then give it fresh coins.
        relabels = "seed" not in takes and self.contract.promise.counts_triangles
        trials = self.contract.trials or self.subject.trials
        return Traits(
            takes,
            trials,
            relabels,
            self.subject.traces_memory,
            self.subject.names,
            _WORK_IN_EDGES // self.subject.trials,
        )

    def run(self, job: Callable[["LocalReferee"], Value]) -> Value:
        return job(self)

    def under(self, contract: Contract) -> "LocalReferee":
        return replace(self, contract=contract)

    def inputs(self, draws: Draws, stop: int, start: int = 0) -> Iterator[Input]:
        return draws.between(start, stop, self.traits.relabels)

    def ask(self, given: Input, measure: bool = False) -> Answer:
        if self.watch:
            # A chooser cannot be sent, and the input without it would not repeat the call.
            self.watch(given.index if given.chooser else given)
        try:
            answer = self.subject.call(given, self.contract, measure)
        except SubjectError as error:
            raise Violation(str(error), given, is_crash=True) from None
        finally:
            if self.watch:
                self.watch(None)
        most = self.contract.max_passes
        if most is not None and (answer.passes or 0) > most:
            raise Violation(f"It made {answer.passes} passes, and max_passes is {most}.", given)
        return answer

    def outcomes(self, draws: Draws, trial: Trial[Outcome], stop: int) -> Iterator[Outcome]:
        return (trial(self, given) for given in self.inputs(draws, stop))

    def batch(
        self, draws: Draws, trial: Trial[Outcome], start: int, stop: int
    ) -> Iterator[Outcome]:
        """For a caller that holds the draws. It posts an index, which is cheaper than an input."""
        watch, unwatched = self.watch or (lambda _: None), LocalReferee(self.subject, self.contract)
        try:
            for given in self.inputs(draws, stop, start):
                watch(given.index)
                yield trial(unwatched, given)
        finally:
            watch(None)
