"""Whether rounding could change a decision in a run. A port is given no such case.

Each real number that decides something is moved both ways, by more than a port's may be off.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import ceil, frexp, sqrt

from trispec.oracles.claims.paper.cases import TinyRun
from trispec.oracles.ports.coins import COIN_VALUES
from trispec.oracles.ports.differences import TOLERANCE
from trispec.oracles.ports.tasks import told
from trispec.oracles.ports.transcripts import with_inputs
from trispec.spec.parameters import (
    first_pass_search,
    log_pass_settings,
    round_count,
    round_parameters,
    two_sided_settings,
    verified_parameters,
)
from trispec.spec.run import RoundRecord, VerifiedRecord
from trispec.spec.stream import EdgeArray, as_array
from trispec.spec.task import Algorithm, Settings, Task
from trispec.spec.triangles import graph_of, triangle_count

# A root halves it.
_MARGIN = 4 * TOLERANCE
_SHORT_BITS = 12
# What is decided, with some numbers multiplied by a factor and the others divided by it.
Decisions = Callable[[float], object]


def _moved(settings: Settings, factor: float) -> Settings:
    old = settings.constants
    new = replace(
        old, level=old.level * factor, oracle=old.oracle * factor, threshold=old.threshold * factor
    )
    return replace(settings, constants=new)


def _coins_below(rate: Fraction) -> tuple[int, bool]:
    return round(rate * COIN_VALUES), rate == 1


def _of_samples(n: int, record: VerifiedRecord, settings: Settings, factor: float) -> object:
    chosen = verified_parameters(n, record.tau / Fraction(factor), _moved(settings, factor))
    if chosen.counts_exactly:
        return None
    least_heavy = ceil(chosen.rates[-1] * chosen.threshold)
    rates = list(map(_coins_below, chosen.rates))
    return chosen.colours, chosen.prefix_lengths(record.length), rates, least_heavy


def _is_above(value: Fraction, threshold: Fraction, factor: float) -> bool:
    return value >= threshold * factor


def _of_first_pass(n: int, m: int, settings: Settings, factor: float) -> object:
    return first_pass_search(n, m, _moved(settings, factor))[0].t


def _of_round(n: int, m: int, i: int, settings: Settings, factor: float) -> object:
    chosen = round_parameters(n, m, i, _moved(settings, factor))
    return chosen.search.t, _coins_below(chosen.rate), ceil(chosen.rate * chosen.threshold)


def _is_exact(task: Task, factors: Iterable[str], divisors: Iterable[str] = ()) -> bool:
    """Whether doubles combine these numbers of the verified algorithm exactly, in any order."""
    numbers = told(task) | {"root": sqrt(task.tau)}
    are_short = all((frexp(numbers[name])[0] * 2**_SHORT_BITS).is_integer() for name in factors)
    are_powers_of_two = all(frexp(numbers[name])[0] == 0.5 for name in divisors)
    return task.algorithm is Algorithm.VERIFIED and are_short and are_powers_of_two


def _of_verified(
    case: TinyRun, record: VerifiedRecord, edges: EdgeArray, settings: Settings
) -> Iterator[Decisions]:
    if not _is_exact(case.task, ["level"], ["root", "eps", "z", "colour"]):
        yield partial(_of_samples, case.n, record, settings)
    is_exact, sample = _is_exact(case.task, ["tau"], ["eps"]), record.sample
    if sample and record.stored < record.length:
        estimate = sample.light_estimate + sample.heavy_estimate
        is_exact &= not sample.heavy_estimate  # which is a sum of thirds
    else:
        estimate = Fraction(triangle_count(graph_of(edges.tolist())))
    if not is_exact:
        yield partial(_is_above, estimate, (1 - settings.eps) * record.tau)


def _decisions(case: TinyRun) -> Iterator[Decisions]:
    task, n, m = case.task, case.n, len(case.stream)
    outer = inner = task.settings
    if task.algorithm in (Algorithm.P_PASS, Algorithm.LOGLOG_PASS):
        rounds = round_count(task, n)
        outer = two_sided_settings(outer, rounds)
        yield from (partial(_of_round, n, m, i, outer) for i in range(1, rounds + 1))
    if task.algorithm is Algorithm.LOG_PASS:
        inner = log_pass_settings(m, outer)
    elif task.algorithm is not Algorithm.VERIFIED:
        inner = first_pass_search(n, m, outer)[0].settings
        yield partial(_of_first_pass, n, m, outer)
    i = 0
    for record, edges in with_inputs(task.algorithm, as_array(case.stream), case.modelled[1]):
        if isinstance(record, RoundRecord):
            i += 1
            chosen = round_parameters(n, m, i, outer)
            inner = chosen.search.settings
            ignorable = chosen.negligible * record.heavy_estimate
            yield partial(_is_above, ignorable, chosen.search.threshold)
        else:
            yield from _of_verified(case, record, edges, inner)


def is_clear_of_rounding(case: TinyRun) -> bool:
    return all(decide(1 - _MARGIN) == decide(1 + _MARGIN) for decide in _decisions(case))
