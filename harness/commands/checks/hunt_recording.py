"""From a finished hunt to its record."""

from collections.abc import Sequence

from trispec.oracles.claims.hunt.candidates import Candidate
from trispec.oracles.claims.hunt.legwork import Legwork
from trispec.oracles.claims.hunt.space import claims_a_rate
from trispec.oracles.claims.hunt.work import USUAL_WORK
from trispec.oracles.verdicts.intervals import rate_interval
from trispec.oracles.verdicts.results import CheckResult, Verdict
from trispec.reports.hunt_record import HuntRecord, NearestMiss, Tried

_MOST_LISTED = 1500
_INTERVAL_MISSES = 0.05


def _miss(result: CheckResult) -> NearestMiss | None:
    figures, trials = result.figures, result.trials
    if result.rates:
        seen, allowed = result.rates.observed, result.rates.allowed
        interval = rate_interval(round(seen * trials), trials, _INTERVAL_MISSES)
        return NearestMiss(
            result.id, figures["in_words"], "failure rate", seen, interval, allowed, trials
        )
    if "mean_interval" not in figures:
        return None
    mean, (low, high) = figures["mean_ratio"], figures["mean_interval"]
    return NearestMiss(result.id, figures["in_words"], "mean of X/T", mean, (low, high), 1, trials)


def _listed(candidates: Sequence[Candidate], results: Sequence[CheckResult]) -> list[Tried]:
    verdicts = {result.workload: result.verdict for result in results}
    tried = [
        Tried(
            x.case.name,
            order,
            *x.case.recipe.counts[:3],
            x.tally.trials,
            round(x.closeness, 3),
            verdicts.get(x.case.name),
        )
        for order, x in enumerate(candidates, start=1)
    ]
    # Of too many, those that were looked at hardest and an even spread of the rest.
    stride = -(-len(tried) // _MOST_LISTED)
    tried.sort(key=lambda x: (x.verdict is None, -x.trials, x.order % stride))
    return sorted(tried[:_MOST_LISTED], key=lambda x: x.order)


def record_of(subject: str, legwork: Legwork, results: Sequence[CheckResult]) -> HuntRecord:
    candidates = [x for x in legwork.search.candidates.values() if x.tally.trials or x.is_faulty]
    claims = [x.case.contract(legwork.space.contract) for x in candidates if x.tally.has_erred]
    ranges = {name: [getattr(claim, name) for claim in claims] for name in ("eps", "delta")}
    ranges = ranges if claims_a_rate(legwork.space.contract) else {}
    passed = [result for result in results if result.verdict is Verdict.PASS]
    has_a_find = any(result.verdict.is_problem for result in results)
    misses = [] if has_a_find else filter(None, map(_miss, passed))
    return HuntRecord(
        subject,
        len(candidates),
        sum(x.tally.trials for x in candidates),
        round(legwork.spent / USUAL_WORK, 4),
        {
            name: max((getattr(x.case.recipe.counts, name) for x in candidates), default=0)
            for name in ("n", "m", "triangles")
        },
        {"cases": len(claims)} | {name: [min(x), max(x)] for name, x in ranges.items() if x},
        _listed(candidates, results),
        max(misses, key=lambda miss: miss.nearness, default=None),
        legwork.left_out,
    )
