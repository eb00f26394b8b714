"""The one trial loop: inputs are drawn, tried, and shown to a test until it has seen enough."""

from abc import ABC, abstractmethod
from dataclasses import replace
from functools import partial
from typing import Any, Generic, TypeVar

from trispec.oracles.trials.clock import CLOCK_DOUBT, follows_the_clock
from trispec.oracles.trials.draws import ENDLESS, Draws
from trispec.oracles.trials.referee import LocalReferee, Outcome, Referee, Trial
from trispec.oracles.verdicts.results import CheckResult, Verdict


class Test(ABC, Generic[Outcome]):
    """What is made of the outcomes."""

    most_trials = ENDLESS
    # Why the trials may not have been independent. The loop sets it.
    doubt = ""

    @abstractmethod
    def observe(self, outcome: Outcome) -> bool:
        """Whether it has seen enough."""

    @property
    @abstractmethod
    def accuses(self) -> bool:
        """Whether a failure may rest on these outcomes being independent."""

    def guarded(self, result: CheckResult) -> CheckResult:
        return doubted(result, self.doubt)


def doubted(result: CheckResult, doubt: str) -> CheckResult:
    """Trials that share their coins prove nothing, so a doubt withholds a failure by chance."""
    if doubt and result.alpha and result.verdict.is_problem:
        return replace(result, verdict=Verdict.INCONCLUSIVE, detail=f"{result.detail}\n{doubt}")
    return result


AnyTest = TypeVar("AnyTest", bound="Test[Any]")


def run_trials(referee: Referee, draws: Draws, trial: Trial[Any], test: AnyTest) -> AnyTest:
    """The test once it has seen enough. Use the one returned, as it may be a copy."""
    if "seed" in referee.traits.takes:
        return _loop(referee, draws, trial, test)
    # It may seed itself once, at its start. Two processes would then toss the same coins.
    return referee.run(partial(_with_its_own_coins, draws, trial, test))


def _loop(referee: Referee, draws: Draws, trial: Trial[Any], test: AnyTest) -> AnyTest:
    for outcome in referee.outcomes(draws, trial, test.most_trials):
        if test.observe(outcome):
            break
    return test


def _with_its_own_coins(
    draws: Draws, trial: Trial[Any], test: AnyTest, referee: LocalReferee
) -> AnyTest:
    if _loop(referee, draws, trial, test).accuses and follows_the_clock(referee, draws):
        test.doubt = CLOCK_DOUBT
    return test


class _Collector(Test[Outcome]):
    accuses = False

    def __init__(self, trials: int):
        self.most_trials = trials
        self.outcomes: list[Outcome] = []

    def observe(self, outcome: Outcome) -> bool:
        self.outcomes.append(outcome)
        return False


def collected(referee: Referee, draws: Draws, trial: Trial[Outcome], trials: int) -> list[Outcome]:
    """For a pilot or a search. What these steer must be tested on other trials."""
    return run_trials(referee, draws, trial, _Collector[Outcome](trials)).outcomes
