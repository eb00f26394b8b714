"""An algorithm on a workload: its answers, its space and its passes, from the same trials."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from statistics import fmean

from trispec.oracles.calls import Answer, Input, require
from trispec.oracles.trials.implementation import run_task
from trispec.oracles.trials.rates import Claim, Experiment, Score, Scored, holds, twice
from trispec.oracles.trials.referee import LocalReferee
from trispec.oracles.verdicts.figures import Band
from trispec.oracles.verdicts.results import Kind
from trispec.oracles.workloads import Workload
from trispec.spec.guarantee import PROMISED_IN, error_band, keeps_its_promise
from trispec.spec.lemmas.passes import possible_passes
from trispec.spec.lemmas.space import expected_space, log_pass_space_by_pass, most_space
from trispec.spec.run import Run, VerifiedRecord
from trispec.spec.statements import Statement
from trispec.spec.task import Algorithm, Settings, Task

# For each algorithm: what it promises of its answer, and where its space is promised.
_PROMISES: dict[Algorithm, tuple[str, Statement | None]] = {
    Algorithm.EXACT: ("X = T", None),
    Algorithm.VERIFIED: (
        "X is within (1 +- eps)T, or FAIL with T < tau",
        Statement.VERIFIED_SPACE,
    ),
    Algorithm.LOG_PASS: ("X is within (1 +- eps)T", Statement.LOG_PASS),
    Algorithm.ONE_PASS: ("X is within (1 +- eps)T, or FAIL with T < tau*", Statement.P_PASS_SPACE),
    Algorithm.P_PASS: (
        "T <= X <= (1 + eps)T + beta, with beta = 0 at an early exit",
        Statement.P_PASS_SPACE,
    ),
    Algorithm.LOGLOG_PASS: ("T <= X <= (1 + eps)T", Statement.LOGLOG_PASS),
}

# Telling a tiny mean from twice itself takes too many trials, so a space test seeks at least
# this much more, as a share of the most that a run can hold.
_LEAST_SPACE_EXCESS = 0.1


def shown(estimate: Fraction | None) -> str:
    return "FAIL" if estimate is None else f"{float(estimate):.10g}"


def likely(
    name: str, statement: Statement, says: str, allowed: Fraction, settings: Settings
) -> Claim:
    """A lemma that may fail at rate `allowed`. No run can tell n⁻³ from 2n⁻³, so it seeks 2δ."""
    detects = twice(float(max(allowed, settings.delta)))
    return Claim(name, Kind.LEMMA, statement, says, float(allowed), detects)


def accuracy_claim(task: Task) -> Claim:
    statement, says = PROMISED_IN.get(task.algorithm), _PROMISES[task.algorithm][0]
    allowed = 0.0 if task.algorithm is Algorithm.EXACT else float(task.settings.delta)
    because = "the whole stream was stored"
    return Claim("accuracy", Kind.ACCURACY, statement, says, allowed, twice(allowed), because)


def _space_claim(task: Task, workload: Workload) -> Claim:
    """A trial's score is its peak as a share of the most that a run can hold."""
    bound = expected_space(task, workload.n, workload.m, workload.triangles)
    allowed = bound / most_space(task, workload.m) if bound < workload.m else 1.0
    says = f"the mean reported peak is at most {bound:.0f} of {workload.m} edges"
    return _stores_at_most(Kind.SPACE, _PROMISES[task.algorithm][1], says, allowed)


def _stores_at_most(kind: Kind, statement: Statement | None, says: str, allowed: float) -> Claim:
    detects = min(allowed + max(allowed, _LEAST_SPACE_EXCESS), (1 + allowed) / 2)
    return Claim(
        "space", kind, statement, says, allowed, detects, "the bound allows the whole stream"
    )


def _band(task: Task, given: Input, run: Run) -> Band | None:
    if not given.triangles:
        return None
    low, high, beta = error_band(task, given.n, given.m, run.exit)
    return float(low), float(high + beta / given.triangles)


@dataclass(frozen=True)
class RunOnce:
    task: Task
    claims_to_sample: bool = True

    def __call__(self, referee: LocalReferee, given: Input) -> Scored:
        task, n, m = self.task, given.n, given.m
        answer = referee.ask(replace(given, task=task))
        run, most = answer.run, most_space(task, m)
        assert run
        require(0 <= run.peak_edges <= most, f"a peak of {run.peak_edges} edges, and m is {m}")
        accurate = keeps_its_promise(task, n, m, given.triangles, run)
        allowed_passes = possible_passes(task, n, m, run.exit)
        return Scored(
            scores={
                "accuracy": holds(accurate, run.peak_edges < m or not self.claims_to_sample),
                "space": Score(run.peak_edges / max(1, most)),
                "passes": holds(run.passes == answer.passes and run.passes in allowed_passes),
            },
            seen=f"X = {shown(run.estimate)} where T = {given.triangles}, at exit "
            f"'{run.exit}' with {run.peak_edges} edges, after {answer.passes} passes "
            f"({run.passes} reported)",
            stored_fraction=min(1.0, run.peak_edges / m) if m else 1.0,
            exit=run.exit,
            answer=Answer(run.estimate),
            band=_band(task, given, run),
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
    exact = task.algorithm is Algorithm.EXACT
    says = "the passes that were counted are the ones reported, and fit the exit"
    passes = Claim("passes", Kind.PASSES, PROMISED_IN.get(task.algorithm), says)
    space = () if exact else (_space_claim(task, workload),)
    return Experiment(
        id=f"{task.algorithm}/{workload.name}{_variant(task, workload)}",
        subject=str(task.algorithm),
        workload=workload,
        settings=task.settings,
        claims=(accuracy_claim(task), *space, passes),
        trial=RunOnce(task, claims_to_sample=not exact),
    )


def _stored_by_pass(task: Task, passes: int, referee: LocalReferee, given: Input) -> Scored:
    _, trace = run_task(referee, given, task)
    stored = [record.stored for record in trace if isinstance(record, VerifiedRecord)][:passes]
    return Scored({"space": Score(sum(stored) / (passes * given.m))}, f"the passes kept {stored}")


def log_pass_space(workload: Workload, settings: Settings) -> Experiment:
    """Pass by pass, as the bound on LogPass's peak is below m only for millions of edges."""
    bounds = log_pass_space_by_pass(workload.n, workload.m, workload.triangles, settings)
    says = "the passes store at most s(m, tau_j) on average"
    claim = _stores_at_most(Kind.LEMMA, Statement.LOG_PASS, says, fmean(bounds) / workload.m)
    trial = partial(_stored_by_pass, Task(Algorithm.LOG_PASS, settings), len(bounds))
    return Experiment(
        f"lemma/log-pass/{workload.name}", "log-pass", workload, settings, (claim,), trial
    )
