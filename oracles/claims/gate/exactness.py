"""Claims that one call refutes."""

from dataclasses import replace

from trispec.oracles.calls import Answer, Input, Violation
from trispec.oracles.claims.gate.vertices import require_exact_at_vertices
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.referee import LocalReferee, Traits
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Verdict, skipped
from trispec.spec.contracts import Promise

_OTHER_SEEDS = 10


def answers(given: Input, referee: LocalReferee, _: Allowance) -> CheckResult:
    """It neither crashes nor exceeds its passes."""
    referee.ask(given)
    return CheckResult(Verdict.PASS, "it gives a readable answer")


def _varies(answer: Answer, given: Input, referee: LocalReferee) -> bool:
    others = (referee.ask(replace(given, seed=seed)) for seed in range(_OTHER_SEEDS))
    return not all(map(answer.agrees_with, others))


def is_exact(given: Input, referee: LocalReferee, _: Allowance) -> CheckResult:
    """Under `exact` always, and under `unbiased` once the budget holds the stream."""
    whole = referee.contract.promise is Promise.UNBIASED
    if whole and "budget" not in referee.subject.takes:
        return skipped("the subject takes no budget")
    when = " with room for the whole stream" if whole else ""
    answer, triangles = referee.ask(given), given.triangles
    # An exact count is a whole number, so digits that were lost do not excuse another.
    if not answer._replace(unit=min(1, answer.unit)).is_between(triangles, triangles):
        advice = ""
        if answer.is_between(triangles, triangles):
            advice = "Its answer has too few digits to hold T, as a float32 or C's %g has."
        elif whole and _varies(answer, given, referee):
            advice = (
                "If it samples at any budget, as a wedge or neighbourhood sampler does, set "
                "exact_when_whole = false."
            )
        seen = f"Expected T = {triangles}{when}. Seen: {answer}."
        raise Violation(seen, given, "exact", advice=advice)
    require_exact_at_vertices(given, answer)
    return CheckResult(Verdict.PASS, f"X = T{when}")


def is_exact_once(graph: Input, referee: LocalReferee, allowance: Allowance) -> CheckResult:
    [given] = referee.inputs(Draws([graph], allowance), 1)
    return is_exact(given, referee, allowance)


def examples_for(traits: Traits) -> int:
    """How many streams are generated."""
    return max(100, min(300, traits.trials // 6))
