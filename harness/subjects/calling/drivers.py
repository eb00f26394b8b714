"""Running a subject on one input."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from .binding import UNREADABLE, Binding, Values, as_placeholders, parameters_of, require_all_used
from .errors import Unfit
from .results import member_of
from .settings import PARAMETERS, PER_EDGE, Calling, parameters_in


class Driver(ABC):
    form: str  # of its input
    takes: frozenset[str]
    names: frozenset[str]
    origin = ""  # of the estimate, if that was a guess

    def _take(self, bindings: Sequence[Binding], calling: Calling) -> None:
        require_all_used(calling.arguments, bindings)
        given = parameters_in({name for binding in bindings for name in binding.used})
        named = parameters_in({name for binding in bindings for name in binding.named})
        self.names = given if calling.arguments else named
        # A ** may be there to ignore the seed, so only naming it promises to use it.
        self.takes = self.names | (given - {"seed"})

    @abstractmethod
    def expect_deletions(self) -> None:
        """Raises Unfit if it cannot be told of one."""

    @abstractmethod
    def run(self, values: Values) -> tuple[Any, Sequence[Any]]:
        """Its result, and the objects that may hold its counts by vertex and its peak."""


class FunctionDriver(Driver):
    def __init__(self, function: Any, calling: Calling):
        parameters = parameters_of(function)
        if not callable(function):
            raise Unfit(f"it is a {type(function).__name__}, and neither a function nor a class.")
        if parameters is UNREADABLE and not (calling.input_as or calling.arguments):
            raise Unfit("its arguments cannot be read. Give them in input_as and arguments.")
        if calling.on_edge or calling.on_deletion or calling.on_input:
            raise Unfit("on_edge, on_deletion and on_input apply only to a class.")
        gets_all = not calling.arguments and parameters is not UNREADABLE
        further = as_placeholders(PARAMETERS) if gets_all else calling.arguments
        self._function, self._estimate, self.form = function, calling.estimate, calling.form
        self._binding = Binding(
            "it", parameters, calling.leading_input, calling.arguments, further=further
        )
        self._take([self._binding], calling)
        if per_edge := self._binding.used & set(PER_EDGE):
            raise Unfit(f"arguments: {{{min(per_edge)}}} is only for a class's on_edge method.")

    def expect_deletions(self) -> None:
        """Its input carries the signs."""

    def run(self, values: Values) -> tuple[Any, Sequence[Any]]:
        returned = self._binding.call(self._function, values)
        if self._estimate and returned is not None:
            return member_of([returned], self._estimate, "estimate", call=True), [returned]
        return returned, [returned]
