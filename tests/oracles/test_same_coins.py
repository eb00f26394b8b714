from dataclasses import replace

import pytest

from support import altering_runs, results_of, scaling_answers, without_repairs
from trispec.commands.checks.builtin import BUILT_IN
from trispec.oracles.claims.paper import coverage, same_coins
from trispec.oracles.claims.paper.cases import any_case
from trispec.spec.lemmas.passes import EXITS
from trispec.spec.repairs import Repair
from trispec.spec.task import Algorithm


def result(subject, algorithm):
    [check] = [check for check in same_coins.same_coins() if check.id == f"same-coins/{algorithm}"]
    return results_of(check, subject)[0]


@pytest.mark.parametrize("algorithm", Algorithm)
def test_the_implementation_is_the_model_at_every_exit(algorithm):
    found = result(BUILT_IN, algorithm)
    assert found.verdict == "pass", found.detail
    assert set(found.exits) == set(EXITS[algorithm])


@pytest.mark.parametrize("repair", Repair)
def test_every_repair_changes_something_that_is_compared(repair):
    algorithm = (
        Algorithm.P_PASS
        if repair in (Repair.ONE_SIDED, Repair.FLOORED_GUESSES, Repair.CONFIRMED)
        else Algorithm.VERIFIED
    )
    assert result(without_repairs(repair), algorithm).verdict == "fail"


def test_a_wrong_intermediate_set_is_caught_though_the_answer_is_right():
    def run(task, stream, coins, trace):
        answer = BUILT_IN.run(task, stream, coins, trace)
        if sample := trace[0].sample:
            trace[0] = replace(trace[0], sample=replace(sample, candidates=sample.candidates[1:]))
        return answer

    found = result(replace(BUILT_IN, run=run), Algorithm.VERIFIED)
    assert found.verdict == "fail"
    assert "P differs: it lacks" in found.detail


def extra_pass(run, task, stream):
    stream.chunks()
    return run


@pytest.mark.parametrize(
    ("mutant", "named"),
    [
        (scaling_answers("1.001"), "the estimate differs"),
        (altering_runs(extra_pass), "2 passes"),
        (altering_runs(lambda *_: 1 // 0), "ZeroDivisionError"),
    ],
)
def test_a_difference_is_named(mutant, named):
    found = result(mutant, Algorithm.EXACT)
    assert found.verdict == "fail"
    assert named in found.detail


def test_cases_that_miss_an_exit_are_not_a_pass(monkeypatch):
    monkeypatch.setattr(coverage, "_MOST_DRAWS", 200)
    empty = same_coins.Comparison(lambda *given: replace(any_case(*given), stream=()))
    [found] = results_of(empty.check(Algorithm.VERIFIED))
    assert found.verdict == "inconclusive"
    assert "estimate" in found.detail
