"""Matrix Market. An entry that is not zero is an edge.

scipy reads the dense form. In the coordinate form it mirrors a symmetric matrix, which would be
counted as duplicates, and it rejects the banners and comments that public files have.
"""

import io
import re
from array import array
from itertools import takewhile

import numpy as np

from trispec.errors import InputError
from trispec.graphs.graph import Rows
from trispec.graphs.ids import as_pairs, numbers_on, require_vertices
from trispec.graphs.matrices import rows_of_matrix, zeros_note
from trispec.graphs.plain_rows import FLOAT, INTEGER, plain_rows
from trispec.graphs.text import Block, Line, Text
from trispec.spec.stream import EdgeArray, Flags


def _entries(block: Block, n: int, width: int) -> tuple[EdgeArray, Flags]:
    """The positions, and whether each holds a zero."""
    if (table := plain_rows(block, " ", [INTEGER] * 2 + [FLOAT] * (width - 2))) is not None:
        pairs = np.column_stack((table["0"], table["1"]))
        if pairs.min() >= 1 and pairs.max() <= n:
            zeros = [table[str(index)] == 0 for index in range(2, width)]
            return pairs, np.all(zeros, axis=0) if zeros else np.zeros(len(pairs), np.bool_)
    ends, is_zero = array("q"), []
    for line in block.lines():
        if words := line.text.partition("%")[0].partition("#")[0].split():
            try:
                values = [float(word.replace(",", ".")) for word in words[2:width]]
            except ValueError:
                raise line.error("is not an entry") from None
            if len(words) < 2:
                raise line.error("is not an entry")
            require_vertices(line, pair := numbers_on(line, words[:2], "an entry"), n)
            ends.extend(pair)
            is_zero.append(bool(values) and not any(values))
    return as_pairs(ends), np.array(is_zero, np.bool_)


def _dense(text: Text, banner: list[str], sizes: Line, n: int) -> Rows:
    from scipy.io import mmread

    if n * (n - 1) > len(text.data):
        raise sizes.error("declares more entries than the file has")
    body = "\n".join(line.text for line in text.content())
    try:
        whole = f"%%MatrixMarket {' '.join(banner[1:])}\n{body}\n"
        return rows_of_matrix(mmread(io.BytesIO(whole.encode(errors="replace"))))
    except (ValueError, OverflowError) as error:
        raise InputError(f"is a damaged Matrix Market array: {error}") from None


def _commented_sizes(text: Text) -> Line | None:
    """Some collections turn the size line into a comment. It counts if it fits the rows."""
    comments = takewhile(lambda line: line.text.lstrip()[:1] in "%#", text.lines())
    for line in comments:
        match = re.fullmatch(r"[\s%#]+((\d+)\s+\2\s+(\d{1,18}))\s*", line.text)
        if match and int(match[3]) == sum(1 for _ in text.content()):
            return Line(line.number, match[1])
    return None


def read(text: Text) -> Rows:
    banners = (line for line in text.lines() if "matrixmarket" in line.text.lower())
    sizes = _commented_sizes(text) or next(text.content(), None)
    if sizes is None:
        raise InputError("is a Matrix Market file with no size line.")
    top = next(banners, sizes)
    banner = top.text.lower().split() if top.number < sizes.number else []
    numbers = numbers_on(sizes, sizes.text.partition("%")[0].split(), "a size line")
    if len(numbers) != (2 if "array" in banner else 3):
        raise sizes.error("is not a size line", "It gives the rows, columns and entries.")
    n = numbers[0]
    if n != numbers[1]:
        raise sizes.error("declares a matrix that is not square, and so is no adjacency matrix")
    if "array" in banner:
        return _dense(text, banner, sizes, n)

    width = 2 if "pattern" in banner else 4 if "complex" in banner else 3
    blocks = [_entries(block, n, width) for block in text.blocks(sizes.number + 1)]
    found = sum(len(pairs) for pairs, _ in blocks)
    if found != numbers[2]:
        raise sizes.error(
            f"declares {numbers[2]:,} entries, and the file has {found:,}",
            "If it is whole, correct that line.",
        )
    pairs = np.concatenate([as_pairs(array("q")), *(each[~zero] for each, zero in blocks)])
    return Rows(pairs, n, zeros_note(found - len(pairs)))
