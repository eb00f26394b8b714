"""Trials that only steer the search. Those of many cases go through the trial loop as one run."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from math import copysign, nan
from typing import NamedTuple

from trispec.oracles.calls import Answer, Input, Violation
from trispec.oracles.claims.gate.accuracy import is_good
from trispec.oracles.claims.gate.exactness import is_exact
from trispec.oracles.claims.gate.mean import ratio_of
from trispec.oracles.claims.gate.parts import misjudged_edge, require_partition
from trispec.oracles.claims.hunt.cases import Case, workload_of
from trispec.oracles.claims.hunt.closeness import FARTHEST
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.loop import collected
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.spec.contracts import Contract, Promise

# A wrong answer is at least this far out, whatever its size.
_JUST_WRONG = 1.01


class Sighting(NamedTuple):
    error: float  # as closeness.py takes it
    passes: int = 1
    is_telling: bool = True  # False if a port had nothing to sample, or was not called


def _judged(error: float, is_right: bool, answer: Answer) -> Sighting:
    """The gate's own rule says which side of ±1 it is on."""
    size = min(1, abs(error)) if is_right else min(FARTHEST, max(_JUST_WRONG, abs(error)))
    return Sighting(copysign(size, error), answer.passes or 1)


def error_in_range(estimate: float, contract: Contract, triangles: int, n: int) -> float:
    """It is ±1 at the ends of the allowed range."""
    low, high = map(float, contract.allowed_range(triangles, n))
    aim = triangles * (1 + contract.eps / 2) if contract.promise is Promise.MIXED else triangles
    return (estimate - aim) / ((high - aim if estimate > aim else aim - low) or 1)


def _of_estimate(referee: LocalReferee, given: Input) -> Sighting:
    answer, triangles, error = referee.ask(given), given.triangles, 0.0
    is_right = is_good(referee.contract, given, answer)
    if answer.value is None and is_right:
        return Sighting(nan, answer.passes or 1)
    if answer.value is not None and not answer.is_between(triangles, triangles):
        error = error_in_range(float(answer.value), referee.contract, triangles, given.n)
    return _judged(error, is_right, answer)


def _of_oracle(case: Case, referee: LocalReferee, given: Input) -> Sighting:
    answer, contract, workload = referee.ask(given), referee.contract, workload_of(case.recipe)
    counts = workload.triangles_by_edge
    errors = (x / (counts.get(edge) or 1) - 1 for edge, x in answer.value.items())
    is_right = not misjudged_edge(workload, contract, given, answer)
    return _judged(max(errors, key=abs, default=0) / contract.eps, is_right, answer)


def _of_segment(referee: LocalReferee, given: Input) -> Sighting:
    """The size's squared deviation is off if either its mean or its variance is."""
    segments, p = referee.ask(given).value, 1 / given.options["t"]
    require_partition(given, segments)
    deviation = len(segments[given.options["segment"]]) - given.m * p
    return Sighting(deviation**2 / (given.m * p * (1 - p)) - 1)


def _of_mean(referee: LocalReferee, given: Input) -> Sighting:
    ratio, rounding, _ = ratio_of(referee, given)
    return Sighting(copysign(max(0, abs(ratio - 1) - rounding), ratio - 1))


def _of_port(referee: LocalReferee, given: Input) -> Sighting:
    # The model is loaded only for a port.
    from trispec.oracles.claims.paper.cases import case_of
    from trispec.oracles.claims.paper.coverage import has_sampled
    from trispec.oracles.claims.ports.cases import OF_A_PORT

    case = case_of(given)
    is_fair = OF_A_PORT.is_fair(case)
    try:
        OF_A_PORT.on([case] if is_fair else [], [], referee)
    except Violation as violation:
        shown = replace(violation.given or given, index=given.index)
        raise replace(violation, given=shown) from None
    return Sighting(0, case.modelled[0].passes, is_fair and has_sampled(case))


@dataclass(frozen=True, kw_only=True)
class _Itinerary(Draws):
    """Each case's trials in turn. A graph is built where it is needed, and is never sent."""

    cases: Sequence[Case]
    contracts: Sequence[Contract]
    ends: Sequence[int]
    takes_budget: bool

    def between(self, start: int, stop: int, relabel: bool) -> Iterator[Input]:
        while start < stop:
            place = bisect_right(self.ends, start)
            graph = self.cases[place].graph(self.contracts[place], self.takes_budget)
            allowance = replace(self.allowance, check=f"{self.allowance.check}/{place}")
            end = min(stop, self.ends[place])
            yield from Draws([graph], allowance).between(start, end, relabel)
            start = end

    def trial(self, referee: LocalReferee, given: Input) -> Sighting:
        place = bisect_right(self.ends, given.index)
        case, contract = self.cases[place], self.contracts[place]
        referee = referee.under(contract) if case.eps or case.delta else referee
        match case.test(contract):
            case "accuracy":
                return _of_estimate(referee, given)
            case "oracle":
                return _of_oracle(case, referee, given)
            case "segment":
                return _of_segment(referee, given)
            case "mean":
                return _of_mean(referee, given)
            case "same-coins":
                return _of_port(referee, given)
        is_exact(given, referee, self.allowance)
        return Sighting(0)


class WrongCall(NamedTuple):
    """One call that refutes the contract, and so needs no further trials."""

    case: Case
    violation: Violation


def explore(
    referee: Referee, looks: Sequence[tuple[Case, int]], allowance: Allowance
) -> list[list[Sighting]] | WrongCall:
    """What each case's trials showed, or the first fault among them."""
    cases, ends = [case for case, _ in looks], list(accumulate(trials for _, trials in looks))
    itinerary = _Itinerary(
        (),
        allowance,
        cases=cases,
        contracts=[case.contract(referee.contract) for case in cases],
        ends=ends,
        takes_budget="budget" in referee.traits.takes,
    )
    try:
        seen = collected(referee, itinerary, itinerary.trial, ends[-1])
    except Violation as violation:
        if violation.given is None:  # it failed outside any call
            raise
        return WrongCall(cases[bisect_right(ends, violation.given.index)], violation)
    return [seen[start:end] for start, end in pairwise([0, *ends])]
