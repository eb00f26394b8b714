"""Claims that one call refutes."""

from trispec.oracles.calls import Input, Violation
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Verdict, skipped
from trispec.spec.contracts import Promise


def answers(given: Input, referee: LocalReferee, _: Allowance) -> CheckResult:
    """It neither crashes nor exceeds its passes."""
    referee.ask(given)
    return CheckResult(Verdict.PASS, "it gives a readable answer")


def is_exact(given: Input, referee: LocalReferee, _: Allowance) -> CheckResult:
    """Under `exact` always, and under `unbiased` once the budget holds the stream."""
    whole = referee.contract.promise is Promise.UNBIASED
    if whole and "budget" not in referee.subject.takes:
        return skipped("the subject takes no budget")
    when = " with room for the whole stream" if whole else ""
    answer = referee.ask(given)
    if not answer.is_between(given.triangles, given.triangles):
        raise Violation(f"Expected T = {given.triangles}{when}. Seen: {answer}.", given, "exact")
    return CheckResult(Verdict.PASS, f"X = T{when}")


def is_exact_once(graph: Input, referee: LocalReferee, allowance: Allowance) -> CheckResult:
    [given] = referee.inputs(Draws([graph], allowance), 1)
    return is_exact(given, referee, allowance)
