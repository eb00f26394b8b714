"""Figures 1 and 2: halve the guess until the verified algorithm answers."""

from collections.abc import Sequence
from fractions import Fraction

from trispec.spec.coins import Coins
from trispec.spec.model.sampling import segments
from trispec.spec.model.verified import verified
from trispec.spec.parameters import Search, first_pass_search, log_pass_guesses
from trispec.spec.run import Exit, Run, Trace
from trispec.spec.stream import Edge
from trispec.spec.task import Settings


def log_pass(n: int, stream: Sequence[Edge], settings: Settings, coins: Coins, trace: Trace) -> Run:
    """A pass for each guess."""
    guesses = log_pass_guesses(len(stream))
    peak = 0
    for i, tau in enumerate(guesses, start=1):
        each = settings.for_subroutine(runs=len(guesses))
        run = verified(n, stream, tau, each, coins.fork(f"pass {i}"), trace)
        peak = max(peak, run.peak_edges)
        if run.estimate is not None:
            return Run(run.estimate, i, peak, Exit.ESTIMATE)
    return Run(Fraction(0), len(guesses), peak, Exit.ZERO)


def one_pass(n: int, stream: Sequence[Edge], settings: Settings, coins: Coins, trace: Trace) -> Run:
    """A segment for each guess."""
    search, lowest = first_pass_search(n, len(stream), settings)
    estimate, peak = search_segments(n, stream, search, lowest, coins, trace)
    return Run(estimate, 1, peak, Exit.FAIL if estimate is None else Exit.FIRST_PASS)


def search_segments(
    n: int, stream: Sequence[Edge], search: Search, lowest: Fraction, coins: Coins, trace: Trace
) -> tuple[Fraction | None, int]:
    """The first segment's answer that is not FAIL, scaled by t³, and the peak of stored edges."""
    guesses = search.guesses(len(stream), lowest)
    peak = 0
    for j, segment in enumerate(segments(stream, search.t, coins)):
        tau = search.segment_guess(guesses[j])
        run = verified(n, segment, tau, search.settings, coins.fork(f"segment {j}"), trace)
        peak = max(peak, run.peak_edges)
        if run.estimate is not None:
            return search.t**3 * run.estimate, peak
    return None, peak
