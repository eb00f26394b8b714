"""How an edge list is laid out, judged from its first rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, islice

from trispec.errors import InputError
from trispec.graphs import headers, konect
from trispec.graphs.fields import Quoted, Row, is_blank, split_leniently
from trispec.graphs.ids import NUMBER, whole_number
from trispec.graphs.options import SEPARATORS, Reading
from trispec.graphs.survey import MOST_COLUMNS
from trispec.graphs.text import Line, Text
from trispec.plurals import count_of

_SAMPLE_ROWS = 1000
_MOST_TITLES = 20
_QUOTED = re.compile(r'"[^"]*"')
_ATTRIBUTES = re.compile(r"\s\{.*\}\s*$")  # as networkx writes them


@dataclass(frozen=True)
class Layout:
    separator: str
    columns: tuple[int, int]
    columns_are_known: bool  # from --columns, a header or KONECT's banner, and not only expected
    names: Sequence[str]  # of all the columns, or none
    has_numbers: bool  # and not names
    skipped: Sequence[Row]  # titles and the header
    header: Row | None
    rows: Sequence[Row]  # the first ones after those

    @property
    def is_wide(self) -> bool:
        return any(len(row.fields) > 2 for row in self.rows)


def without_comment(word: str) -> str:
    return word.partition("#")[0].rstrip()


def _are_numbers(words: Sequence[str]) -> bool:
    return len(words) == 2 and all(NUMBER.fullmatch(without_comment(word)) for word in words)


def recut(row: Row) -> Row:
    """Files that were joined may differ in their separators, where their rows are numbers."""
    cuts = (split_leniently(row.line.text, each) for each in SEPARATORS.values())
    fitting = (each for each in cuts if len(each) > 1 and all(map(NUMBER.fullmatch, each)))
    return Row(row.line, next(fitting, row.fields))


def _separator(lines: Sequence[Line]) -> str:
    """The one that gives numbers, or else cuts most rows, or else makes names recur."""
    texts = [_ATTRIBUTES.sub("", line.text[:2000]) for line in lines]
    texts = [_QUOTED.sub(lambda cell: re.sub(r"[\s,;|]", "_", cell[0]), text) for text in texts]
    scores = {}
    for name, separator in SEPARATORS.items():
        rows = [each for text in texts if len(each := split_leniently(text, separator)) > 1]
        numbers = sum(_are_numbers(each[:2]) for each in rows)
        # Words of names recur too, so between spaces only the first two columns count.
        columns = islice(zip(*rows, strict=False), 2 if name == "space" else MOST_COLUMNS)
        recurs = any(a & b for a, b in combinations(map(set, columns), 2))
        cuts_most = 2 * len(rows) >= len(texts)
        scores[name] = (2 * numbers >= len(texts), cuts_most, cuts_most and recurs, bool(rows))
    best = [name for name, score in scores.items() if score == max(scores.values())]
    marks = [name for name in best if name != "space"]
    if len(marks) > 1 and "tab" not in marks and scores[best[0]][1] and not scores[best[0]][0]:
        raise lines[-1].error(
            f"could be cut at a {marks[0]} or a {marks[1]}", "Choose with --separator."
        )
    return SEPARATORS[best[0] if any(scores[best[0]]) else "space"]


def _titles_and_header(rows: Sequence[Row], reading: Reading) -> int:
    """How many rows come before the first edge."""
    if reading.header is not None:
        if reading.header > len(rows):
            raise InputError(
                f"--header {reading.header}: it has only {count_of(len(rows), 'row')}."
            )
        return reading.header
    wanted = [each for each in reading.chosen_columns or () if isinstance(each, str)]
    for index, row in enumerate(rows[:_MOST_TITLES]):
        if wanted and all(headers.column_called(x, row.fields) is not None for x in wanted):
            return index + 1
        if not wanted and _are_numbers(row.fields[:2]):
            break
        if not wanted and _is_header(row) and _heads(row, rows[:index], rows[index + 1 :]):
            return index + 1

    chosen = [each for each in reading.chosen_columns or (0, 1) if isinstance(each, int)]
    columns = (chosen[0], chosen[1]) if len(chosen) == 2 else (0, 1)
    titles = next((i for i, row in enumerate(rows) if len(row.fields) > 1), len(rows))
    numeric = [_are_numbers(row.ends(columns)) for row in rows[titles:]]
    if not reading.names and any(numeric) and 2 * sum(numeric) >= len(numeric):
        return _before_numbers(rows, titles + numeric.index(True), columns)
    if (rows and not rows[titles:]) or titles > _MOST_TITLES:
        raise rows[0].line.error(
            "is not an edge",
            "An edge is two fields, each quoted apart if at all. See also --separator.",
        )
    return titles + _labels_numbers(rows[titles:])


def _is_header(row: Row) -> bool:
    # pandas and R leave an index unnamed, and pandas numbers unnamed columns from 0.
    first, *others = row.fields or [""]
    are_names = not any(map(NUMBER.fullmatch, others[:2])) or others[:2] == ["0", "1"]
    is_indexed = len(others) > 1 and not first and are_names
    has_ends = bool(headers.named_pairs(row.fields))
    return is_indexed or (has_ends and not any(map(NUMBER.fullmatch, row.fields)))


def _heads(row: Row, above: Sequence[Row], below: Sequence[Row]) -> bool:
    """Whether a row that reads like a header is one, and not an edge between v1 and v2."""
    named = headers.named_pairs(row.fields)
    columns = named[0] if named else (1, 2)
    if below and not row.fields[0] and not any(below[0].fields[:1]):
        return bool(named)  # the whole first column is empty
    if below and _are_numbers(below[0].ends(columns)):
        return True
    vertices = {name for each in below for name in each.ends(columns)}
    is_an_edge = any(headers.could_be_a_vertex(x) and x in vertices for x in row.ends(columns))
    alike = (each for each in above if len(each.fields) == len(row.fields))
    return not is_an_edge and not any(all(each.ends(columns)) for each in alike)


def _with_row_names(header: Row, rows: Sequence[Row]) -> Row:
    """R's write.table quotes a name before each row, and gives that column no header."""
    names = [row.fields[0] for row in rows if len(row.fields) == len(header.fields) + 1]
    is_so = len(set(names)) == len(rows) > 0 and all(
        isinstance(each, Quoted) for each in (*names, *header.fields)
    )
    return Row(header.line, ["", *header.fields]) if is_so and names[0].isdigit() else header


