"""Accuracy, space and passes: each passes the real thing and fails a planted fault."""

from dataclasses import replace
from fractions import Fraction
from itertools import cycle

import pytest

from support import (
    PAPER_SETTINGS,
    PRACTICAL_SETTINGS,
    altering_runs,
    results_of,
    scaling_answers,
    verdicts,
    with_constants,
    without_repairs,
)
from trispec.commands.checks.builtin import BUILT_IN
from trispec.oracles.claims.paper.guarantees import guarantees
from trispec.oracles.workloads import bipartite, book, clique, copies, split
from trispec.spec.repairs import Repair
from trispec.spec.run import Exit
from trispec.spec.task import Algorithm, Task

COARSE = replace(PRACTICAL_SETTINGS, eps=Fraction(1, 2))
BOOKS = copies(20, book(500))
JOBS = {
    Algorithm.VERIFIED: (Task(Algorithm.VERIFIED, COARSE, tau=Fraction(10_000)), BOOKS),
    Algorithm.LOG_PASS: (Task(Algorithm.LOG_PASS, COARSE), split(20, 300)),
    Algorithm.ONE_PASS: (Task(Algorithm.ONE_PASS, PRACTICAL_SETTINGS), clique(150)),
    Algorithm.P_PASS: (Task(Algorithm.P_PASS, PRACTICAL_SETTINGS), clique(200)),
    Algorithm.LOGLOG_PASS: (Task(Algorithm.LOGLOG_PASS, PRACTICAL_SETTINGS), clique(200)),
}


def judged(subject, algorithm):
    return verdicts(guarantees(*JOBS[algorithm]), subject)


@pytest.mark.parametrize("algorithm", JOBS)
def test_the_real_algorithms_pass(algorithm):
    seen = judged(BUILT_IN, algorithm)
    assert (seen["accuracy"], seen["passes"]) == ("pass", "pass")
    assert seen["space"] != "fail"


@pytest.mark.parametrize("algorithm", JOBS)
@pytest.mark.parametrize("factor", ["0.45", "1.6"])
def test_wrong_scaling_fails_on_either_side(algorithm, factor):
    assert judged(scaling_answers(factor), algorithm)["accuracy"] == "fail"


@pytest.mark.parametrize("algorithm", JOBS)
def test_never_answering_fails(algorithm):
    silent = altering_runs(lambda run, *_: replace(run, estimate=None))
    assert judged(silent, algorithm)["accuracy"] == "fail"


def test_too_small_a_sample_fails():
    assert judged(with_constants(level=0.02, colour=0.05), Algorithm.LOG_PASS)["accuracy"] == "fail"


def test_a_missing_division_fails():
    assert judged(without_repairs(Repair.ONE_SIDED), Algorithm.P_PASS)["accuracy"] == "fail"


def test_a_mixed_bound_must_not_pass_beta():
    job = Task(Algorithm.P_PASS, PRACTICAL_SETTINGS), bipartite(30, 30).padded(10**7)
    assert verdicts(guarantees(*job))["accuracy"] == "pass"
    assert verdicts(guarantees(*job), scaling_answers("1.001"))["accuracy"] == "fail"


def test_an_exact_counter_may_not_be_off_at_all():
    job = Task(Algorithm.EXACT, PRACTICAL_SETTINGS), clique(20)
    assert verdicts(guarantees(*job)) == {"accuracy": "pass", "passes": "pass"}
    assert verdicts(guarantees(*job), scaling_answers("1.000001"))["accuracy"] == "fail"


@pytest.mark.parametrize(
    "job",
    [
        (Task(Algorithm.VERIFIED, COARSE, tau=Fraction(10**5)), BOOKS),
        JOBS[Algorithm.ONE_PASS],
        JOBS[Algorithm.P_PASS],
        JOBS[Algorithm.LOGLOG_PASS],
    ],
    ids=lambda job: job[0].algorithm,
)
def test_keeping_the_whole_stream_fails_space_and_makes_accuracy_vacuous(job):
    greedy = altering_runs(lambda run, _, stream: replace(run, peak_edges=stream.m))
    seen = verdicts(guarantees(*job), greedy)
    assert (seen["space"], seen["accuracy"]) == ("fail", "vacuous")


def hidden_pass(run, task, stream):
    stream.chunks()
    return run


def admitted_pass(run, task, stream):
    return replace(hidden_pass(run, task, stream), passes=run.passes + 1)


@pytest.mark.parametrize(
    "change", [hidden_pass, admitted_pass, lambda run, *_: replace(run, exit=Exit.HEAVY_ONLY)]
)
def test_passes_are_counted_and_held_to_the_exit(change):
    assert judged(altering_runs(change), Algorithm.ONE_PASS)["passes"] == "fail"


@pytest.mark.parametrize("algorithm", JOBS)
def test_the_papers_constants_are_vacuous(algorithm):
    task, workload = JOBS[algorithm]
    accuracy, space, _ = results_of(guarantees(replace(task, settings=PAPER_SETTINGS), workload))
    assert (accuracy.verdict, accuracy.stored_fraction, space.verdict) == ("vacuous", 1, "vacuous")


def test_a_check_that_stores_everything_stops_early_only_if_its_answers_agree():
    job = Task(Algorithm.LOG_PASS, PAPER_SETTINGS), clique(10)
    wobbles = cycle([0, 1])
    wobbling = altering_runs(lambda run, *_: replace(run, estimate=run.estimate + next(wobbles)))
    steady, unsteady = (results_of(guarantees(*job), each)[0] for each in (BUILT_IN, wobbling))
    assert steady.verdict == unsteady.verdict == "vacuous"
    assert steady.trials == 8 < unsteady.trials


def test_a_wrong_answer_fails_even_where_nothing_was_sampled():
    job = Task(Algorithm.LOG_PASS, PAPER_SETTINGS), clique(10)
    [accuracy, *_] = results_of(guarantees(*job), scaling_answers(2))
    assert accuracy.verdict == "fail"
    assert "X = 240 where T = 120" in accuracy.detail
