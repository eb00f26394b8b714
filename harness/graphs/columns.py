"""Which two columns of a wider table hold the ends of its edges.

A flag or a header may settle that. If not, the table is expected to start with its ends. They are
taken only if all its rows show that they can be the ends, and that no other pair can. A pair
elsewhere is only ever advised: the ends of a bipartite graph share no values, and by their values
alone they cannot be told from a vertex and a time.
"""

from collections.abc import Iterable, Sequence

from trispec.errors import InputError
from trispec.graphs import headers
from trispec.graphs.headers import Columns
from trispec.graphs.survey import MOST_COLUMNS, Pair, Piece, Survey

# In a directed graph most vertices may stand in one column only, so these ask for little.
_LEAST_OVERLAP, _MOST_SIZE_RATIO = 1 / 50, 10
# A pair is set aside only where the expected pair overlaps this many times as much.
_CLEAR_LEAD = 3
# With fewer than these, the pattern is common by chance.
_ROWS_FOR_A_KEY, _LOOPS_TO_MISS = 10, 3
_MOST_ADVISED = 3
_IF_A_LIST = "If a row lists a vertex and its neighbours"


def _is_alike(pair: Pair) -> bool:
    """Whether both columns can be drawn from one set of vertices."""
    first, second = pair.first, pair.second
    if pair.overlap < _LEAST_OVERLAP or first.has_names != second.has_names:
        return False
    if first.has_names:
        return True
    # Numbers also overlap by accident, as weights from 1 to 5 do with ids from 1.
    fewer, more = sorted((first.size, second.size))
    return more <= _MOST_SIZE_RATIO * fewer and first.spans(second) and second.spans(first)


def _has_row_numbers(pair: Pair, rows: int) -> bool:
    """Those overlap with any ids. But in a short path or cycle neither end repeats."""
    keys = sum(column.is_key and not column.has_names for column in (pair.first, pair.second))
    return keys == 1 or (keys == 2 and rows >= _ROWS_FOR_A_KEY)


def _has_types(pair: Pair, rows: int) -> bool:
    """Such as the classes of the two ends: so few values that all pairs come, equal ones too."""
    return pair.loops >= pair.shared and pair.first.size * pair.second.size < rows


def _avoids_loops(pair: Pair) -> bool:
    """The ends of an edge differ, where a vertex and a weight are now and then equal."""
    return not pair.loops and pair.loops_by_chance >= _LOOPS_TO_MISS


def _possible(survey: Survey, header: Sequence[str], expected: Columns) -> set[int]:
    """The columns that are not plainly something else, unless the expected ends are so too."""
    ends = [survey.columns[index] for index in expected]
    may_be_fractions = any(column.fractions for column in ends)
    may_be_signs = any(column.is_signs for column in ends)
    return {
        index
        for index, column in enumerate(survey.columns)
        if not (index < len(header) and headers.is_attribute(header[index]))
        and (index in expected or (column.size > 1 and (may_be_signs or not column.is_signs)))
        and (may_be_fractions or column.fractions < 1 / 2)
    }


def _is_rival(other: Pair, pair: Pair, shares_a_column: bool, rows: int) -> bool:
    is_close = _CLEAR_LEAD * other.overlap > pair.overlap or (pair.loops and _avoids_loops(other))
    # Times that never repeat may run through all the ids, and far past them.
    is_a_clock = rows >= _ROWS_FOR_A_KEY and _has_row_numbers(other, rows) and not _is_alike(other)
    if is_close and not is_a_clock:
        return True
    if shares_a_column:
        # Loops as common as chance hint that the two are unrelated, and the graph is bipartite.
        fewer, more = sorted((other.first.size, other.second.size))
        is_unrelated = _CLEAR_LEAD * pair.loops >= pair.loops_by_chance >= _LOOPS_TO_MISS
        return is_unrelated and more <= _MOST_SIZE_RATIO * fewer and not other.second.is_key
    # The ends may be those two, after two years or two types.
    is_finer = min(other.first.size, other.second.size) > max(pair.first.size, pair.second.size)
    return is_finer or _is_alike(other)


