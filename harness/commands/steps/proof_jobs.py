"""Proof steps as work for a pool, a statement at a time."""

from collections.abc import Container
from dataclasses import dataclass

from trispec.oracles.verdicts.alpha import Allowance
from trispec.proofs.paper import ENTRIES, PROOFS
from trispec.proofs.results import StepResult, result_of


@dataclass(frozen=True)
class ProofJob:
    """It names its steps, so that a worker decides each once however many rest on it."""

    id: str
    steps: tuple[str, ...]
    with_largest_eps: bool
    cost: float = 0

    def run(self, _: Allowance) -> list[StepResult]:
        return [result_of(ENTRIES[id_], self.with_largest_eps) for id_ in self.steps]


def proof_jobs(ids: Container[str], with_largest_eps: bool) -> list[ProofJob]:
    jobs = (
        ProofJob(statement.id, tuple(e.id for e in proof.entries if e.id in ids), with_largest_eps)
        for statement, proof in PROOFS.items()
    )
    return [job for job in jobs if job.steps]
