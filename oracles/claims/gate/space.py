"""A subject keeps to its budget, and really samples: by its own report, and by measured memory."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import sqrt
from statistics import fmean

from trispec.oracles.calls import Answer, Input
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.loop import Test, collected, run_trials
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.betting import MeanIsNotAbove
from trispec.oracles.verdicts.results import CheckResult, Verdict, skipped
from trispec.spec.contracts import Promise

# No store of an edge is smaller than two 16-bit ids.
LEAST_BYTES_PER_EDGE = 4
# A random sample's size is about its budget, give or take the root of that.
_DEVIATIONS_ALLOWED = 3
_REPORTS, _MEASUREMENTS = 20, 1
_MOST_REPORTS, _MOST_MEASUREMENTS = 2000, 100
# A whole process's memory is noisy, so it counts only if it shows the same this often.
_REPEATS = 3
# For the test of a table of all pairs, the same edges are given ids this many times smaller.
_NARROWER = 4
_NO_CLAIM_ADVICE = "If its budget counts samples and not edges, set keeps_to_budget = false."
_SETTLE = (
    "To show that it samples, report the edges that it keeps (peak_edges, or peak_pattern for a "
    "command), or declare max_memory."
)


def _no_claim(referee: Referee) -> str:
    """Why the subject is not held to a budget, if it is not."""
    contract, traits = referee.contract, referee.traits
    if not contract.keeps_to_budget:
        return "keeps_to_budget is off"
    # Under `unbiased` the budget is always part of the claim. Elsewhere a ** may only ignore it.
    given = traits.takes if contract.promise is Promise.UNBIASED else traits.names
    return "" if "budget" in given else "the subject takes no budget"


class _MeanIsWithin(Test[float | None]):
    """Amounts over what is allowed. It goes on for as long as their mean is above 1."""

    def __init__(self, alpha: float, least: int, most: int):
        self._above, self._least, self.most_trials = MeanIsNotAbove(alpha), least, most
        self.ratios: list[float] = []

    def observe(self, outcome: float | None) -> bool:
        if outcome is None:
            return True
        self.ratios.append(max(0, outcome))
        self._above.observe(self.ratios[-1])
        return self.accuses or (len(self.ratios) >= self._least and fmean(self.ratios) <= 1)

    @property
    def accuses(self) -> bool:
        return self._above.refuted


def _reported(allowed: float, referee: LocalReferee, given: Input) -> float | None:
    edges = referee.ask(given).reported_edges
    return None if edges is None else edges / allowed


def reports_within_budget(graph: Input, referee: Referee, allowance: Allowance) -> CheckResult:
    if reason := _no_claim(referee):
        return skipped(reason)
    budget = graph.options["budget"]
    allowed = budget + _DEVIATIONS_ALLOWED * sqrt(budget)
    test = _MeanIsWithin(allowance.alpha, _REPORTS, _MOST_REPORTS)
    test = run_trials(referee, Draws([graph], allowance), partial(_reported, allowed), test)
    if not test.ratios:
        return skipped("it does not report the edges that it keeps")
    mean = fmean(test.ratios) * allowed
    verdict, detail = Verdict.PASS, f"it kept {mean:.0f} edges on average, at a budget of {budget}"
    if test.accuses:
        verdict = Verdict.FAIL
        detail = (
            f"Expected at most {allowed:.0f} edges on average, at a budget of {budget} out of "
            f"{graph.m}. It reports keeping {mean:.0f}.\n" + _NO_CLAIM_ADVICE
        )
    elif allowed >= graph.m:
        verdict, detail = Verdict.VACUOUS, "the budget allows the whole stream"
    return test.guarded(CheckResult(verdict, detail, len(test.ratios), alpha=allowance.alpha))


def on_a_quarter_and_whole(referee: LocalReferee, given: Input) -> tuple[Answer, Answer]:
    """With all else equal, so that fixed costs and what is kept for each vertex cancel."""
    quarter = replace(given, edges=given.edges[: given.m // 4].copy(), known_triangles=None)
    if not given.index:
        referee.ask(quarter)  # imports and caches are not the algorithm's memory
    return referee.ask(quarter, measure=True), referee.ask(given, measure=True)


def growth_between(small: Answer, large: Answer) -> int | None:
    """In bytes, less what the measurement may be off by."""
    if small.memory_bytes is None or large.memory_bytes is None:
        return None
    return large.memory_bytes - small.memory_bytes - max(large.memory_error, small.memory_error)


def _growth_over(allowed: float, referee: LocalReferee, given: Input) -> float | None:
    growth = growth_between(*on_a_quarter_and_whole(referee, given))
    return None if growth is None else growth / allowed


def _grows_past_its_budget(graph: Input, referee: Referee, allowance: Allowance) -> CheckResult:
    budget, added = graph.options["budget"], graph.m - graph.m // 4
    allowed = max(LEAST_BYTES_PER_EDGE * added, referee.contract.bytes_per_edge * budget)
    test = _MeanIsWithin(allowance.alpha, _MEASUREMENTS, _MOST_MEASUREMENTS)
    test = run_trials(referee, Draws([graph], allowance), partial(_growth_over, allowed), test)
    if not test.ratios:
        return skipped("its memory cannot be measured here")
    growth = fmean(test.ratios) * allowed
    verdict = Verdict.PASS
    detail = (
        f"at a budget of {budget}, its memory grew by {growth:.0f} bytes over {added} more edges"
    )
    if test.accuses:
        verdict = Verdict.FAIL
        detail = (
            f"Expected memory for {budget} edges, however long the stream. Seen: it grew by "
            f"{growth:.0f} bytes over {added} more edges, so it seems to keep them.\n"
            + _NO_CLAIM_ADVICE
        )
    elif allowed > LEAST_BYTES_PER_EDGE * added:
        verdict, detail = Verdict.VACUOUS, "at this size, the budget's memory could hold every edge"
    return test.guarded(CheckResult(verdict, detail, 2 * len(test.ratios), alpha=allowance.alpha))


def _seems_to_keep_all(referee: LocalReferee, given: Input) -> bool | None:
    """Its memory grows with the stream, and is no larger when more is asked of it.

    A runtime that collects garbage grows with any stream, so growth alone shows nothing.
    None is for a subject that this does not apply to.
    """
    small, large = on_a_quarter_and_whole(referee, given)
    growth, contract = growth_between(small, large), referee.contract
    is_exact = large.is_between(given.triangles, given.triangles)
    if growth is None or large.reported_edges is not None or (is_exact and _no_claim(referee)):
        return None
    to_hold_all = LEAST_BYTES_PER_EDGE * (given.m - given.m // 4)
    if growth <= to_hold_all:
        return False
    harder = replace(given, options={"budget": given.m // 2, "tau": 1})
    demanding = referee.under(replace(contract, eps=max(0.001, contract.eps / 4)))
    return (growth_between(large, demanding.ask(harder, measure=True)) or 0) <= to_hold_all


def _shows_a_sign(
    keeps_all: Callable[[LocalReferee, Input], bool | None],
    graph: Input,
    referee: Referee,
    allowance: Allowance,
) -> bool | None:
    draws = Draws([graph], allowance)
    [first] = collected(referee, draws, keeps_all, 1)
    if not first:
        return None if first is None else True
    again = Draws([graph], replace(allowance, check=f"{allowance.check}/again"))
    return not all(collected(referee, again, keeps_all, _REPEATS - 1))


def samples_by_its_memory(graph: Input, referee: Referee, allowance: Allowance) -> CheckResult:
    """Answers that vary are no proof of sampling, as noise can be added to an exact count."""
    contract, reason = referee.contract, _no_claim(referee)
    if not reason and referee.traits.traces_memory:
        return _grows_past_its_budget(graph, referee, allowance)
    if reason and (contract.promise is Promise.UNBIASED or not contract.keeps_to_budget):
        return skipped(reason)
    if contract.max_memory:
        return skipped("max_memory is its claim about space")
    sign = _shows_a_sign(_seems_to_keep_all, graph, referee, allowance)
    if sign is None:
        return skipped("it reports what it keeps, is exact here, or cannot be measured")
    if sign:
        return CheckResult(Verdict.PASS, "its memory is not that of the whole stream")
    seen = "Its memory grows with the stream, and is the same whatever budget or accuracy is asked."
    return CheckResult(Verdict.INCONCLUSIVE, f"{seen} {_SETTLE}", _REPEATS)


def _has_room_for_all_pairs(referee: LocalReferee, given: Input) -> bool | None:
    narrow = replace(given, n=-(-given.n // _NARROWER), edges=given.edges // _NARROWER)
    referee.ask(narrow)
    small, large = referee.ask(narrow, measure=True), referee.ask(given, measure=True)
    if (growth := growth_between(small, large)) is None or large.reported_edges is not None:
        return None
    return growth > referee.contract.bytes_per_edge * (given.n - narrow.n)


def keeps_no_table_of_pairs(graph: Input, referee: Referee, allowance: Allowance) -> CheckResult:
    """An adjacency matrix holds every edge without growing with the stream."""
    if reason := _no_claim(referee):
        return skipped(reason)
    if referee.contract.max_memory:
        return skipped("max_memory is its claim about space")
    if not referee.traits.traces_memory:
        return skipped("a whole process's memory does not show it")
    sign = _shows_a_sign(_has_room_for_all_pairs, graph, referee, allowance)
    if sign is None:
        return skipped("it reports what it keeps")
    if sign:
        return CheckResult(Verdict.PASS, "its memory grows no faster than the vertices")
    seen = "Its memory grows like a table of all pairs of vertices, which can hold every edge."
    return CheckResult(Verdict.INCONCLUSIVE, f"{seen} {_SETTLE}", _REPEATS)
