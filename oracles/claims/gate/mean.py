"""E[X] = T."""

from math import isfinite

import numpy as np

from trispec.oracles.claims.gate.accuracy import has_sampled, stored_fraction
from trispec.oracles.claims.gate.edge_sampling import reference_spread
from trispec.oracles.claims.gate.findings import Finding, skipped
from trispec.oracles.trials.calls import Answer, Input, Variation, Violation
from trispec.oracles.trials.referee import AnyReferee, Referee, draws_for
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.betting import MeanIsNotAbove, MeanIsNotBelow
from trispec.oracles.verdicts.figures import evidence_of, spread_of
from trispec.oracles.verdicts.results import Verdict

_LEAST_TRIALS = 100
# K6 gets all the trials that a subject can afford, and a larger graph as many edges in all.
_TINY_EDGES = 15


def declared_spread(referee: AnyReferee, graph: Input) -> float | None:
    """max_rsd, wherever plain edge sampling at this budget would meet it too."""
    bound = referee.contract.max_rsd
    if bound is None or "budget" not in referee.traits.takes:
        return bound
    return bound if reference_spread(graph, graph.options["budget"] / graph.m) <= bound else None


def _no_estimate(given: Input) -> Violation:
    return Violation("estimates", given, "Expected an estimate, as FAIL has no mean. Seen: FAIL.")


def gives_an_estimate(referee: Referee, given: Input, _: Allowance) -> Finding:
    if referee.ask(given).value is None:
        raise _no_estimate(given)
    return Finding(Verdict.PASS, "it gives an estimate")


def unbiased(referee: AnyReferee, graph: Input, allowance: Allowance) -> Finding:
    triangles = graph.triangles
    if "budget" in referee.traits.takes and graph.options["budget"] >= graph.m:
        return skipped("the least budget holds the whole stream")
    spread = declared_spread(referee, graph) if triangles else None
    # A fault with labels or orientation is gross, and needs fewer trials.
    trials = referee.traits.trials // (
        1 if graph.variation in (Variation.SHUFFLED, Variation.FIXED) else 4
    )
    most = max(_LEAST_TRIALS, trials * _TINY_EDGES // max(graph.m, _TINY_EDGES))
    alpha = allowance.alpha / (2 if spread else 1)
    above = MeanIsNotAbove(alpha)
    below = MeanIsNotBelow(alpha, allowance.miss, most, spread) if spread else None

    answers: list[Answer] = []
    draws = draws_for(referee, graph, allowance)
    for answer in referee.answers(draws, most if triangles else _LEAST_TRIALS):
        value, unit = answer.value, answer.unit
        if value is None:
            raise _no_estimate(draws.at(len(answers)))
        answers.append(answer)
        if value < -unit:
            detail = f"It answered {answer}, and the test of a mean needs estimates of at least 0."
            return Finding(Verdict.INCONCLUSIVE, detail, len(answers))
        # What was printed may be rounded or cut short, and each side takes the harmless reading.
        least = value - unit / 2 if 2 * value > unit else 0.0
        if not triangles and least:
            return Finding(
                Verdict.FAIL,
                f"Expected 0 on a graph with no triangles. Seen: {answer}.",
                len(answers),
            )
        above.observe(least / (triangles or 1))
        if below:
            below.observe((value + unit) / triangles)
        is_idle = len(answers) == _LEAST_TRIALS and all(
            each.is_between(triangles, triangles) for each in answers
        )
        if above.refuted or (below and below.refuted) or is_idle:
            break
    return _finding(graph, answers, above, below, spread, allowance.miss)


def _finding(
    graph: Input,
    answers: list[Answer],
    above: MeanIsNotAbove,
    below: MeanIsNotBelow | None,
    spread: float | None,
    miss: float,
) -> Finding:
    triangles, trials, stored = graph.triangles, len(answers), stored_fraction(answers, graph.m)
    if all(each.is_between(triangles, triangles) for each in answers):
        return Finding(Verdict.VACUOUS, "every answer was exact", trials, stored_fraction=stored)
    ratios = np.array([each.value for each in answers], float) / triangles
    units = np.array([each.unit for each in answers]) / triangles
    mean, seen = float(ratios.mean()), float(ratios.std())
    path = above.path(np.maximum(0, ratios - units / 2))
    figures: dict[str, object] = {
        "mean_ratio": mean,
        "rsd": seen,
        "sides": ["up", "down"] if below else ["up"],
        "spread": spread_of(ratios, None),
        "evidence": evidence_of(np.maximum(path, below.path()) if below else path, None),
    }
    if above.refuted or (below and below.refuted):
        detail = f"The mean estimate is {mean * triangles:.6g}, and T is {triangles}."
        if not above.refuted and spread and seen > spread:
            detail += f" Or max_rsd is wrong: the relative standard deviation was {seen:.2g}."
        return Finding(Verdict.FAIL, detail, trials, None, stored, figures)

    if not has_sampled(answers, graph.m):
        return Finding(
            Verdict.VACUOUS,
            f"mean {mean:.3f} T, and no sign that it sampled",
            trials,
            None,
            stored,
            figures,
        )
    rounding = float(units.mean())
    sides = {"up": above.least_bias(trials, spread or seen, miss) + rounding}
    if below:
        sides["down"] = below.least_bias() + 1.5 * rounding
    figures |= {
        f"least_bias_{side}": bias if isfinite(bias) else None for side, bias in sides.items()
    }
    seen_from = " or ".join(
        f"{'+' if side == 'up' else '-'}{bias:.1%}"
        for side, bias in sides.items()
        if isfinite(bias)
    )
    if not seen_from:
        return Finding(
            Verdict.VACUOUS,
            "too few trials to see a bias at this spread",
            trials,
            None,
            stored,
            figures,
        )
    basis = "" if spread else " (upward side only, at the spread seen)"
    return Finding(
        Verdict.PASS,
        f"mean {mean:.3f} T; would see a bias of {seen_from}{basis}",
        trials,
        None,
        stored,
        figures,
    )
