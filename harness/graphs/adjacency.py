"""Adjacency lists and matrices as text. Nothing marks them, so they are read only when named."""

import re
from array import array
from collections.abc import Iterator
from itertools import islice

import numpy as np

from trispec.errors import InputError
from trispec.graphs.fields import is_blank, split_leniently
from trispec.graphs.graph import Rows
from trispec.graphs.ids import as_pairs, ranks_of, whole_number
from trispec.graphs.layout import Row
from trispec.graphs.matrices import rows_of_matrix
from trispec.graphs.options import SEPARATORS, Reading
from trispec.graphs.text import Text


def _rows(text: Text, reading: Reading) -> Iterator[Row]:
    lines = [line for line in text.content(reading.comment_marks) if not is_blank(line.text)]
    present = (each for each in SEPARATORS.values() if any(each in x.text for x in lines[:100]))
    separator = reading.chosen_separator or next(present, " ")
    for line in islice(lines, min(reading.header or 0, len(lines)), None):
        yield Row(line, split_leniently(line.text, separator))


def read_list(text: Text, reading: Reading) -> Rows:
    """Each line has a vertex and then its neighbours, if it has any."""
    codes: dict[int | str, int] = {}
    ends = array("q")
    for line, fields in _rows(text, reading):
        if not (fields and all(fields)) or re.search(r":(\s|$)", fields[0]):
            raise line.error("is not a vertex and its neighbours, with one separator between them")
        ids = (word if reading.names or (x := whole_number(word)) is None else x for word in fields)
        u, *others = (codes.setdefault(each, len(codes)) for each in ids)
        for v in others:
            ends.extend((u, v))
    return Rows(ranks_of(list(codes))[as_pairs(ends)], len(codes))


def read_matrix(text: Text, reading: Reading) -> Rows:
    rows = list(_rows(text, reading))
    if len(rows) ** 2 > len(text.data):
        raise InputError(f"has too few numbers for a square matrix of {len(rows):,} rows.")
    cells = np.zeros((len(rows), len(rows)), np.bool_)
    for index, (line, fields) in enumerate(rows):
        try:
            cells[index] = np.array(fields, float).reshape(len(rows)) != 0
        except ValueError:
            raise line.error(f"is not a row of {len(rows):,} numbers") from None
    return rows_of_matrix(cells)
