"""A first row of numbers that is no edge: the sizes n and m, or the numbers of the columns."""

from trispec.graphs.fields import Row
from trispec.graphs.graph import distinct
from trispec.graphs.headers import named_pairs
from trispec.graphs.ids import whole_number
from trispec.graphs.layout import Layout
from trispec.spec.stream import EdgeArray

# In fewer rows than these, the pattern is common by chance.
_ROWS_FOR_SIZES = 10


def _refuse_numbered_columns(rest: EdgeArray, layout: Layout) -> None:
    """pandas calls unnamed columns 0 and 1. That shows only if no edge has either vertex."""
    top = layout.rows[0]
    is_so = layout.separator == "," and top.fields == list(map(str, range(len(top.fields))))
    is_alone = is_so and not layout.skipped and len(rest) > 2 and rest.min() > 1
    if is_alone and len(distinct(rest)) < rest.size:
        raise top.line.error(
            "could be an edge or a header",
            "Give --header 1 if it is a header, or --header 0 if it is an edge.",
        )


def _is_size_line(row: Row, rest: EdgeArray, layout: Layout) -> bool:
    """Whether the first row gives n and m. Raises InputError if it could as well be an edge."""
    sizes = [whole_number(word) or 0 for word in row.fields]
    is_odd_width = len(layout.rows) > 1 and len(layout.rows[1].fields) != len(sizes)
    if len(sizes) == 3 and sizes[0] == sizes[1] and (is_odd_width or sizes[2] == len(rest)):
        sizes = sizes[1:]  # rows, columns and entries
    elif len(sizes) == 3 and is_odd_width:
        sizes = sizes[:2]
    if len(sizes) != 2 or not len(rest):
        return False
    rows, largest = len(rest), int(rest.max())
    lengths = (rows, 2 * rows, rows / 2)
    if max(sizes) <= largest and set(sizes).isdisjoint({*lengths, largest}):
        return False
    vertices = len(distinct(rest))
    orders = (vertices, largest, largest + 1)

    is_doubtful = sizes[1] in (rows, rows / 2) and sizes[0] >= vertices
    for n, m in (sizes, sizes[::-1]):
        is_no_vertex = m > max(n, largest) + 1
        if m in lengths and n >= vertices and (is_odd_width or (n in orders and is_no_vertex)):
            return True
        if rows >= _ROWS_FOR_SIZES:
            # n may count isolated vertices, and m may leave out loops and repeats.
            is_doubtful |= n >= vertices and (m in lengths or (n >= largest and is_no_vertex))
            is_doubtful |= n in orders and m > 2 * largest
    if is_doubtful:
        count = len(layout.skipped)
        raise row.line.error(
            "could be an edge or the sizes n and m",
            f"Give --header {count + 1} if it is the sizes, or --header {count} if it is an edge.",
        )
    return False


def starts_with_sizes(pairs: EdgeArray, layout: Layout) -> bool:
    """Raises InputError for a lone number above the rows that is neither n nor m."""
    if layout.header and named_pairs(layout.header.fields):
        return False
    for row in layout.skipped:
        if len(row.fields) == 1 and (size := whole_number(row.fields[0])) is not None:
            if size != len(pairs) and size < len(distinct(pairs)):
                raise row.line.error(
                    "is neither an edge nor a size", f"Skip it with --header {len(layout.skipped)}."
                )
            return False
    _refuse_numbered_columns(pairs[1:], layout)
    return _is_size_line(layout.rows[0], pairs[1:], layout)
