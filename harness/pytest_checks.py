"""A gate's checks as pytest tests."""

from collections.abc import Sequence
from dataclasses import dataclass

import pytest

from trispec.commands.check import GateOptions, shows_nothing
from trispec.commands.checks.gate import Gate
from trispec.errors import CommandError, InputError
from trispec.oracles.claims.gate.plan import GateCheck
from trispec.oracles.verdicts.alpha import divide
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.reports.console import printable
from trispec.reports.outcomes import outcome_of
from trispec.reports.problems import problem_lines
from trispec.workers.pools import Placement
from trispec.workers.work import Pool


@dataclass(frozen=True)
class Planned:
    gate: Gate
    check: GateCheck


def parametrized(gate: Gate) -> pytest.MarkDecorator:
    planned = [Planned(gate, check) for check in gate.checks]
    for stale in gate.stale_entries([], is_whole=True):
        raise InputError(stale.detail)
    return pytest.mark.parametrize(
        "trispec_check", planned, ids=[check.id for check in gate.checks], indirect=True
    )


class Session:
    """One process's part of a pytest run."""

    def __init__(self, planned: Sequence[Planned], alpha: float, seed: int):
        try:
            self.seed = GateOptions(alpha=alpha, seed=seed).seed
        except CommandError as error:
            raise pytest.UsageError(f"--trispec-alpha: {error}") from None
        self.share = divide(alpha, (each.check for each in planned))
        self._pool: Pool | None = None
        self._last_gate: Gate | None = None

    def check(self, planned: Planned, properties: list[tuple[str, object]]) -> "Check":
        # Two subjects may have helper modules of one name, so they never share a process.
        if planned.gate is not self._last_gate:
            self.close()
        self._last_gate = planned.gate
        return Check(self, planned, properties)

    @property
    def pool(self) -> Pool:
        self._pool = self._pool or Placement().open()
        return self._pool

    def close(self) -> None:
        if self._pool:
            self._pool.close()
        self._pool = None


@dataclass
class Check:
    session: Session
    planned: Planned
    properties: list[tuple[str, object]]
    was_called: bool = False

    def __repr__(self) -> str:
        return f"<check {self.planned.check.id}>"

    def _results(self) -> list[CheckResult]:
        gate, check, session = self.planned.gate, self.planned.check, self.session
        try:
            results = list(gate.run(check, session.seed, session.share, session.pool))
        except BaseException:
            session.close()  # a job may still be running in it
            raise
        return results + gate.stale_entries(results, is_whole=False)

    def __call__(self) -> None:
        self.was_called = True
        try:
            results = self._results()
        except CommandError as error:
            raise pytest.fail.Exception(printable(str(error)), pytrace=False) from None
        gate = self.planned.gate
        if self.planned.check.kind is Kind.ACCURACY:
            name = "trispec_idle" if shows_nothing(results) else "trispec_showed"
            self.properties.append((name, printable(f"{gate.spec.name} ({gate.contract.promise})")))
        problems: list[str] = []
        for each in filter(outcome_of, results):
            problems += [f"{each.verdict}: {each.id}", *problem_lines(each)]
            problems += [f"Repeat: {each.figures['repeat']}"] if "repeat" in each.figures else []
        if problems:
            pytest.fail("\n".join(map(printable, problems)), pytrace=False)
        if known := [each.known for each in results if each.known]:
            pytest.xfail(printable(known[0]))
        if not any(each.verdict is Verdict.PASS for each in results):
            pytest.skip(printable(f"{results[-1].verdict}: {results[-1].detail}"))
