"""Whether a subject got worse: tests on paired trials, and exact variances where both have them."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import ceil, log2
from statistics import fmean

import numpy as np
import scipy  # which loads scipy.special when it is first used

from trispec.oracles.claims.gate.records import ExactRecord, Record
from trispec.oracles.trials.loop import doubted
from trispec.oracles.verdicts import squared_errors
from trispec.oracles.verdicts.alpha import MISS
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict, skipped

METRICS = {
    "error": "|X - T|/T",
    "variance": "mean of (X - T)^2/T^2",
    # The tests above do not weigh a rare, huge error, so those are counted apart.
    "large-errors": "answers off by more than T",
    "failure-rate": "answers outside the contract's range",
    "passes": "passes, counted",
    "memory": "bytes, measured",
    "stored-edges": "edges, self-reported",
    "cpu-time": "CPU seconds of a call",
}
# Memory differs a little between any two processes, so a pair within this factor is a tie.
_MEMORY_TIE = 1.1

Pairs = list[tuple[float, float]]


def least_worse_share(pairs: int, alpha: float, miss: float = MISS) -> float | None:
    """The share of worse pairs that a sign test on this many catches, in steps of 0.01."""
    critical = bisect_left(range(pairs + 1), True, key=lambda k: is_worse(k, pairs - k, alpha))
    if critical > pairs:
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


def _result(
    metric: str, old: float, new: float, change: str, seen: str, figures: Mapping[str, object]
) -> CheckResult:
    return CheckResult(
        Verdict.FAIL if change == "worse" else Verdict.PASS,
        f"{old:.4g} before and {new:.4g} now ({METRICS[metric]}); {seen}",
        figures={"old": old, "new": new, "change": change, **figures},
    )


def _change(has_risen: bool, has_fallen: bool) -> str:
    if has_risen:
        return "worse"
    return "better" if has_fallen else "none seen"


def _by_signs(metric: str, pairs: Pairs, alpha: float, memory_error: float) -> CheckResult:
    factor, error = (_MEMORY_TIE, memory_error) if metric == "memory" else (1, 0)
    worse = sum(new > max(factor * old, old + error) for old, new in pairs)
    better = sum(old > max(factor * new, new + error) for old, new in pairs)
    figures: dict[str, object] = {"worse": worse, "better": better}
    seen, would_see = f"none of {len(pairs)} pairs differs", ""
    if differing := worse + better:
        # Clopper and Pearson's, at alpha on each side.
        low = float(scipy.special.betaincinv(worse, better + 1, alpha)) if worse else 0.0
        high = 1 - float(scipy.special.betaincinv(better, worse + 1, alpha)) if better else 1.0
        share = least_worse_share(differing, alpha)
        figures |= {"worse_share": worse / differing, "interval": [low, high], "detects": share}
        seen = f"worse in {worse} of the {differing} pairs that differ ({low:.0%} to {high:.0%})"
        would_see = f"{share:.0%} of differing pairs lost" if share else ""
    if not would_see and (rate := _least_rate_of_losses(len(pairs), alpha)):
        would_see = f"{100 * rate:.3g}% of pairs lost, and none won"
    change = _change(is_worse(worse, better, alpha), is_worse(better, worse, alpha))
    old, new = map(fmean, zip(*pairs, strict=True))
    return _result(metric, old, new, change, seen, figures | {"would_see": would_see})


def _least_rate_of_losses(pairs: int, alpha: float) -> float | None:
    """With no pair won, k losses have chance 2^-k."""
    needed = ceil(-log2(alpha))
    if needed > pairs:
        return None
    return float(scipy.special.betaincinv(needed, pairs - needed + 1, 1 - MISS))


def _by_squares(graphs: Sequence[Pairs], alpha: float) -> CheckResult:
    squares = [squared_errors.squares_of(pairs) for pairs in graphs]
    old, new = (np.concatenate(graphs) ** 2).mean(axis=0).tolist()
    change = _change(
        squared_errors.have_grown(squares, alpha), squared_errors.have_shrunk(squares, alpha)
    )
    growth = squared_errors.least_growth(squares, alpha, MISS)
    figures = {"detects": growth, "would_see": f"{growth:.0%} more" if growth else ""}
    seen = f"a ratio of {new / old:.3f}" if old else "it was always exact"
    return _result("variance", old, new, change, seen, figures)


def _by_time(pairs: Pairs, alpha: float, max_slowdown: float | None) -> CheckResult:
    """Time is only reported, unless the user has set a limit."""
    old, new = map(fmean, zip(*pairs, strict=True))
    seen = f"a ratio of {new / old:.2f}" if old else "too short to time"
    if not (max_slowdown and old):
        return replace(
            _result("cpu-time", old, new, "not judged", seen, {}), verdict=Verdict.SKIPPED
        )
    slower = sum(new > max_slowdown * old for old, new in pairs)
    faster = sum(new < max_slowdown * old for old, new in pairs)
    is_above, seen = new > max_slowdown * old, f"{seen}, and {max_slowdown:g} is allowed"
    if is_above and not is_worse(slower, faster, alpha):
        result = _result("cpu-time", old, new, "unclear", f"{seen}, but the times vary", {})
        return replace(result, verdict=Verdict.INCONCLUSIVE)
    return _result("cpu-time", old, new, "worse" if is_above else "within the limit", seen, {})


def _judged(
    metric: str,
    graphs: Sequence[Pairs],
    alpha: float,
    max_slowdown: float | None,
    memory_error: float,
) -> CheckResult:
    if not (pairs := [pair for listed in graphs for pair in listed]):
        reason = f"not measured alike on both sides: {METRICS[metric]}"
        if metric == "cpu-time" and max_slowdown:
            return CheckResult(
                Verdict.INCONCLUSIVE, f"max_slowdown is set, but it was {reason}.", 0
            )
        return skipped(reason)
    if metric == "cpu-time":
        result = _by_time(pairs, alpha, max_slowdown)
    elif metric == "variance":
        result = _by_squares(graphs, alpha)
    else:
        result = _by_signs(metric, pairs, alpha, memory_error)
    if result.figures["change"] == "none seen":
        would_see = result.figures["would_see"] or "nothing, in so few trials"
        result = replace(result, detail=f"{result.detail}; would see {would_see}")
    return replace(result, trials=len(pairs), alpha=alpha)


def _pairs(metric: str, old: Record, new: Record) -> Pairs:
    if metric == "memory" and old.traces_memory != new.traces_memory:
        return []
    measure = "error" if metric == "variance" else metric
    both = zip(old.series(measure), new.series(measure), strict=False)
    return [(a, b) for a, b in both if a is not None and b is not None]


def compare_records(
    old: Sequence[Record], new: Sequence[Record], alpha: float, max_slowdown: float | None = None
) -> list[CheckResult]:
    """Each metric on each graph, and on all of them together. A side may lack some graphs."""
    share = alpha / (len(METRICS) * (max(len(old), len(new)) + 1))
    both = [(a, b) for a in old for b in new if a.member.name == b.member.name]
    doubt = max((record.doubt for record in (*old, *new)), default="")
    memory_error = max((record.memory_error for record in (*old, *new)), default=0)
    results = []
    for metric in METRICS:
        by_graph = {a.member.name: pairs for a, b in both if (pairs := _pairs(metric, a, b))}
        groups = {"all": list(by_graph.values())} | {name: [x] for name, x in by_graph.items()}
        for name, graphs in groups.items():
            result = _judged(metric, graphs, share, max_slowdown, memory_error)
            result = result if metric == "cpu-time" else doubted(result, doubt)
            results.append(
                replace(result, id=f"{metric}/{name}", kind=Kind.COMPARISON, workload=name)
            )
    return results


def compare_exactly(
    old: Sequence[ExactRecord], new: Sequence[ExactRecord]
) -> Iterator[CheckResult]:
    """On each tiny graph on which both sides have an exact law. This spends no alpha."""
    for before, after in ((a, b) for a in old for b in new if a.name == b.name):
        rise, rounding = after.mean_square - before.mean_square, before.rounding + after.rounding
        seen = f"exactly, a ratio of {after.mean_square / before.mean_square:.6g}"
        change = _change(rise > rounding, rise < -rounding)
        figures = {"exact": True, "would_see": "any rise beyond rounding"}
        result = _result("variance", before.mean_square, after.mean_square, change, seen, figures)
        id_ = f"variance/exact/{before.name}"
        yield replace(result, id=id_, kind=Kind.COMPARISON, workload=before.name, trials=0)
