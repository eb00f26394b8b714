"""Proofs as work for a pool: the theorems together, and the steps a statement at a time."""

from collections.abc import Container
from dataclasses import dataclass

from trispec.commands.checks.schedule import Job
from trispec.oracles.trials.referee import Referee
from trispec.proofs.derived import derive_all, names_of, theorems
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


@dataclass(frozen=True)
class _Theorems:
    """One job, as they share most of their steps."""

    ids: tuple[str, ...]

    def __call__(self, referee: Referee) -> list[StepResult]:
        return referee.run(self._derived)

    def _derived(self, _: object) -> list[StepResult]:
        return derive_all(self.ids)


def proof_names() -> dict[str, list[str]]:
    """The id of each step and theorem, with the names that choose it."""
    return {id_: [id_] for id_ in ENTRIES} | {id_: names_of(id_) for id_ in theorems()}


def proof_jobs(ids: Container[str], with_largest_eps: bool) -> dict[str, Job]:
    jobs: dict[str, Job] = {}
    if derived := tuple(id_ for id_ in theorems() if id_ in ids):
        jobs["theorems"] = _Theorems(derived)
    for statement, proof in PROOFS.items():
        if chosen := tuple(entry.id for entry in proof.entries if entry.id in ids):
            jobs[statement.id] = _Steps(chosen, with_largest_eps)
    return jobs
