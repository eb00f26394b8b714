"""Saying early how long a run will take. It decides nothing."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from trispec.commands.checks.remote_referee import RemoteReferee
from trispec.commands.checks.schedule import Job
from trispec.oracles.calls import Violation
from trispec.oracles.claims.gate.members import tiny_clique, to_count
from trispec.oracles.claims.gate.pace import seconds_for
from trispec.oracles.trials.checks import Check
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import MISS, Allowance
from trispec.oracles.workloads import clique

_LARGER_CLIQUE, _TIMINGS = 45, 3
# A subject that hangs here will be reported by a check, after the whole time-out.
_PATIENCE_SECONDS = 10
# What the harness adds to a call, and to each of a worker's first checks.
_SECONDS_A_TRIAL, _SECONDS_TO_START = 2e-5, 3


def _seconds_by_call_and_edge(referee: LocalReferee) -> tuple[float, float]:
    contract, allowance = referee.contract, Allowance("forecast", 0, MISS)
    sizes = (tiny_clique(contract), tiny_clique(contract) + _LARGER_CLIQUE)
    graphs = [to_count(contract, clique(k), share=0.3).graph for k in sizes]
    graphs = [graph for graph in graphs if contract.admits(graph.n, graph.m)]
    if not graphs:
        return 0, 0
    seconds = [min(seconds_for(x, referee, allowance) for _ in range(_TIMINGS)) for x in graphs]
    return seconds[0], max(0, seconds[-1] - seconds[0]) / graphs[-1].m


def in_words(seconds: float) -> str:
    for unit, name in ((3600, "hours"), (60, "minutes")):
        if seconds >= 2 * unit:
            return f"{float(f'{seconds / unit:.2g}'):.0f} {name}"
    return f"{max(5, 5 * round(seconds / 5))} seconds"


def after_a_forecast(
    name: str, checks: Sequence[Check], announce: Callable[[str], None], job: Job, referee: Referee
) -> Iterable[object]:
    assert isinstance(referee, RemoteReferee)
    impatient = replace(referee, timeout=min(referee.timeout or 0, _PATIENCE_SECONDS))
    with suppress(Violation):
        by_call, by_edge = impatient.run(_seconds_by_call_and_edge)
        work = [check.work(referee.traits) for check in checks if check.work]
        seconds = sum(calls * (by_call + _SECONDS_A_TRIAL + by_edge * m) for calls, m in work)
        expected = in_words(_SECONDS_TO_START + seconds / referee.pool.size)
        announce(f"Checking {name}: about {expected}, or more if it looks wrong.")
    return job(referee)
