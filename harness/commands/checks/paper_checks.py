"""Running the paper's proof steps and checks, with an implementation as the subject."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from trispec.commands.checks.remote_referee import Entrant
from trispec.commands.checks.schedule import OWN_CLAIMS, Job, run_jobs
from trispec.oracles.calls import Subject
from trispec.oracles.trials.checks import Check, InOnePiece
from trispec.oracles.verdicts.alpha import Allowance
from trispec.progress import Progress
from trispec.reports.outcomes import Result
from trispec.reports.report import Interruption
from trispec.workers.pools import Placement


@dataclass(frozen=True)
class _Ready:
    subject: Subject
    exclusive_folder = None

    def sources(self) -> list[Path]:
        return []

    def open(self, scratch: Path) -> Subject:
        return self.subject


def run_checks(
    checks: Sequence[Check],
    subject: Subject,
    seed: int,
    share: float,
    placement: Placement,
    progress: Progress,
    proofs: Mapping[str, Job] = {},
) -> tuple[list[Result], Interruption | None]:
    """The results of the proofs, and then of the checks in their order."""
    # Those that cannot be split go first, so that the others fill the gaps at the end.
    ordered = sorted(checks, key=lambda x: (not isinstance(x.judge, InOnePiece), -x.cost))
    jobs = dict(proofs)
    for check in ordered:
        jobs[check.id] = partial(check.run, allowance=Allowance(check.id, seed, share))
    if len(jobs) == 1 and all(isinstance(check.judge, InOnePiece) for check in checks):
        placement = replace(placement, workers=1)
    entrant = Entrant("the implementation", _Ready(subject), OWN_CLAIMS, timeout=None)
    found, interruption = run_jobs(jobs, entrant, placement, progress)
    names = [*proofs, *(check.id for check in checks)]
    return [result for name in names for result in found[name]], interruption
