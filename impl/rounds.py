"""p-Pass and LogLogPass."""

from dataclasses import replace
from fractions import Fraction

from trispec.impl.exact import count_triangles, exact
from trispec.impl.guessing import one_pass, search_segments
from trispec.impl.oracle import build_oracle
from trispec.impl.reading import read_pass
from trispec.spec.coins import Coins
from trispec.spec.parameters import round_count, round_parameters, two_sided_settings
from trispec.spec.repairs import Repair
from trispec.spec.run import Exit, RoundRecord, Run, Trace
from trispec.spec.stream import Stream
from trispec.spec.task import Algorithm, Settings, Task


def in_rounds(task: Task, stream: Stream, coins: Coins, trace: Trace | None) -> Run:
    rounds = round_count(task, stream.n)
    settings = two_sided_settings(task.settings, rounds)

    run = one_pass(stream, settings, coins.fork("first pass"), trace)
    for i in range(1, rounds + 1):
        if run.exit not in (Exit.FAIL, Exit.MIXED_BOUND):
            break
        run = _followed_by(run, _round(stream, i, settings, coins.fork(f"round {i}"), trace))

    if run.exit is Exit.WHOLE_STREAM:
        return run
    if run.exit is Exit.MIXED_BOUND and task.algorithm is Algorithm.LOGLOG_PASS:
        return _followed_by(run, exact(stream))
    assert run.estimate is not None  # there is at least one round, and a round never says FAIL
    if run.exit is Exit.MIXED_BOUND or Repair.ONE_SIDED in settings.repairs:
        return replace(run, estimate=run.estimate / (1 - settings.eps))
    return run


def _followed_by(earlier: Run, later: Run) -> Run:
    peak = max(earlier.peak_edges, later.peak_edges)
    return replace(later, passes=earlier.passes + later.passes, peak_edges=peak)


def _round(stream: Stream, i: int, settings: Settings, coins: Coins, trace: Trace | None) -> Run:
    """Up to three passes. A round that does not terminate gives the bound T̂_H + U_i."""
    parameters = round_parameters(stream.n, stream.m, i, settings)
    search = parameters.search
    oracle = build_oracle(
        read_pass(stream), parameters.rate, parameters.threshold, settings.repairs, coins
    )
    if settings.stops_when_whole and parameters.saves_nothing(stream.m, len(oracle.edges)):
        if len(oracle.edges) == stream.m:
            return Run(Fraction(count_triangles(oracle.edges)), 1, stream.m, Exit.WHOLE_STREAM)
        del oracle  # so that no edge is held twice
        return replace(exact(stream), passes=2, exit=Exit.WHOLE_STREAM)

    heavy, light_edges = Fraction(0), 0
    for chunk in read_pass(stream):
        heavy_edges = chunk.compress(oracle.are_heavy(chunk), axis=0)
        heavy += oracle.heavy_estimate(heavy_edges)
        light_edges += len(chunk) - len(heavy_edges)

    floor = max(search.threshold, parameters.negligible * heavy)
    if trace is not None:
        trace.append(RoundRecord(oracle, light_edges, heavy, floor))
    light_chunks = (chunk.compress(~oracle.are_heavy(chunk), axis=0) for chunk in read_pass(stream))
    light = search_segments(light_chunks, stream.n, light_edges, search, floor, coins, trace)

    peak = len(oracle.edges) + light.peak_edges
    if light.estimate is not None:
        return Run(heavy + light.estimate, 3, peak, Exit.HEAVY_AND_LIGHT)
    if parameters.negligible * heavy >= search.threshold:
        return Run(heavy, 3, peak, Exit.HEAVY_ONLY)
    return Run(heavy + search.threshold, 3, peak, Exit.MIXED_BOUND)
