"""Running a class on one input."""

from __future__ import annotations

from collections.abc import Sequence
from inspect import Parameter
from typing import Any

from . import members
from .binding import UNREADABLE, Binding, Values, as_placeholders, parameters_of, required, unfilled
from .drivers import Driver
from .entries import Entries, entries_of
from .errors import Unfit
from .inputs import EdgeStream, spelled_updates
from .members import is_named
from .results import member_of
from .settings import PARAMETERS, PER_EDGE, Calling, placeholders


class ClassDriver(Driver):
    """A new instance gets the input, or is given it whole or edge by edge, and is then asked."""

    def __init__(self, cls: type, calling: Calling):
        self._class, self._calling = cls, calling
        self._methods = methods = members.methods_of(cls)
        self._entries = entries = entries_of(cls, methods, calling)
        self._on_deletion, self._estimate = calling.on_deletion, calling.estimate
        self._bindings = {"__init__": self._for_the_constructor(entries)}
        for name in filter(None, (entries.on_edge, self._on_deletion)):
            self._bindings[name] = self._for_an_edge(name)
        if entries.on_input:
            leading = [] if entries.constructor_reads else calling.leading_input
            self._bindings[entries.on_input] = Binding(
                f"its method {entries.on_input}",
                methods[entries.on_input],
                leading,
                calling.arguments,
            )
        if (name := self._estimate or "") in methods and name not in self._bindings:
            self._bindings[name] = Binding(
                f"its method {name}", methods[name], [], calling.arguments, ()
            )
        self._take(list(self._bindings.values()), calling)
        for name, binding in self._bindings.items():
            if binding.used & set(PER_EDGE) and name not in (entries.on_edge, self._on_deletion):
                raise Unfit(f"arguments: {name} cannot be given a part of one edge.")
        self.form = self._form()

    def _form(self) -> str:
        calling, entries = self._calling, self._entries
        if entries.on_edge and calling.form != "stream":
            raise Unfit(f"input_as does not apply, as {entries.on_edge} gets one edge at a time.")
        if entries.on_edge or calling.input_as:
            return calling.form
        reader = parameters_of(self._class)
        if entries.on_input and not entries.constructor_reads:
            reader = self._methods[entries.on_input]
        free = [parameter.name for parameter in reader if parameter.name not in calling.arguments]
        return "path" if free and is_named(members.PATH, free[0]) else calling.form

    def _for_the_constructor(self, entries: Entries) -> Binding:
        calling, parameters = self._calling, parameters_of(self._class)
        others = (entries.on_edge, self._on_deletion, entries.on_input, self._estimate)
        elsewhere = {x.name for name in others for x in self._methods.get(name or "", ())}
        further = {name: x for name, x in calling.arguments.items() if name not in elsewhere}
        leading, by_name = [], set(PARAMETERS)
        if not entries.constructor_reads:
            # No t or tau that trispec gives is 0, so a field that starts there is a tally.
            by_name -= {x.name for x in parameters if x.name in ("t", "tau") and x.default == 0}
        else:
            leading = calling.leading_input
            if not calling.arguments and parameters is not UNREADABLE:
                further = as_placeholders(PARAMETERS)
        return Binding("its constructor", parameters, leading, calling.arguments, by_name, further)

    def _for_an_edge(self, name: str) -> Binding:
        parameters: Sequence[Parameter] = self._methods[name]
        # Here a `t` would be the time, so only `sign` is given by name.
        what, arguments = f"its method {name}", {"sign": "{sign}", **self._calling.arguments}
        free, leading = required(parameters, arguments), ["{u}", "{v}"]
        if {"u", "v"} <= placeholders(*(arguments.get(x.name) for x in parameters)):
            leading = []
        elif len(free) == 1 or any(is_named(members.EDGE, x) for x in free):
            leading = ["{edge}"]
        if len(free) > len(leading):
            others = [
                x for x in free if not (is_named(members.END, x) or is_named(members.EDGE, x))
            ]
            is_clear = len(others) + len(leading) == len(free)
            raise unfilled(what, others if is_clear else free[len(leading) :])
        return Binding(what, parameters, leading, arguments, by_name=())

    def expect_deletions(self) -> None:
        on_edge = self._entries.on_edge
        if not on_edge or self._on_deletion or "sign" in self._bindings[on_edge].used:
            return
        deleting = [name for name in self._methods if is_named(members.DELETING, name)]
        found = set(members.entry_points(self._class, [*deleting, on_edge])) - {on_edge}
        self._on_deletion = members.only(sorted(found), "on_deletion", "the method for a deletion")
        if not self._on_deletion:
            raise Unfit(
                f"deletions is set, but {on_edge} cannot be told of one. Name the method for a "
                'deletion in on_deletion, or pass the sign, as in arguments = { NAME = "{sign}" }.'
            )
        self._bindings[self._on_deletion] = self._for_an_edge(self._on_deletion)

    def _feed(self, instance: Any, on_edge: str, values: Values) -> None:
        stream: EdgeStream = values["edges"]
        binding, insert = self._bindings[on_edge], getattr(instance, on_edge)
        if self._on_deletion or not binding.is_plain:
            own, deleted = dict(values), self._calling.signs[1]
            updates = spelled_updates(stream, self._calling)
            for index, (u, v, sign) in enumerate(updates, start=self._calling.first_id):
                own.update(u=u, v=v, edge=(u, v), sign=sign, index=index)
                name = self._on_deletion if self._on_deletion and sign == deleted else on_edge
                self._bindings[name].call(getattr(instance, name), own)
        elif "edge" in binding.used:
            for edge in stream.edges():
                insert(edge)
        else:
            for u, v in stream.edges():
                insert(u, v)

    def _find_estimate(self, instance: Any, returned: Any) -> str:
        on_edge, on_input, constructor_reads = self._entries
        if on_input and returned is not instance:
            if returned is not None or members.returns_a_value(getattr(instance, on_input)):
                self.origin = f"what {on_input} returned; set estimate to choose another"
                return on_input
        elif constructor_reads and hasattr(instance, "estimate"):
            return "estimate"
        found = members.estimate_in(instance, {on_edge, on_input, self._on_deletion})
        if found != "estimate":
            self.origin = f"its {found}; set estimate to choose another"
        return found

    def run(self, values: Values) -> tuple[Any, Sequence[Any]]:
        on_edge, on_input, _ = self._entries
        instance, returned = self._bindings["__init__"].call(self._class, values), None
        if on_edge:
            self._feed(instance, on_edge, values)
        if on_input:
            returned = self._bindings[on_input].call(getattr(instance, on_input), values)
        name = self._estimate = self._estimate or self._find_estimate(instance, returned)
        holders = [instance, returned]
        if name == on_input:
            return returned, holders
        if name in self._bindings:
            return self._bindings[name].call(getattr(instance, name), values), holders
        return member_of(holders, name, "estimate", call=True), holders
