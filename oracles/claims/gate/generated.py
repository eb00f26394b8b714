"""The search for a small input on which one call refutes a claim."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from trispec.oracles.calls import Input, Variation
from trispec.oracles.claims.gate.exactness import examples_for
from trispec.oracles.strategies import Example, streams
from trispec.oracles.trials.generated import for_all
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Verdict, skipped
from trispec.spec.stream import as_array


def _input(
    stream: Example,
    seed: int,
    chunk_size: int,
    spare: int,
    variation: Variation,
    referee: LocalReferee,
) -> Input:
    given = Input(
        stream.n, as_array(stream.edges), {}, seed, chunk_size, Variation.FIXED, stream.triangles
    )
    if not referee.contract.promise.counts_triangles:
        return replace(given, options={"t": 2 + spare, "gamma": 1 + spare})
    budget = max(given.m + spare, referee.contract.min_budget)
    given = replace(given, options={"budget": budget, "tau": max(1, given.triangles)})
    if variation is Variation.DELETIONS:
        return replace(given, variation=variation).drawn(np.random.default_rng(seed))
    return given


def on_generated(
    test: Callable[[Input, LocalReferee, Allowance], CheckResult],
    variation: Variation,
    referee: LocalReferee,
    allowance: Allowance,
) -> CheckResult:
    """Raises the Violation of the smallest input found."""
    contract = referee.contract
    room = 2 if variation is Variation.RELABELLED else 1  # it adds as many isolated vertices
    drawn = st.tuples(
        streams(
            max_vertices=min(9, (contract.max_vertices or 18) // room),
            max_edges=contract.max_edges,
            flipped=variation in (Variation.FLIPPED, Variation.DUPLICATES),
            relabelled=variation is Variation.RELABELLED,
            duplicates=variation is Variation.DUPLICATES,
        ),
        st.integers(0, 99),
        st.sampled_from([99, 1, 2, 7]),
        st.integers(0, 3),
    )
    results: list[CheckResult] = []

    def holds(case: tuple[Example, int, int, int]) -> None:
        # The empty graph has a check of its own, so that a crash on it hides no other fault.
        if len(case[0].edges) >= max(1, contract.min_edges):
            results.append(test(_input(*case, variation, referee), referee, allowance))

    seed = next(allowance.search_seeds())
    for_all(drawn, holds, seed, examples_for(referee.traits))
    if not results:
        return skipped("no generated stream has min_edges")
    return replace(
        results[-1], trials=0 if results[-1].verdict is Verdict.SKIPPED else len(results)
    )
