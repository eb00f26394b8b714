"""E[X] = T."""

from collections.abc import Sequence
from math import ceil, floor, log10, nan

import numpy as np

from trispec.oracles.calls import Input, Variation, Violation
from trispec.oracles.claims.gate.edge_sampling import reference_spread, shared_edge_spread
from trispec.oracles.claims.gate.vertices import asked_about, true_count
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.loop import run_trials
from trispec.oracles.trials.means import SUSPECT, MeanSoFar, Premises, Ratio, UnbiasedTest
from trispec.oracles.trials.referee import LocalReferee, Referee, Traits
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.figures import evidence_of, spread_of
from trispec.oracles.verdicts.results import CheckResult, Verdict, skipped
from trispec.spec.contracts import Contract

# A large graph gets at least these. Fewer would not tell its spread.
LEAST_TRIALS = 12
# The bias that a screen aims to see, in a function and in a command that starts anew.
_TARGET, _TARGET_FOR_A_COMMAND = 0.009, 0.045
# Below this rate a long pilot may never keep the one edge that many triangles share.
_RARE_RATE = 0.02
# Past this, plain edge sampling finds no triangle in nine trials of ten.
_SPREAD_OF_RARE_HITS = 3
_NEGATIVE_ADVICE = (
    "If it is meant to answer below 0 at times, as a sketch does, set may_be_negative."
)


def _may_be_negative(contract: Contract, given: Input) -> bool:
    """A deletion takes away an estimate of the triangles lost, which can be more than was found."""
    has_deletions = given.variation is Variation.DELETIONS or given.signs is not None
    return contract.may_be_negative or has_deletions


def ratio_of(referee: LocalReferee, given: Input) -> Ratio:
    """Where there is no triangle, an error of 1 counts as one of T."""
    answer, truth = asked_about(referee, given)
    if answer.value is None:
        raise Violation(
            "Expected an estimate, as FAIL has no mean. Seen: FAIL.", given, "estimates"
        )
    stored = (
        nan if answer.reported_edges is None else answer.reported_edges / (len(given.edges) or 1)
    )
    if truth:
        return answer.value / truth, answer.unit / truth, stored
    if 2 * answer.value > answer.unit and not _may_be_negative(referee.contract, given):
        seen = f"Expected 0 on a graph with no triangles. Seen: {answer}."
        raise Violation(seen, given, "estimates", advice=_NEGATIVE_ADVICE)
    if answer.value < -answer.unit and not _may_be_negative(referee.contract, given):
        return answer.value, answer.unit, stored
    return 1 + answer.value, answer.unit, stored


def gives_an_estimate(given: Input, referee: LocalReferee, _: Allowance) -> CheckResult:
    ratio_of(referee, given)
    return CheckResult(Verdict.PASS, "it gives an estimate")


def planned_trials(traits: Traits, graph: Input) -> int:
    # A fault with labels or orientation is gross, and needs fewer trials.
    is_gross = graph.variation in (Variation.RELABELLED, Variation.FLIPPED, Variation.DUPLICATES)
    is_gross |= "vertex" in graph.options
    return max(
        graph.options.get("least_trials", LEAST_TRIALS),
        traits.trials_on(graph.m) // (4 if is_gross else 1),
    )


def _rate(referee: Referee, graph: Input) -> float | None:
    """At which plain edge sampling is a yardstick for the subject's spread, if it is one."""
    is_plain = graph.variation is not Variation.DELETIONS and "vertex" not in graph.options
    if "budget" in referee.traits.takes and graph.triangles and is_plain:
        return graph.options["budget"] / graph.m
    return None


def _premises(referee: Referee, graphs: Sequence[Input]) -> tuple[Premises, float]:
    """And the least max_rsd that applies: one does wherever plain edge sampling would meet it."""
    rates = [(graph, p) for graph in graphs if (p := _rate(referee, graph))]
    reference = max((reference_spread(graph, p) for graph, p in rates), default=0)
    declared = referee.contract.max_rsd
    premises = Premises(
        _may_be_negative(referee.contract, graphs[0]),
        declared if declared and reference <= declared else 0,
        max((shared_edge_spread(graph, p) for graph, p in rates if p < _RARE_RATE), default=0),
        reference if reference > _SPREAD_OF_RARE_HITS else 0,
    )
    return premises, reference


def _rounded_up(bound: float) -> str:
    step = 10.0 ** (floor(log10(bound)) - 1)
    return f"{ceil(bound / step) * step:.3g}"


