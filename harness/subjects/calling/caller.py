"""One call of a function or class, from its input to the fields of an Answer."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from . import results
from .binding import Values
from .classes import ClassDriver
from .drivers import FunctionDriver
from .errors import Fault, Unfit, error_text
from .generators import seed_global_generators
from .inputs import ChunkedStream, EdgeStream, built_whole
from .memory import peak_of
from .settings import INPUT_FORMS, Calling

_GIVEN_A_STREAM = (
    "It was given trispec's stream. If it expects another input, set input_as to one of "
    f"{', '.join(INPUT_FORMS[1:])}."
)


class Caller:
    def __init__(self, subject: Any, calling: Calling):
        self._calling, self._is_class = calling, isinstance(subject, type)
        self._driver = (ClassDriver if self._is_class else FunctionDriver)(subject, calling)
        self._stream = ChunkedStream if calling.traces_only else EdgeStream
        self.takes, self.names = self._driver.takes, self._driver.names
        # One that names a seed has promised to draw its coins from it, and is held to that.
        self._is_seeded_here = "seed" not in self.takes
        self._is_all_in_the_result = not (self._is_class or calling.estimate or calling.by_vertex)
        self._is_warm = self._expects_deletions = False

    def expect_deletions(self) -> None:
        if not self._expects_deletions:
            self._driver.expect_deletions()
            self._expects_deletions = True

    def _ready(self, stream: EdgeStream, values: Values, is_signed: bool) -> Values:
        form, given = self._driver.form, stream
        if form != "stream":
            given = built_whole(form, stream, self._calling, values, is_signed)
        if self._is_seeded_here:
            seed_global_generators(values["seed"])
        return {**values, "edges": given}

    def call(
        self,
        ends: Any,
        signs: Any,
        chunk_size: int,
        values: Values,
        is_signed: bool,
        measure: bool,
        read_part: Callable[[Any], Any] | None,
    ) -> dict[str, Any]:
        """`values` are the placeholders'. `read_part` reads a segmenter's or an oracle's answer."""
        driver, stream = self._driver, self._stream(ends, signs, values["n"], chunk_size)
        fields: dict[str, Any] = {}
        try:
            if is_signed:
                self.expect_deletions()
            if measure:
                result, holders = self._measured(stream, values, is_signed, fields)
            else:
                result, holders = driver.run(self._ready(stream, values, is_signed))
            self._is_warm = True
            if read_part:
                fields["value"] = read_part(result)
            elif type(result) in (int, float) and self._is_all_in_the_result:
                fields["value"], fields["unit"] = results.number(result, stream.m)
            else:
                size, calling = (stream.n, stream.m), self._calling
                fields.update(
                    results.counted(
                        result, holders, calling.by_vertex, ends, size, calling.first_id
                    ),
                    origin=driver.origin,
                )
        except (Fault, Unfit):
            raise
        except BaseException as error:  # sys.exit in a subject is one more way to crash
            raise self._blame(error) from None
        if driver.form == "stream":  # how often any other input is read cannot be seen
            fields["passes"] = stream.passes
        return fields

    def _measured(
        self, stream: EdgeStream, values: Values, is_signed: bool, fields: dict[str, Any]
    ) -> Any:
        def prepare() -> Callable[[], Any]:
            stream.passes = 0
            return partial(self._driver.run, self._ready(stream, values, is_signed))

        if not self._is_warm:
            prepare()()
        outcome, fields["memory_bytes"], fields["memory_error"] = peak_of(
            prepare, self._calling.traces_only
        )
        return outcome

    def _blame(self, error: BaseException) -> Exception:
        text = f"raised {error_text(error)}"
        is_about_the_stream = self._stream.__name__ in str(error)
        if self._calling.input_as or not is_about_the_stream:
            return Fault(f"It {text}")
        if self._is_class:
            return Unfit(f"it {text}. {_GIVEN_A_STREAM}")
        return Fault(f"It {text}\n{_GIVEN_A_STREAM}")
