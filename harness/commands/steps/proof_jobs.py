"""Proof steps as work for a pool, a statement at a time."""

from collections.abc import Container
from dataclasses import dataclass

from trispec.commands.checks.schedule import Job
from trispec.oracles.trials.referee import Referee
from trispec.proofs.paper import ENTRIES, PROOFS
from trispec.proofs.results import StepResult, result_of


@dataclass(frozen=True)
class _Steps:
    """It names its steps, so that a worker decides each once however many rest on it."""

    ids: tuple[str, ...]
    with_largest_eps: bool

    def __call__(self, referee: Referee) -> list[StepResult]:
        return referee.run(self._decided)

    def _decided(self, _: object) -> list[StepResult]:
        return [result_of(ENTRIES[id_], self.with_largest_eps) for id_ in self.ids]


def proof_jobs(ids: Container[str], with_largest_eps: bool) -> dict[str, Job]:
    jobs: dict[str, Job] = {}
    for statement, proof in PROOFS.items():
        if chosen := tuple(entry.id for entry in proof.entries if entry.id in ids):
            jobs[statement.id] = _Steps(chosen, with_largest_eps)
    return jobs
