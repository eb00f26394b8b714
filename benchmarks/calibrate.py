"""Hunt each algorithm's simulated runs, for the highest failure rate that its constants allow.

A real run at ε = 0.05 or δ = 0.001 needs millions of edges, and a rate of 0.001 needs tens of
thousands of runs. So the search of `trispec hunt` is given simulated trials here, which take
microseconds on a graph of any size. long_hunt.py does the same on real runs. A larger δ than 0.1
gets the same samples as 0.1, and so needs no row. Exits 1 if a failure rate is above its δ.
"""

import argparse
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import count, product
from math import ceil, comb, sqrt
from operator import attrgetter
from random import Random
from typing import NamedTuple

import numpy as np
from simulated_runs import simulated_errors

from trispec.oracles.calls import Variation
from trispec.oracles.claims.hunt.cases import Case
from trispec.oracles.claims.hunt.search import Explorer
from trispec.oracles.claims.hunt.space import Space
from trispec.oracles.claims.hunt.work import Prices
from trispec.oracles.recipe_pieces import Parts
from trispec.oracles.recipes import recipe_named
from trispec.oracles.verdicts.betting import Floats
from trispec.oracles.verdicts.intervals import rate_interval
from trispec.spec.constants import PRACTICAL, Constants, normal_sample_size
from trispec.spec.contracts import Contract, Promise
from trispec.spec.parameters import most_colours
from trispec.spec.task import DEFAULT_ROUNDS, Algorithm, Settings, Task

ALGORITHMS = list(Algorithm)[1:]
MULTIPLIERS = ("level", "colour", "oracle", "threshold")
# Each of the search's trials stands for this many, as a small batch costs as much as one.
_BATCH, _LARGEST_BATCH = 64, 20_000
_MOST_EDGES = 10**10
# A colour is drawn for each part, so a run that has more is left out.
_MOST_COLOURS = 60
_FINALISTS, _FAILURES_ALLOWED = 5, 200
_BY_THE_BATCH = Prices(for_a_pass=1, for_an_edge=0)


class Worst(NamedTuple):
    case: Case
    failures: int
    trials: int


def simulated(
    algorithm: Algorithm,
    constants: Constants,
    case: Case,
    trials: int,
    rng: np.random.Generator,
    rounds: int = DEFAULT_ROUNDS,
) -> Floats:
    settings = Settings(Fraction(str(case.eps)), Fraction(str(case.delta)), constants)
    task = Task(algorithm, settings, Fraction(case.tau or 1), rounds)
    sizes = (min(_LARGEST_BATCH, trials - done) for done in range(0, trials, _LARGEST_BATCH))
    return np.concatenate([simulated_errors(task, case.recipe, size, rng) for size in sizes])


def _can_be_simulated(algorithm: Algorithm, case: Case) -> bool:
    triangles = case.recipe.counts.triangles
    if not (triangles and all(isinstance(piece, Parts) for _, piece in case.recipe.terms)):
        return False
    size = normal_sample_size(Fraction(case.eps or 1), Fraction(case.delta or 1))
    colours = sqrt(case.tau or triangles) / (3 * size)
    has_few_colours = colours <= _MOST_COLOURS
    return case.variation is Variation.SHUFFLED and (
        has_few_colours or algorithm not in (Algorithm.VERIFIED, Algorithm.LOG_PASS)
    )


def _split_with(triangles: float, pages: float) -> str:
    core = round(sqrt(2 * triangles / pages))
    return f"join(K{core},I{round((triangles - comb(core, 3)) / comb(core, 2))})"


