"""The checks that work out exact laws: which claim, on which streams, with how much work."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from math import fsum, isclose

import numpy as np

from trispec.oracles.calls import Input
from trispec.oracles.claims.gate import parts, tiny_graphs
from trispec.oracles.claims.gate.accuracy import is_good
from trispec.oracles.claims.gate.exact_mean import MEAN, Answers
from trispec.oracles.claims.gate.members import at_each_tau
from trispec.oracles.claims.gate.sweep import ExactClaim, Finding, Sweep
from trispec.oracles.claims.gate.vertices import count_at, triangles_at_each, true_count
from trispec.oracles.trials.exact_laws import Law
from trispec.oracles.trials.referee import LocalReferee, Traits
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult
from trispec.spec.contracts import Contract, Promise

Cases = Callable[[LocalReferee, np.random.Generator], Iterable[Input]]


def _chance_of_a_miss(contract: Contract, given: Input, answers: Answers, place: str) -> Finding:
    chance = fsum(p for answer, p in answers if not is_good(contract, given, answer))
    figures = {"failure_probability": chance}
    if chance <= contract.delta or isclose(chance, contract.delta):
        return Finding(figures)
    low, high = map(float, contract.allowed_range(true_count(given), given.n))
    return Finding(
        figures,
        f"Expected X from {low:.10g} to {high:.10g}, as T = {true_count(given)}{place}. It is "
        f"wrong with probability {chance:.6g}, and {contract.delta:g} is allowed.",
    )


def _fails_rarely(contract: Contract, given: Input, law: Law) -> Finding:
    answers = law.answers()
    total = _chance_of_a_miss(contract, given, answers, "")
    # A budget that is enough for the total may be too little for one vertex.
    has_room = given.options["budget"] >= given.m
    if total.fault or not has_room or all(answer.by_vertex is None for answer, _ in answers):
        return total
    for vertex, count in triangles_at_each(given).items():
        asked = replace(given, options={**given.options, "vertex": vertex, "at_vertex": count})
        counts = [(x if x.value is None else count_at(vertex, x), p) for x, p in answers]
        if (found := _chance_of_a_miss(contract, asked, counts, f" at vertex {vertex}")).fault:
            return found
    return total


ACCURACY = ExactClaim("exact-accuracy", "it is wrong with probability at most delta", _fails_rarely)
SEGMENTS = ExactClaim(
    "exact-segment", "each segment is exactly an independent sample", parts.segments_are_samples
)
CLAIMS = (MEAN, ACCURACY, SEGMENTS)


def _sampled(streams: Callable[[], list[Input]], referee: LocalReferee, _: object) -> list[Input]:
    return list(tiny_graphs.at_every_budget(streams(), referee))


def _in_single_orders(referee: LocalReferee, rng: np.random.Generator) -> Iterator[Input]:
    return tiny_graphs.at_every_budget(tiny_graphs.single_orders(referee.contract, rng), referee)


def _with_a_sufficient_budget(sizes: range, referee: LocalReferee, _: object) -> list[Input]:
    graphs = [graph for m in sizes for graph in tiny_graphs.graphs_with(m)]
    graphs.sort(key=lambda graph: not graph.triangles)
    return [member.graph for member in at_each_tau(referee.contract, graphs)]


def _with_room_for_deletions(referee: LocalReferee, _: object) -> Iterator[Input]:
    for stream in tiny_graphs.with_deletions():
        budget = max(stream.m, referee.contract.min_budget)
        yield replace(stream, options={"budget": budget, "tau": max(1, stream.triangles)})


def _in_segments(referee: LocalReferee, _: object) -> list[Input]:
    """A segmenter has no use for a graph's shape."""
    streams = [tiny_graphs.plain_streams(m)[0] for m in range(1, 6)]
    return [replace(stream, options={"t": t}) for stream in streams for t in (2, 3, 4)]


@dataclass(frozen=True)
class PlannedSweep:
    id: str
    claim: ExactClaim
    cases: Cases
    work: float  # as a multiple of the subject's trials

    def judge(self, referee: LocalReferee, allowance: Allowance) -> CheckResult:
        offered = self.cases(referee, allowance.generator(1))
        admitted = [case for case in offered if referee.contract.admits(case.n, case.m)]
        return Sweep(self.claim, referee, allowance).over(admitted, self.work)

    def forecast(self, traits: Traits) -> tuple[int, int]:
        """Most programs ask for no coins, and most sample a tiny graph only under `unbiased`."""
        is_swept = traits.traces_memory and self.claim is not ACCURACY
        return round(self.work * traits.trials) if is_swept else 1, 0


def _of_the_mean(contract: Contract) -> Iterator[tuple[str, Cases, float]]:
    by_size = {"up-to-4": ((1, 2, 3, 4), 1), "5": ((5,), 3), "6": ((6,), 3)}
    if max(contract.min_budget + 1, contract.min_edges) > 5:  # which rules out the first two
        by_size["7"] = (7,), 4
    for name, (sizes, work) in by_size.items():
        yield f"{name}-edges", partial(_sampled, partial(tiny_graphs.plain_streams, *sizes)), work
    if contract.any_order:
        yield "single-orders", _in_single_orders, 3
    if contract.duplicates:
        yield "duplicates", partial(_sampled, tiny_graphs.with_duplicates), 3
    if contract.deletions:
        yield "deletions", partial(_sampled, tiny_graphs.with_deletions), 5


def sweeps_for(contract: Contract) -> Iterator[PlannedSweep]:
    """Their ids lie under those of the trials of the same claim, so a known failure covers both."""
    if contract.promise is Promise.UNBIASED:
        for name, cases, work in _of_the_mean(contract):
            yield PlannedSweep(f"mean/exact/{name}", MEAN, cases, work)
    elif contract.promise is Promise.SEGMENTER:
        yield PlannedSweep("segment/exact", SEGMENTS, _in_segments, 2)
    elif contract.promise.counts_triangles and contract.promise is not Promise.EXACT:
        for name, edges in {"up-to-4": range(1, 5), "5-and-6": range(5, 7)}.items():
            cases = partial(_with_a_sufficient_budget, edges)
            yield PlannedSweep(f"accuracy/exact/{name}-edges", ACCURACY, cases, 3)
        if contract.deletions:
            yield PlannedSweep("accuracy/exact/deletions", ACCURACY, _with_room_for_deletions, 3)
