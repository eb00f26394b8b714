"""What the names in a header say about its columns."""

import re
from collections.abc import Sequence

_THING = r"(node|vertex|id|user|v|n|gene|protein|author|name|end|endpoint)(id)?"
_ENDS = (
    re.compile(rf"(source|src|from|start|tail|origin|sender)({_THING})?|{_THING}(1|a|from)|u|i"),
    re.compile(
        rf"(target|tgt|dst|dest|destination|to|end|head|receiver)({_THING})?|{_THING}(2|b|to)|v|j"
    ),
)
_NO_END = re.compile(
    r"|unnamed0|index|idx|row|no|id|key|edge(id)?|w|weight|value|count|score|rating|sign|type"
    r"|label|relation|interaction|t|ts|time(stamp)?|date|year|layer"
)


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def named_ends(header: Sequence[str]) -> tuple[int, int] | None:
    """The columns called source and target, or the like."""
    first, second = (
        [index for index, name in enumerate(header) if pattern.fullmatch(_plain(name))]
        for pattern in _ENDS
    )
    return (first[0], second[0]) if first and second else None


def possible_ends(header: Sequence[str]) -> list[int]:
    """The columns that are not called weight, time, index or the like."""
    return [index for index, name in enumerate(header) if not _NO_END.fullmatch(_plain(name))]


def column_called(name: str, header: Sequence[str]) -> int | None:
    lowered = [each.lower() for each in header]
    return lowered.index(name.lower()) if name.lower() in lowered else None
