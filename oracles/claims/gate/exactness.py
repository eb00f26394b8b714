"""Claims that one call refutes."""

from trispec.oracles.claims.gate.findings import Finding, skipped
from trispec.oracles.trials.calls import Input, Violation
from trispec.oracles.trials.referee import Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import Verdict
from trispec.spec.promises import Promise


def answers(referee: Referee, given: Input, _: Allowance) -> Finding:
    """It neither crashes nor exceeds its passes."""
    referee.ask(given)
    return Finding(Verdict.PASS, "it gives a readable answer")


def is_exact(referee: Referee, given: Input, _: Allowance) -> Finding:
    """Under `exact` always, and under `unbiased` once the budget holds the stream."""
    whole = referee.contract.promise is Promise.UNBIASED
    if whole and "budget" not in referee.subject.takes:
        return skipped("the subject takes no budget")
    when = " with room for the whole stream" * whole
    answer = referee.ask(given)
    if not answer.is_between(given.triangles, given.triangles):
        raise Violation("exact", given, f"Expected T = {given.triangles}{when}. Seen: {answer}.")
    return Finding(Verdict.PASS, f"X = T{when}")