def _labels_numbers(rows: Sequence[Row]) -> bool:
    """Whether the first row has a word above a column of numbers."""
    return len(rows) > 2 and any(
        all(index < len(row.fields) and NUMBER.fullmatch(row.fields[index]) for row in rows[1:])
        for index, word in enumerate(rows[0].fields)
        if len(rows[0].fields) > 2
        and word.isalpha()
        and word.lower() not in ("na", "nan", "null", "inf")
    )


def _before_numbers(rows: Sequence[Row], count: int, columns: tuple[int, int]) -> int:
    width = len(rows[count].fields)
    alike = [row for row in rows[:count] if 1 < len(row.fields) <= width]
    damaged = [row for row in alike if any(whole_number(x) is not None for x in row.ends(columns))]
    if damaged or len(alike) > 2 or count > _MOST_TITLES:
        raise (damaged or rows)[0].line.error(
            "is not an edge",
            f"If it is a title, give --header {count}. If ids may be any text, give --names.",
        )
    return count


def _commented_header(
    text: Text, before: int, separator: str, width: int, by_name: bool
) -> Row | None:
    """A comment may be any prose, so it counts only where it names the ends."""
    above = [line for line in islice(text.lines(), before - 1) if line.text.strip()]
    for each in (separator, " ") if above else ():
        row = Row(above[-1], split_leniently(above[-1].text.strip().lstrip("#%").strip(), each))
        if len(row.fields) == width and (by_name or headers.named_pairs(row.fields)):
            return row
    return None


def layout_of(text: Text, reading: Reading) -> Layout:
    content = (line for line in text.content(reading.comment_marks) if not is_blank(line.text))
    lines = list(islice(content, min(reading.header or 0, len(text.data)) + _SAMPLE_ROWS))
    separator = reading.chosen_separator or _separator(lines[reading.header or 0 :] or lines)
    sample = [Row(line, split_leniently(line.text, separator)) for line in lines]
    sample = [recut(row) if len(row.fields) == 1 else row for row in sample]
    count = _titles_and_header(sample, reading)
    skipped, rows = sample[:count], sample[count:]

    widths = Counter(len(row.fields) for row in rows)
    width = widths.most_common(1)[0][0] if rows else 0
    header = skipped[-1] if skipped and len(skipped[-1].fields) > 1 else None
    if header and len(header.fields) > max(widths, default=0) and not _is_header(header):
        header = None  # a title
    header = header and _with_row_names(header, rows)
    naming = header
    if rows and not header:
        by_name = any(isinstance(each, str) for each in reading.chosen_columns or ())
        naming = _commented_header(text, rows[0].line.number, separator, width, by_name)
    given = naming.fields if naming else []
    # A shorter header may lack a name at either end.
    names = given if len(given) >= width else []
    known = headers.chosen_ends(given, reading) or headers.settled_ends(names)
    known = known or ((0, 1) if konect.has_banner(text) else None)
    columns = known or headers.expected_ends(names if width > 2 else [])

    numbers = sum(_are_numbers(row.ends(columns)) for row in rows)
    has_numbers = not reading.names and bool(rows) and 2 * numbers >= len(rows)
    return Layout(separator, columns, bool(known), names, has_numbers, skipped, header, rows)
