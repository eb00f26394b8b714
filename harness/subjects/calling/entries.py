"""Where a class takes its edges."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from inspect import Parameter
from typing import NamedTuple

from . import members
from .binding import UNREADABLE, parameters_of, required
from .errors import Unfit
from .members import is_named
from .settings import PARAMETERS, Calling, placeholders

Methods = Mapping[str, Sequence[Parameter]]


class Entries(NamedTuple):
    on_edge: str | None = None
    on_input: str | None = None  # it takes no input if the constructor does
    constructor_reads: bool = False


def _takes_the_input(parameters: Sequence[Parameter], calling: Calling) -> bool:
    if not calling.leading_input:
        return "edges" in placeholders(*(calling.arguments.get(x.name) for x in parameters))
    free = [x.name for x in parameters if x.name not in calling.arguments]
    return bool(free) and is_named(members.INPUT, free[0])


def _takes_an_edge(name: str, parameters: Sequence[Parameter], calling: Calling) -> bool:
    if not is_named(members.FEEDING, name) or is_named(members.DELETING, name):
        return False
    needed = required(parameters, {*calling.arguments, "sign"})
    if len(needed) == 1:
        return is_named(members.EDGE, needed[0]) or is_named(members.EDGE, name)
    return len(needed) > 1 or "u" in placeholders(
        *(calling.arguments.get(x.name) for x in parameters)
    )


def _configured(cls: type, methods: Methods, calling: Calling) -> Entries | None:
    for setting in ("on_edge", "on_deletion", "on_input"):
        if (name := getattr(calling, setting)) and name not in methods:
            raise Unfit(f"{setting}: it has no method {name!r}.")
    if calling.on_input and (calling.on_edge or calling.on_deletion):
        raise Unfit("give either on_input, or on_edge and on_deletion.")
    if calling.on_edge:
        return Entries(on_edge=calling.on_edge)
    if not calling.on_input:
        return None
    parameters = methods[calling.on_input]
    if parameters is UNREADABLE:
        return Entries(None, calling.on_input, _takes_the_input(parameters_of(cls), calling))
    has_room = bool(required(parameters, {*PARAMETERS, *calling.arguments}))
    return Entries(None, calling.on_input, not (has_room or _takes_the_input(parameters, calling)))


def _found(cls: type, methods: Methods, calling: Calling) -> Entries:
    constructor, filled = parameters_of(cls), {*PARAMETERS, *calling.arguments}
    whole, single = [], []
    for name, parameters in methods.items():
        if is_named(members.READING, name) and _takes_the_input(parameters, calling):
            whole.append(name)
        elif _takes_an_edge(name, parameters, calling):
            single.append(name)
    feeders = members.entry_points(cls, single if calling.on_deletion else whole + single)
    may_do_without = calling.leading_input and not required(constructor, filled)
    if not _takes_the_input(constructor, calling) or (may_do_without and feeders):
        setting = "on_input" if feeders and feeders[0] in whole else "on_edge"
        if feeder := members.only(feeders, setting, "the method that takes the edges"):
            return Entries(on_input=feeder) if feeder in whole else Entries(on_edge=feeder)
        others = members.entry_points(cls, [name for name in methods if required(methods[name])])
        if others or constructor is UNREADABLE or not required(constructor, filled):
            raise Unfit(
                "it is a class, and its names do not show how it takes the edges. Name the method "
                f'for each edge, as in on_edge = "{(others or ["NAME"])[0]}", or that for the '
                "whole input in on_input. If the constructor takes them, set input_as and write "
                'arguments = { NAME = "{edges}" }.'
            )
    bare = [x for x in methods if is_named(members.RUNNING, x) and not required(methods[x], filled)]
    runner = members.only(members.entry_points(cls, bare), "on_input", "the method that counts")
    return Entries(None, runner, constructor_reads=True)


def entries_of(cls: type, methods: Methods, calling: Calling) -> Entries:
    entries = _configured(cls, methods, calling) or _found(cls, methods, calling)
    if calling.on_deletion and not entries.on_edge:
        raise Unfit("on_deletion needs on_edge, the method for an insertion.")
    return entries
