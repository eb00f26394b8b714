"""Whether a subject got worse: exact sign tests on paired trials."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

import numpy as np
import scipy  # which loads scipy.special when it is first used

from trispec.oracles.calls import Input
from trispec.oracles.claims.gate import families
from trispec.oracles.claims.gate.accuracy import is_good
from trispec.oracles.claims.gate.families import Member
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.loop import Test, doubted, run_trials
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import MISS, Allowance
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict, skipped
from trispec.oracles.workloads import Workload, book, clique, copies, split
from trispec.spec.contracts import Contract, Promise

# What a record holds of each trial.
MEASURES = ("error", "failure-rate", "passes", "memory", "stored-edges")
METRICS = {
    "error": "|X - T|/T",
    # A sign test does not weigh a rare, huge error, so those are counted apart.
    "large-errors": "answers off by more than T",
    "failure-rate": "answers outside the contract's range",
    "passes": "passes, counted",
    "memory": "bytes, measured",
    "stored-edges": "edges, self-reported",
}
TRIALS = 300
# Measuring slows a call down, and this many pairs can already show a steady difference.
_MEASURED_TRIALS = 40
# Memory differs a little between any two processes, so a pair within this factor is a tie.
_TIES_WITHIN = {"memory": 1.1}

Series = Sequence[float | None]


@dataclass(frozen=True)
class Record:
    member: Member
    values: Mapping[str, Series]  # by metric, in the order of the trials
    traces_memory: bool  # allocations, and not a whole process
    doubt: str = ""  # why its trials may not be independent

    def series(self, metric: str) -> Series:
        if metric == "large-errors":
            return [float((error or 0) > 1) for error in self.values["error"]]
        return self.values[metric]


def compared_graphs(contract: Contract, own: Sequence[Workload]) -> list[Member]:
    share = 0.3 if contract.promise is Promise.UNBIASED else None
    small = [
        clique(families.tiny_clique(contract) + 6),
        clique(40),
        copies(10, book(30)),
        copies(100, clique(5)),
    ]
    graphs = [*small, *([] if share else [clique(200), split(32, 800)]), *own]
    fitting = (graph for graph in graphs if contract.admits(graph.n, graph.m))
    return [families.to_count(contract, graph, share=share) for graph in fitting]


def _measured(referee: LocalReferee, given: Input) -> tuple[float | None, ...]:
    """In the order of MEASURES. The first call pays for imports, and is not measured."""
    answer = referee.ask(given, measure=0 < given.index <= _MEASURED_TRIALS)
    good, triangles = is_good(referee.contract, given, answer), given.triangles
    if answer.value is None:
        error = 0.0 if good else 1.0
    elif answer.is_between(triangles, triangles):
        error = 0.0
    else:
        error = float(f"{abs(answer.value - triangles) / max(1, triangles):.4g}")
    return error, float(not good), answer.passes, answer.memory_bytes, answer.reported_edges


class _Recorder(Test[tuple[float | None, ...]]):
    def __init__(self, trials: int):
        self.most_trials = trials
        self.rows: list[tuple[float | None, ...]] = []

    def observe(self, outcome: tuple[float | None, ...]) -> bool:
        self.rows.append(outcome)
        return False

    @property
    def accuses(self) -> bool:
        """Either side's coins can make the new one look worse, unless it is always exact."""
        return any(error for error, *_ in self.rows)


def record(referee: Referee, member: Member, seed: int, trials: int) -> Record:
    draws = Draws([member.graph], Allowance(member.name, seed, 0), is_pinned=True)
    recorder = run_trials(referee, draws, _measured, _Recorder(trials))
    values = dict(zip(MEASURES, zip(*recorder.rows, strict=True), strict=True))
    return Record(member, values, referee.traits.traces_memory, recorder.doubt)


def least_worse_share(pairs: int, alpha: float, miss: float = MISS) -> float | None:
    """The share of worse pairs that a sign test on this many catches, in steps of 0.01."""
    critical = next((k for k in range(pairs + 1) if is_worse(k, pairs - k, alpha)), None)
    if critical is None:
        return None
    shares = np.arange(51, 101) / 100
    return next(
        (
            float(share)
            for share in shares
            if scipy.special.bdtr(critical - 1, pairs, share) <= miss
        ),
        None,
    )


def is_worse(worse: int, better: int, alpha: float) -> bool:
    """If a pair is no likelier to be worse than better, this is true with probability ≤ alpha."""
    return worse > better and bool(scipy.special.bdtrc(worse - 1, worse + better, 0.5) <= alpha)


def _judged(metric: str, pairs: list[tuple[float, float]], alpha: float) -> CheckResult:
    factor = _TIES_WITHIN.get(metric, 1)
    if not pairs:
        return skipped(f"not measured alike on both sides: {METRICS[metric]}")
    worse, better = (
        sum(new > factor * old for old, new in pairs),
        sum(old > factor * new for old, new in pairs),
    )
    old_mean, new_mean = map(fmean, zip(*pairs, strict=True))
    figures: dict[str, object] = {
        "old": old_mean,
        "new": new_mean,
        "worse": worse,
        "better": better,
    }
    detail = f"{old_mean:.4g} before and {new_mean:.4g} now ({METRICS[metric]})"
    if differing := worse + better:
        # Clopper and Pearson's, at alpha on each side.
        low = float(scipy.special.betaincinv(worse, better + 1, alpha)) if worse else 0.0
        high = 1 - float(scipy.special.betaincinv(better, worse + 1, alpha)) if better else 1.0
        figures |= {
            "worse_share": worse / differing,
            "interval": [low, high],
            "detects": least_worse_share(differing, alpha),
        }
        detail += (
            f"; worse in {worse} of the {differing} pairs that differ ({low:.0%} to {high:.0%})"
        )
    verdict, figures["change"] = Verdict.PASS, "none seen"
    if is_worse(worse, better, alpha):
        verdict, figures["change"] = Verdict.FAIL, "worse"
    elif is_worse(better, worse, alpha):
        figures["change"] = "better"
    return CheckResult(verdict, detail, len(pairs), alpha=alpha, figures=figures)


def compare_records(
    old: Sequence[Record], new: Sequence[Record], alpha: float
) -> list[CheckResult]:
    """Each metric on each graph, and on all of them together. A side may lack some graphs."""
    share = alpha / (len(METRICS) * (max(len(old), len(new)) + 1))
    both = [(a, b) for a in old for b in new if a.member.name == b.member.name]
    doubt = max((record.doubt for record in (*old, *new)), default="")
    results = []
    for metric in METRICS:
        by_graph = {
            before.member.name: [
                (a, b)
                for a, b in zip(before.series(metric), after.series(metric), strict=False)
                if a is not None and b is not None
            ]
            for before, after in both
            if metric != "memory" or before.traces_memory == after.traces_memory
        }
        together = [pair for pairs in by_graph.values() for pair in pairs]
        for name, pairs in {"all": together, **by_graph}.items():
            if pairs or name == "all":
                result = doubted(_judged(metric, pairs, share), doubt)
                id_ = f"{metric}/{name}"
                results.append(replace(result, id=id_, kind=Kind.COMPARISON, workload=name))
    return results
