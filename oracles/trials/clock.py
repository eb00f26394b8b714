"""Telling a subject that seeds itself from the clock. Its trials are not independent."""

import time
from math import comb

from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.referee import LocalReferee

CLOCK_DOUBT = (
    "It seems to seed itself from the clock, so trials in one second share their coins. "
    "Give it the seed."
)
_INPUTS, _SECONDS = 16, 3
# How often fresh coins may be taken for the clock's. That turns a failure into `inconclusive`.
_MISTAKEN = 1e-4


def follows_the_clock(referee: LocalReferee, draws: Draws) -> bool:
    """Whether an answer repeats more often at once than after a second.

    With fresh coins in each call, or with none, the two are equally likely.
    """
    inputs = list(referee.inputs(draws, _INPUTS))
    pairs = [(referee.ask(given), referee.ask(given)) for given in inputs]
    if 4 * sum(first.agrees_with(again) for first, again in pairs) < len(pairs):
        return False
    only_at_once = only_later = changed_at_once = 0
    for _ in range(_SECONDS):
        time.sleep(1)
        earlier, pairs = pairs, [(referee.ask(given), referee.ask(given)) for given in inputs]
        for (before, _again), (first, again) in zip(earlier, pairs, strict=True):
            at_once, later = first.agrees_with(again), first.agrees_with(before)
            only_at_once += at_once and not later
            only_later += later and not at_once
            changed_at_once += not at_once
    # A quick subject sees the clock tick within one pair in each round, at most.
    if changed_at_once <= _SECONDS and only_at_once > changed_at_once:
        return True
    differing = only_at_once + only_later
    by_chance = sum(comb(differing, k) for k in range(only_later + 1)) / 2**differing
    return bool(by_chance <= _MISTAKEN)
