"""LogPass, a search over segments, and OnePass, as spec/model/guessing.py runs them.

A run that comes to hold every edge stops there with T. So it stores at most `stored`.
"""

from dataclasses import dataclass
from functools import cache

from trispec.proofs.definitions.inputs import COINS, Family, asked_for, eta, given, tau
from trispec.proofs.definitions.oracle import pairs_of
from trispec.proofs.definitions.verified import verified
from trispec.proofs.engine.terms import AnyNode, Formula, Term, as_term, integers, named, reals
from trispec.proofs.kernel import order
from trispec.proofs.kernel.calls import Subroutine
from trispec.proofs.kernel.conclusions import Scene
from trispec.proofs.kernel.graph import HEAVIEST, T, m, n
from trispec.proofs.kernel.language import Range, condition, either, indicator, unknown
from trispec.proofs.kernel.order import CUT, SEGMENTS, segment, t
from trispec.proofs.kernel.substitution import substituted
from trispec.spec import parameters
from trispec.spec.constants import Constants
from trispec.spec.given import Given
from trispec.spec.lemmas.concentration import CONCENTRATION, Segment
from trispec.spec.lemmas.guessing import LogPassRun, OnePassRun
from trispec.spec.lemmas.space import is_reached
from trispec.spec.lemmas.verified import VERIFIED_ALGORITHM, VerifiedRun
from trispec.spec.task import Settings

threshold, lowest = reals("U lowest")
phase, rival = integers("i i'")
STOPS_WHEN_WHOLE = unknown("it holds every edge", COINS)


@dataclass(frozen=True, eq=False)
class Loop:
    """Runs that take turns, until one of them ends the loop."""

    over: Range
    ends: Formula

    @property
    def last(self) -> Term:
        return named("the last run", self.over.first_with(self.ends))

    @property
    def is_ended(self) -> Formula:
        return self.last <= self.over.last

    def at_the_end(self, node: AnyNode) -> AnyNode:
        return substituted(node, {self.over.index: self.last})

    def made(self, stored: Term) -> Term:
        return indicator(self.over.index <= self.last) * stored

    def largest(self, stored: Term) -> Term:
        """The run that stores most, of those that are made."""
        made, rivals = self.made(stored), Range(rival, self.over.last)
        is_largest = rivals.every(substituted(made, {self.over.index: rival}) <= made)
        return named("the largest run", self.over.first_with(is_largest))

    def peak(self, stored: Term) -> Term:
        largest = self.largest(stored)
        most = substituted(self.made(stored), {self.over.index: largest})
        return named("the peak", either(largest <= self.over.last, most, 0))


def _verified_run(call: Subroutine, settings: Settings, guess: Term) -> VerifiedRun:
    run = verified(settings.constants).run
    seen = {name: call(getattr(run, name)) for name in ("answered", "estimate", "stored")}
    return Given(n, call.m, call.triangles, settings).seen_as(VerifiedRun, tau=guess, **seen)


class LogPass:
    def __init__(self, constants: Constants):
        inputs = given(constants)
        each = parameters.log_pass_settings(m, inputs.settings)
        self.guess = parameters.log_pass_guess(m, phase)
        # The passes share one order, so they are not independent of each other.
        self.call = Subroutine("pass", COINS, asked_for(each) | {tau: self.guess}, place=[phase])
        self.run = _verified_run(self.call, each, self.guess)
        self.loop = loop = Loop(Range(phase, parameters.guess_count(m)), self.run.answered)
        found = either(loop.is_ended, loop.at_the_end(self.run.estimate), 0)
        reached = indicator(is_reached(self.guess, T))
        run = inputs.seen_as(
            LogPassRun,
            answered=True,
            estimate=named("X", either(STOPS_WHEN_WHOLE, T, found)),
            stored=loop.peak(self.run.stored),
            goes_well=condition(
                "it goes well", loop.over.every(VERIFIED_ALGORITHM.event(self.run))
            ),
            stored_by_pass=named("stored by pass", loop.over.sum(reached * self.run.stored)),
        )
        self.scene = Scene(run, [COINS])


def one_segment(constants: Constants, least: Term = tau) -> Scene:
    seen = {"sampled": order.SAMPLED, "pairs": pairs_of(as_term(1)), "heaviest": HEAVIEST}
    return Scene(given(constants).seen_as(Segment, t=t, eta=eta, tau=least, **seen), CUT)


class SearchInTerms:
    """For any t, threshold U and lowest guess. Its ε and δ are those of one segment."""

    coins = (*CUT, COINS)

    def __init__(self, constants: Constants):
        search = parameters.Search(t, threshold, given(constants).settings)
        self.guess = search.guess(m, segment, lowest)
        handed = named("the guess handed down", search.segment_guess(self.guess))
        inputs, exists = asked_for(search.settings) | {tau: handed}, [SEGMENTS.has(segment)]
        self.call = Subroutine("segment", COINS, inputs, order.IN_SEGMENT, [segment], exists)
        self.run = _verified_run(self.call, search.settings, handed)
        self.sample = one_segment(constants, threshold).run
        self.loop = loop = Loop(SEGMENTS, self.run.answered)
        self.answered = condition("a segment answers", loop.is_ended)
        self.estimate = named("the estimate", t**3 * loop.at_the_end(self.run.estimate))
        self.last_guess = named("the last guess", loop.at_the_end(self.guess))
        self.stored = loop.peak(self.run.stored)
        self.tests = CONCENTRATION.event(self.sample), VERIFIED_ALGORITHM.event(self.run)
        self.goes_well = SEGMENTS.every(self.tests[0]) & SEGMENTS.every(self.tests[1])

    def called(
        self,
        search: parameters.Search,
        floor: Term,
        bound: Term,
        keeps: Formula | None = None,
    ) -> Subroutine:
        inputs = {t: search.t, threshold: search.threshold, lowest: floor, eta: bound}
        return Subroutine("search", COINS, asked_for(search.settings) | inputs, keeps)

    def families(self, call: Subroutine) -> dict[str, Family]:
        return {
            "runs": Family(SEGMENTS, self.run, call),
            "segments": Family(SEGMENTS, self.sample, call),
        }


class OnePass:
    def __init__(self, constants: Constants):
        inputs, search = given(constants), searching(constants)
        self.parameters, floor = parameters.first_pass_search(n, m, inputs.settings)
        self.call = call = search.called(self.parameters, floor, n)
        run = inputs.seen_as(
            OnePassRun,
            answered=condition("it answers", STOPS_WHEN_WHOLE | call(search.answered)),
            estimate=named("X", either(STOPS_WHEN_WHOLE, T, call(search.estimate))),
            stored=call(search.stored),
            goes_well=condition("it goes well", call(search.goes_well)),
        )
        self.scene = Scene(run, [COINS])


log_pass, searching, one_pass = cache(LogPass), cache(SearchInTerms), cache(OnePass)
