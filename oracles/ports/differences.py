"""The first thing in which a transcript differs from the model's, in the paper's words."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from trispec.oracles.ports.transcripts import RECORD, RESULT, Field, Record, Shape, Transcript
from trispec.spec.stream import Edge
from trispec.spec.task import Algorithm

# A sum of k positive doubles is off by at most k/2^53 of itself. This allows nine million terms.
# Fractions, counts and sets get none.
TOLERANCE = 1e-9
_SHOWN_EDGES = 6


def _shown(value: Any) -> str:
    if value is None:
        return "null"
    return f"{float(value):.12g}" if isinstance(value, float | Fraction) else repr(value)[:80]


def _named(edges: Sequence[Edge]) -> str:
    names = " ".join(f"{u}-{v}" for u, v in edges[:_SHOWN_EDGES])
    return f"{names} and {len(edges) - _SHOWN_EDGES} more" if len(edges) > _SHOWN_EDGES else names


def _of_sets(expected: list[Edge], seen: list[Edge]) -> str:
    lacking, extra = Counter(expected) - Counter(seen), Counter(seen) - Counter(expected)
    faults = {
        "lacks": list(lacking),
        "should not have": [edge for edge in extra if edge not in expected],
        "repeats": [edge for edge in extra if edge in expected],
    }
    return ", and ".join(f"it {verb} {_named(edges)}" for verb, edges in faults.items() if edges)


def _of_field(field: Field, expected: Any, seen: Any, edges: Sequence[Edge]) -> tuple[str, str]:
    """What differs and how, given that the two are not equal."""
    match field.shape:
        case Shape.EDGES:
            return field.words, _of_sets(expected, seen)
        case Shape.LEVELS | Shape.COUNTS if len(expected) != len(seen):
            return f"the number of {field.words}", f"it is {len(seen)}, and not {len(expected)}"
        case Shape.LEVELS:
            i = next(i for i, level in enumerate(expected) if level != seen[i])
            return f"E_{i}", _of_sets(expected[i], seen[i])
        case Shape.COUNTS:
            i = next(i for i, count in enumerate(expected) if count != seen[i])
            return f"t_e^O of {_named([edges[i]])}", f"it is {seen[i]}, and not {expected[i]}"
    return field.words, f"it is {_shown(seen)}, and not {_shown(expected)}"


def _agree(expected: Any, seen: Any) -> bool:
    if isinstance(seen, float) and expected is not None:
        return bool(abs(seen - expected) <= TOLERANCE * expected)
    return bool(expected == seen)


def _of_fields(
    fields: Mapping[str, Field],
    expected: Record,
    seen: Record,
    place: str,
    path: str,
    edges: Sequence[Edge] = (),
) -> Iterator[str]:
    for name, field in fields.items():
        if name not in seen or (seen[name] is None and name not in expected):
            continue
        if name not in expected:
            yield f"{field.words} differs{place}: the model has none ({path}{name})"
        elif not _agree(expected[name], seen[name]):
            what, how = _of_field(field, expected[name], seen[name], edges)
            if name == "input" and "segment" in place:
                what = "the segment"
            yield f"{what} differs{place}: {how} ({path}{name})"


def _places(algorithm: Algorithm, records: Sequence[Record]) -> Iterator[str]:
    round_ = runs = 0
    for record in records:
        if record["kind"] == "round":
            round_, runs = round_ + 1, 0
            yield f" in round {round_}"
            continue
        if algorithm is Algorithm.VERIFIED:
            yield ""
        elif algorithm is Algorithm.LOG_PASS:
            yield f" in pass {runs + 1}"
        else:
            yield f" in segment {runs} of {f'round {round_}' if round_ else 'the first pass'}"
        runs += 1


def differences(
    algorithm: Algorithm, expected: Transcript, seen: Transcript, inputs: Sequence[Sequence[Edge]]
) -> Iterator[str]:
    """Earliest first, among the fields that were given. `inputs` has what each record read."""
    if "trace" in seen:
        wanted, given = expected["trace"], seen["trace"]
        for i, place in zip(range(len(given)), _places(algorithm, wanted), strict=False):
            yield from _of_fields(RECORD, wanted[i], given[i], place, f"trace[{i}].", inputs[i])
        if len(given) != len(wanted):
            yield f"the trace has {len(given)} records, and not {len(wanted)}"
    yield from _of_fields(RESULT, expected, seen, "", "")


def left_out(expected: Transcript, seen: Transcript) -> set[str]:
    """The fields that the model has and that could not be compared."""
    missing = expected.keys() - seen.keys()
    for wanted, given in zip(expected["trace"], seen.get("trace", ()), strict=False):
        missing |= wanted.keys() - given.keys()
    return missing


def in_words(names: set[str]) -> str:
    fields = (RECORD | RESULT).items()
    named = [f"{field.words} ({name})" for name, field in fields if name in names]
    return ", ".join(["its whole trace", *named] if "trace" in names else named)
