"""Seeds, passes and memory: what any subject is held to beside its answers."""

from dataclasses import replace
from functools import partial
from math import ceil, log

import numpy as np

from trispec.oracles.calls import Input, Violation
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.loop import Test, run_trials
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Verdict, skipped

_CALLS = 8
# A new seed must change the answer at least this often, relative to a new seed and a new order.
SEED_INFLUENCE = 1 / 4
# No store of an edge is smaller than two 16-bit ids.
_LEAST_BYTES_PER_EDGE = 4


def repeats_once(given: Input, referee: LocalReferee, _: Allowance) -> CheckResult:
    first, *others = (referee.ask(given) for _ in range(3))
    for other in others:
        if not first.agrees_with(other):
            raise Violation(
                f"Expected one answer from one seed. Seen: {first}, then {other}.", given, "repeats"
            )
    return CheckResult(Verdict.PASS, "one seed gives one answer")


def seed_repeats(graph: Input, referee: LocalReferee, allowance: Allowance) -> CheckResult:
    if "seed" not in referee.subject.takes:
        return skipped("the subject takes no seed")
    inputs = referee.inputs(Draws([graph], allowance), 3)
    results = [repeats_once(given, referee, allowance) for given in inputs]
    return replace(results[0], trials=len(results))


def _what_changes_it(graph: Input, referee: LocalReferee, given: Input) -> tuple[bool, bool]:
    """Whether a new seed changes the answer, and else whether a new seed and order do."""
    answer, other = referee.ask(given), graph.drawn(np.random.default_rng(given.seed))
    if not answer.agrees_with(referee.ask(replace(given, seed=other.seed))):
        return True, True
    return False, not answer.agrees_with(referee.ask(other))


class _SeedRace(Test[tuple[bool, bool]]):
    """A race between trials in which a new seed changes the answer, and those in which only a new
    order does. If the first kind is at least SEED_INFLUENCE times as likely, the second wins k
    times running with probability at most (1 + SEED_INFLUENCE)^-k.
    """

    def __init__(self, alpha: float):
        self._needed = ceil(log(alpha) / -log(1 + SEED_INFLUENCE))
        self.trials = self.by_order = 0
        self.by_seed = False

    def observe(self, outcome: tuple[bool, bool]) -> bool:
        self.trials += 1
        self.by_seed, by_order = outcome
        self.by_order += by_order
        return self.by_seed or self.accuses or self.trials >= _CALLS * (1 + self.by_order)

    @property
    def accuses(self) -> bool:
        return not self.by_seed and self.by_order >= self._needed


def seeds_differ(graph: Input, referee: Referee, allowance: Allowance) -> CheckResult:
    if "seed" not in referee.traits.takes:
        return skipped("the subject takes no seed")
    draws, trial = Draws([graph], allowance), partial(_what_changes_it, graph)
    race = run_trials(referee, draws, trial, _SeedRace(allowance.alpha))
    verdict, detail = Verdict.VACUOUS, "no sign that it sampled"
    if race.by_seed:
        verdict, detail = Verdict.PASS, "another seed gives another answer"
    elif race.accuses:
        verdict = Verdict.FAIL
        detail = (
            f"Expected the seed to matter. It changed none of {race.trials} answers, and the "
            f"order changed {race.by_order}."
        )
    return CheckResult(verdict, detail, race.trials, alpha=allowance.alpha)


def passes(graph: Input, referee: LocalReferee, allowance: Allowance) -> CheckResult:
    counted = [referee.ask(given).passes for given in referee.inputs(Draws([graph], allowance), 3)]
    most, bound = max(count or 0 for count in counted), referee.contract.max_passes
    if None in counted:
        reason = "passes over a file cannot be counted: use standard input or the line protocol"
        return (
            CheckResult(Verdict.INCONCLUSIVE, f"max_passes is set, but {reason}.")
            if bound
            else skipped(reason)
        )
    if bound is None:
        return CheckResult(
            Verdict.SKIPPED,
            f"it made {most}; no max_passes is claimed",
            len(counted),
            figures={"passes": most},
        )
    return CheckResult(
        Verdict.PASS, f"it made {most}, of {bound} allowed", len(counted), figures={"passes": most}
    )


def memory(graph: Input, referee: LocalReferee, allowance: Allowance) -> CheckResult:
    """On a stream and on its first quarter, with all else equal, so that fixed costs cancel."""
    contract = referee.contract
    [whole] = referee.inputs(Draws([graph], allowance), 1)
    quarter = replace(
        whole, edges=np.ascontiguousarray(whole.edges[: whole.m // 4]), known_triangles=None
    )
    referee.ask(quarter)  # imports and caches are not the algorithm's memory
    small, large = (referee.ask(each, measure=True) for each in (quarter, whole))
    measured, reported = large.memory_bytes, large.reported_edges
    figures = {"memory_bytes": measured, "self_reported_edges": reported}
    said = [f"measured {measured} bytes"] * (measured is not None) + [
        f"self-reported {reported} edges"
    ] * (reported is not None)
    seen = f"{', '.join(said) or 'not measurable here'}, on {whole.m} edges"

    def finding(verdict: Verdict, detail: str) -> CheckResult:
        return CheckResult(verdict, detail, 2, figures=figures)

    if contract.max_memory and measured is None:
        return finding(
            Verdict.INCONCLUSIVE,
            "max_memory is set, but the process ended before it could be measured.",
        )
    if contract.max_memory and (measured or 0) > contract.max_memory:
        return finding(Verdict.FAIL, f"Expected at most {contract.max_memory} bytes. Seen: {seen}.")
    could_fail = bool(contract.max_memory)
    if reported is not None and referee.subject.traces_memory:
        growth = (measured or 0) - (small.memory_bytes or 0)
        to_hold_all = _LEAST_BYTES_PER_EDGE * (whole.m - quarter.m)
        if growth > max(to_hold_all, contract.bytes_per_edge * reported):
            detail = (
                f"Its memory grew by {growth} bytes over {whole.m - quarter.m} more edges, "
                f"and it reports keeping {reported}."
            )
            return finding(Verdict.FAIL, detail)
        could_fail |= contract.bytes_per_edge * reported < to_hold_all
        return finding(Verdict.PASS if could_fail else Verdict.VACUOUS, seen)
    return (
        finding(Verdict.PASS, seen)
        if could_fail
        else finding(Verdict.SKIPPED, f"{seen}; no max_memory is claimed")
    )
