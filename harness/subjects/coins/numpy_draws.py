"""numpy's ways to draw. Each takes a reader and then numpy's own arguments.

Whatever one cannot follow, such as an argument that it lacks, is raised as an error.
"""

import operator
from collections.abc import Callable
from math import comb, isclose, prod
from typing import Any

import numpy as np

from trispec.subjects.coins import lazy_draw
from trispec.subjects.coins.call import Reader

_LARGEST_ARRAY = 64


def _filled(draw: Callable[..., Any], size: Any, dtype: Any, *parameters: Any) -> Any:
    """One draw, or an array of them, with the parameters broadcast."""
    if size is None and not any(isinstance(x, np.ndarray | list | tuple) for x in parameters):
        return draw(*parameters)
    shape = np.broadcast_shapes(*map(np.shape, parameters)) if size is None else size
    shape = tuple(map(operator.index, shape)) if np.iterable(shape) else (operator.index(shape),)
    if (count := prod(shape)) > _LARGEST_ARRAY:
        raise ValueError(f"it draws {count} numbers at once")
    columns = [np.broadcast_to(x, shape).ravel().tolist() for x in parameters]
    rows = zip(*columns, strict=True) if columns else [()] * count
    return np.fromiter((draw(*row) for row in rows), dtype, count).reshape(shape)


def _below(reader: Reader, method: str, count: int) -> Any:
    if count < 1:
        raise ValueError("the range is empty")
    return reader.draw((method, count), lazy_draw.below, reader.call, count)


def _among(reader: Reader, method: str, chances: list[float]) -> Any:
    if min(chances) < 0 or not isclose(sum(chances), 1):
        raise ValueError("the chances do not sum to 1")
    return reader.draw((method, *chances), reader.call.chooser.among, chances)


def random(reader: Reader, size: Any = None, dtype: Any = float) -> Any:
    """An array holds undecided draws as objects. Comparing it gives an ordinary mask."""
    question = "random", np.dtype(dtype)
    return _filled(lambda: reader.draw(question, lazy_draw.uniform, reader.call), size, object)


def rand(reader: Reader, *shape: int) -> Any:
    return random(reader, shape or None)


def uniform(reader: Reader, low: Any = 0.0, high: Any = 1.0, size: Any = None) -> Any:
    return _filled(lambda a, b: a + (b - a) * random(reader), size, object, low, high)


def randint(reader: Reader, low: Any, high: Any = None, size: Any = None, dtype: Any = int) -> Any:
    # Narrow types share a word of the generator among the entries of one array.
    method = "integers" if np.dtype(dtype).itemsize >= 4 else f"integers({size}, {dtype})"

    def draw(start: Any, stop: Any) -> Any:
        return int(start) + _below(reader, method, int(stop) - int(start))

    drawn = _filled(draw, size, dtype, *((0, low) if high is None else (low, high)))
    return dtype(drawn) if type(drawn) is int else drawn


def integers(
    reader: Reader,
    low: Any,
    high: Any = None,
    size: Any = None,
    dtype: Any = np.int64,
    endpoint: bool = False,
) -> Any:
    low, high = (0, low) if high is None else (low, high)
    return randint(reader, low, np.add(high, 1) if endpoint else high, size, np.dtype(dtype).type)


def binomial(reader: Reader, n: Any, p: Any, size: Any = None) -> Any:
    def draw(tosses: Any, chance: Any) -> Any:
        tosses, chance = int(tosses), float(chance)
        chances = [
            comb(tosses, k) * chance**k * (1 - chance) ** (tosses - k) for k in range(tosses + 1)
        ]
        return _among(reader, "binomial", chances)

    return _filled(draw, size, np.int64, n, p)


def multinomial(reader: Reader, n: int, pvals: Any) -> Any:
    counts: list[int] = []
    chance_left = 1.0
    for chance in pvals[:-1]:
        share = min(1, chance / chance_left) if chance_left > 0 else 0
        counts.append(binomial(reader, n - sum(counts), share))
        chance_left -= chance
    return np.array([*counts, n - sum(counts)], np.int64)


def _distinct(reader: Reader, method: str, count: int) -> Callable[[], int]:
    """Draws places without replacement."""
    left = list(range(count))
    return lambda: left.pop(_below(reader, method, len(left)))


def choice(reader: Reader, a: Any, size: Any = None, replace: bool = True, p: Any = None) -> Any:
    count = len(a) if np.ndim(a) else operator.index(a)
    if p is not None and not (replace and len(p) == count):
        raise ValueError("it has weights and no replacement")
    if p is not None:
        places = _filled(lambda: _among(reader, "choice", list(map(float, p))), size, np.int64)
    elif replace:
        places = _filled(lambda: _below(reader, "choice", count), size, np.int64)
    else:
        places = _filled(_distinct(reader, f"choice({size})", count), size, np.int64)
    return np.asarray(a).take(places, axis=0) if np.ndim(a) else places


def permutation(reader: Reader, x: Any) -> Any:
    items = np.asarray(x) if np.ndim(x) else np.arange(x)
    return items[_filled(_distinct(reader, "shuffle", len(items)), len(items), np.int64)]


def shuffle(reader: Reader, x: Any) -> None:
    order = permutation(reader, len(x))
    x[:] = x[order] if isinstance(x, np.ndarray) else [x[place] for place in order]


_SHARED = (random, uniform, binomial, multinomial, choice, permutation, shuffle)
OF_A_GENERATOR: dict[str, Callable[..., Any]] = {x.__name__: x for x in (*_SHARED, integers)}
OF_A_RANDOM_STATE: dict[str, Callable[..., Any]] = {
    **{x.__name__: x for x in (*_SHARED, rand, randint)},
    **dict.fromkeys(("random_sample", "ranf", "sample"), random),
}
