"""For each practical multiplier, the workloads on which its estimate varies most.

A hard workload sits at a threshold, so each is sized from the constants under trial.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import count
from math import ceil, sqrt

from trispec.oracles.workloads import Workload, book, clique, cone, copies, split, union
from trispec.spec.constants import normal_sample_size
from trispec.spec.parameters import first_pass_search, round_parameters, two_sided_settings
from trispec.spec.task import Algorithm, Settings, Task

Cases = Iterator[tuple[Task, Workload]]

# A sparser sample is a harder case, and √τ is held near this only to keep the graph affordable.
_LARGEST_ROOT = 2000


def _wrong_answer_ratios(eps: Fraction, tests: int) -> tuple[Fraction, Fraction]:
    """T/τ where the least answer that passes the FAIL test is already wrong, and T = τ."""
    return (1 - eps) ** tests / (1 + eps), Fraction(1)


def _split_near(triangles: float, outside: float) -> Workload:
    return split(max(2, round(sqrt(2 * triangles / outside))), round(outside))


def _verified_splits(settings: Settings, root: int, spines: tuple[float, ...]) -> Cases:
    """Split graphs whose clique edges have t_e = spine·√τ."""
    for spine in spines:
        for ratio in _wrong_answer_ratios(settings.eps, 1):
            workload = _split_near(float(ratio) * root**2, spine * root)
            yield Task(Algorithm.VERIFIED, settings, tau=workload.triangles / ratio), workload
        yield Task(Algorithm.LOG_PASS, settings), workload


def _root_per_colour(settings: Settings) -> float:
    """√τ/C."""
    size = normal_sample_size(settings.eps, settings.delta)
    return 2 * settings.constants.colour * size / float(1 - settings.eps)


def level(settings: Settings) -> Cases:
    """Barely heavy edges that share their apexes, and barely heavy spines that P may miss."""
    numerator = settings.constants.level * normal_sample_size(settings.eps, settings.delta)
    # With one colour, or with p = 1, the count is exact.
    least = max(2 * _root_per_colour(settings), 1.5 * numerator)
    root = round(max(1.4 * least, min(3 * least, _LARGEST_ROOT)))
    yield from _verified_splits(settings, root, (1.0, 1.2))
    root = round(1.05 * least)
    for workload in (book(root**2), copies(round(root / 1.2), book(round(1.2 * root)))):
        yield Task(Algorithm.VERIFIED, settings, tau=Fraction(workload.triangles)), workload


def colour(settings: Settings) -> Cases:
    """Barely light edges, at a τ where C has just stepped up."""
    per_colour = _root_per_colour(settings)
    colours = max(2, min(8, int(_LARGEST_ROOT / per_colour)))
    yield from _verified_splits(settings, ceil((colours + 0.2) * per_colour), (0.85,))
    root = ceil(4 * per_colour)
    for ratio in _wrong_answer_ratios(settings.eps, 1):
        workload = cone(round(root * sqrt(ratio)))
        yield Task(Algorithm.VERIFIED, settings, tau=Fraction(root**2)), workload


def _smallest(family: Callable[[int], Workload], enough: Callable[[Workload], bool]) -> Workload:
    return next(workload for workload in map(family, count(3)) if enough(workload))


def _at_first_threshold(settings: Settings, ratio: Fraction) -> Iterator[Workload]:
    def enough(workload: Workload) -> bool:
        search, _ = first_pass_search(workload.n, workload.m, settings)
        return workload.triangles >= ratio * search.threshold

    yield _smallest(lambda k: split(k, 1500), enough)
    yield _smallest(clique, enough)


def threshold(settings: Settings) -> Cases:
    """Edges with as many triangles as η allows, and T near the lowest guess."""
    two_sided = two_sided_settings(settings, 1)
    for algorithm, inner in ((Algorithm.ONE_PASS, settings), (Algorithm.P_PASS, two_sided)):
        for ratio in _wrong_answer_ratios(inner.eps, 2):
            for workload in _at_first_threshold(inner, ratio):
                yield Task(algorithm, settings), workload

    def reaches_round_1(workload: Workload) -> bool:
        search = round_parameters(workload.n, workload.m, 1, two_sided).search
        return workload.triangles >= search.threshold

    workload = _smallest(lambda k: split(k, 850).padded(1000**2), reaches_round_1)
    yield Task(Algorithm.P_PASS, settings), workload


def oracle(settings: Settings) -> Cases:
    """A heavy-only exit, with barely heavy edges and nearly all the light ones it may ignore."""
    inner = two_sided_settings(settings, 1)
    numerator = inner.constants.oracle * normal_sample_size(inner.eps, inner.delta)
    gamma = round(max(2 * numerator, min(10 * numerator, _LARGEST_ROOT)))
    heavy = split(40, round((1 + 2 * inner.eps) * gamma)).padded(gamma**2)
    parameters = round_parameters(heavy.n, heavy.m, 1, inner)
    cutoff = parameters.negligible * heavy.triangles
    ignored = cutoff * _wrong_answer_ratios(inner.eps, 2)[0]
    workload = union(heavy, copies(ceil(ignored / clique(20).triangles), clique(20)))
    # Lowering U_i spares a far larger graph. It would void the search among light edges if the
    # spines could be among them, so they are heavy by a margin.
    lowered = inner.constants.threshold * float(cutoff / parameters.search.threshold) / 4
    constants = replace(settings.constants, threshold=lowered)
    yield Task(Algorithm.P_PASS, replace(settings, constants=constants)), workload

    # Spines that are heavy half of the time, with U_i as shipped.
    straddling = _split_near(1.5 * parameters.search.threshold, gamma)
    k = straddling.n - gamma
    yield Task(Algorithm.P_PASS, settings), split(k, gamma - k + 2).padded(gamma**2)


HARD_CASES: dict[str, Callable[[Settings], Cases]] = {
    "level": level,
    "colour": colour,
    "threshold": threshold,
    "oracle": oracle,
}
