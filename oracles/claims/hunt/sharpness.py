"""How sharp a test each case gets, once the search has chosen it."""

from math import ceil, floor, log, log1p

from scipy.special import betaincinv

from trispec.oracles.claims.hunt.candidates import Candidate
from trispec.oracles.claims.hunt.cases import Find
from trispec.oracles.claims.hunt.closeness import RateTally
from trispec.oracles.trials.referee import Traits
from trispec.oracles.verdicts.alpha import MISS
from trispec.oracles.verdicts.results import CheckResult, Verdict
from trispec.spec.contracts import Contract

# A final test catches this failure rate, as a percentage of δ.
FINEST_PERCENT = 125
# A suspect was picked for its many failures, so its test never counts on more than this.
_BLUNTEST_PERCENT = 200
_UNLIKELY = 0.02
_LEAST_SETTING, _MOST_SETTING = 100, 10**9


def _with_trials(candidate: Candidate, trials: float, contract: Contract, traits: Traits) -> Find:
    """The contract's `trials` is for a tiny graph, and a larger one gets a share of it."""
    if candidate.case.test(contract) != "mean":
        return Find(candidate.case)
    share = traits._replace(trials=_MOST_SETTING).trials_on(candidate.case.recipe.counts.m)
    setting = ceil(trials * _MOST_SETTING / max(1, share))
    return Find(candidate.case, trials=min(_MOST_SETTING, max(_LEAST_SETTING, setting)))


def for_a_suspect(candidate: Candidate, work: float, contract: Contract, traits: Traits) -> Find:
    """Sharp enough for the least fault that its exploring trials leave likely."""
    tally = candidate.tally
    if not isinstance(tally, RateTally):
        # A suspect mean's test goes on to many times its planned trials, if that will convict.
        to_convict = tally.trials_to_convict() if work_to_convict(candidate) <= work else 0
        return _with_trials(candidate, max(8 * tally.trials, to_convict / 100), contract, traits)
    least_rate = betaincinv(tally.failures, tally.trials - tally.failures + 1, _UNLIKELY)
    percent = floor(100 * least_rate / tally.delta)
    return Find(candidate.case, min(_BLUNTEST_PERCENT, max(FINEST_PERCENT, percent)))


def leaves_a_doubt(find: Find, result: CheckResult) -> bool:
    """Whether it escaped only because its test sought a larger excess than it showed."""
    rates, is_blunt = result.rates, (find.detects_percent or 0) > FINEST_PERCENT
    is_over = rates is not None and rates.observed > rates.allowed
    return result.verdict is not Verdict.FAIL and is_blunt and is_over


def for_a_finalist(candidate: Candidate, work: float, contract: Contract, traits: Traits) -> Find:
    if isinstance(candidate.tally, RateTally):
        return Find(candidate.case, FINEST_PERCENT)
    return _with_trials(candidate, work / candidate.cost, contract, traits)


def work_of_a_final(candidate: Candidate) -> float:
    """About what a rate's test takes to pass. A mean's is sized to the work, and has no least."""
    tally = candidate.tally
    if not isinstance(tally, RateTally):
        return 0
    delta, detects = tally.delta, tally.delta * FINEST_PERCENT / 100
    rate = min(0.8 * delta, tally.failures / tally.trials)
    drift = rate * log(detects / delta) + (1 - rate) * (log1p(-detects) - log1p(-delta))
    return candidate.cost * log(MISS / 2) / drift


def work_to_convict(suspect: Candidate) -> float:
    return suspect.tally.trials_to_convict() * suspect.cost
