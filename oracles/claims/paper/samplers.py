"""The implementation's samplers and hash, tested for fit to the exact laws."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from trispec.oracles.calls import Input
from trispec.oracles.claims.paper.laws import ORACLE_LAWS, colourful_law
from trispec.oracles.trials.checks import Check
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.enumeration import EnumeratedCoins, enumerate_law
from trispec.oracles.trials.fits import FitTest
from trispec.oracles.trials.implementation import Implementation, parts_of
from trispec.oracles.trials.loop import run_trials
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Kind
from trispec.oracles.workloads import Workload, book, clique, empty
from trispec.spec.coins import Coins
from trispec.spec.lemmas.heavy_edges import ORACLE_GUARANTEES
from trispec.spec.lemmas.segmentation import SEGMENTATION, segment_law
from trispec.spec.lemmas.verified_samples import LIGHT_TRIANGLES
from trispec.spec.repairs import Repair
from trispec.spec.statements import Statement
from trispec.spec.stream import Edge, as_array

# The smallest error in any one outcome's probability that a fit is built to catch. A linear hash
# moves the outcomes of four vertices by 1/48.
_SAMPLER_ERROR = 0.04
_HASH_ERROR = 0.015

# What a sampler makes of its coins and a stream.
Draw = Callable[[Implementation, Coins, Input], Hashable]


@dataclass(frozen=True)
class Fit:
    name: str
    statement: Statement | None
    says: str
    workload: Workload
    law: Mapping[Any, Fraction]
    draw: Draw
    error: float = _SAMPLER_ERROR

    def check(self) -> Check:
        return Check(
            f"fit/{self.name}",
            self,
            kind=Kind.SAMPLER_FIT,
            workload=self.workload.name,
            subject="impl",
            shares=1,
            about=((self.statement, self.says),) if self.statement else (),
        )

    def _trial(self, referee: LocalReferee, given: Input) -> Hashable:
        parts = parts_of(referee)
        return self.draw(parts, parts.coins(given.seed), given)

    def __call__(self, referee: Referee, allowance: Allowance) -> CheckResult:
        draws = Draws([Input(self.workload.n, self.workload.edges)], allowance)
        test = FitTest(self.law, self.error, allowance)
        return run_trials(referee, draws, self._trial, test).result(self.says)


def _middle_segment(parts: Implementation, coins: Coins, given: Input) -> frozenset[Edge]:
    segments = iter(parts.segments([given.edges], given.m, 3, coins))
    next(segments)
    _, chunks = next(segments)
    return frozenset((u, v) for chunk in chunks for u, v in chunk.tolist())


def _sampled_on_spine(
    p: Fraction, repairs: frozenset[Repair], parts: Implementation, coins: Coins, given: Input
) -> int:
    oracle = parts.oracle([given.edges], p, Fraction(1), repairs, coins)
    return int(oracle.sampled_triangles(as_array([(0, 1)]))[0])


def _colourful(parts: Implementation, coins: Coins, given: Input) -> Fraction:
    return parts.colourful_estimate([given.edges], 2, coins)


def _two_colours(vertices: tuple[int, ...], coins: Coins) -> tuple[int, ...]:
    return tuple(coins.colours(np.array(vertices), 2).tolist())


def _sampled_at_half(vertices: tuple[int, ...], coins: Coins) -> tuple[int, ...]:
    return tuple(coins.depths(np.array(vertices), [Fraction(1, 2)]).tolist())


def _nested_depths(coins: Coins) -> tuple[int, ...]:
    return tuple(coins.depths(np.array([0, 1]), [Fraction(2, 3), Fraction(1, 4)]).tolist())


def _across_uses(coins: Coins) -> tuple[int, ...]:
    forks = (coins, coins.fork("segment 1"), coins.fork("segment 2"))
    depths = (depth for fork in forks for depth in _sampled_at_half((7,), fork))
    return (*depths, *_two_colours((7,), coins))


def _hash_fit(name: str, says: str, ids: str, draw: Callable[[Coins], Hashable]) -> Fit:
    ideal, _ = enumerate_law(lambda path: draw(EnumeratedCoins(path)))
    workload = empty(0).named(ids)
    return Fit(f"hash/{name}", None, says, workload, ideal, partial(_of_coins, draw), _HASH_ERROR)


def _of_coins(draw: Callable[[Coins], Hashable], _: object, coins: Coins, _in: Input) -> Hashable:
    return draw(coins)


def _hash_fits() -> Iterator[Fit]:
    # a + d = b + c and a ^ d = b ^ c in each: a linear hash cannot make the four independent.
    quadruples = {"0..3": (0, 1, 2, 3), "2^32*(0..3)": tuple(k << 32 for k in range(4))}
    for use, draw in (("samples", _sampled_at_half), ("colours", _two_colours)):
        for ids, vertices in quadruples.items():
            says = f"the {use} of four vertices are independent"
            yield _hash_fit(f"{use}/{ids}", says, ids, partial(draw, vertices))
    yield _hash_fit("levels", "nested samples have their rates", "0..1", _nested_depths)
    says = "forks, samples and colours are independent"
    yield _hash_fit("forks", says, "one vertex", _across_uses)


def sampler_fits() -> list[Check]:
    diamond, pages, k4, half = book(2), book(3), clique(4), Fraction(1, 2)
    thirds, colourful = segment_law(diamond.edge_list(), Fraction(1, 3)), colourful_law(k4, 2)[0]
    says = "the colourful estimate has the model's law"
    fits = [
        Fit("segmenter", SEGMENTATION, SEGMENTATION.clause, diamond, thirds, _middle_segment),
        Fit("colourful", LIGHT_TRIANGLES, says, k4, colourful, _colourful),
    ]
    for name, (repairs, law, says) in ORACLE_LAWS.items():
        draw = partial(_sampled_on_spine, half, repairs)
        fits.append(Fit(name, ORACLE_GUARANTEES, says, pages, law(pages.triangles, half), draw))
    return [fit.check() for fit in (*fits, *_hash_fits())]
