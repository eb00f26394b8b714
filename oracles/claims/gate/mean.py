"""E[X] = T."""

from math import isfinite
from statistics import fmean

import numpy as np

from trispec.oracles.calls import Input, Variation, Violation
from trispec.oracles.claims.gate.edge_sampling import reference_spread
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.loop import Test, run_trials
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.betting import MeanIsNotAbove, MeanIsNotBelow
from trispec.oracles.verdicts.figures import evidence_of, spread_of
from trispec.oracles.verdicts.results import CheckResult, Verdict, skipped

_LEAST_TRIALS = 100
# K6 gets all the trials that a subject can afford, and a larger graph as many edges in all.
_TINY_EDGES = 15

# The value, its unit and the edges reported. A plain tuple crosses between processes fastest.
Estimate = tuple[float, float, int | None]


def declared_spread(referee: Referee, graph: Input) -> float | None:
    """max_rsd, wherever plain edge sampling at this budget would meet it too."""
    bound = referee.contract.max_rsd
    if bound is None or "budget" not in referee.traits.takes:
        return bound
    return bound if reference_spread(graph, graph.options["budget"] / graph.m) <= bound else None


def _estimate(referee: LocalReferee, given: Input) -> Estimate:
    answer = referee.ask(given)
    if answer.value is None:
        raise Violation(
            "Expected an estimate, as FAIL has no mean. Seen: FAIL.", given, "estimates"
        )
    if not given.triangles and 2 * answer.value > answer.unit:
        seen = f"Expected 0 on a graph with no triangles. Seen: {answer}."
        raise Violation(seen, given, "estimates")
    return answer.value, answer.unit, answer.reported_edges


def gives_an_estimate(given: Input, referee: LocalReferee, _: Allowance) -> CheckResult:
    _estimate(referee, given)
    return CheckResult(Verdict.PASS, "it gives an estimate")


class _MeanIsT(Test[Estimate]):
    def __init__(self, graph: Input, allowance: Allowance, trials: int, spread: float | None):
        self._graph, self._allowance, self._spread = graph, allowance, spread
        self.most_trials = trials if graph.triangles else _LEAST_TRIALS
        alpha = allowance.alpha / (2 if spread else 1)
        self._above = MeanIsNotAbove(alpha)
        self._below = MeanIsNotBelow(alpha, allowance.miss, trials, spread) if spread else None
        self._seen: list[Estimate] = []

    def observe(self, outcome: Estimate) -> bool:
        self._seen.append(outcome)
        (value, unit, _), triangles = outcome, self._graph.triangles or 1
        if value < -unit:
            return True
        # What was printed may be rounded or cut short, and each side takes the harmless reading.
        self._above.observe((value - unit / 2 if 2 * value > unit else 0.0) / triangles)
        if self._below:
            self._below.observe((value + unit) / triangles)
        return self.accuses or (len(self._seen) == _LEAST_TRIALS and self._is_exact())

    @property
    def accuses(self) -> bool:
        return self._above.refuted or bool(self._below and self._below.refuted)

    def _is_exact(self) -> bool:
        return all(abs(x - self._graph.triangles) <= unit / 2 for x, unit, _ in self._seen)

    def result(self) -> CheckResult:
        reported = [edges / self._graph.m for _, _, edges in self._seen if edges is not None]
        stored = fmean(min(1, share) for share in reported) if reported else None
        figures: dict[str, object] = {}
        verdict, detail = self._verdict(stored, figures)
        trials, alpha = len(self._seen), self._allowance.alpha
        return self.guarded(
            CheckResult(
                verdict, detail, trials, alpha=alpha, stored_fraction=stored, figures=figures
            )
        )

    def _verdict(self, stored: float | None, figures: dict[str, object]) -> tuple[Verdict, str]:
        above, below, spread, triangles = (
            self._above,
            self._below,
            self._spread,
            self._graph.triangles,
        )
        if (last := self._seen[-1][0]) < -self._seen[-1][1]:
            needs = "the test of a mean needs estimates of at least 0"
            return Verdict.INCONCLUSIVE, f"It answered {last:.12g}, and {needs}."
        if self._is_exact():
            return Verdict.VACUOUS, "every answer was exact"
        ratios, units = np.array([outcome[:2] for outcome in self._seen], float).T / triangles
        mean, seen = float(ratios.mean()), float(ratios.std())
        path = above.path(np.maximum(0, ratios - units / 2))
        figures |= {
            "mean_ratio": mean,
            "rsd": seen,
            "sides": ["up", "down"] if below else ["up"],
            "spread": spread_of(ratios, None),
            "evidence": evidence_of(np.maximum(path, below.path()) if below else path, None),
        }
        if self.accuses:
            detail = f"The mean estimate is {mean * triangles:.6g}, and T is {triangles}."
            if not above.refuted and spread and seen > spread:
                detail += f" Or max_rsd is wrong: the relative standard deviation was {seen:.2g}."
            return Verdict.FAIL, detail
        if stored == 1 or (stored is None and np.ptp(ratios) <= units.max() / 2):
            return Verdict.VACUOUS, f"mean {mean:.3f} T, and no sign that it sampled"

        rounding, miss = float(units.mean()), self._allowance.miss
        sides = {"up": above.least_bias(len(ratios), spread or seen, miss) + rounding}
        if below:
            sides["down"] = below.least_bias() + 1.5 * rounding
        figures |= {f"least_bias_{side}": x if isfinite(x) else None for side, x in sides.items()}
        signs = {"up": "+", "down": "-"}
        visible = [f"{signs[side]}{bias:.1%}" for side, bias in sides.items() if isfinite(bias)]
        if not visible:
            return Verdict.VACUOUS, "too few trials to see a bias at this spread"
        basis = "" if spread else " (upward side only, at the spread seen)"
        return Verdict.PASS, f"mean {mean:.3f} T; would see a bias of {' or '.join(visible)}{basis}"


def unbiased(graph: Input, referee: Referee, allowance: Allowance) -> CheckResult:
    if "budget" in referee.traits.takes and graph.options["budget"] >= graph.m:
        return skipped("the least budget holds the whole stream")
    # A fault with labels or orientation is gross, and needs fewer trials.
    is_plain = graph.variation in (Variation.SHUFFLED, Variation.FIXED)
    trials = referee.traits.trials // (1 if is_plain else 4)
    most = max(_LEAST_TRIALS, trials * _TINY_EDGES // max(graph.m, _TINY_EDGES))
    test = _MeanIsT(
        graph, allowance, most, declared_spread(referee, graph) if graph.triangles else None
    )
    return run_trials(referee, Draws([graph], allowance), _estimate, test).result()
