"""The subjects of long_hunt.py that trispec.counters does not have."""

from dataclasses import replace
from fractions import Fraction

from trispec import counters, impl
from trispec.impl.coins import HashCoins
from trispec.spec.constants import PRACTICAL
from trispec.spec.guarantee import outcome_of
from trispec.spec.run import Exit, Run
from trispec.spec.stream import Stream
from trispec.spec.task import DEFAULT_ROUNDS, Algorithm, Settings, Task, settings_named


def _as_first_released(eps: float, delta: float, *without: str) -> Settings:
    """At ε = 0.5, LogPass then has the colours that it had in the first release."""
    constants = replace(PRACTICAL, allows_for_skew=False)
    return replace(settings_named(eps, delta, without=without), constants=constants)


def one_sample(stream: Stream, *, eps: float, delta: float, tau: float, seed: int) -> Run:
    """The verified algorithm, where one vertex sample both finds and counts the heavy edges.

    That shows on cliques, which a run that stops once it holds every edge would count exactly.
    """
    settings = _as_first_released(eps, delta, "second-sample", "stop-when-whole")
    return impl.run(Task(Algorithm.VERIFIED, settings, Fraction(tau)), stream, HashCoins(seed))


def first_answer(stream: Stream, *, eps: float, delta: float, seed: int) -> Run:
    """LogPass, reporting the estimate that made it stop."""
    task = Task(Algorithm.LOG_PASS, _as_first_released(eps, delta, "confirmed"))
    return impl.run(task, stream, HashCoins(seed))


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
