"""The algorithms as streaming programs: they read a chunk at a time and keep only their samples."""

from trispec.impl.exact import exact
from trispec.impl.guessing import log_pass, one_pass
from trispec.impl.reading import read_pass
from trispec.impl.rounds import in_rounds
from trispec.impl.verified import verified
from trispec.spec.coins import Coins
from trispec.spec.run import Run, Trace
from trispec.spec.stream import Stream
from trispec.spec.task import Algorithm, Task


def run(task: Task, stream: Stream, coins: Coins, trace: Trace | None = None) -> Run:
    """Do the task. A trace keeps every sample alive, so give one only to inspect them."""
    match task.algorithm:
        case Algorithm.EXACT:
            return exact(stream)
        case Algorithm.VERIFIED:
            chunks = read_pass(stream)
            return verified(chunks, stream.n, stream.m, task.tau, task.settings, coins, trace)
        case Algorithm.LOG_PASS:
            return log_pass(stream, task.settings, coins, trace)
        case Algorithm.ONE_PASS:
            return one_pass(stream, task.settings, coins, trace)
        case Algorithm.P_PASS | Algorithm.LOGLOG_PASS:
            return in_rounds(task, stream, coins, trace)
