"""The five algorithms, slow and obvious: each holds the whole stream and follows its figure."""

from collections.abc import Sequence
from fractions import Fraction

from trispec.spec.coins import Coins
from trispec.spec.model.guessing import log_pass, one_pass
from trispec.spec.model.rounds import in_rounds
from trispec.spec.model.verified import verified
from trispec.spec.run import Exit, Run, Trace
from trispec.spec.stream import Edge
from trispec.spec.task import Algorithm, Task
from trispec.spec.triangles import graph_of, triangle_count


def run(task: Task, n: int, stream: Sequence[Edge], coins: Coins, trace: Trace) -> Run:
    match task.algorithm:
        case Algorithm.EXACT:
            exact = Fraction(triangle_count(graph_of(stream)))
            return Run(exact, 1, len(stream), Exit.EXACT_LAST_PASS)
        case Algorithm.VERIFIED:
            return verified(n, stream, task.tau, task.settings, coins, trace)
        case Algorithm.LOG_PASS:
            return log_pass(n, stream, task.settings, coins, trace)
        case Algorithm.ONE_PASS:
            return one_pass(n, stream, task.settings, coins, trace)
        case Algorithm.P_PASS | Algorithm.LOGLOG_PASS:
            return in_rounds(task, n, stream, coins, trace)
