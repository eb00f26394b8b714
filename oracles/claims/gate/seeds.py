"""A subject that takes a seed: one seed gives one answer, and its coins come from that seed."""

from dataclasses import replace
from functools import partial
from math import ceil, factorial, log

import numpy as np

from trispec.oracles.calls import Input, Violation
from trispec.oracles.chooser import Chooser
from trispec.oracles.claims.gate import tiny_graphs
from trispec.oracles.claims.gate.exact_mean import MEAN
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.enumeration import Path
from trispec.oracles.trials.exact_laws import Enumerator
from trispec.oracles.trials.loop import Test, run_trials
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Verdict, skipped
from trispec.spec.contracts import Promise

_CALLS = 8
# A new seed must change the answer at least this often, relative to a new seed and a new order.
SEED_INFLUENCE = 1 / 4


def repeats_once(given: Input, referee: LocalReferee, _: Allowance) -> CheckResult:
    first, *others = (referee.ask(given) for _ in range(3))
    for other in others:
        if not first.agrees_with(other):
            raise Violation(
                f"Expected one answer from one seed. Seen: {first}, then {other}.", given, "repeats"
            )
    return CheckResult(Verdict.PASS, "one seed gives one answer")


def seed_repeats(graph: Input, referee: LocalReferee, allowance: Allowance) -> CheckResult:
    if "seed" not in referee.subject.takes:
        return skipped("the subject takes no seed")
    inputs = referee.inputs(Draws([graph], allowance), 3)
    results = [repeats_once(given, referee, allowance) for given in inputs]
    return replace(results[0], trials=len(results))


def _what_changes_it(graph: Input, referee: LocalReferee, given: Input) -> tuple[bool, bool]:
    """Whether a new seed changes the answer, and else whether a new seed and order do."""
    answer, other = referee.ask(given), graph.drawn(np.random.default_rng(given.seed))
    if not answer.agrees_with(referee.ask(replace(given, seed=other.seed))):
        return True, True
    return False, not answer.agrees_with(referee.ask(other))


class _SeedRace(Test[tuple[bool, bool]]):
    """A race between trials in which a new seed changes the answer, and those in which only a new
    order does. If the first kind is at least SEED_INFLUENCE times as likely, the second wins k
    times running with probability at most (1 + SEED_INFLUENCE)^-k.
    """

    def __init__(self, alpha: float):
        self._needed = ceil(log(alpha) / -log(1 + SEED_INFLUENCE))
        self.trials = self.by_order = 0
        self.by_seed = False

    def observe(self, outcome: tuple[bool, bool]) -> bool:
        self.trials += 1
        self.by_seed, by_order = outcome
        self.by_order += by_order
        return self.by_seed or self.accuses or self.trials >= _CALLS * (1 + self.by_order)

    @property
    def accuses(self) -> bool:
        return not self.by_seed and self.by_order >= self._needed


def _tosses_coins(graph: Input, enumerator: Enumerator) -> bool | None:
    """Whether other coins change its answer, or None if its coins cannot be replaced."""
    referee, is_heeded = enumerator.referee, False
    for _ in range(_CALLS):
        given = graph.drawn(enumerator.rng)
        chooser = Chooser(Path().turn, enumerator.rng, doubt="every coin is to fall at random")
        own = referee.ask(given)
        try:
            if not own.agrees_with(referee.ask(replace(given, chooser=chooser))):
                return True
        except Violation:
            return None
        is_heeded |= chooser.is_heeded
    return False if is_heeded else None


def _is_unbiased_by_order(enumerator: Enumerator) -> bool | None:
    """Whether the order alone gives a mean of T, or None if no tiny graph shows it."""
    referee, has_varied = enumerator.referee, False
    streams = [tiny_graphs.plain_streams(m)[0] for m in (4, 5, 6, 7)]
    calls = 0
    for case in tiny_graphs.at_every_budget(streams, referee):
        if not referee.contract.admits(case.n, case.m):
            continue
        if (calls := calls + factorial(case.m)) > referee.traits.trials:
            break
        law = enumerator.seen_in_every_order(case)
        if MEAN.judge(referee.contract, case, law).fault:
            return False
        has_varied |= len(law.of_values()) > 1
    return has_varied or None


def _needs_no_coins(graph: Input, allowance: Allowance, referee: LocalReferee) -> str:
    """Why a counter that the seed does not move is right all the same, if it is."""
    contract, enumerator = referee.contract, Enumerator(referee, allowance.generator(0))
    if contract.any_order or not contract.promise.counts_triangles:
        return ""
    if has_coins := _tosses_coins(graph, enumerator):
        return ""
    is_unbiased = _is_unbiased_by_order(enumerator)
    if is_unbiased:
        return "it needs no coins: over every order of tiny graphs, its mean is exactly T"
    is_refuted = is_unbiased is False and contract.promise is Promise.UNBIASED
    if has_coins is None or is_refuted:
        return ""
    return "it tosses no coins, and the other checks test what the random order gives it"


def seeds_differ(graph: Input, referee: Referee, allowance: Allowance) -> CheckResult:
    if "seed" not in referee.traits.takes:
        return skipped("the subject takes no seed")
    draws, trial = Draws([graph], allowance), partial(_what_changes_it, graph)
    race = run_trials(referee, draws, trial, _SeedRace(allowance.alpha))
    verdict, detail = Verdict.VACUOUS, "no sign that it sampled"
    if race.by_seed:
        verdict, detail = Verdict.PASS, "another seed gives another answer"
    elif race.accuses and (reason := referee.run(partial(_needs_no_coins, graph, allowance))):
        verdict, detail = Verdict.PASS, reason
    elif race.accuses:
        verdict = Verdict.FAIL
        detail = (
            f"Expected the seed to matter. It changed none of {race.trials} answers, and the "
            f"order changed {race.by_order}."
        )
    return CheckResult(verdict, detail, race.trials, alpha=allowance.alpha)