def _stands_alone(survey: Survey, header: Sequence[str], expected: Columns) -> bool:
    possible = _possible(survey, header, expected) - {
        index
        for index, (name, column) in enumerate(zip(header, survey.columns, strict=False))
        if headers.is_index(name) and column.is_key and index not in expected
    }
    if not set(expected) <= possible:
        return False
    if len(possible) == 2 and all(map(headers.is_unnamed_index, header[: expected[1] - 1])):
        return True
    pair = survey.pairs[expected]
    rivals = (
        _is_rival(other, pair, bool(set(columns) & set(expected)), survey.rows)
        for columns, other in survey.pairs.items()
        if columns != expected and set(columns) <= possible
    )
    return _is_alike(pair) and not _has_row_numbers(pair, survey.rows) and not any(rivals)


def _likely(survey: Survey, header: Sequence[str], expected: Columns) -> list[Columns]:
    """The likeliest first, and none if too many are as likely."""
    possible = _possible(survey, header, expected)
    pairs = {
        columns: pair
        for columns, pair in survey.pairs.items()
        if set(columns) <= possible and not (pair.first.is_signs or pair.second.is_signs)
    }
    alike = {columns for columns, pair in pairs.items() if _is_alike(pair)}
    numbered = {columns for columns, pair in pairs.items() if _has_row_numbers(pair, survey.rows)}
    types = {columns for columns in alike if _has_types(pairs[columns], survey.rows)}

    def rank(columns: Columns) -> tuple[float, ...]:
        pair = pairs[columns]
        fewer = min(pair.first.size, pair.second.size)
        is_plain = not (pair.first.fractions or pair.second.fractions or fewer < 2)
        if columns not in alike:
            return is_plain, columns not in numbered, False, False, fewer
        return is_plain, columns not in numbered, not pair.loops, columns == expected, pair.shared

    if alike - numbered - types:
        likely = alike - types
    else:  # the graph may be bipartite, or have a few hubs at one end
        likely = set(pairs) - numbered if len(pairs) > _MOST_ADVISED else set(pairs)
    return sorted(sorted(likely), key=rank, reverse=True) if len(likely) <= _MOST_ADVISED else []


def _holds_lists(survey: Survey, header: Sequence[str]) -> bool:
    """Whether a column that only some rows reach has vertices in it."""
    return any(
        _is_alike(pair) or (pair.shared and (pair.second.has_names or len(survey.lengths) > 3))
        for (first, second), pair in survey.pairs.items()
        if first < 2 <= second
        and pair.second.cells < 0.98 * survey.rows
        and not any(map(headers.is_attribute, header[second : second + 1]))
    )


def _list_format(survey: Survey) -> str | None:
    """The format that has a line for each vertex, if the columns could be in one."""
    first, second = survey.columns[:2]
    if first.has_names and not survey.pairs[0, 1].shared and second.size < first.size:
        return "sif"
    return "adjacency-list" if first.is_key else None


def _choice(likely: Sequence[Columns]) -> str:
    flags = [f"--columns {first + 1},{second + 1}" for first, second in likely]
    if not flags:
        return "If each row is one edge, give --columns with the two that hold its ends."
    if len(flags) == 1:
        return f"The likely choice is {flags[0]}."
    return f"Choose {', '.join(flags[:-1])} or {flags[-1]}."


def require_ends(
    pieces: Iterable[Piece], header: Sequence[str] = (), is_text: bool = False
) -> Columns:
    """Of a table whose header does not settle them. Raises InputError if its rows do not."""
    named, expected = headers.named_pairs(header), headers.expected_ends(header)
    if len(named) > 1:
        raise InputError(f"has a header that names more than one pair of ends. {_choice(named)}")
    survey = Survey(pieces)
    if survey.width < 3 or max(expected) >= survey.width:
        return expected  # a row that lacks an end is refused where it is read
    if _holds_lists(survey, header):
        name = _list_format(survey) if is_text else None
        remedy = f"give --format {name}" if name else "put each edge in a row of its own"
        raise InputError(
            "has rows of different lengths, with vertices past their second column. "
            f"{_IF_A_LIST}, {remedy}. {_choice([])}"
        )
    if survey.width <= MOST_COLUMNS and _stands_alone(survey, header, expected):
        return expected
    advice = _choice(_likely(survey, header, expected) if survey.width <= MOST_COLUMNS else [])
    further = (survey.pairs[0, index] for index in range(1, len(survey.columns)))
    if is_text and survey.columns[0].is_key and all(map(_is_alike, further)):
        advice = f"{_IF_A_LIST}, give --format adjacency-list. If not: {advice}"
    raise InputError(
        f"has more than two columns, and does not show which two hold the vertices. {advice}"
    )
