"""What the names in a class say about its use. Where they leave a doubt, the user is asked."""

from __future__ import annotations

import dis
import inspect
import re
from collections.abc import Collection, Iterator, Sequence
from inspect import Parameter
from numbers import Number
from types import CodeType
from typing import Any

from .binding import UNREADABLE, parameters_of, required
from .errors import Unfit

PATH = re.compile(r"(.*_)?(file|path|file_?name|file_?path|fname)")
INPUT = re.compile(rf"(.*_)?(stream|edges|edge_?list|updates|graph|g|data)|{PATH.pattern}")
EDGE = re.compile(r"(.*_)?edge|e|uv|pair")
END = re.compile(r"[uvab]|src|dst|source|target|(node|vertex|v)_?[12uvab]")
_FEEDS = "add|insert|process|update|feed|observe|push|handle|consume|receive|ingest|step|on"
_RUNS = "run|fit|process|execute|compute|count|start"
FEEDING = re.compile(rf"({_FEEDS})(_.*)?|__call__")
READING = re.compile(rf"({_FEEDS}|{_RUNS}|estimate)(_.*)?|__call__")
RUNNING = re.compile(rf"({_RUNS})(_(stream|edges|graph|file|triangles))?|run_.*|__call__")
DELETING = re.compile(r"(delete|remove|del)(_edge)?|.*_(deletion|removal|delete|remove)")
_PARTIAL = re.compile(r".*(local|vert|node|wedge|varia|error|transitiv|cluster|reset|print).*")
_TOTAL = re.compile(r".*triangle.*|(get_)?(count|result|total|answer)|query")


def is_named(pattern: re.Pattern[str], name: str) -> bool:
    """In snake case or camel case."""
    return bool(pattern.fullmatch(re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).lower()))


def _code_of(member: Any) -> CodeType | None:
    function = getattr(member, "fget", None) or getattr(member, "__func__", member)
    code = getattr(inspect.unwrap(function) if callable(function) else None, "__code__", None)
    return code if isinstance(code, CodeType) else None


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def methods_of(cls: type) -> dict[str, Sequence[Parameter]]:
    """The parameters of each, without self."""
    methods = {}
    for name in dir(cls):
        member = inspect.getattr_static(cls, name, None)
        if inspect.isroutine(member) and callable(getattr(cls, name, None)):
            parameters = parameters_of(getattr(cls, name))
            has_self = not isinstance(member, (staticmethod, classmethod))
            first = parameters[0].kind if parameters else None
            is_dropped = has_self and first is not Parameter.VAR_POSITIONAL
            methods[name] = parameters[1:] if is_dropped else parameters
    return methods


def entry_points(cls: type, among: Collection[str]) -> list[str]:
    """Those that are public, and are not helpers which the constructor or another of them uses."""
    public = [name for name in among if name == "__call__" or not name.startswith("_")]
    uses = {}
    for name in dir(cls):
        codes = (_code_of(vars(base).get(name)) for base in cls.__mro__)
        uses[name] = {used for code in codes if code for used in _names_in(code)}

    def reached_from(name: str) -> set[str]:
        reached: set[str] = set()
        waiting = [name]
        while waiting:
            new = uses.get(waiting.pop(), set()) - reached
            reached |= new
            waiting += new
        return reached - {name}

    helpers = set().union(*map(reached_from, ["__init__", *public]))
    return [name for name in public if name not in helpers]


def returns_a_value(method: Any) -> bool:
    """Whether it has a `return` of something other than None."""
    code = _code_of(method)
    steps = list(dis.get_instructions(code)) if code else []
    return any(
        step.opname == "RETURN_VALUE" and (before.opname, before.argval) != ("LOAD_CONST", None)
        for before, step in zip(steps, steps[1:])
    )


def only(names: Sequence[str], setting: str, what: str) -> str | None:
    if len(names) > 1:
        raise Unfit(
            f"any of {', '.join(names)} could be {what}. Say which, as in "
            f'{setting} = "{names[0]}", or with --{setting.replace("_", "-")}.'
        )
    return names[0] if names else None


def estimate_in(instance: object, used: Collection[str | None]) -> str:
    """The member that holds the estimate. The methods in `used` have another job."""
    cls = type(instance)
    methods = methods_of(cls)
    public = [name for name in dir(instance) if not name.startswith("_") and name not in used]
    computed, stored = [], []
    for name in public:
        member = inspect.getattr_static(instance, name, None)
        if name in methods:
            is_getter = methods[name] is UNREADABLE or returns_a_value(member)
            if is_getter and not required(methods[name]):
                computed.append(name)
        elif isinstance(member, property) or hasattr(member, "func"):  # or a cached one
            computed.append(name)
        elif name == "estimate" or isinstance(getattr(instance, name, None), Number):
            stored.append(name)
    whole = [name for name in computed + stored if not is_named(_PARTIAL, name)]
    estimates = [name for name in whole if "estimat" in name.lower()]
    totals = [name for name in whole if is_named(_TOTAL, name)]
    computed = [name for name in computed if name in whole]
    # A stored count is often that of the sample, which a method then scales.
    likely = estimates or [name for name in totals if name in computed or not computed]
    likely = [name for name in likely if f"get_{name}" not in likely]
    if "estimate" in computed or ("estimate" in likely and set(likely) <= set(stored)):
        return "estimate"
    if found := only(likely, "estimate", "its estimate"):
        return found
    raise Unfit(
        "its names do not show which method or attribute is the estimate. Say which, as in "
        f'estimate = "{(whole or ["NAME"])[0]}", or with --estimate. It has '
        f"{', '.join(whole) or 'no number and no method that returns one'}."
    )
