"""LogPass and OnePass. Each guess's sample is dropped before the next is drawn."""

from collections.abc import Iterable
from fractions import Fraction

from trispec.impl.reading import read_pass
from trispec.impl.segmenter import segments
from trispec.impl.verified import verified
from trispec.spec.coins import Coins
from trispec.spec.parameters import Search, first_pass_search, log_pass_guesses
from trispec.spec.run import Exit, Run, Trace
from trispec.spec.stream import EdgeArray, Stream
from trispec.spec.task import Settings


def log_pass(stream: Stream, settings: Settings, coins: Coins, trace: Trace | None) -> Run:
    guesses = log_pass_guesses(stream.m)
    each = settings.for_subroutine(runs=max(1, len(guesses)))
    passes = peak = 0
    for tau in guesses:
        passes += 1
        own_coins = coins.fork(f"pass {passes}")
        run = verified(read_pass(stream), stream.n, stream.m, tau, each, own_coins, trace)
        peak = max(peak, run.peak_edges)
        if run.estimate is not None:
            return Run(run.estimate, passes, peak, Exit.ESTIMATE)
    return Run(Fraction(0), passes, peak, Exit.ZERO)


def one_pass(stream: Stream, settings: Settings, coins: Coins, trace: Trace | None) -> Run:
    search, lowest = first_pass_search(stream.n, stream.m, settings)
    return search_segments(read_pass(stream), stream.n, stream.m, search, lowest, coins, trace)


def search_segments(
    chunks: Iterable[EdgeArray],
    n: int,
    m: int,
    search: Search,
    lowest: Fraction,
    coins: Coins,
    trace: Trace | None,
) -> Run:
    """Stops reading at the first segment that answers."""
    guesses = search.guesses(m, lowest)
    peak = 0
    for j, (length, segment) in enumerate(segments(chunks, m, search.t, coins)):
        tau = search.segment_guess(guesses[j])
        run = verified(segment, n, length, tau, search.settings, coins.fork(f"segment {j}"), trace)
        peak = max(peak, run.peak_edges)
        if run.estimate is not None:
            return Run(run.estimate * search.t**3, 1, peak, Exit.FIRST_PASS)
    return Run(None, 1, peak, Exit.FAIL)