def _figures(test: UnbiasedTest, seen: MeanSoFar, miss: float) -> dict[str, object]:
    margin, least = SUSPECT * seen.standard_error, seen.least_bias(miss)
    return {
        "mean_ratio": seen.mean,
        "mean_interval": [seen.mean - margin, seen.mean + margin],
        "rsd": seen.seen_spread,
        "assumed_rsd": seen.spread,
        "sides": ["up", "down"],
        "least_bias_up": least,
        "least_bias_down": least if least < 1 else None,
        "spread": spread_of(test.columns()[0], None),
        "evidence": evidence_of(test.evidence(), None),
    }


def _as_ratio(seen: MeanSoFar) -> str:
    margin = SUSPECT * seen.standard_error
    places = 3 if margin > 0.002 else 4
    mean, low, high = (f"{seen.mean + x:.{places}f}" for x in (0, -margin, margin))
    return f"{mean} T ({low} to {high})"


def _accusation(test: UnbiasedTest, seen: MeanSoFar, truth: int | None, reference: float) -> str:
    """`truth` is None where several graphs are pooled."""
    if truth is None:
        lines = [f"The mean estimate is {_as_ratio(seen)}."]
    elif truth == 0:
        lines = [f"The mean estimate is {seen.mean - 1:.3g}, and T is 0."]
    else:
        lines = [
            f"The mean estimate is {seen.mean * truth:.6g}, and T is {truth}: {_as_ratio(seen)}."
        ]
        answers = test.columns()[0] * truth
        if abs(seen.mean - 1) * truth < 1 and np.allclose(answers, answers.round(), rtol=0):
            lines.append("Every answer is a whole number, and rounding alone could be the bias.")
    confirmation = test.confirmation
    if test.ran_out and (seen.bias > 0 or (confirmation and confirmation.is_declared)):
        lines.append("The trials ran out before that was confirmed. Raise trials to decide it.")
    elif not test.is_refuted:
        bound = _rounded_up(max(confirmation.spread if confirmation else seen.spread, reference))
        lines.append(
            f"Only an answer too rare to show in these trials could make up for that. If it has "
            f"none, declare that sd(X)/T is at most {bound} (--max-rsd {bound}), and this fails."
        )
    return "\n".join(lines)


def mean_on(
    graphs: Sequence[Input], planned: int, referee: Referee, allowance: Allowance
) -> CheckResult:
    """With several graphs, their trials take turns and their evidence is pooled."""
    premises, reference = _premises(referee, graphs)
    target = _TARGET_FOR_A_COMMAND if referee.traits.starts_anew else _TARGET
    # Whoever sets the trials wants them run.
    test = UnbiasedTest(allowance, planned, 1e-9 if referee.contract.trials else target, premises)
    test = run_trials(referee, Draws(graphs, allowance), ratio_of, test)
    seen, figures = test.summary(), {}
    shares = test.columns()[2]
    stored = None if np.isnan(shares).all() else float(np.nanmean(np.minimum(1, shares)))
    if test.is_negative:
        verdict = Verdict.INCONCLUSIVE
        detail = f"It answered below 0, and the test of a high mean assumes not. {_NEGATIVE_ADVICE}"
    elif test.is_always_exact:
        verdict, detail = Verdict.VACUOUS, "every answer was exact"
    else:
        figures, least = _figures(test, seen, allowance.miss), seen.least_bias(allowance.miss)
        verdict = Verdict.PASS
        detail = (
            f"mean {_as_ratio(seen)}; would see a bias of {least:.1%} either way, "
            f"at a spread of {seen.spread:.2g} T"
        )
        if test.accuses:
            verdict = Verdict.FAIL if test.is_refuted else Verdict.INCONCLUSIVE
            truth = true_count(graphs[0]) if len(graphs) == 1 else None
            detail = _accusation(test, seen, truth, reference)
        elif stored == 1 and referee.contract.exact_when_whole:
            verdict, detail = Verdict.VACUOUS, f"mean {_as_ratio(seen)}, but it stored every edge"
        elif least >= 1:
            verdict, detail = Verdict.VACUOUS, "too few trials to see a bias at this spread"
    result = CheckResult(
        verdict, detail, seen.trials, alpha=allowance.alpha, stored_fraction=stored, figures=figures
    )
    return test.guarded(result)


def unbiased(graph: Input, referee: Referee, allowance: Allowance) -> CheckResult:
    is_whole = "budget" in referee.traits.takes and graph.options["budget"] >= graph.m
    if is_whole and referee.contract.exact_when_whole:
        return skipped("this budget holds the whole stream")
    return mean_on([graph], planned_trials(referee.traits, graph), referee, allowance)
