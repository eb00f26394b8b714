"""The sharpest test of a mean that a fixed amount of work allows.

How much a trial shows depends on the design: at a budget one short of the stream, a reservoir is
exact and independent sampling is not. So a pilot tries some sizes and budgets, and the best of them
share one test, on fresh trials.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from trispec.oracles.calls import Input
from trispec.oracles.claims.gate.mean import LEAST_TRIALS, mean_on, ratio_of
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.loop import collected
from trispec.oracles.trials.means import LEAST_SPREAD, are_exact
from trispec.oracles.trials.referee import Referee, Traits
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Verdict

_PILOT_TRIALS, _PILOT_FOR_A_COMMAND = 30, 10
# As a multiple of what the test of one graph gets. Most designs reach its target far sooner.
_MORE_WORK = 8
# A graph joins the best one unless it shows less than this share as much for the same work.
_WORTH_POOLING = 2 / 3


def _budgets(part: Input, share: float, least: int) -> Iterator[Input]:
    budgets = {
        max(least, round(share**power * part.m)) for power in (1, 2, 4) if share**power >= share / 2
    }
    for budget in sorted(budgets):
        if budget < part.m:
            yield replace(part, options={"budget": budget, "tau": max(1, part.triangles)})


def _worth(graph: Input, referee: Referee, allowance: Allowance) -> float:
    """Trials over the variance: the inverse of the squared standard error that its work buys."""
    pilot = replace(allowance, check=f"{allowance.check}/pilot/{graph.n}/{graph.options['budget']}")
    trials = _PILOT_FOR_A_COMMAND if referee.traits.starts_anew else _PILOT_TRIALS
    ratios, roundings, _ = np.array(collected(referee, Draws([graph], pilot), ratio_of, trials)).T
    if are_exact(ratios, roundings):
        return 0.0
    # A pilot of zeros is not steady, and no number of trials sees past the rounding.
    spread = max(LEAST_SPREAD, float(ratios.std()), float(np.mean(ratios == 0)))
    return referee.traits.trials_on(graph.m) / (spread + 10 * float(roundings.mean())) ** 2


def _chosen(graph: Input, referee: Referee, allowance: Allowance) -> Sequence[Input]:
    """The best budget on each of three sizes of the graph, less those that show little."""
    share, contract, best = graph.options["budget"] / graph.m, referee.contract, []
    for size in (graph.n // 3, graph.n * 2 // 3, graph.n):
        part = graph.induced(size)
        part = replace(part, known_triangles=part.triangles)
        if part.triangles and contract.admits(part.n, part.m):
            tried = _budgets(part, share, contract.min_budget)
            worths = [(_worth(each, referee, allowance), each) for each in tried]
            best += sorted(worths, key=lambda pair: pair[0])[-1:]
    most = max((worth for worth, _ in best), default=0)
    return [part for worth, part in best if worth > _WORTH_POOLING * most]


def planned_trials(traits: Traits, m: int, share: float) -> int:
    """The further work goes to the largest budgets, where the spread is least."""
    return max(LEAST_TRIALS, traits.trials_on(m) * (_MORE_WORK if share > 1 / 2 else 2))


def pooled_mean(graph: Input, referee: Referee, allowance: Allowance) -> CheckResult:
    graphs, traits = _chosen(graph, referee, allowance), referee.traits
    if not graphs:
        return CheckResult(Verdict.VACUOUS, "every answer of the pilot was exact", 0)
    edges = sum(part.m for part in graphs) // len(graphs)
    result = mean_on(
        graphs, planned_trials(traits, edges, graph.options["budget"] / graph.m), referee, allowance
    )
    used = ", ".join(f"{part.options['budget']} of {part.m} edges" for part in graphs)
    joint = (
        "; with budgets of"
        if result.verdict in (Verdict.PASS, Verdict.VACUOUS)
        else "\nThe budgets were"
    )
    return replace(result, detail=f"{result.detail}{joint} {used}")
