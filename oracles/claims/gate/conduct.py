"""Passes and memory: what any subject is held to beside its answers."""

from trispec.oracles.calls import Input
from trispec.oracles.claims.gate.space import (
    LEAST_BYTES_PER_EDGE,
    growth_between,
    on_a_quarter_and_whole,
)
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Verdict, skipped


def passes(graph: Input, referee: LocalReferee, allowance: Allowance) -> CheckResult:
    counted = [referee.ask(given).passes for given in referee.inputs(Draws([graph], allowance), 3)]
    most, bound = max(count or 0 for count in counted), referee.contract.max_passes
    if None in counted:
        reason = (
            "passes over a file or a whole graph cannot be counted: use standard input, the line "
            'protocol or input_as = "stream"'
        )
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
    small, large = on_a_quarter_and_whole(referee, whole)
    measured, reported = large.memory_bytes, large.reported_edges
    figures = {"memory_bytes": measured, "self_reported_edges": reported}
    said = [] if measured is None else [f"measured {measured} bytes"]
    if reported is not None:
        said.append(f"self-reported {reported} edges")
    seen = f"{', '.join(said) or 'not measurable here'}, on {whole.m} edges"

    def finding(verdict: Verdict, detail: str) -> CheckResult:
        return CheckResult(verdict, detail, 2, figures=figures)

    if contract.max_memory and measured is None:
        return finding(
            Verdict.INCONCLUSIVE,
            "max_memory is set, but the process ended before it could be measured.",
        )
    if contract.max_memory and (measured or 0) - large.memory_error > contract.max_memory:
        return finding(Verdict.FAIL, f"Expected at most {contract.max_memory} bytes. Seen: {seen}.")
    could_fail = bool(contract.max_memory)
    if reported is not None and referee.subject.traces_memory:
        added = whole.m - whole.m // 4
        growth = growth_between(small, large) or 0
        to_hold_all = LEAST_BYTES_PER_EDGE * added
        if growth > max(to_hold_all, contract.bytes_per_edge * reported):
            detail = (
                f"Its memory grew by {growth} bytes over {added} more edges, "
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
