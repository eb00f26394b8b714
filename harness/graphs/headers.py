"""What the names in a header say about its columns."""

import re
from collections.abc import Sequence

from trispec.errors import InputError
from trispec.graphs.options import Reading

Columns = tuple[int, int]  # counted from 0

_THING = r"(node|vertex|id|user|v|n|gene|protein|author|name|endpoint)(id)?"
# The first and the second end, which must agree in the rest of their names.
_ENDS = [
    tuple(map(re.compile, pair))
    for pair in (
        (r"(?:source|src|from)(.*)", r"(?:target|tgt|dst|destination|dest|to)(.*)"),
        (rf"({_THING})(?:1|a|from|source)", rf"({_THING})(?:2|b|to|target)"),
        (rf"(?:start|origin|tail)({_THING})", rf"(?:end|destination|head)({_THING})"),
        (r"(?:origin|sender|u|i)()", r"(?:destination|dest|receiver|v|j)()"),
        *((f"{a}()", f"{b}()") for a, b in (("head", "tail"), ("subject", "object"), "st")),
    )
]
_UNNAMED_INDEX = re.compile(r"|unnamed0\d*|indexlevel\d")
_INDEX = re.compile(r"index|idx|row|no|id|key|edge(id)?")
_ATTRIBUTE = re.compile(
    r"weight|value|count|score|rating|sign|type|label|relation|interaction|ts|time(stamp)?|date"
    r"|year|layer"
)


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def is_unnamed_index(name: str) -> bool:
    """As pandas and R write one."""
    return bool(_UNNAMED_INDEX.fullmatch(_plain(name)))


def is_index(name: str) -> bool:
    """Such a column may also hold a vertex, as in id, friend."""
    return bool(_INDEX.fullmatch(_plain(name)))


def is_attribute(name: str) -> bool:
    return is_unnamed_index(name) or bool(_ATTRIBUTE.fullmatch(_plain(name)))


def _unexplained(header: Sequence[str]) -> list[int]:
    return [k for k, name in enumerate(header) if not (is_index(name) or is_attribute(name))]


def named_pairs(header: Sequence[str]) -> list[Columns]:
    """The columns called source and target, or the like."""
    names = list(map(_plain, header))
    found: list[Columns] = []
    for patterns in _ENDS:
        first, second = (
            {match[1]: index for index, match in enumerate(map(each.fullmatch, names)) if match}
            for each in patterns
        )
        found += [
            (first[rest], second[rest])
            for rest in first
            if rest in second and (rest == "label" or not _ATTRIBUTE.fullmatch(rest))
        ]
    # Beside source, a source_name only describes it.
    stems = {names[first] for first, _ in found if len(names[first]) > 1}
    return [
        pair
        for pair in sorted(set(found))
        if not names[pair[0]].startswith(tuple(stems - {names[pair[0]]}))
    ]


def settled_ends(header: Sequence[str]) -> Columns | None:
    """The one pair that it names, unless its other names allow a second meaning."""
    if len(named := named_pairs(header)) != 1:
        return None
    [(first, second)] = named
    name = _plain(header[first])
    others = [_plain(header[index]) for index in _unexplained(header) if index not in named[0]]
    may_be_dates = name == "from" and len(others) > 1
    may_be_provenance = first > second and bool(others)  # as in drug, target, source
    is_only_numbered = f"{name[:-1]}3" in others  # R calls any columns V1, V2 and V3
    return None if may_be_dates or may_be_provenance or is_only_numbered else named[0]


def expected_ends(header: Sequence[str]) -> Columns:
    """The pair that it names, or else the first two that it does not call something else."""
    possible = _unexplained(header)
    first, second, *_ = next(iter(named_pairs(header)), possible if len(possible) > 1 else (0, 1))
    return min(first, second), max(first, second)


def could_be_a_vertex(name: str) -> bool:
    """Such as v1 or u, which name a vertex as often as a column."""
    return len(name) == 1 or name[-1:].isdigit()


def column_called(name: str, header: Sequence[str]) -> int | None:
    lowered = [each.lower() for each in header]
    return lowered.index(name.lower()) if name.lower() in lowered else None


def chosen_ends(header: Sequence[str], reading: Reading) -> Columns | None:
    """Those of --columns, if it was given."""
    if (chosen := reading.chosen_columns) is None:
        return None
    first, second = (x if isinstance(x, int) else column_called(x, header) for x in chosen)
    if first is None or second is None or first == second:
        has = f"The header has {', '.join(map(repr, header[:12]))}." if header else ""
        raise InputError(f"--columns {reading.columns}: no header names both. {has}".rstrip())
    return first, second
