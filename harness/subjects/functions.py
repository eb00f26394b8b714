"""A Python function or class as a subject."""

import os
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from hashlib import sha256
from pathlib import Path
from typing import Any

from trispec.errors import InputError
from trispec.oracles.calls import Answer, Input, Subject, SubjectError
from trispec.oracles.reading_parts import read_part
from trispec.spec.contracts import Contract, Promise
from trispec.subjects.calling.binding import Values
from trispec.subjects.calling.caller import Caller
from trispec.subjects.calling.errors import Fault, Unfit
from trispec.subjects.calling.inputs import require_a_sign_in
from trispec.subjects.calling.loading import find
from trispec.subjects.calling.settings import Calling
from trispec.subjects.coins.seed import Seed
from trispec.subjects.coins.swap import StandIns
from trispec.subjects.description import Placeholders, ends_of, places_of
from trispec.subjects.guests import GuestSubject, interpreter_in
from trispec.subjects.ports import call_port

Function = Callable[..., Any]


class FunctionSubject:
    trials = 20_000
    traces_memory = True

    def __init__(
        self,
        function: Function,
        name: str,
        calling: Calling | None = None,
        places: dict[str, str] | None = None,
    ):
        calling = calling or Calling()
        try:
            self._caller = Caller(function, calling)
        except Unfit as error:
            raise InputError(f"{name}: {error}") from None
        self._function, self._name, self._first_id = function, name, calling.first_id
        self.takes, self.names = self._caller.takes, self._caller.names
        self._values = Placeholders(places or places_of(Path.cwd(), Path(tempfile.gettempdir())))

    def cpu_seconds(self) -> float:
        return time.process_time()

    @cached_property
    def _stand_ins(self) -> StandIns:
        return StandIns(self._function)

    def call(self, given: Input, contract: Contract, measure: bool) -> Answer:
        if contract.promise is Promise.PORT:
            return call_port(self._function, given, contract)
        values = self._values.of(given, contract)
        if given.chooser is None:
            return self._call(given, contract, values, measure)
        call = self._stand_ins.put_in_place(given.chooser)
        try:
            values["seed"] = Seed(call, given.seed)
            return self._call(given, contract, values, measure)
        finally:
            self._stand_ins.take_away(call)

    def _call(self, given: Input, contract: Contract, values: Values, measure: bool) -> Answer:
        promise = contract.promise
        try:
            return Answer(
                **self._caller.call(
                    ends_of(given, self._first_id),
                    given.signs,
                    given.chunk_size,
                    values,
                    contract.deletions or given.signs is not None,
                    measure,
                    None if promise.counts_triangles else partial(read_part, promise, given),
                )
            )
        except Fault as error:
            raise SubjectError(str(error)) from None
        except Unfit as error:
            raise InputError(f"{self._name}: {error}") from None


@dataclass(frozen=True, kw_only=True)
class PythonLauncher:
    calling: Calling = field(default_factory=Calling)
    exclusive_folder = None

    def require_fit(self, contract: Contract) -> None:
        calling = self.calling
        is_plain = calling == Calling() and not getattr(self, "python", None)
        if contract.promise is Promise.PORT and not is_plain:
            raise Unfit(
                "a Python port is a function of the stream alone, in trispec's own environment. "
                "Wrap any other in such a function, or use the line protocol."
            )
        if calling.first_id and not contract.promise.counts_triangles:
            raise Unfit(f"first_id does not apply to Python under {contract.promise}.")
        if contract.deletions and calling.form == "networkx":
            raise Unfit(
                "deletions is set, but a networkx graph cannot show one. Choose another input_as."
            )
        if contract.deletions and calling.form == "path":
            require_a_sign_in(calling)
        is_numbered = all(isinstance(sign, int) for sign in calling.signs)
        if calling.form == "array" and not is_numbered:
            raise Unfit("signs must be whole numbers for an array.")


@dataclass(frozen=True)
class NamedFunction(PythonLauncher):
    """module:function or path.py:function."""

    target: str
    folder: Path
    digest: str | None = None  # of its file, where the harness has looked
    python: str | None = None  # another environment's

    def sources(self) -> list[Path]:
        place = self.target.rpartition(":")[0]
        return [self.folder / place, self.folder / f"{place.replace('.', '/')}.py"]

    def digest_here(self) -> str:
        files = (path for path in self.sources() if os.access(path, os.R_OK) and path.is_file())
        return sha256(b"".join(path.read_bytes() for path in files)).hexdigest()

    def open(self, scratch: Path) -> Subject:
        place, places = self.target.rpartition(":")[0], places_of(self.folder, scratch)
        if place.endswith(".py") and not (self.folder / place).is_file():
            raise InputError(f"{self.target}: there is no file {self.folder / place}.")
        if self.digest not in (None, self.digest_here()):
            raise InputError(f"{self.target}: a worker has another version of its file.")
        if self.python:
            places["python"] = interpreter_in(self.python, self.folder)
            return GuestSubject(self.target, self.calling, places)
        try:
            found = find(self.target, self.folder)
        except Unfit as error:
            raise InputError(f"{self.target}: {error}") from None
        return FunctionSubject(found, self.target, self.calling, places)


@dataclass(frozen=True)
class GivenFunction(PythonLauncher):
    function: Function
    name: str

    def sources(self) -> list[Path]:
        return []

    def open(self, scratch: Path) -> Subject:
        return FunctionSubject(
            self.function, self.name, self.calling, places_of(Path.cwd(), scratch)
        )
