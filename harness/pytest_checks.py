"""A gate's checks as pytest tests, one for each family."""

import pickle
from base64 import b64decode, b64encode
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import pytest

from trispec.commands.checks.gate import Gate, shortfalls
from trispec.commands.checks.gate_options import GateOptions
from trispec.commands.checks.schedule import guarded
from trispec.errors import CommandError, InputError
from trispec.oracles.trials.checks import Check, by_family
from trispec.oracles.verdicts.alpha import divide
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.reports.console import printable
from trispec.reports.outcomes import outcome_of
from trispec.reports.preamble import graph_lines
from trispec.reports.problems import note_on, shown_lines
from trispec.reports.report import Report
from trispec.reports.summary import summary_lines
from trispec.workers.pools import Placement
from trispec.workers.work import Pool


@dataclass(frozen=True)
class Planned:
    gate: Gate
    family: Sequence[Check]


def parametrized(gate: Gate) -> pytest.MarkDecorator:
    for stale in gate.stale_entries([], is_whole=True):
        raise InputError(stale.detail)
    families = by_family(gate.checks)
    planned = [Planned(gate, family) for family in families.values()]
    return pytest.mark.parametrize("trispec_check", planned, ids=list(families), indirect=True)


class Session:
    """One process's part of a pytest run."""

    def __init__(self, planned: Sequence[Planned], alpha: float, seed: int):
        try:
            self._seed = GateOptions(alpha=alpha, seed=seed).seed
        except CommandError as error:
            raise pytest.UsageError(f"--trispec-alpha: {error}") from None
        self._share = divide(alpha, (check.shares for test in planned for check in test.family))
        self._pool: Pool | None = None
        self._gate: Gate | None = None
        self.results: list[CheckResult] = []  # of that gate, so far

    def run(self, planned: Planned) -> list[CheckResult]:
        gate, family = planned.gate, planned.family
        # Two subjects may have helper modules of one name, so they never share a process.
        if gate is not self._gate:
            self.close()
            self._gate, self.results = gate, []
        self._pool = self._pool or Placement().open()
        job = partial(gate.run, family, self._seed, self._share)
        try:
            found = list(guarded(family[0].family, job, gate.entrant.referee(self._pool)))
        except BaseException:
            self.close()  # a job may still be running in it
            raise
        found += gate.stale_entries(found, is_whole=False)
        self.results += found
        return found

    def close(self) -> None:
        if self._pool:
            self._pool.close()
        self._pool = None


@dataclass
class FamilyTest:
    """What a test is given as `trispec_check`."""

    session: Session
    planned: Planned
    item: pytest.Item
    was_called: bool = False
    results: Sequence[CheckResult] = ()

    def __repr__(self) -> str:
        return f"<check {self.planned.family[0].family}>"

    def __call__(self) -> None:
        self.was_called = True
        try:
            self.results = results = self.session.run(self.planned)
        except CommandError as error:
            raise pytest.fail.Exception(printable(str(error)), pytrace=False) from None
        so_far, problems = Report("check", None, {}, self.session.results), []
        for result in results:
            if outcome_of(result):
                problems += [f"{result.verdict}: {result.id}", *shown_lines(result, so_far)]
                if "repeat" in result.figures:
                    problems.append(f"Repeat: {result.figures['repeat']}")
            else:
                note = f"{result.verdict}: {note_on(result)}"
                self.item.user_properties.append((printable(result.id), printable(note)))
        if problems:
            pytest.fail("\n".join(map(printable, problems)), pytrace=False)
        if known := [result.known for result in results if result.known]:
            pytest.xfail(printable(known[0]))
        if not any(result.verdict is Verdict.PASS for result in results):
            pytest.skip(printable(f"{results[-1].verdict}: {results[-1].detail}"))

    def packed(self) -> str:
        """As text, which xdist can carry to the process that sums the run up."""
        gate = self.planned.gate
        results = [replace(x, counterexample=None, violation=None) for x in self.results]
        files = [line for x in gate.files for line in graph_lines(x.summary, x.workload.triangles)]
        tally = GateResults(gate.spec.name, files, results)
        return b64encode(pickle.dumps(tally)).decode()


@dataclass
class GateResults:
    """One gate's results, from whichever processes ran its tests."""

    subject: str
    graph_lines: list[str]
    results: list[CheckResult] = field(default_factory=list)

    @staticmethod
    def of(packed: Sequence[str]) -> "GateResults":
        parts: list[GateResults] = [pickle.loads(b64decode(text)) for text in packed]
        return replace(parts[0], results=[result for part in parts for result in part.results])

    def shortfalls(self) -> list[str]:
        tried_main_claim = any(result.kind is Kind.ACCURACY for result in self.results)
        return list(map(printable, shortfalls(self.subject, self.results, tried_main_claim)))

    def lines(self) -> Iterator[str]:
        settings = {"subjects": [{"name": self.subject}]}
        report = Report("check", None, settings, self.results, self.shortfalls())
        return map(printable, [*self.graph_lines, *summary_lines(report)])
