"""OnePass and p-Pass for long_hunt.py, in a form that lets it search ε and δ."""

from dataclasses import replace
from fractions import Fraction

from trispec import counters, impl
from trispec.impl.coins import HashCoins
from trispec.spec.guarantee import outcome_of
from trispec.spec.run import Exit, Run
from trispec.spec.stream import Stream
from trispec.spec.task import DEFAULT_ROUNDS, Algorithm, Task, settings_named


def _held_to_its_own_bound(task: Task, stream: Stream, seed: int) -> Run:
    """A contract's beta holds for one ε and δ. So a FAIL or a bound that is right becomes T."""
    run = impl.run(task, stream, HashCoins(seed))
    if run.exit not in (Exit.FAIL, Exit.MIXED_BOUND):
        return run
    triangles = int(counters.exact(stream).estimate or 0)
    is_right = outcome_of(task, stream.n, stream.m, triangles, run).keeps_its_promise
    return replace(run, estimate=Fraction(triangles) if is_right else None)


def one_pass(stream: Stream, *, eps: float, delta: float, seed: int) -> Run:
    task = Task(Algorithm.ONE_PASS, settings_named(eps, delta))
    return _held_to_its_own_bound(task, stream, seed)


def p_pass(stream: Stream, *, eps: float, delta: float, seed: int) -> Run:
    task = Task(Algorithm.P_PASS, settings_named(eps, delta), rounds=DEFAULT_ROUNDS)
    return _held_to_its_own_bound(task, stream, seed)
