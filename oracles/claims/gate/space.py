"""A subject keeps to its budget, and really samples: by its own report, and by measured memory."""

from dataclasses import replace
from functools import partial
from math import ceil, log2, sqrt
from statistics import fmean

from trispec.oracles.calls import Answer, Input
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.loop import Test, run_trials
from trispec.oracles.trials.referee import LocalReferee, Referee, Trial
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.betting import MeanIsNotAbove
from trispec.oracles.verdicts.results import CheckResult, Verdict, skipped
from trispec.oracles.verdicts.sequential import MeanTest
from trispec.spec.contracts import Promise

# No store of an edge is smaller than two 16-bit ids.
LEAST_BYTES_PER_EDGE = 4
# A random sample's size is about its budget, give or take the root of that.
_DEVIATIONS_ALLOWED = 3
# The tests that measure memory.
MEASURING_TESTS = ("memory", "pairs", "sampling")
_LEAST_MEASUREMENTS, _MOST_MEASUREMENTS = 4, 100
_LEAST_REPORTS, USUAL_REPORTS, _MOST_REPORTS = 20, 300, 20_000
# Memory is noisy, so it counts only if it shows the same this often.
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
    """Amounts over what is allowed. It goes on for as long as their mean is above 1.

    Where the whole stream is `whole` times what is allowed, it also goes on until rare runs that
    keep it all could not bring the mean to 2.
    """

    def __init__(self, allowance: Allowance, least: int, most: int, whole: float = 0):
        self._above, self._least, self.most_trials = MeanIsNotAbove(allowance.alpha), least, most
        self._whole, self._rare_runs = whole, None
        if whole > 2:
            self._rare_runs = MeanTest(1 / whole, 2 / whole, allowance.alpha, allowance.miss)
        self.ratios: list[float] = []
        self._total = 0.0

    def observe(self, outcome: float | None) -> bool:
        if outcome is None:
            return True
        self.ratios.append(max(0, outcome))
        self._above.observe(self.ratios[-1])
        self._total += self.ratios[-1]
        if self._rare_runs:
            self._rare_runs.observe(min(1, self.ratios[-1] / self._whole))
        is_waiting = self._rare_runs and self._rare_runs.verdict is None
        return self.accuses or not (is_waiting or self.is_over or len(self.ratios) < self._least)

    @property
    def is_over(self) -> bool:
        return self._total > len(self.ratios)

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
    test = _MeanIsWithin(allowance, _LEAST_REPORTS, _MOST_REPORTS, graph.m / allowed)
    test = run_trials(referee, Draws([graph], allowance), partial(_reported, allowed), test)
    if not test.ratios:
        return skipped("it does not report the edges that it keeps")
    mean = fmean(test.ratios) * allowed
    verdict, detail = Verdict.PASS, f"it kept {mean:.0f} edges on average, at a budget of {budget}"
    if test.accuses or test.is_over:
        verdict = Verdict.FAIL if test.accuses else Verdict.INCONCLUSIVE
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
    test = _MeanIsWithin(allowance, _LEAST_MEASUREMENTS, _MOST_MEASUREMENTS)
    test = run_trials(referee, Draws([graph], allowance), partial(_growth_over, allowed), test)
    if not test.ratios:
        return skipped("its memory cannot be measured here")
    growth = fmean(test.ratios) * allowed
    verdict = Verdict.PASS
    detail = (
        f"at a budget of {budget}, its memory grew by {growth:.0f} bytes over {added} more edges"
    )
    if test.accuses or test.is_over:
        verdict = Verdict.FAIL if test.accuses else Verdict.INCONCLUSIVE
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


class _EveryTime(Test[bool | None]):
    """Whether something shows in each of so many trials. None is where it cannot be looked for."""

    accuses = False

    def __init__(self, trials: int):
        self.most_trials = trials
        self.shows: bool | None = None

    def observe(self, outcome: bool | None) -> bool:
        self.shows = outcome
        return not outcome


def _shows_every_time(
    sign: Trial[bool | None], times: int, graph: Input, referee: Referee, allowance: Allowance
) -> bool | None:
    return run_trials(referee, Draws([graph], allowance), sign, _EveryTime(times)).shows


def samples_by_its_memory(graph: Input, referee: Referee, allowance: Allowance) -> CheckResult:
    """Answers that vary are no proof of sampling, as noise can be added to an exact count."""
    contract, reason = referee.contract, _no_claim(referee)
    if not reason and referee.traits.traces_memory:
        return _grows_past_its_budget(graph, referee, allowance)
    if reason and (contract.promise is Promise.UNBIASED or not contract.keeps_to_budget):
        return skipped(reason)
    if contract.max_memory:
        return skipped("max_memory is its claim about space")
    keeps_all = _shows_every_time(_seems_to_keep_all, _REPEATS, graph, referee, allowance)
    if keeps_all is None:
        return skipped("it reports what it keeps, is exact here, or cannot be measured")
    if not keeps_all:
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
    # Noise alone makes either of two processes the larger, so it shows at most every other time.
    times = _REPEATS if referee.traits.traces_memory else ceil(-log2(allowance.alpha))
    has_room = _shows_every_time(_has_room_for_all_pairs, times, graph, referee, allowance)
    if has_room is None:
        return skipped("it reports what it keeps, or cannot be measured")
    if not has_room:
        return CheckResult(Verdict.PASS, "its memory grows no faster than the vertices")
    seen = "Its memory grows like a table of all pairs of vertices, which can hold every edge."
    return CheckResult(Verdict.INCONCLUSIVE, f"{seen} {_SETTLE}", times)
