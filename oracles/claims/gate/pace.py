"""Sizing the work to the subject. No contract claims speed, so a slow subject is not a wrong one.

Before a large graph, the subject is timed on ever larger parts of it. If the whole would not fit
the time-out, it is left out, and the result says so. A hang that the parts do not foretell fails.
"""

from dataclasses import dataclass, replace
from functools import partial
from time import perf_counter

from trispec.oracles.calls import Input
from trispec.oracles.claims.gate.advice import JudgeOf
from trispec.oracles.claims.gate.space import MEASURING_TESTS
from trispec.oracles.trials.checks import Found
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Counterexample, Verdict, skipped
from trispec.spec.contracts import Contract

DEFAULT_TIMEOUT = 60.0
# Up to this many edges and vertices, a time-out is taken for a hang.
SMALL = 1000
# Twice the vertices may cost this much more: the square of four times the edges.
_STEEPEST = 16
# A call must be foreseen to take at most this share of the time-out. Measuring slows it further.
_SHARE_OF_A_TIMEOUT, _SLOWED_BY_MEASURING = 1 / 3, 5
# All of one check's calls may take this many time-outs, or seconds if that is more.
_TIMEOUTS_FOR_A_CHECK, _SECONDS_FOR_A_CHECK = 5, 300
# A test that makes more calls is left out, and is not run on a part.
_MOST_CALLS_ON_A_PART = 10


def size_of(graph: Input) -> int:
    return max(graph.n, graph.m)


def _part(graph: Input, n: int, contract: Contract) -> Input:
    part = graph.induced(n)
    budget = max(contract.min_budget, part.options.get("budget", part.m))
    return replace(part, options={**part.options, "budget": budget})


def _parts(graph: Input, contract: Contract) -> list[Input]:
    """From a small one to half the vertices."""
    parts = [graph]
    while size_of(parts[0]) > SMALL // 2:
        parts.insert(0, _part(parts[0], parts[0].n // 2, contract))
    return parts[:-1]


def seconds_for(graph: Input, referee: LocalReferee, allowance: Allowance) -> float:
    [given] = referee.inputs(Draws([graph], allowance), 1)
    began = perf_counter()
    referee.ask(given)
    return perf_counter() - began


def _largest_in_time(
    graph: Input, most_seconds: float, allowance: Allowance, referee: LocalReferee
) -> int:
    """How many of the graph's vertices a call is foreseen to manage."""
    parts = [
        x for x in _parts(graph, referee.contract) if x.m and referee.contract.admits(x.n, x.m)
    ]
    if not parts:
        return graph.n
    seconds_for(parts[0], referee, allowance)  # the first call pays for imports and compiling
    before = 0.0
    for done, part in enumerate(parts):
        seconds = seconds_for(part, referee, allowance)
        if seconds * _STEEPEST ** (len(parts) - done) <= most_seconds:
            break
        growth = min(_STEEPEST, max(1, seconds / before)) if before else 1
        if seconds * growth > most_seconds:
            return part.n
        before = seconds
    return graph.n


@dataclass(frozen=True)
class Paced:
    judge_of: JudgeOf
    test: str
    graph: Input
    timeout: float
    calls: int  # the least that its test makes
    is_users: bool = False

    def __call__(self, referee: Referee, allowance: Allowance) -> Found:
        graph = self.graph
        for_all_calls = max(_SECONDS_FOR_A_CHECK, _TIMEOUTS_FOR_A_CHECK * self.timeout)
        most = min(_SHARE_OF_A_TIMEOUT * self.timeout, for_all_calls / self.calls)
        most /= _SLOWED_BY_MEASURING if self.test in MEASURING_TESTS else 1
        size = referee.run(partial(_largest_in_time, graph, most, allowance))
        if size == graph.n:
            return self.judge_of(self.test, graph)(referee, allowance)
        reason = (
            f"it is too slow for {graph.m:,} edges on {graph.n:,} vertices; raise timeout to try"
        )
        if self.is_users:
            return CheckResult(Verdict.INCONCLUSIVE, f"Your graph was left out, as {reason}.", 0)
        if self.calls > _MOST_CALLS_ON_A_PART:
            return replace(skipped(reason), figures={"left_out": reason})
        # One call on a part still shows what it can.
        part = _part(graph, size, referee.contract)
        found = self.judge_of(self.test, part)(referee, allowance)
        assert isinstance(found, CheckResult)
        if found.verdict is Verdict.PASS:
            found = replace(found, detail=f"{found.detail}, on only {part.m:,} edges, as {reason}")
            if self.test == "memory" and referee.contract.max_memory:
                detail = f"max_memory is a claim about a longer stream: {found.detail}."
                found = replace(found, verdict=Verdict.INCONCLUSIVE, detail=detail)
        elif found.verdict is Verdict.FAIL:
            saved = Counterexample(self.test, part, allowance, referee.contract)
            found = replace(found, counterexample=saved)
        return replace(found, figures={**found.figures, "left_out": reason})
