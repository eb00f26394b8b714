"""What the names in a header say about its columns."""

import re
from collections.abc import Sequence

_THING = r"(node|vertex|id|user|v|n|gene|protein|author|name|endpoint)(id)?"
# The first and the second end, which must agree in the rest of their names. The surest come first.
_ENDS = [
    tuple(map(re.compile, pair))
    for pair in (
        (r"(?:source|src|from)()", r"(?:target|tgt|dst|destination|dest|to)()"),
        (r"(?:source|src|from)(.+)", r"(?:target|tgt|dst|destination|dest|to)(.+)"),
        (rf"({_THING})(?:1|a|from|source)", rf"({_THING})(?:2|b|to|target)"),
        (rf"(?:start|origin|tail)({_THING})", rf"(?:end|destination|head)({_THING})"),
        (r"(?:origin|sender|tail|u|i)()", r"(?:destination|dest|receiver|head|v|j)()"),
    )
]
_NO_END = re.compile(
    r"|unnamed0|index|idx|row|no|id|key|edge(id)?|w|weight|value|count|score|rating|sign|type"
    r"|label|relation|interaction|t|ts|time(stamp)?|date|year|layer"
)


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def named_ends(header: Sequence[str]) -> tuple[int, int] | None:
    """The columns called source and target, or the like."""
    names = list(map(_plain, header))
    for patterns in _ENDS:
        first, second = (
            {match[1]: index for index, match in enumerate(map(each.fullmatch, names)) if match}
            for each in patterns
        )
        for rest in first:
            if rest in second and (rest in ("", "id", "label") or not _NO_END.fullmatch(rest)):
                return first[rest], second[rest]
    return None


def could_be_a_vertex(name: str) -> bool:
    """Such as v1 or u, which name a vertex as often as a column."""
    return len(name) == 1 or name[-1:].isdigit()


def possible_ends(header: Sequence[str]) -> list[int]:
    """The columns that are not called weight, time, index or the like."""
    return [index for index, name in enumerate(header) if not _NO_END.fullmatch(_plain(name))]


def column_called(name: str, header: Sequence[str]) -> int | None:
    lowered = [each.lower() for each in header]
    return lowered.index(name.lower()) if name.lower() in lowered else None
