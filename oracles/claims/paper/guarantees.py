"""An algorithm on a workload: its answers, its space and its passes, from the same trials."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from trispec.oracles.calls import Answer, Input, require
from trispec.oracles.claims.paper.scoring import claim_of, score, shown
from trispec.oracles.trials.implementation import run_task
from trispec.oracles.trials.rates import Claim, Experiment, Score, Scored, holds
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.results import Kind
from trispec.oracles.workloads import Workload, book, copies
from trispec.spec.guarantee import PROMISED_IN, SPACE_PROMISED_IN, outcome_of
from trispec.spec.lemmas import space
from trispec.spec.lemmas.passes import possible_passes
from trispec.spec.parameters import log_pass_guesses
from trispec.spec.repairs import IMPROVEMENTS
from trispec.spec.run import VerifiedRecord
from trispec.spec.statements import Statement
from trispec.spec.task import Algorithm, Settings, Task

# Telling a tiny mean from twice itself takes too many trials, so a space test seeks at least
# this much more, as a share of the most that a run can hold.
_LEAST_SPACE_EXCESS = 0.1


def accuracy_claim(task: Task, workload: Workload) -> Claim:
    if statement := PROMISED_IN.get(task.algorithm):
        inputs = outcome_of(task, workload.n, workload.m, workload.triangles)
        return claim_of("accuracy", statement, inputs, Kind.ACCURACY)
    return Claim("accuracy", Kind.ACCURACY, None, "X = T")


def _space_claim(
    kind: Kind, statement: Statement, task: Task, workload: Workload, whole: int, most: int
) -> Claim:
    """A trial's score is a share of the most that it can hold. A bound of `whole` says nothing."""
    assert statement.at_most
    bound = float(statement.at_most(outcome_of(task, workload.n, workload.m, workload.triangles)))
    allowed = bound / most if bound < whole else 1.0
    detects = min(allowed + max(allowed, _LEAST_SPACE_EXCESS), (1 + allowed) / 2)
    says = f"{statement.clause}: at most {bound:.0f} of {whole} edges"
    because = "the bound allows the whole stream"
    return Claim("space", kind, statement.whole, says, allowed, detects, because)


@dataclass(frozen=True)
class RunOnce:
    task: Task
    claims_to_sample: bool = True

    def __call__(self, referee: LocalReferee, given: Input) -> Scored:
        task, n, m, triangles = self.task, given.n, given.m, given.triangles
        answer = referee.ask(replace(given, task=task))
        run, most = answer.run, space.most_space(task, m)
        assert run
        require(0 <= run.peak_edges <= most, f"a peak of {run.peak_edges} edges, and m is {m}")
        outcome = outcome_of(task, n, m, triangles, run)
        low, high = outcome.promise.range_for(triangles)
        accuracy = holds(outcome.keeps_its_promise)
        if statement := PROMISED_IN.get(task.algorithm):
            accuracy = score(statement, outcome, run.peak_edges < m or not self.claims_to_sample)
        allowed_passes = possible_passes(task, n, m, run.exit)
        return Scored(
            scores={
                "accuracy": accuracy,
                "space": Score(run.peak_edges / max(1, most)),
                "passes": holds(run.passes == answer.passes and run.passes in allowed_passes),
            },
            seen=f"X = {shown(run.estimate)} where T = {triangles}, at exit "
            f"'{run.exit}' with {run.peak_edges} edges, after {answer.passes} passes "
            f"({run.passes} reported)",
            stored_fraction=min(1.0, run.peak_edges / m) if m else 1.0,
            exit=run.exit,
            answer=Answer(run.estimate),
            band=(float(low / triangles), float(high / triangles)) if triangles else None,
        )


def _variant(task: Task, workload: Workload) -> str:
    match task.algorithm:
        case Algorithm.VERIFIED:
            if not workload.triangles:
                return f"/tau={shown(task.tau)}"
            ratio = task.tau / workload.triangles
            return "/tau=T" if ratio == 1 else f"/tau={float(ratio):.3g}T"
        case Algorithm.P_PASS:
            return f"/p={task.rounds}"
        case _:
            return ""


def guarantees(task: Task, workload: Workload) -> Experiment:
    claims, m = [accuracy_claim(task, workload)], workload.m
    if statement := SPACE_PROMISED_IN.get(task.algorithm):
        most = space.most_space(task, m)
        claims.append(_space_claim(Kind.SPACE, statement, task, workload, m, most))
    says = "the passes that were counted are the ones reported, and fit the exit"
    claims.append(Claim("passes", Kind.PASSES, PROMISED_IN.get(task.algorithm), says))
    id_ = f"{task.algorithm}/{workload.name}{_variant(task, workload)}"
    if not task.settings.stops_when_whole:
        id_ += "/to-the-end"
    return Experiment(
        id_, f"{task.algorithm}", workload, task.settings, tuple(claims), RunOnce(task)
    )


def _stored_by_pass(task: Task, passes: int, referee: LocalReferee, given: Input) -> Scored:
    _, trace = run_task(referee, given, task)
    stored = [record.stored for record in trace if isinstance(record, VerifiedRecord)][:passes]
    return Scored({"space": Score(sum(stored) / (passes * given.m))}, f"the passes kept {stored}")


def experiments(settings: Settings) -> Iterator[Experiment]:
    """Pass by pass, as the bound on LogPass's peak is below m only for millions of edges."""
    # The claim speaks of the figure's passes, one for each guess.
    settings = replace(settings, repairs=settings.repairs - IMPROVEMENTS)
    task = Task(Algorithm.LOG_PASS, settings)
    # On the first, T is too far below the guess before it for any run to save that last pass.
    for books in (copies(20, book(250)), copies(20, book(500))):
        guesses = log_pass_guesses(books.m)
        passes = sum(space.is_reached(guess, books.triangles) for guess in guesses)
        most = passes * books.m
        claim = _space_claim(Kind.LEMMA, space.LOG_PASS_SPACE_BY_PASS, task, books, most, most)
        id_, trial = f"lemma/log-pass/{books.name}", partial(_stored_by_pass, task, passes)
        yield Experiment(id_, "log-pass", books, settings, (claim,), trial)
