"""Hypothesis strategies for tiny runs, under constants so small that they still sample.

Every integer drawn here is below 100. Hypothesis mixes in larger literals from whichever modules
happen to be imported, and a seed would then not repeat its cases.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations

from hypothesis import strategies as st

from trispec.oracles.calls import Input, Variation
from trispec.spec.constants import PAPER, PRACTICAL, Constants
from trispec.spec.parameters import two_sided_settings
from trispec.spec.repairs import AS_PRINTED, REPAIRED, Repair
from trispec.spec.stream import Edge, as_array
from trispec.spec.task import Algorithm, Settings, Task


@dataclass(frozen=True)
class Case:
    task: Task
    n: int
    stream: tuple[Edge, ...]
    seed: int
    chunk_size: int

    def input(self) -> Input:
        edges, fixed = as_array(self.stream), Variation.FIXED
        return Input(self.n, edges, {}, self.seed, self.chunk_size, fixed, task=self.task)


@st.composite
def streams(draw: st.DrawFn) -> tuple[Edge, ...]:
    """A simple graph on up to 11 vertices, in any order and orientation, with odd labels too."""
    size = draw(st.sampled_from([9, 11, 10, 7, 6, 4, 3, 2, 0]))
    step = draw(st.sampled_from([1, -3, 1 << 59]))
    tenths = draw(st.sampled_from([10, 8, 5]))
    present = st.integers(1, 10).map(lambda tenth: tenth <= tenths)
    pairs = [(u * step, v * step) for u, v in combinations(range(size), 2) if draw(present)]
    return tuple((v, u) if draw(st.booleans()) else (u, v) for u, v in draw(st.permutations(pairs)))


@st.composite
def small_constants(draw: st.DrawFn, settings: Settings, n: int, m: int) -> Constants:
    """Either profile's formulas, with multipliers that bring their values down to this graph's."""
    shares = st.sampled_from([Fraction(1), Fraction(4, 5)])
    unit = replace(
        draw(st.sampled_from([PRACTICAL, PAPER])),
        level=1,
        colour=1,
        oracle=1,
        threshold=1,
        verified_share=draw(shares),
        segment_share=draw(shares),
        negligible_share=draw(shares),
        confirms=draw(st.booleans()),
    )
    eps, delta = settings.eps, settings.delta
    numerators = st.sampled_from([1, 0.3, 0.6, 1.5, 3])
    # A search answers only if its threshold is a little below T, so aim at one of them.
    eta = draw(st.sampled_from([2 * n**0.5, 2 * n**0.25, n]))
    threshold = draw(st.sampled_from([0.1, 0.03, 0.3, 0.003])) * max(m, 1) ** 1.5
    return replace(
        unit,
        level=draw(numerators) / unit.level_numerator(eps, delta, n),
        colour=draw(st.sampled_from([0.3, 0.1, 1])) * unit.colours(eps, delta, Fraction(1)),
        oracle=draw(numerators) / unit.oracle_numerator(eps, delta, n),
        threshold=threshold / unit.concentration_threshold(eps, delta, n, 2, eta),
    )


@st.composite
def cases(draw: st.DrawFn, algorithm: Algorithm) -> Case:
    stream = draw(streams())
    isolated = draw(st.sampled_from([200, 0, 20, 10_000]))
    n = len({vertex for edge in stream for vertex in edge}) + isolated
    forms = st.sampled_from([REPAIRED, AS_PRINTED]) | st.frozensets(st.sampled_from(Repair))
    eps = draw(st.sampled_from([Fraction(1, 2), Fraction(1, 4), Fraction(1, 20)]))
    settings = Settings(eps, Fraction(1, 10), repairs=draw(forms))
    in_rounds = algorithm in (Algorithm.P_PASS, Algorithm.LOGLOG_PASS)
    constants = draw(
        small_constants(two_sided_settings(settings, 1) if in_rounds else settings, n, len(stream))
    )
    task = Task(
        algorithm,
        replace(settings, constants=constants),
        tau=Fraction(draw(st.sampled_from([16, 0.5, 1, 4, 7, 30, 100]))),
        rounds=draw(st.integers(1, 3)),
    )
    return Case(task, n, stream, draw(st.integers(0, 99)), draw(st.sampled_from([99, 1, 2, 7])))
