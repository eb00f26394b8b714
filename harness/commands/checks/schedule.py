"""Choosing checks, and running them. A result does not depend on where or when it runs."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from trispec.commands.checks.remote_referee import Entrant
from trispec.errors import CommandError, InputError, suggestion
from trispec.oracles.trials.referee import LocalReferee, Referee
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.progress import Progress
from trispec.reports.report import GraphFile, Interruption
from trispec.spec.contracts import Contract, Promise
from trispec.workers.pools import Placement
from trispec.workers.side_by_side import Finished, in_turn, side_by_side
from trispec.workers.work import Pool

# It gives results, or a comparison's records.
Job = Callable[[Referee], Iterable[Any]]
# Each of the paper's checks states its own claim, so this contract asks nothing more.
OWN_CLAIMS = Contract(Promise.APPROXIMATE)


def chosen_ids(
    only: Sequence[str], ids: Mapping[str, Sequence[str]], files: Sequence[GraphFile] = ()
) -> set[str]:
    """`--only TEXT` chooses a check by any part of an id that its results may have."""
    names = {Path(file.summary.source): file.workload.name for file in files}
    chosen = set()
    for text in only or [""]:
        part = names.get(Path(text), text).removeprefix("stale/")
        found = {
            check
            for check, own in ids.items()
            if any(part in id_ for id_ in own) or part.startswith(f"{check}/")
        }
        if not found:
            starts = dict.fromkeys(id_.partition("/")[0] for id_ in ids)
            parts = dict.fromkeys(part for id_ in ids for part in (id_, *id_.split("/")))
            hint = suggestion(text, parts)
            hint = hint if hint.startswith("Did") else f"The ids start with {', '.join(starts)}."
            raise InputError(f"--only {text!r} is in no check's id. {hint}")
        chosen |= found
    return chosen


def guarded(id_: str, job: Job, referee: Referee) -> Iterator[Any]:
    """An error in one job is its result, and the others go on."""
    try:
        yield from job(referee)
    except CommandError:
        raise
    except Exception as error:
        if isinstance(error.__cause__, KeyboardInterrupt):  # as a compiled kernel passes it on
            raise error.__cause__ from None
        # A user's program is reached only through calls, so this error is not its own.
        verdict = Verdict.FAIL if referee.contract is OWN_CLAIMS else Verdict.INCONCLUSIVE
        yield CheckResult(verdict, f"The check raised {error!r}", 0, id=id_, kind=Kind.CRASH)


def interruption_of(finished: Finished[Any], jobs: Iterable[str]) -> Interruption | None:
    """Raises the InputError that stopped them, if one did."""
    if isinstance(finished.stopped_by, InputError):
        raise finished.stopped_by
    unfinished = [name for name in jobs if name not in finished.values]
    return Interruption(finished.stopped_by, unfinished) if finished.stopped_by else None


def run_jobs(
    jobs: Mapping[str, Job], entrant: Entrant, placement: Placement, progress: Progress
) -> tuple[dict[str, list[Any]], Interruption | None]:
    """What each job found. One that is cut short keeps what it had found by then."""
    found: dict[str, list[Any]] = {name: [] for name in jobs}
    referees: dict[Pool, Referee] = {}

    def run(name: str, referee: Referee) -> None:
        found[name].extend(guarded(name, jobs[name], referee))

    def run_on(name: str, pool: Pool) -> None:
        run(name, referees.setdefault(pool, entrant.referee(pool)))

    if entrant.timeout is None and placement.needs_no_pool:
        here = LocalReferee(entrant.launcher.open(Path()), entrant.contract)
        finished = in_turn({name: partial(run, name, here) for name in jobs}, progress)
    else:
        open_pool = partial(placement.open, entrant.launcher.exclusive_folder is not None)
        finished = side_by_side({name: partial(run_on, name) for name in jobs}, open_pool, progress)
    return found, interruption_of(finished, jobs)
