"""The implementation's samplers and hash, tested for fit to the exact laws."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from trispec.oracles.claims.paper.laws import colourful_law
from trispec.oracles.trials.enumeration import EnumeratedCoins, enumerate_law
from trispec.oracles.trials.implementation import Implementation
from trispec.oracles.trials.seeded import Runner, Seeded, here
from trispec.oracles.verdicts.alpha import Allowance, Check, draw_seed
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.oracles.verdicts.sequential import MeanTest
from trispec.oracles.workloads import Workload, book, clique
from trispec.spec.coins import Coins
from trispec.spec.lemmas.heavy_edges import binomial_law, printed_oracle_law
from trispec.spec.lemmas.segmentation import segment_law
from trispec.spec.repairs import AS_PRINTED, REPAIRED, Repair
from trispec.spec.statements import Statement
from trispec.spec.stream import Edge

# The smallest error in any one outcome's probability that a fit is built to catch. A linear hash
# moves the outcomes of four vertices by 1/48.
_SAMPLER_ERROR = 0.04
_HASH_ERROR = 0.015

Draw = Callable[[Coins, np.random.Generator], Hashable]


def fit_to_law(
    law: Mapping[Any, Fraction], draws: Iterator[Hashable], error: float, allowance: Allowance
) -> tuple[Verdict, str, int]:
    """A sequential test each way on every outcome, on one share of the budget.

    It gives the verdict, what was seen if that is not a pass, and the trials.
    """
    alpha = allowance.alpha / (2 * len(law))
    open_tests = {
        (outcome, occurs): MeanTest(rate, rate + error, alpha, allowance.miss)
        for outcome, chance in law.items()
        for occurs, rate in ((True, float(chance)), (False, float(1 - chance)))
        if 0 < rate < 1 - error
    }
    trials = 0
    while open_tests:
        drawn, trials = next(draws), trials + 1
        if not law.get(drawn):
            return Verdict.FAIL, f"{drawn}, which is impossible", trials
        for (outcome, occurs), test in list(open_tests.items()):
            test.observe((drawn == outcome) == occurs)
            if test.verdict is Verdict.PASS:
                del open_tests[outcome, occurs]
            elif test.verdict is not None:
                times = round(test.total if occurs else trials - test.total)
                seen = (
                    f"{outcome} in {times} of {trials} trials, at a chance of "
                    f"{float(law[outcome]):.3g}"
                )
                return test.verdict, seen, trials
    return Verdict.PASS, "", trials


@dataclass(frozen=True)
class Fit:
    name: str
    statement: Statement | None
    says: str
    workload: str
    law: Mapping[Any, Fraction]
    coins: Callable[[int], Coins]
    draw: Draw
    error: float = _SAMPLER_ERROR

    def check(self) -> Check:
        about = ((self.statement, self.says),) if self.statement else ()
        return Check(f"fit/{self.name}", self.run, shares=1, about=about, run_with=self.run)

    def _trial(self, rng: np.random.Generator) -> Hashable:
        return self.draw(self.coins(draw_seed(rng)), rng)

    def run(self, allowance: Allowance, runner: Runner = here) -> list[CheckResult]:
        draws = runner(Seeded(self._trial, allowance))
        verdict, detail, trials = fit_to_law(self.law, draws, self.error, allowance)
        says = f"{self.says} (to {self.error})"
        return [
            CheckResult(
                allowance.check,
                Kind.SAMPLER_FIT,
                self.statement,
                "impl",
                self.workload,
                verdict,
                f"Expected: {self.says}. Seen: {detail}" if detail else says,
                trials,
                allowance.alpha,
            )
        ]


def _middle_segment(
    subject: Implementation, workload: Workload, coins: Coins, rng: np.random.Generator
) -> frozenset[Edge]:
    parts = iter(subject.segments(workload.shuffled(rng).chunks(), workload.m, 3, coins))
    next(parts)
    _, chunks = next(parts)
    return frozenset((u, v) for chunk in chunks for u, v in chunk.tolist())


def _sampled_on_first_edge(
    subject: Implementation,
    workload: Workload,
    p: Fraction,
    repairs: frozenset[Repair],
    coins: Coins,
    rng: np.random.Generator,
) -> int:
    oracle = subject.oracle(workload.shuffled(rng).chunks(), p, Fraction(1), repairs, coins)
    return int(oracle.sampled_triangles(workload.edges[:1])[0])


def _colourful(
    subject: Implementation, workload: Workload, coins: Coins, rng: np.random.Generator
) -> Fraction:
    return subject.colourful_estimate(workload.shuffled(rng).chunks(), 2, coins)


def _two_colours(vertices: tuple[int, ...], coins: Coins, _: object = None) -> tuple[int, ...]:
    return tuple(coins.colours(np.array(vertices), 2).tolist())


def _sampled_at_half(vertices: tuple[int, ...], coins: Coins, _: object = None) -> tuple[int, ...]:
    return tuple(coins.depths(np.array(vertices), [Fraction(1, 2)]).tolist())


def _nested_depths(coins: Coins, _: object = None) -> tuple[int, ...]:
    return tuple(coins.depths(np.array([0, 1]), [Fraction(2, 3), Fraction(1, 4)]).tolist())


def _across_uses(coins: Coins, _: object = None) -> tuple[int, ...]:
    forks = (coins, coins.fork("segment 1"), coins.fork("segment 2"))
    depths = (depth for fork in forks for depth in _sampled_at_half((7,), fork))
    return (*depths, *_two_colours((7,), coins))


def _hash_fits(subject: Implementation) -> list[Fit]:
    # a + d = b + c and a ^ d = b ^ c in each: a linear hash cannot make the four independent.
    quadruples = {"0..3": (0, 1, 2, 3), "2^32*(0..3)": tuple(k << 32 for k in range(4))}
    samplers = {"samples": _sampled_at_half, "colours": _two_colours}
    draws: list[tuple[str, str, str, Callable[..., Hashable]]] = [
        (
            f"{use}/{ids}",
            f"the {use} of four vertices are independent",
            ids,
            partial(draw, vertices),
        )
        for (use, draw), (ids, vertices) in product(samplers.items(), quadruples.items())
    ]
    draws += [
        ("levels", "nested samples have their rates", "0..1", _nested_depths),
        ("forks", "forks, samples and colours are independent", "one vertex", _across_uses),
    ]
    return [
        Fit(f"hash/{name}", None, says, ids, _ideal_law(draw), subject.coins, draw, _HASH_ERROR)
        for name, says, ids, draw in draws
    ]


def _ideal_law(draw: Callable[[Coins], Hashable]) -> dict[Hashable, Fraction]:
    return enumerate_law(lambda path: draw(EnumeratedCoins(path)))[0]


def sampler_fits(subject: Implementation) -> list[Check]:
    diamond, pages, k4, half = book(2), book(3), clique(4), Fraction(1, 2)
    fits = [
        Fit(
            "segmenter",
            Statement.SEGMENTATION,
            "a segment is an independent sample",
            diamond.name,
            segment_law(diamond.edge_list(), Fraction(1, 3)),
            subject.coins,
            partial(_middle_segment, subject, diamond),
        ),
        Fit(
            "colourful",
            Statement.LIGHT_TRIANGLES,
            "the colourful estimate has the model's law",
            k4.name,
            colourful_law(k4, 2)[0],
            subject.coins,
            partial(_colourful, subject, k4),
        ),
    ]
    fits += [
        Fit(
            name,
            Statement.ORACLE_GUARANTEES,
            says,
            pages.name,
            law(pages.triangles, half),
            subject.coins,
            partial(_sampled_on_first_edge, subject, pages, half, repairs),
        )
        for name, says, law, repairs in (
            ("oracle", "once repaired, t_e^O is binomial", binomial_law, REPAIRED),
            (
                "oracle-as-printed",
                "as printed, t_e^O has its exact law",
                printed_oracle_law,
                AS_PRINTED,
            ),
        )
    ]
    return [fit.check() for fit in fits + _hash_fits(subject)]
