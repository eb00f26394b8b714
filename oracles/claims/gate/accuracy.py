"""Claims that hold with probability 1 − δ."""

from collections.abc import Callable
from functools import partial
from typing import Any

from trispec.oracles.calls import Answer, Input
from trispec.oracles.claims.gate.vertices import asked_about, true_count
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.loop import run_trials
from trispec.oracles.trials.rates import Claim, RateTest, Scored, holds
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.figures import Band
from trispec.oracles.verdicts.results import CheckResult, Kind
from trispec.spec.contracts import Contract, Promise
from trispec.spec.promises import CONTRACTS, Call

# What is wrong with an answer, if anything is.
Fault = Callable[[Contract, Input, Answer], str]


def _scored(fault: Fault, band: Band | None, referee: LocalReferee, given: Input) -> Scored:
    answer, _ = asked_about(referee, given)
    wrong, reported = fault(referee.contract, given, answer), answer.reported_edges
    stored = None if reported is None else min(1, reported / given.m) if given.m else 1
    score = holds(not wrong, None if stored is None else stored < 1)
    return Scored({"accuracy": score}, wrong, stored, answer=answer, band=band)


def failure_rate(
    referee: Referee,
    graph: Input,
    allowance: Allowance,
    says: str,
    fault: Fault,
    band: Band | None = None,
) -> CheckResult:
    delta = CONTRACTS[referee.contract.promise].allowed_failure(referee.contract)
    # A hunt seeks another excess than twice the rate, and so does its replay.
    detects = min((1 + delta) / 2, delta * graph.options.get("detects_percent", 200) / 100)
    claim = Claim("accuracy", Kind.ACCURACY, None, says, delta, detects, "no sign that it sampled")
    draws, test = Draws([graph], allowance), RateTest([claim], allowance, true_count(graph))
    return run_trials(referee, draws, partial(_scored, fault, band), test).result(claim)


def nearest_reading(value: float, unit: float, truth: int) -> Any:
    """Of the numbers that a printed value may stand for, the one closest to the truth."""
    return value if not unit else min(max(truth, value - unit / 2), value + unit / 2)


def is_good(contract: Contract, given: Input, answer: Answer) -> bool:
    accuracy, answered = contract.accuracy(given.n, given.options["tau"]), answer.value is not None
    truth = true_count(given) if answered else given.triangles
    estimate = nearest_reading(answer.value, answer.unit, truth) if answered else 0
    # `unbiased` promises no accuracy, and is compared as if it were `approximate`.
    statement = CONTRACTS[contract.promise]
    statement = statement if statement.holds else CONTRACTS[Promise.APPROXIMATE]
    return bool(statement.event(Call(accuracy, truth, answered, estimate)))


def _outside_the_range(contract: Contract, given: Input, answer: Answer) -> str:
    return "" if is_good(contract, given, answer) else f"X = {answer}"


def accuracy(graph: Input, referee: Referee, allowance: Allowance) -> CheckResult:
    contract, triangles = referee.contract, true_count(graph)
    low, high = contract.allowed_range(triangles, graph.n)
    says = f"X from {float(low):.10g} to {float(high):.10g}"
    if is_good(contract, graph, Answer(None)):
        says += " or FAIL"
    band = (float(low / triangles), float(high / triangles)) if triangles else None
    says += f", as T = {triangles}"
    if "vertex" in graph.options:
        says += f" at vertex {graph.options['vertex']}"
    return failure_rate(referee, graph, allowance, says, _outside_the_range, band)
