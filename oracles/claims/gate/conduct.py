"""Seeds, passes and memory: what any subject is held to beside its answers."""

import time
from dataclasses import replace
from itertools import islice
from math import ceil, log

import numpy as np

from trispec.oracles.claims.gate.findings import Finding, skipped
from trispec.oracles.trials.calls import SEED_LIMIT, Input, Violation
from trispec.oracles.trials.referee import Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import Verdict

_CALLS = 8
_SECONDS_WATCHED = 6
# A new seed must change the answer at least this often, relative to a new seed and a new order.
SEED_INFLUENCE = 1 / 4
# No store of an edge is smaller than two 16-bit ids.
_LEAST_BYTES_PER_EDGE = 4


def repeats_once(referee: Referee, given: Input, _: Allowance) -> Finding:
    first, *others = (referee.ask(given) for _ in range(3))
    for other in others:
        if not first.agrees_with(other):
            raise Violation(
                "repeats", given, f"Expected one answer from one seed. Seen: {first}, then {other}."
            )
    return Finding(Verdict.PASS, "one seed gives one answer")


def seed_repeats(referee: Referee, graph: Input, allowance: Allowance) -> Finding:
    if "seed" not in referee.subject.takes:
        return skipped("the subject takes no seed")
    findings = [
        repeats_once(referee, referee.draw(graph, rng), allowance)
        for rng in islice(allowance.generators(), 3)
    ]
    return replace(findings[0], trials=len(findings))


def seeds_differ(referee: Referee, graph: Input, allowance: Allowance) -> Finding:
    """A race between trials in which a new seed changes the answer, and those in which only a new
    order does. If the first kind is at least SEED_INFLUENCE times as likely, the second wins k
    times running with probability at most (1 + SEED_INFLUENCE)^-k.
    """
    if "seed" not in referee.subject.takes:
        return skipped("the subject takes no seed")
    needed, by_order = ceil(log(allowance.alpha) / -log(1 + SEED_INFLUENCE)), 0
    for trials, rng in enumerate(allowance.generators(), start=1):
        given = referee.draw(graph, rng)
        answer = referee.ask(given)
        if not answer.agrees_with(referee.ask(replace(given, seed=int(rng.integers(SEED_LIMIT))))):
            return Finding(Verdict.PASS, "another seed gives another answer", trials)
        by_order += not answer.agrees_with(referee.ask(referee.draw(graph, rng)))
        if by_order >= needed:
            detail = (
                f"Expected the seed to matter. It changed none of {trials} answers, and the "
                f"order changed {by_order}."
            )
            return Finding(Verdict.FAIL, detail, trials)
        if trials >= _CALLS * (1 + by_order):
            break
    return Finding(Verdict.VACUOUS, "no sign that it sampled", trials)


def follows_the_clock(referee: Referee, graph: Input, allowance: Allowance) -> bool:
    """Whether its answers mostly repeat at once, and change once a second has passed."""
    inputs = [referee.draw(graph, rng) for rng in islice(allowance.generators(), _CALLS)]
    rounds = []
    for _ in range(_SECONDS_WATCHED):
        rounds.append([[referee.ask(given).value for _ in range(2)] for given in inputs])
        time.sleep(1)
    repeats = [first == second for round_ in rounds for first, second in round_]
    steady = [
        [first for first, second in pairs if first == second] for pairs in zip(*rounds, strict=True)
    ]
    # A second may end between the two calls of one pair in each round.
    return repeats.count(False) <= _SECONDS_WATCHED and any(
        x != values[0] for values in steady for x in values
    )


def passes(referee: Referee, graph: Input, allowance: Allowance) -> Finding:
    counted = [
        referee.ask(referee.draw(graph, rng)).passes for rng in islice(allowance.generators(), 3)
    ]
    most, bound = max(count or 0 for count in counted), referee.contract.max_passes
    if None in counted:
        reason = "passes over a file cannot be counted: use standard input or the line protocol"
        return (
            Finding(Verdict.INCONCLUSIVE, f"max_passes is set, but {reason}.")
            if bound
            else skipped(reason)
        )
    if bound is None:
        return Finding(
            Verdict.SKIPPED,
            f"it made {most}; no max_passes is claimed",
            len(counted),
            figures={"passes": most},
        )
    return Finding(
        Verdict.PASS, f"it made {most}, of {bound} allowed", len(counted), figures={"passes": most}
    )


def memory(referee: Referee, graph: Input, allowance: Allowance) -> Finding:
    """On a stream and on its first quarter, with all else equal, so that fixed costs cancel."""
    contract = referee.contract
    whole = referee.draw(graph, next(allowance.generators()))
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

    def finding(verdict: Verdict, detail: str) -> Finding:
        return Finding(verdict, detail, 2, figures=figures)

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
