"""A private copy of the algorithms, with some lines of their source changed."""

import builtins
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple


class Edit(NamedTuple):
    module: str  # below trispec, such as "impl.verified"
    old: str
    new: str


def _is_copied(name: str) -> bool:
    # The kernels are shared, as a copy would be compiled anew. The parameters are copied, so that
    # the model keeps the true ones.
    return name == "trispec.spec.parameters" or (
        f"{name}.".startswith("trispec.impl.") and name != "trispec.impl.kernels"
    )


class Copy:
    """Its modules import each other, and nothing outside sees them."""

    def __init__(self, edits: Sequence[Edit]):
        self._modules: dict[str, ModuleType] = {}
        self._sources: dict[str, str] = {}
        for edit in edits:
            name = f"trispec.{edit.module}"
            source = self._source(name)
            if not _is_copied(name) or source.count(edit.old) != 1:
                raise ValueError(f"{edit.old!r} is not in {edit.module} exactly once")
            self._sources[name] = source.replace(edit.old, edit.new)

    def _source(self, name: str) -> str:
        if name not in self._sources:
            spec = find_spec(name)
            assert spec is not None
            self._sources[name] = Path(str(spec.origin)).read_text(encoding="utf-8")
        return self._sources[name]

    def _import(
        self,
        name: str,
        globals_: Any = None,
        locals_: Any = None,
        fromlist: Any = (),
        level: int = 0,
    ) -> Any:
        if _is_copied(name) and tuple(fromlist or ()) != ("kernels",):
            return self.module(name)
        return builtins.__import__(name, globals_, locals_, fromlist, level)

    def module(self, name: str) -> ModuleType:
        if name not in self._modules:
            module = self._modules[name] = ModuleType(name)
            vars(module)["__builtins__"] = vars(builtins) | {"__import__": self._import}
            exec(compile(self._source(name), f"<copy of {name}>", "exec"), vars(module))
        return self._modules[name]
