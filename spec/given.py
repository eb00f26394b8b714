"""What every statement is given: a graph, in uniformly random order, and the settings."""

from dataclasses import dataclass, fields
from typing import Any, TypeVar

from trispec.spec.approximation import Accuracy
from trispec.spec.arithmetic import Truth, Value
from trispec.spec.task import Settings

Setting = TypeVar("Setting", bound="Given")


@dataclass(frozen=True)
class Given:
    n: Value
    m: Value
    triangles: Value  # T
    settings: Settings

    @property
    def eps(self) -> Value:
        return self.settings.eps

    @property
    def delta(self) -> Value:
        return self.settings.delta

    @property
    def in_range(self) -> list[Truth]:
        """The premises that nearly all statements share. A triangle needs three vertices."""
        constants = self.settings.constants
        return [
            self.n >= 3,
            self.eps > 0,
            self.eps <= constants.most_eps,
            self.delta > 0,
            self.delta <= constants.most_delta,
        ]

    def delta_and_rarely(self, times: Value, power: int) -> Value:
        """The paper's "δ + 1/poly(n)", which with its constants is δ + times/n^power."""
        return self.settings.constants.failure(self.delta, times, self.n, power)

    def rarely(self, times: Value, power: int) -> Value:
        """The paper's "with high probability": times/n^power with its constants, and else δ."""
        return self.settings.constants.high_probability_failure(self.delta, times, self.n, power)

    def seen_as(self, setting: type[Setting], **observed: Any) -> Setting:
        """A run of that setting on this input."""
        inputs = {field.name: getattr(self, field.name) for field in fields(Given)}
        return setting(**(inputs | observed))


@dataclass(frozen=True, kw_only=True)
class AlgorithmRun(Given):
    """What an algorithm did. Before it has run, these have their defaults."""

    answered: Truth = False  # it did not say FAIL
    estimate: Value = 0  # X
    stored: Value = 0  # the peak of stored edges
    goes_well: Truth = True  # every part of it does what its own lemma says

    @property
    def promise(self) -> Accuracy:
        raise NotImplementedError

    @property
    def keeps_its_promise(self) -> Truth:
        return self.promise.is_kept(self.answered, self.estimate, self.triangles)
