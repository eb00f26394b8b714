"""Figure 3 and section 4.3: p-Pass and LogLogPass, which differ only in how they end."""

from collections.abc import Sequence
from fractions import Fraction

from trispec.spec.coins import Coins, vertex_samples
from trispec.spec.model.guessing import one_pass, search_segments
from trispec.spec.model.sampling import ModelOracle, VertexSample, second_sample
from trispec.spec.parameters import round_count, round_parameters, two_sided_settings
from trispec.spec.repairs import Repair
from trispec.spec.run import Exit, RoundRecord, Run, Trace
from trispec.spec.stream import Edge, as_array
from trispec.spec.task import Algorithm, Task
from trispec.spec.triangles import graph_of, triangle_count


def in_rounds(task: Task, n: int, stream: Sequence[Edge], coins: Coins, trace: Trace) -> Run:
    m, p = len(stream), round_count(task, n)
    settings = two_sided_settings(task.settings, p)
    early_divisor = 1 - settings.eps if Repair.ONE_SIDED in settings.repairs else 1

    first = one_pass(n, stream, settings, coins.fork("first pass"), trace)
    peak = first.peak_edges
    if first.exit is Exit.WHOLE_STREAM:
        return first
    if first.estimate is not None:
        return Run(first.estimate / early_divisor, 1, peak, Exit.FIRST_PASS)

    for i in range(1, p + 1):
        parameters = round_parameters(n, m, i, settings)
        round_coins = coins.fork(f"round {i}")

        # Pass 3i − 1.
        [vertices] = vertex_samples(round_coins, graph_of(stream), [parameters.rate])
        sample = VertexSample(stream, vertices, settings.repairs)
        second = second_sample(stream, parameters.rate, settings.repairs, round_coins)
        oracle = ModelOracle(sample, parameters.rate, parameters.threshold, second)
        if settings.stops_when_whole and parameters.saves_nothing(m, len(oracle.edges)):
            # Any edges that O lacks take one more pass.
            passes = 3 * i - 1 if len(oracle.edges) == m else 3 * i
            exact = Fraction(triangle_count(graph_of(stream)))
            return Run(exact, passes, max(peak, m), Exit.WHOLE_STREAM)

        # Pass 3i.
        heavy = oracle.heavy_estimate(as_array([edge for edge in stream if oracle.is_heavy(edge)]))
        light_stream = [edge for edge in stream if not oracle.is_heavy(edge)]

        # Pass 3i + 1.
        floor = parameters.floor(heavy)
        trace.append(RoundRecord(oracle, len(light_stream), heavy, floor))
        light, held, _ = search_segments(
            n, light_stream, parameters.search, floor, round_coins, trace
        )
        peak = max(peak, len(oracle.edges) + held)
        if light is not None:
            return Run((light + heavy) / early_divisor, 3 * i + 1, peak, Exit.HEAVY_AND_LIGHT)
        if floor == parameters.negligible * heavy:
            return Run(heavy / early_divisor, 3 * i + 1, peak, Exit.HEAVY_ONLY)

    if task.algorithm is Algorithm.LOGLOG_PASS:
        exact = Fraction(triangle_count(graph_of(stream)))
        return Run(exact, 3 * p + 2, max(peak, m), Exit.EXACT_LAST_PASS)
    bound = (heavy + parameters.search.threshold) / (1 - settings.eps)
    return Run(bound, 3 * p + 1, peak, Exit.MIXED_BOUND)