def skewed_cases(algorithm: Algorithm, constants: Constants, delta: float) -> Iterator[Case]:
    """Split graphs with a barely light clique, at the least τ that gives a few colours.

    Their errors are narrow but have a long tail, so the search seldom comes to them.
    """
    if algorithm not in (Algorithm.VERIFIED, Algorithm.LOG_PASS):
        return
    eps, is_verified = Fraction(1, 2), algorithm is Algorithm.VERIFIED
    constants = constants if is_verified else constants.for_log_pass(eps)
    at_one = most_colours(Fraction(1), Settings(eps, Fraction(str(delta)), constants))
    for colours, lightness in product((2, 3, 4), (0.8, 0.9)):
        tau = ceil(1.002 * (colours / at_one) ** 2)
        # The highest guesses that any wrong answer passes, and that nearly every answer does.
        name = _split_with(tau / (2.97 if is_verified else 1.8), lightness * sqrt(tau))
        if is_verified:
            yield Case(recipe_named(name), tau=tau, eps=0.5, delta=delta)
            continue
        # A star brings the stream to a length at which τ is one of the guesses.
        m = recipe_named(name).counts.m
        length = next(x for i in count(1) if (x := ceil((tau * 2**i) ** (2 / 3))) > m)
        yield Case(recipe_named(f"{name}+join(K1,I{length - m})"), eps=0.5, delta=delta)


def worst_cases(
    algorithm: Algorithm,
    constants: Constants,
    deltas: Sequence[float],
    work: int,
    seed: int,
    rounds: int = DEFAULT_ROUNDS,
) -> Iterator[Worst]:
    """At each δ and any ε. Failures are easier to see at a large δ, so its finds start the next."""
    trial = partial(simulated, algorithm, constants, rng=np.random.default_rng(seed), rounds=rounds)
    free = {"eps", "delta", "tau"} if algorithm is Algorithm.VERIFIED else {"eps", "delta"}
    space = Space(
        Contract(Promise.APPROXIMATE),
        frozenset(free),
        _MOST_EDGES,
        is_wanted=partial(_can_be_simulated, algorithm),
        most_vertices=_MOST_EDGES,
    )
    search, spent = Explorer(space, Random(seed), work, _BY_THE_BATCH), 0
    for delta in sorted(deltas, reverse=True):
        search.narrow_to(delta, spent, work)
        until = spent + work
        while spent < until:
            for candidate, batches in search.next_round(spent):
                candidate.tally.add(trial(candidate.case, _BATCH * batches))
                spent += batches
        finalists = [x.case for x in search.leaders() if x.case.delta == delta][:_FINALISTS]
        finalists += skewed_cases(algorithm, constants, delta)
        trials = round(_FAILURES_ALLOWED / delta)
        found = (Worst(x, int(np.sum(np.abs(trial(x, trials)) > 1)), trials) for x in finalists)
        yield max(found, key=attrgetter("failures"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--algorithm", type=Algorithm, choices=ALGORITHMS, action="append")
    parser.add_argument("--delta", type=float, action="append", help="0.1, 0.01 and 0.001")
    parser.add_argument("--work", type=int, default=10_000, help="batches for each row")
    parser.add_argument("--rounds", type=int, default=DEFAULT_ROUNDS, help="for p-pass")
    parser.add_argument("--seed", type=int, default=0)
    for name in MULTIPLIERS:
        parser.add_argument(f"--{name}", type=float, default=getattr(PRACTICAL, name))
    options = parser.parse_args()
    constants = replace(PRACTICAL, **{name: getattr(options, name) for name in MULTIPLIERS})
    print("| Algorithm | δ | Worst failure rate over δ (95%) | Case |")
    highest = 0.0
    for algorithm in options.algorithm or ALGORITHMS:
        deltas = options.delta or (0.1, 0.01, 0.001)
        for case, failures, trials in worst_cases(
            algorithm, constants, deltas, options.work, options.seed, options.rounds
        ):
            delta = case.delta or 1
            share = failures / trials / delta
            low, high = (rate / delta for rate in rate_interval(failures, trials, 0.05))
            highest = max(highest, share)
            row = f"{share:.2f} ({low:.2f} to {high:.2f}) | {case.name}"
            print(f"| {algorithm} | {delta} | {row} |", flush=True)
    sys.exit(highest > 1)


if __name__ == "__main__":
    main()
