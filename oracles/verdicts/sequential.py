"""Wald's sequential probability ratio test, for the mean of independent scores in [0, 1]."""

from collections.abc import Sequence
from math import ceil, log, log1p, sqrt
from typing import Any

import numpy as np

from trispec.oracles.verdicts.figures import evidence_of
from trispec.oracles.verdicts.results import Verdict


class MeanTest:
    """Is the mean at most `allowed`, or at least `detects`? A failure rate is such a mean.

    If the mean is at most `allowed`, the verdict is `pass` except with probability `alpha`.
    If it is at least `detects`, the verdict is `fail` except with probability `miss`.

    By convexity the likelihood ratio of two Bernoulli laws is a supermartingale in the first case,
    for any score in [0, 1], and its inverse is one in the second. Ville's inequality then bounds
    the chance of ever crossing the wrong line, so stopping early is free. Half of each error rate
    goes to that, and half to Chernoff's bound on reaching `most_trials` undecided.
    """

    def __init__(self, allowed: float, detects: float, alpha: float, miss: float):
        if not 0 < allowed < detects < 1:
            raise ValueError(f"need 0 < allowed < detects < 1, not {allowed} and {detects}")
        self._step_at_one = log(detects / allowed)
        self._step_at_zero = log1p(-detects) - log1p(-allowed)
        self._fail_above = log(2 / alpha)
        self._pass_below = log(miss / 2)
        affinity = sqrt(allowed * detects) + sqrt((1 - allowed) * (1 - detects))
        larger, smaller = sorted((self._fail_above, -self._pass_below), reverse=True)
        self.most_trials = ceil((larger + smaller / 2) / -log(affinity))
        self.trials = 0
        self.total = 0.0
        self.verdict: Verdict | None = None

    def observe(self, score: float) -> None:
        """Scores that come after the verdict are ignored."""
        if not 0 <= score <= 1:
            raise ValueError(f"a score must lie in [0, 1], not {score}")
        if self.verdict is not None:
            return
        self.trials += 1
        self.total += score
        evidence = self.total * self._step_at_one + (self.trials - self.total) * self._step_at_zero
        if evidence >= self._fail_above:
            self.verdict = Verdict.FAIL
        elif evidence <= self._pass_below:
            self.verdict = Verdict.PASS
        elif self.trials >= self.most_trials:
            self.verdict = Verdict.INCONCLUSIVE

    def evidence(self, scores: Sequence[float]) -> dict[str, Any]:
        """The path that these scores take, for a report."""
        steps = self._step_at_zero + np.array(scores) * (self._step_at_one - self._step_at_zero)
        return evidence_of(np.cumsum(steps) / self._fail_above, self._pass_below / self._fail_above)
