"""The gate's tests by name, and how one becomes a check of a graph."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil

from trispec.oracles.calls import Input, Variation
from trispec.oracles.claims.gate import (
    accuracy,
    conduct,
    exact_checks,
    exactness,
    mean,
    pace,
    parts,
    pooled,
    seeds,
    space,
    vertices,
)
from trispec.oracles.claims.gate.advice import JudgeOf, with_advice
from trispec.oracles.claims.gate.members import Member
from trispec.oracles.trials.checks import Check, Found, InOnePiece, Judge
from trispec.oracles.trials.referee import LocalReferee, Referee, Traits
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Kind, skipped
from trispec.spec.contracts import Contract

# A saved counterexample names one of these, so none may be renamed or removed.
_CERTAIN: dict[str, Callable[[Input, LocalReferee, Allowance], CheckResult]] = {
    "answers": exactness.answers,
    "estimates": mean.gives_an_estimate,
    "exact": exactness.is_exact,
    "exact-shuffled": exactness.is_exact_once,
    "memory": conduct.memory,
    "partition": parts.partitions,
    "passes": conduct.passes,
    "repeats": seeds.repeats_once,
    "seed-repeats": seeds.seed_repeats,
    **{claim.test: claim.on_one for claim in exact_checks.CLAIMS},
}
_STATISTICAL: dict[str, Callable[[Input, Referee, Allowance], CheckResult]] = {
    "accuracy": accuracy.accuracy,
    "budget": space.reports_within_budget,
    "mean": mean.unbiased,
    "pairs": space.keeps_no_table_of_pairs,
    "pooled-mean": pooled.pooled_mean,
    "sampling": space.samples_by_its_memory,
    "oracle": parts.oracle_is_sound,
    "seeds-differ": seeds.seeds_differ,
    "segment": parts.segment_is_a_sample,
}
TEST_NAMES = frozenset(_CERTAIN | _STATISTICAL)
# A failure rate of δ takes about this many trials, over δ, to pass.
_TRIALS_TIMES_DELTA = 7.6
_FEW_CALLS = 4


def judge_of(test: str, graph: Input) -> Judge:
    judge: Judge
    if test in _CERTAIN:
        judge = InOnePiece(partial(_CERTAIN[test], graph))
    else:
        judge = partial(_STATISTICAL[test], graph)
    return partial(vertices.where_returned, judge, graph) if "vertex" in graph.options else judge


def _least_calls(test: str, contract: Contract) -> int:
    if test in ("accuracy", "oracle"):
        return ceil(_TRIALS_TIMES_DELTA / contract.delta)
    return {"mean": mean.LEAST_TRIALS, "budget": space.USUAL_REPORTS}.get(test, _FEW_CALLS)


def work_of(test: str, graph: Input, contract: Contract, traits: Traits) -> tuple[int, int]:
    if "vertex" in graph.options:  # which most subjects skip
        return _FEW_CALLS, graph.m
    if test == "mean":
        return mean.planned_trials(traits, graph), graph.m
    if test == "pooled-mean":
        return 2 * traits.trials_on(graph.m), graph.m
    return _least_calls(test, contract), graph.m


def _skipped(reason: str, referee: Referee, _: Allowance) -> CheckResult:
    return skipped(reason)


def _if_named(parameter: str, judge: Judge, referee: Referee, allowance: Allowance) -> Found:
    if parameter not in referee.traits.names:
        return skipped(f"the subject does not name {parameter}")
    return judge(referee, allowance)


@dataclass(frozen=True)
class Planner:
    contract: Contract
    timeout: float = pace.DEFAULT_TIMEOUT
    # Set where the contract is not the subject's own, but has another value of this parameter.
    varied: str = ""
    judge_of: JudgeOf = judge_of

    def _judge(self, test: str, member: Member) -> Judge:
        graph = member.graph
        judge = self.judge_of(test, graph)
        if pace.size_of(graph) > pace.SMALL:
            calls, is_users = _least_calls(test, self.contract), member.name.startswith("file:")
            judge = pace.Paced(self.judge_of, test, graph, self.timeout, calls, is_users)
        judge = partial(with_advice, self.judge_of, judge, (test, graph))
        return partial(_if_named, self.varied, judge) if self.varied else judge

    def family(
        self, name: str, test: str, members: Sequence[Member], kind: Kind = Kind.CONDUCT
    ) -> Iterator[Check]:
        for member in members:
            graph = member.graph
            fits = self.contract.admits(graph.n, graph.m)
            unfit = partial(_skipped, "min_edges, max_edges or max_vertices rules it out")
            yield Check(
                f"{name}/{member.name}",
                self._judge(test, member) if fits else unfit,
                kind=kind,
                workload=member.name,
                shares=int(test in _STATISTICAL),
                work=partial(work_of, test, graph, self.contract) if fits else None,
                family=name,
                saved_as=(test, graph),
                contract=self.contract if self.varied else None,
            )


def _search(
    test: str, variation: Variation, referee: LocalReferee, allowance: Allowance
) -> CheckResult:
    from trispec.oracles.claims.gate.generated import on_generated  # Hypothesis is slow to load

    return on_generated(_CERTAIN[test], variation, referee, allowance)


def _generated_work(traits: Traits) -> tuple[int, int]:
    return exactness.examples_for(traits), 0


def generated(
    id_: str, test: str, variation: Variation = Variation.SHUFFLED, kind: Kind = Kind.CONDUCT
) -> Check:
    """A search for a small input on which one call refutes the claim."""
    judge = partial(with_advice, judge_of, InOnePiece(partial(_search, test, variation)), None)
    return Check(id_, judge, kind=kind, workload="generated", work=_generated_work, family=id_)


def swept(sweep: exact_checks.PlannedSweep) -> Check:
    """A family of its own, so that workers share the sweeps."""
    judge = partial(with_advice, judge_of, InOnePiece(sweep.judge), None)
    return Check(
        sweep.id,
        judge,
        kind=Kind.ACCURACY,
        workload=sweep.id.rpartition("/")[2],
        work=sweep.forecast,
        family=sweep.id,
    )
