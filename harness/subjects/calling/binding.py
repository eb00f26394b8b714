"""Which value goes to each parameter of a function or method."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from copy import deepcopy
from inspect import Parameter, signature
from operator import itemgetter
from typing import Any

from .errors import Unfit
from .settings import PARAMETERS, placeholders

Values = Mapping[str, Any]  # by placeholder
_STARRED = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
# What a compiled function may accept, where it does not say.
UNREADABLE = (Parameter("args", _STARRED[0]), Parameter("kwargs", _STARRED[1]))
# For the example in a refusal. A value is never passed on such a guess.
_LIKELY = {
    r"p|q|.*(prob|rate|ratio|fraction).*": "{probability}",
    r"n|(n|num)_?(nodes|vertices)": "{n}",
    r"(n|num)_?edges": "{m}",
    r".*(seed|state).*": "{seed}",
    r"epsilon": "{eps}",
    r"op|operation|action|(is_)?(add|insert).*": "{sign}",
    r"t|time.*|index": "{index}",
    r".*": "{budget}",
}


def parameters_of(function: Any) -> Sequence[Parameter]:
    try:
        return list(signature(function).parameters.values())
    except (TypeError, ValueError):
        return UNREADABLE


def required(parameters: Sequence[Parameter], filled: Collection[str] = ()) -> list[str]:
    needed = (x.name for x in parameters if x.default is x.empty and x.kind not in _STARRED)
    return [name for name in needed if name not in filled]


def takes_any_keyword(parameters: Sequence[Parameter]) -> bool:
    return any(parameter.kind is Parameter.VAR_KEYWORD for parameter in parameters)


def as_placeholders(names: Collection[str]) -> dict[str, str]:
    return {name: f"{{{name}}}" for name in names}


def _getter(template: Any) -> Callable[[Values], Any]:
    """A placeholder on its own keeps its type, and any other text is filled in as text."""
    if not isinstance(template, str):
        return lambda _: deepcopy(template)
    whole = re.fullmatch(r"\{(\w+)\}", template)
    return itemgetter(whole[1]) if whole else template.format_map


def unfilled(what: str, names: Sequence[str]) -> Unfit:
    likely = (
        (name, next(x for pattern, x in _LIKELY.items() if re.fullmatch(pattern, name.lower())))
        for name in names
    )
    example = ", ".join(f'{name} = "{template}"' for name, template in likely)
    return Unfit(
        f"{what} needs a value for {', '.join(names)}. Only {', '.join(PARAMETERS)} are given by "
        f"name. Say what to pass, as in arguments = {{ {example} }}, or with --argument."
    )


class Binding:
    def __init__(
        self,
        what: str,
        parameters: Sequence[Parameter],
        leading: Sequence[str],
        arguments: Mapping[str, Any],
        by_name: Collection[str] = PARAMETERS,
        further: Mapping[str, Any] | None = None,
    ):
        """`leading` goes to the first parameters that `arguments` leaves, and `further` to a **."""
        waiting, positional, keywords = list(leading), [], {}
        offered = {**as_placeholders(by_name), **arguments}
        self.filled: set[str] = set()
        for parameter in parameters:
            name = parameter.name
            is_placed = parameter.kind is Parameter.POSITIONAL_ONLY or (
                bool(waiting) and parameter.kind is Parameter.POSITIONAL_OR_KEYWORD
            )
            if parameter.kind is Parameter.VAR_POSITIONAL:
                positional += waiting
                waiting = []
            elif is_placed and waiting and name not in arguments:
                positional.append(waiting.pop(0))
            elif is_placed and name in offered:
                positional.append(offered[name])
            elif name in offered and parameter.kind is not Parameter.VAR_KEYWORD:
                keywords[name] = offered[name]
            else:
                continue
            self.filled.add(name)
        if waiting:
            wanted = "a stream or another input" if waiting == ["{edges}"] else "an edge"
            raise Unfit(f"{what} must take {wanted}, and has no parameter left for it.")
        if missing := required(parameters, self.filled):
            raise unfilled(what, missing)
        self.named = placeholders(*positional, *keywords.values())
        self.is_plain = positional == list(leading) and not keywords
        if further and takes_any_keyword(parameters):
            keywords.update({key: x for key, x in further.items() if key not in self.filled})
            self.is_plain = False
        self.used = placeholders(*positional, *keywords.values())
        self.filled |= set(keywords)
        self._positional = [_getter(template) for template in positional]
        self._keywords = [(name, _getter(template)) for name, template in keywords.items()]

    def call(self, function: Any, values: Values) -> Any:
        # Loops, as comprehensions would add a tenth to a tiny trial.
        positional, keywords = [], {}
        for get in self._positional:
            positional.append(get(values))
        for name, get in self._keywords:
            keywords[name] = get(values)
        return function(*positional, **keywords)


def require_all_used(arguments: Mapping[str, Any], bindings: Sequence[Binding]) -> None:
    for name in arguments:
        if not any(name in binding.filled for binding in bindings):
            raise Unfit(f"arguments has {name!r}, and it takes no such parameter.")
