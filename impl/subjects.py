"""The algorithms with the signature of any other subject.

`profile` names the constants, and `without` the repairs to leave out.
"""

from collections.abc import Collection
from fractions import Fraction

from trispec.impl import run
from trispec.impl.coins import HashCoins
from trispec.impl.oracle import build_oracle
from trispec.impl.reading import read_pass
from trispec.impl.reservoir import count_with_reservoir
from trispec.impl.segmenter import segments
from trispec.spec.parameters import oracle_rate
from trispec.spec.run import Run
from trispec.spec.stream import Edge, Stream
from trispec.spec.task import DEFAULT_ROUNDS, Algorithm, Task, settings_named


def exact(stream: Stream) -> Run:
    return run(Task(Algorithm.EXACT, settings_named(0.5, 0.5)), stream, HashCoins(0))


def reservoir(stream: Stream, *, budget: int, seed: int) -> Run:
    return count_with_reservoir(stream, budget, seed)


def verified(
    stream: Stream,
    *,
    eps: float,
    delta: float,
    tau: float,
    seed: int,
    profile: str = "practical",
    without: Collection[str] = (),
) -> Run:
    task = Task(Algorithm.VERIFIED, settings_named(eps, delta, profile, without), Fraction(tau))
    return run(task, stream, HashCoins(seed))


def log_pass(
    stream: Stream,
    *,
    eps: float,
    delta: float,
    seed: int,
    profile: str = "practical",
    without: Collection[str] = (),
) -> Run:
    task = Task(Algorithm.LOG_PASS, settings_named(eps, delta, profile, without))
    return run(task, stream, HashCoins(seed))


def one_pass(
    stream: Stream,
    *,
    eps: float,
    delta: float,
    seed: int,
    profile: str = "practical",
    without: Collection[str] = (),
) -> Run:
    task = Task(Algorithm.ONE_PASS, settings_named(eps, delta, profile, without))
    return run(task, stream, HashCoins(seed))


def p_pass(
    stream: Stream,
    *,
    eps: float,
    delta: float,
    seed: int,
    rounds: int = DEFAULT_ROUNDS,
    profile: str = "practical",
    without: Collection[str] = (),
) -> Run:
    task = Task(Algorithm.P_PASS, settings_named(eps, delta, profile, without), rounds=rounds)
    return run(task, stream, HashCoins(seed))


def loglog_pass(
    stream: Stream,
    *,
    eps: float,
    delta: float,
    seed: int,
    profile: str = "practical",
    without: Collection[str] = (),
) -> Run:
    task = Task(Algorithm.LOGLOG_PASS, settings_named(eps, delta, profile, without))
    return run(task, stream, HashCoins(seed))


def segmenter(stream: Stream, *, t: int, seed: int) -> list[list[list[int]]]:
    parts = segments(read_pass(stream), stream.m, t, HashCoins(seed))
    return [[edge for chunk in chunks for edge in chunk.tolist()] for _, chunks in parts]


def heavy_oracle(
    stream: Stream, *, gamma: int, eps: float, delta: float, seed: int, profile: str = "practical"
) -> dict[Edge, float]:
    """A second pass lists the heavy edges."""
    settings = settings_named(eps, delta / max(1, stream.m), profile)
    rate = oracle_rate(stream.n, Fraction(gamma), settings)
    oracle = build_oracle(
        read_pass(stream), rate, Fraction(gamma), settings.repairs, HashCoins(seed)
    )
    found = {}
    for chunk in read_pass(stream):
        heavy = chunk.compress(oracle.are_heavy(chunk), axis=0)
        for (u, v), sampled in zip(
            heavy.tolist(), oracle.sampled_triangles(heavy).tolist(), strict=True
        ):
            found[u, v] = float(sampled / rate)
    return found
