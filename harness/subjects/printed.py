"""An answer, from what a program printed."""

import re
from collections import deque
from collections.abc import Iterable
from decimal import Decimal
from functools import partial

from trispec.oracles.calls import Answer, Input, SubjectError
from trispec.oracles.ports.reading import parse_transcript
from trispec.oracles.reading_parts import read_heavy_edges, read_segments
from trispec.spec.contracts import Contract, Promise
from trispec.subjects.calling.errors import Fault
from trispec.subjects.calling.results import total_of, vertex_counts

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_GROUPED = r"\d{1,3}(?:,\d{3})+(?:\.\d+)?"
# A number or a word that stands for one, and not a part of a longer word.
LAST_NUMBER = rf"(?<![\w.])({_GROUPED}|{_NUMBER}|FAIL|(?i:[-+]?(?:nan|inf|infinity)))(?!\w|\.\d)"
# C's %g prints six digits and drops the zeros among them, so "1e+06" is not 1e6 ± 5e5.
_DIGITS_OF_A_BARE_POWER = 6


def number(text: str) -> tuple[int | float | None, float]:
    """The value, or None for FAIL, and the size of its last printed place."""
    text = text.strip()
    if text == "FAIL":
        return None, 0.0
    if re.fullmatch(_GROUPED, text):
        text = text.replace(",", "")
    if not re.fullmatch(_NUMBER, text, re.ASCII) or not abs(float(text)) < 1e150:
        raise SubjectError(f"Expected a finite number or FAIL. It printed {text[:200]!r}.")
    if re.fullmatch(r"[-+]?\d+", text):
        return int(Decimal(text)), 1.0
    mantissa, _, exponent = text.lower().partition("e")
    decimals = len(mantissa.partition(".")[2]) if "." in mantissa else _DIGITS_OF_A_BARE_POWER - 1
    value = float(text)
    return value, float(f"1e{int(exponent or 0) - decimals}") if value else 10.0**-decimals


def last_match(pattern: str, text: str) -> str | None:
    """Its first group, or all of it."""
    last = deque(re.finditer(pattern, text, re.MULTILINE), maxlen=1)
    return last[0][1 if last[0].re.groups else 0] if last else None


def _estimate(text: str, m: int) -> tuple[int | float | None, float]:
    value, unit = number(text)
    # Digits past the sum's own rounding error say nothing.
    return value, max(unit, 2 * abs(value or 0) * max(m, 4) * 2.0**-52)


def with_counts(
    total: Answer | None, pairs: Iterable[tuple[str, str]], given: Input, first_id: int
) -> Answer:
    """With each vertex's count. They give the total too, if none was printed."""
    try:
        counts, unit = vertex_counts(pairs, given.n, first_id, partial(_estimate, m=given.m))
    except Fault as error:
        raise SubjectError(str(error)) from None
    if total is None:
        total = Answer(*total_of(counts, unit))
    return total._replace(by_vertex=counts, vertex_unit=unit)


def read_answer(text: str, given: Input, contract: Contract) -> Answer:
    if contract.promise.counts_triangles:
        return Answer(*_estimate(text, given.m))
    if contract.promise is Promise.PORT:
        return Answer(parse_transcript(text))
    numbers = [number(word) for word in re.findall(r"[^\s,;]+", text)]
    values = [value for value, _ in numbers]
    try:
        if contract.promise is Promise.SEGMENTER:
            return Answer(read_segments(values, given))
        return Answer(
            read_heavy_edges(values, given), max((unit for _, unit in numbers[2::3]), default=0)
        )
    except (TypeError, ValueError) as error:
        raise SubjectError(f"Its output {text[:200]!r} cannot be read: {error}.") from None


def with_first_id(answer: Answer, contract: Contract, first_id: int) -> Answer:
    """The oracle's edges, back in the harness's ids."""
    if contract.promise is not Promise.HEAVY_ORACLE:
        return answer
    return answer._replace(
        value={(u - first_id, v - first_id): x for (u, v), x in answer.value.items()}
    )


def count(text: str) -> int:
    value, _ = number(text)
    if value is None or value < 0:
        raise SubjectError(f"Expected a count of stored edges. It printed {text[:200]!r}.")
    return round(value)
