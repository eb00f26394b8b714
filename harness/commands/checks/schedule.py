"""Running the paper's checks and proofs. A result does not depend on where or when it runs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from trispec.errors import CommandError, InputError, suggestion
from trispec.oracles.trials.seeded import ENDLESS, Trials, Value
from trispec.oracles.verdicts.alpha import Allowance, Check
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.progress import Progress
from trispec.reports.outcomes import Result
from trispec.reports.report import Interruption
from trispec.workers.batches import in_order
from trispec.workers.pools import Placement
from trispec.workers.side_by_side import in_turn, side_by_side
from trispec.workers.work import Bench, Lost, Pool

Results = Sequence[Result]


class Job(Protocol):
    """A check, or a statement's proof steps."""

    @property
    def id(self) -> str: ...

    @property
    def cost(self) -> float: ...

    @property
    def run(self) -> Callable[[Allowance], Results]: ...


def chosen_ids(only: Sequence[str], ids: Sequence[str]) -> set[str]:
    """`--only TEXT` chooses a job by a part of its id, or by the id of one of its results."""
    chosen = set()
    for text in only or [""]:
        if not (found := {id_ for id_ in ids if text in id_ or text.startswith(f"{id_}/")}):
            starts = dict.fromkeys(id_.partition("/")[0] for id_ in ids)
            parts = dict.fromkeys(part for id_ in ids for part in (id_, *id_.split("/")))
            hint = suggestion(text, parts)
            hint = hint if hint.startswith("Did") else f"The ids start with {', '.join(starts)}."
            raise InputError(f"--only {text!r} is in no check's id. {hint}")
        chosen |= found
    return chosen


def _guarded(id_: str, run: Callable[[], Results]) -> Results:
    """A crash is a failure of that check, and the others go on."""
    try:
        return run()
    except (CommandError, Lost):
        raise
    except Exception as error:
        if isinstance(error.__cause__, KeyboardInterrupt):  # as a compiled kernel passes it on
            raise error.__cause__ from None
        detail = f"The check raised {error!r}"
        return [CheckResult(id_, Kind.CRASH, None, "", "", Verdict.FAIL, detail, trials=0)]


def run_check(check: Job, allowance: Allowance, _: Bench | None = None) -> Results:
    return _guarded(check.id, partial(check.run, allowance))


def _between(trials: Trials[Value], _: Bench, start: int, stop: int) -> Iterator[Value]:
    return trials(start, stop)


@dataclass(frozen=True)
class _OnPool:
    pool: Pool

    def __call__(self, trials: Trials[Value], most: int = ENDLESS) -> Iterator[Value]:
        return in_order(self.pool, partial(_between, trials), most)


def _on_pool(check: Job, allowance: Allowance, pool: Pool) -> Results:
    try:
        if isinstance(check, Check) and check.run_with:
            return _guarded(check.id, partial(check.run_with, allowance, _OnPool(pool)))
        return pool.submit(partial(run_check, check, allowance)).result()
    except Lost as lost:
        raise CommandError(
            f"a worker was lost in {check.id}, perhaps for lack of memory. {lost}"
        ) from None


def run_checks(
    checks: Sequence[Job], seed: int, alpha: float, placement: Placement, progress: Progress
) -> tuple[list[Result], Interruption | None]:
    """The results in the order of the checks. `alpha` is one share of the budget."""
    # Those that cannot be split go first, so that the others fill the gaps at the end.
    ordered = sorted(checks, key=lambda job: (bool(getattr(job, "run_with", None)), -job.cost))
    jobs = [(job, Allowance(job.id, seed, alpha)) for job in ordered]
    is_one_piece = len(checks) == 1 and not getattr(checks[0], "run_with", None)
    if placement.needs_no_pool or (is_one_piece and not placement.scheduler):
        finished = in_turn({job.id: partial(run_check, job, x) for job, x in jobs}, progress)
    else:
        on_pool = {job.id: partial(_on_pool, job, x) for job, x in jobs}
        finished = side_by_side(on_pool, placement.open, progress)
    if isinstance(finished.stopped_by, InputError):
        raise finished.stopped_by
    results = [result for check in checks for result in finished.values.get(check.id, ())]
    unfinished = [check.id for check in checks if check.id not in finished.values]
    return results, Interruption(finished.stopped_by, unfinished) if finished.stopped_by else None
