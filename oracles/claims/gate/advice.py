"""Why a check failed, where trying it again with one thing changed can tell."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from operator import methodcaller

from trispec.oracles.calls import Input, Violation
from trispec.oracles.claims.gate.space import MEASURING_TESTS
from trispec.oracles.trials.checks import Found, Judge
from trispec.oracles.trials.draws import Draws
from trispec.oracles.trials.loop import collected
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Verdict

JudgeOf = Callable[[str, Input], Judge]
_TINY_BUDGET, _LARGER_BUDGETS = 64, (4, 5, 6, 8, 10, 20, 50, 100)
# A stream with fewer edges has no triangle.
_TINY_STREAM = 3
_CHUNK_TRIALS = 3
_CHUNKS = "It is right when the stream comes in one chunk, so the fault lies between chunks."


def _answers(given: Input, referee: Referee) -> bool:
    try:
        referee.run(methodcaller("ask", given))
    except Violation:
        return False
    return True


def _depends_on_chunks(referee: LocalReferee, given: Input) -> bool:
    """It is far cheaper than the test itself."""
    whole = referee.ask(replace(given, chunk_size=given.m))
    try:
        return not whole.agrees_with(referee.ask(given))
    except Violation:
        return True


def _holds_in_one_chunk(
    judge_of: JudgeOf, test: str, given: Input, referee: Referee, allowance: Allowance
) -> bool:
    # The size of a chunk is part of the memory that is measured.
    if given.m <= given.chunk_size or test in MEASURING_TESTS:
        return False
    draws = Draws([given], replace(allowance, check=f"{allowance.check}/chunks"))
    try:
        if not any(collected(referee, draws, _depends_on_chunks, _CHUNK_TRIALS)):
            return False
        found = judge_of(test, replace(given, chunk_size=given.m))(referee, allowance)
    except Violation:
        return False
    return isinstance(found, CheckResult) and found.verdict in (Verdict.PASS, Verdict.VACUOUS)


def _after_a_crash(given: Input, referee: Referee) -> Iterator[str]:
    if (
        budget := given.options.get("budget", _TINY_BUDGET)
    ) < _TINY_BUDGET and "budget" in referee.traits.takes:
        for larger in (x for x in _LARGER_BUDGETS if x > budget):
            if _answers(replace(given, options={**given.options, "budget": larger}), referee):
                yield f"It answers at a budget of {larger}. Try min_budget = {larger}."
                return
    if given.m < _TINY_STREAM:
        yield f"If it is not meant for so few edges, set min_edges = {given.m + 1}."


def with_advice(
    judge_of: JudgeOf,
    judge: Judge,
    saved_as: tuple[str, Input] | None,
    referee: Referee,
    allowance: Allowance,
) -> Found:
    try:
        found = judge(referee, allowance)
    except Violation as violation:
        given = violation.given
        if given is None or violation.hung or violation.advice:
            raise
        advice = list(_after_a_crash(given, referee)) if violation.is_crash else []
        if not advice and _holds_in_one_chunk(judge_of, violation.test, given, referee, allowance):
            advice.append(_CHUNKS)
        raise replace(violation, advice="\n".join(advice)) from None
    if not (isinstance(found, CheckResult) and found.verdict.is_problem and saved_as):
        return found
    if _holds_in_one_chunk(judge_of, *saved_as, referee, allowance):
        return replace(found, detail=f"{found.detail}\n{_CHUNKS}")
    return found
