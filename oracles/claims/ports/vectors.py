"""Test vectors: a port's cases with the coins that they use and the model's transcript."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from trispec.oracles.claims.paper.cases import TinyRun
from trispec.oracles.claims.paper.coverage import has_sampled, reached_by
from trispec.oracles.claims.ports.cases import OF_A_PORT
from trispec.oracles.ports.coins import PortCoins, TableCoins, Tables
from trispec.oracles.ports.tasks import told
from trispec.oracles.ports.transcripts import transcript_of
from trispec.spec import model
from trispec.spec.run import Trace
from trispec.spec.stream import Integers, as_array
from trispec.spec.task import Algorithm

_UNCHOSEN_CASES, _FOR_EACH_GOAL = 60, 6


@dataclass(frozen=True)
class _Noted(Tables):
    """It notes which tables were read."""

    names: set[str] = field(default_factory=set)
    cuts: dict[str, list[int]] = field(default_factory=dict)

    def uniforms(self, name: str, keys: Integers) -> NDArray[np.float64]:
        self.names.add(name)
        return super().uniforms(name, keys)

    def lengths(self, name: str, m: int, t: int) -> list[int]:
        self.cuts[name] = Tables(self.seed).lengths(name, m, t)
        return self.cuts[name]


def _vector(name: str, case: TinyRun) -> dict[str, Any]:
    tables, trace = _Noted(case.seed), Trace()
    run = model.run(case.task, case.n, case.stream, TableCoins(tables), trace)
    edges = as_array(case.stream)
    expected = transcript_of(case.task.algorithm, edges, run, trace)
    coins = PortCoins(Tables(case.seed), edges)
    uniforms = {table: coins.uniforms(table) for table in sorted(tables.names)}
    return {
        "name": name,
        "sampled": has_sampled(case),
        "covers": list(reached_by(case)),
        "task": told(case.task),
        "n": case.n,
        "stream": case.stream,
        "coins": {"uniforms": uniforms, "lengths": tables.cuts},
        "expected": {"passes": run.passes, **expected},
    }


def vectors_of(algorithm: Algorithm) -> list[dict[str, Any]]:
    """Their real numbers are still Fractions."""
    cases = OF_A_PORT.covering(algorithm, 0, _UNCHOSEN_CASES, _FOR_EACH_GOAL)
    return [_vector(f"{algorithm}/{number}", case) for number, case in enumerate(cases)]
