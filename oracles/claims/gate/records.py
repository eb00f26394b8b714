"""What a comparison measures of one subject. A baseline holds the same."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import fsum
from typing import NamedTuple

import numpy as np

from trispec.oracles.calls import Answer, Input, Timed, Violation
from trispec.oracles.claims.gate import tiny_graphs
from trispec.oracles.claims.gate.accuracy import is_good
from trispec.oracles.claims.gate.members import Member, tiny_clique, to_count
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.exact_laws import Enumerator, Law, NotEnumerable, TooManyPaths
from trispec.oracles.trials.hidden_coins import require_no_hidden_coins
from trispec.oracles.trials.loop import Test, run_trials
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.workloads import Workload, book, clique, copies, split
from trispec.spec.contracts import Contract, Promise

# What a record holds of each trial.
MEASURES = ("error", "failure-rate", "passes", "memory", "stored-edges")
LEAST_TRIALS = 300
# Measuring slows a call down, and this many pairs can already show a steady difference.
_MEASURED_TRIALS = 40
# A process's CPU time moves in ticks, so it is averaged over runs of trials.
_TIMED_RUNS = 40
# The work of all exact laws, as a multiple of the subject's trials.
_EXACT_WORK = 3
# A float32's rounding, in case an answer was computed in one.
_RELATIVE_ROUNDING = 2.0**-19

Series = Sequence[float | None]
Row = tuple[float | None, ...]


@dataclass(frozen=True)
class Record:
    member: Member
    values: Mapping[str, Series]  # by metric, in the order of the trials
    traces_memory: bool  # allocations, and not a whole process
    doubt: str = ""  # why its trials may not be independent
    cpu_seconds: Sequence[float] = ()  # of one call, in each run of trials
    memory_error: float = 0  # in bytes

    @property
    def trials(self) -> int:
        return len(self.values["error"])

    def series(self, metric: str) -> Series:
        if metric == "large-errors":
            return [float((error or 0) > 1) for error in self.values["error"]]
        return self.cpu_seconds if metric == "cpu-time" else self.values[metric]


class ExactRecord(NamedTuple):
    """E[(X − T)²]/T² on a tiny graph. That is the variance, if X is unbiased."""

    name: str
    mean_square: float
    rounding: float  # the most that rounded answers could have moved it


def compared_graphs(contract: Contract, own: Sequence[Workload]) -> list[Member]:
    share = 0.3 if contract.promise is Promise.UNBIASED else None
    small = [
        clique(tiny_clique(contract) + 6),
        clique(40),
        copies(10, book(30)),
        copies(100, clique(5)),
    ]
    graphs = [*small, *([] if share else [clique(200), split(32, 800)]), *own]
    fitting = (graph for graph in graphs if contract.admits(graph.n, graph.m))
    return [to_count(contract, graph, share=share) for graph in fitting]


def _timed(referee: LocalReferee, given: Input) -> tuple[Answer, float | None]:
    """A worker's first call pays for imports, and measuring memory slows a call."""
    subject = referee.subject
    if given.index <= _MEASURED_TRIALS or not isinstance(subject, Timed):
        return referee.ask(given, measure=0 < given.index <= _MEASURED_TRIALS), None
    before = subject.cpu_seconds()
    return referee.ask(given), subject.cpu_seconds() - before


def _measured(referee: LocalReferee, given: Input) -> Row:
    """MEASURES, and then CPU seconds and the error of the measured memory."""
    answer, seconds = _timed(referee, given)
    good, triangles = is_good(referee.contract, given, answer), given.triangles
    if answer.value is None:
        error = 0.0 if good else 1.0
    elif answer.is_between(triangles, triangles):
        error = 0.0
    else:
        error = float(f"{abs(answer.value - triangles) / max(1, triangles):.4g}")
    held = answer.memory_bytes, answer.reported_edges
    return error, float(not good), answer.passes, *held, seconds, answer.memory_error


class _Recorder(Test[Row]):
    def __init__(self, trials: int, stops_if_exact: bool):
        self.most_trials, self._stops_if_exact = trials, stops_if_exact
        self.rows: list[Row] = []

    def observe(self, outcome: Row) -> bool:
        self.rows.append(outcome)
        return self._stops_if_exact and len(self.rows) == LEAST_TRIALS and not self.accuses

    @property
    def accuses(self) -> bool:
        """Either side's coins can make the new one look worse, unless it is always exact."""
        return any(error for error, *_ in self.rows)


def _in_runs(seconds: Series) -> list[float]:
    timed = [x for x in seconds if x is not None]
    runs = np.array_split(timed, min(_TIMED_RUNS, len(timed))) if timed else []
    return [float(f"{run.mean():.4g}") for run in runs]


def record(referee: Referee, member: Member, seed: int, trials: int | None, least_m: int) -> Record:
    """Without `trials`, a graph of `least_m` edges gets the subject's own, and others fewer."""
    own = referee.traits.trials
    planned = trials or max(LEAST_TRIALS, own * max(1, least_m) // max(1, member.graph.m))
    draws = Draws([member.graph], Allowance(member.name, seed, 0), is_pinned=True)
    recorder = run_trials(referee, draws, _measured, _Recorder(planned, trials is None))
    *columns, seconds, errors = zip(*recorder.rows, strict=True)
    values = dict(zip(MEASURES, columns, strict=True))
    traces_memory, error = referee.traits.traces_memory, max(filter(None, errors), default=0)
    return Record(member, values, traces_memory, recorder.doubt, _in_runs(seconds), error)


def _tiny_members(contract: Contract) -> Iterator[Member]:
    """The graph of each size with the most triangles. Only `unbiased` allows any budget."""
    for m in (5, 6, 7):
        graph = tiny_graphs.graphs_with(m)[0].named(f"densest({m})")
        if not contract.admits(graph.n, m):
            continue
        if contract.promise is Promise.UNBIASED:
            budgets = range(m - 1, contract.min_budget - 1, -1)
            yield from (to_count(contract, graph, share=x / m) for x in budgets)
        else:
            yield to_count(contract, graph)


def _exact_record(member: Member, law: Law) -> ExactRecord:
    """FAIL counts as an error of T."""
    triangles, squares, rounding = member.graph.triangles, [], []
    for answer, chance in law.answers():
        error = abs((answer.value or 0) - triangles) / triangles
        step = (answer.unit + _RELATIVE_ROUNDING * abs(answer.value or 0)) / triangles
        squares.append(chance * error**2)
        rounding.append(chance * step * (2 * error + step))
    return ExactRecord(member.name, fsum(squares), fsum(rounding))


def exact_records(seed: int, referee: LocalReferee) -> list[ExactRecord]:
    """There are none if its coins cannot be enumerated."""
    allowance, work = Allowance("exact", seed, 0), _EXACT_WORK * referee.traits.trials
    enumerator = Enumerator(referee, allowance.generator(0))
    laws = {}
    try:
        for member in _tiny_members(referee.contract):
            # A crash at a tiny budget is for `check` to report. Here it only leaves no law.
            with suppress(TooManyPaths, Violation):
                laws[member.name] = member, enumerator.law(member.graph, work - enumerator.work)
        sampled = [(member, law) for member, law in laws.values() if len(law.of_values()) > 1]
        for member, law in sampled:
            require_no_hidden_coins(enumerator, member.graph, law, allowance)
    except (NotEnumerable, Violation):
        return []
    return [_exact_record(member, law) for member, law in sampled]
