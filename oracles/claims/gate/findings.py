"""What one test found on one input, before it is given a name."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from trispec.oracles.trials.calls import Input
from trispec.oracles.trials.referee import AnyReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import Rates, Verdict


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    detail: str
    trials: int = 1
    rates: Rates | None = None
    stored_fraction: float | None = None
    figures: Mapping[str, Any] = field(default_factory=dict)


def skipped(reason: str) -> Finding:
    return Finding(Verdict.SKIPPED, reason, trials=0)


Test = Callable[[Referee, Input, Allowance], Finding]
# Its trials are independent, and may run anywhere.
SequentialTest = Callable[[AnyReferee, Input, Allowance], Finding]
