"""LogPass and OnePass. Each guess's sample is dropped before the next is drawn."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from trispec.impl.reading import read_pass
from trispec.impl.segmenter import segments
from trispec.impl.verified import verified
from trispec.spec.coins import Coins
from trispec.spec.parameters import Search, first_pass_search, log_pass_guesses, log_pass_settings
from trispec.spec.run import Exit, Run, Trace
from trispec.spec.stream import EdgeArray, Stream
from trispec.spec.task import Settings


def log_pass(stream: Stream, settings: Settings, coins: Coins, trace: Trace | None) -> Run:
    each = log_pass_settings(stream.m, settings)
    passes = peak = 0
    for tau in log_pass_guesses(stream.m):
        # A guess far above T answers only by overshooting, so that answer is not the one reported.
        for _ in range(2 if settings.confirms else 1):
            passes += 1
            own_coins = coins.fork(f"pass {passes}")
            run = verified(read_pass(stream), stream.n, stream.m, tau, each, own_coins, trace)
            peak = max(peak, run.peak_edges)
            if settings.stops_when_whole and run.exact_count is not None:
                return Run(run.exact_count, passes, peak, Exit.WHOLE_STREAM)
            if run.estimate is None:
                break
        if run.estimate is not None:
            return Run(run.estimate, passes, peak, Exit.ESTIMATE)
    return Run(Fraction(0), passes, peak, Exit.ZERO)


def one_pass(stream: Stream, settings: Settings, coins: Coins, trace: Trace | None) -> Run:
    search, lowest = first_pass_search(stream.n, stream.m, settings)
    found = search_segments(read_pass(stream), stream.n, stream.m, search, lowest, coins, trace)
    if settings.stops_when_whole and search.t == 1 and found.last.exact_count is not None:
        return Run(found.last.exact_count, 1, found.peak_edges, Exit.WHOLE_STREAM)
    exit_ = Exit.FAIL if found.estimate is None else Exit.FIRST_PASS
    return Run(found.estimate, 1, found.peak_edges, exit_)


class Searched(NamedTuple):
    estimate: Fraction | None
    peak_edges: int
    last: Run  # on the last segment that was read


def search_segments(
    chunks: Iterable[EdgeArray],
    n: int,
    m: int,
    search: Search,
    lowest: Fraction,
    coins: Coins,
    trace: Trace | None,
) -> Searched:
    """Stops reading at the first segment that answers, or at the one that confirms it."""
    guesses = search.guesses(m, lowest)
    peak, follows_an_answer = 0, False
    for j, (length, segment) in enumerate(segments(chunks, m, search.t, coins)):
        tau = search.segment_guess(guesses[j])
        run = verified(segment, n, length, tau, search.settings, coins.fork(f"segment {j}"), trace)
        peak = max(peak, run.peak_edges)
        if run.estimate is not None and (follows_an_answer or not search.settings.confirms):
            return Searched(run.estimate * search.t**3, peak, run)
        follows_an_answer = run.estimate is not None
    return Searched(None, peak, run)
