"""Claims that hold with probability 1 − δ."""

from collections.abc import Callable
from functools import cache
from statistics import fmean

from trispec.oracles.claims.gate.findings import Finding
from trispec.oracles.trials.calls import Answer, Input
from trispec.oracles.trials.experiment import twice
from trispec.oracles.trials.referee import AnyReferee, draws_for
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.figures import Band, spread_of
from trispec.oracles.verdicts.results import Rates, Verdict
from trispec.oracles.verdicts.sequential import MeanTest
from trispec.spec.promises import Contract

# A subject that says it stored everything, and is right this often, would only repeat itself.
_PROBE_TRIALS = 8


def stored_fraction(answers: list[Answer], m: int) -> float | None:
    """Self-reported."""
    reported = [each.reported_edges for each in answers if each.reported_edges is not None]
    return fmean(min(1, edges / m) if m else 1 for edges in reported) if reported else None


def has_sampled(answers: list[Answer], m: int) -> bool:
    """By its own report, or else by answers that vary."""
    stored = stored_fraction(answers, m)
    return stored < 1 if stored is not None else not all(map(answers[0].agrees_with, answers))


def failure_rate(
    referee: AnyReferee,
    graph: Input,
    allowance: Allowance,
    says: str,
    fault: Callable[[Answer], str],
    band: Band | None = None,
) -> Finding:
    """`fault` says what is wrong with an answer, if anything is."""
    delta = referee.contract.delta
    test = MeanTest(delta, twice(delta), allowance.alpha, allowance.miss)
    answers: list[Answer] = []
    faults: list[str] = []
    scores: list[float] = []
    for answer in referee.answers(draws_for(referee, graph, allowance)):
        answers.append(answer)
        if wrong := fault(answer):
            faults.append(wrong)
        scores.append(bool(wrong))
        test.observe(scores[-1])
        is_idle = (
            not faults and test.trials == _PROBE_TRIALS and stored_fraction(answers, graph.m) == 1
        )
        if test.verdict or is_idle:
            break
    verdict, detail = test.verdict or Verdict.VACUOUS, says
    if verdict in (Verdict.FAIL, Verdict.INCONCLUSIVE):
        detail = (
            f"Expected {says}, except at rate {delta:g}. It was wrong in {len(faults)} of "
            f"{test.trials} trials, as in: {faults[0]}."
        )
    elif not has_sampled(answers, graph.m):
        verdict, detail = Verdict.VACUOUS, "no sign that it sampled"
    rates = Rates(delta, twice(delta), len(faults) / test.trials)
    figures = {}
    if verdict is not Verdict.VACUOUS:
        figures["evidence"] = test.evidence(scores)
        if band:
            ratios = [x.value and x.value / graph.triangles for x in answers]
            figures["spread"] = spread_of(ratios, band)
    return Finding(verdict, detail, test.trials, rates, stored_fraction(answers, graph.m), figures)


def is_good(contract: Contract, graph: Input, answer: Answer) -> bool:
    if answer.value is None:
        return contract.may_fail(graph.triangles, graph.options["tau"])
    return answer.is_between(*contract.allowed_range(graph.triangles, graph.n))


def accuracy(referee: AnyReferee, graph: Input, allowance: Allowance) -> Finding:
    contract, triangles = referee.contract, graph.triangles
    low, high = contract.allowed_range(triangles, graph.n)
    says = f"X from {float(low):.10g} to {float(high):.10g}"
    says += (
        " or FAIL" * contract.may_fail(triangles, graph.options["tau"]) + f", as T = {triangles}"
    )

    @cache  # exact arithmetic is slow, and a tiny graph has few answers
    def fault(answer: Answer) -> str:
        return "" if is_good(contract, graph, answer) else f"X = {answer}"

    band = (float(low / triangles), float(high / triangles)) if triangles else None
    return failure_rate(referee, graph, allowance, says, fault, band)
