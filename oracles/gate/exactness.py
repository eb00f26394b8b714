"""Claims that one call refutes, and the search for a small input that does."""

from dataclasses import replace

from hypothesis import strategies as st

from trispec.oracles.budget import Allowance, draw_seed
from trispec.oracles.exhaustive import for_all
from trispec.oracles.gate.calls import Input, Referee, Variation, Violation
from trispec.oracles.gate.findings import Finding, Test, skipped
from trispec.oracles.results import Verdict
from trispec.oracles.strategies import Stream, streams
from trispec.spec.promises import Promise
from trispec.spec.stream import as_array


def answers(referee: Referee, given: Input, _: Allowance) -> Finding:
    """It neither crashes nor exceeds its passes."""
    referee.ask(given)
    return Finding(Verdict.PASS, "it gives a readable answer")


def is_exact(referee: Referee, given: Input, _: Allowance) -> Finding:
    """Under `exact` always, and under `unbiased` once the budget holds the stream."""
    whole = referee.contract.promise is Promise.UNBIASED
    if whole and "budget" not in referee.subject.takes:
        return skipped("the subject takes no budget")
    when = " with room for the whole stream" * whole
    answer = referee.ask(given)
    if not answer.is_between(given.triangles, given.triangles):
        raise Violation("exact", given, f"Expected T = {given.triangles}{when}. Seen: {answer}.")
    return Finding(Verdict.PASS, f"X = T{when}")


def _input(stream: Stream, seed: int, chunk_size: int, spare: int, referee: Referee) -> Input:
    given = Input(
        stream.n, as_array(stream.edges), {}, seed, chunk_size, Variation.FIXED, stream.triangles
    )
    if not referee.contract.promise.counts_triangles:
        return replace(given, options={"t": 2 + spare, "gamma": 1 + spare})
    budget = max(given.m + spare, referee.contract.min_budget)
    return replace(given, options={"budget": budget, "tau": max(1, given.triangles)})


def on_generated(
    test: Test, variation: Variation, referee: Referee, allowance: Allowance
) -> Finding:
    """Raises the Violation of the smallest input found."""
    contract = referee.contract
    drawn = st.tuples(
        streams(
            max_vertices=min(9, contract.max_vertices or 9),
            max_edges=contract.max_edges,
            flipped=variation is not Variation.SHUFFLED and variation is not Variation.RELABELLED,
            relabelled=variation is Variation.RELABELLED,
            duplicates=variation is Variation.DUPLICATES,
        ),
        st.integers(0, 99),
        st.sampled_from([99, 1, 2, 7]),
        st.integers(0, 3),
    )
    findings: list[Finding] = []

    def holds(case: tuple[Stream, int, int, int]) -> None:
        findings.append(test(referee, _input(*case, referee), allowance))

    seed = draw_seed(next(allowance.generators()))
    cases = for_all(drawn, holds, seed, max(100, min(300, referee.trials // 6)))
    return replace(findings[-1], trials=0 if findings[-1].verdict is Verdict.SKIPPED else cases)
