"""Figures 1 and 2: halve the guess until the verified algorithm answers."""

from collections.abc import Sequence
from fractions import Fraction

from trispec.spec.coins import Coins
from trispec.spec.model.sampling import segments
from trispec.spec.model.verified import verified
from trispec.spec.parameters import Search, first_pass_search, log_pass_guesses, log_pass_settings
from trispec.spec.run import Exit, Run, Trace
from trispec.spec.stream import Edge
from trispec.spec.task import Settings


def log_pass(n: int, stream: Sequence[Edge], settings: Settings, coins: Coins, trace: Trace) -> Run:
    """A pass for each guess, and a second to confirm one that answers."""
    each = log_pass_settings(len(stream), settings)
    passes = peak = 0
    for tau in log_pass_guesses(len(stream)):
        for _ in range(2 if settings.confirms else 1):
            passes += 1
            run = verified(n, stream, tau, each, coins.fork(f"pass {passes}"), trace)
            peak = max(peak, run.peak_edges)
            if settings.stops_when_whole and run.exact_count is not None:
                return Run(run.exact_count, passes, peak, Exit.WHOLE_STREAM)
            if run.estimate is None:
                break
        if run.estimate is not None:
            return Run(run.estimate, passes, peak, Exit.ESTIMATE)
    return Run(Fraction(0), passes, peak, Exit.ZERO)


def one_pass(n: int, stream: Sequence[Edge], settings: Settings, coins: Coins, trace: Trace) -> Run:
    """A segment for each guess."""
    search, lowest = first_pass_search(n, len(stream), settings)
    estimate, peak, last = search_segments(n, stream, search, lowest, coins, trace)
    if settings.stops_when_whole and search.t == 1 and last.exact_count is not None:
        return Run(last.exact_count, 1, peak, Exit.WHOLE_STREAM)
    return Run(estimate, 1, peak, Exit.FAIL if estimate is None else Exit.FIRST_PASS)


def search_segments(
    n: int, stream: Sequence[Edge], search: Search, lowest: Fraction, coins: Coins, trace: Trace
) -> tuple[Fraction | None, int, Run]:
    """The first answer that counts, scaled by t³; the peak of stored edges; and the last run.

    Where answers are confirmed, one counts only if the segment before it answered too.
    """
    guesses = search.guesses(len(stream), lowest)
    peak, follows_an_answer = 0, False
    for j, segment in enumerate(segments(stream, search.t, coins)):
        tau = search.segment_guess(guesses[j])
        run = verified(n, segment, tau, search.settings, coins.fork(f"segment {j}"), trace)
        peak = max(peak, run.peak_edges)
        if run.estimate is not None and (follows_an_answer or not search.settings.confirms):
            return search.t**3 * run.estimate, peak, run
        follows_an_answer = run.estimate is not None
    return None, peak, run
