"""One subject under one contract: its checks, and what their results add up to."""

import shlex
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile
from pathlib import Path

from trispec.commands.checks.known_failures import reason_for, stale_entries
from trispec.commands.checks.own_graphs import GraphCache
from trispec.commands.checks.plans import checks_of
from trispec.commands.checks.remote_referee import Entrant
from trispec.commands.checks.stored_files import SavedCounterexample, save_counterexample
from trispec.errors import InputError
from trispec.graphs.options import Reading
from trispec.oracles.claims.gate.pace import DEFAULT_TIMEOUT
from trispec.oracles.claims.hunt.cases import Find, finds_from
from trispec.oracles.trials.checks import Check, by_family, in_order_of_size
from trispec.oracles.trials.referee import Referee
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict, skipped
from trispec.reports.command_line import command_line
from trispec.reports.report import GraphFile
from trispec.spec.contracts import Contract
from trispec.subjects.config import checked_timeout, contract_from, find_config
from trispec.subjects.description import SubjectSpec
from trispec.subjects.naming import NAME_IT

COUNTEREXAMPLES = Path(".trispec")


@dataclass(frozen=True)
class Gate:
    spec: SubjectSpec
    contract: Contract
    files: Sequence[GraphFile]
    checks: Sequence[Check]
    config: Path | None = None
    fixed: Collection[str] = ()  # the settings that the user gave
    finds: Sequence[Find] = ()
    # The families in which it hung. Each further one would wait as long again.
    hung_in: set[str] = field(default_factory=set)

    def inputs(self) -> list[Path]:
        """The files that no output may overwrite."""
        config = self.config or find_config(Path.cwd())
        return [
            *(file.path for file in self.files if file.path),
            *self.spec.launcher.sources(),
            *filter(None, [config]),
        ]

    @cached_property
    def entrant(self) -> Entrant:
        return Entrant(self.spec.name, self.spec.launcher, self.contract, self.spec.timeout)

    def skipped_after_a_hang(self, family: str) -> list[CheckResult]:
        """By its place in the plan, and not by which family happened to start first."""
        families = by_family(self.checks)
        if self.hung_in.isdisjoint(takewhile(lambda name: name != family, families)):
            return []
        result = skipped("the subject hung in another check")
        return [self.named(replace(result, id=family, kind=families[family][0].kind))]

    def run(
        self, family: Sequence[Check], seed: int, share: float, referee: Referee
    ) -> Iterator[CheckResult]:
        if not_run := self.skipped_after_a_hang(family[0].family):
            yield from not_run
            return
        for result in map(self.named, in_order_of_size(family, referee, seed, share, self.reason)):
            if result.violation and result.violation.hung and not result.known:
                self.hung_in.add(family[0].family)
            yield result

    def reason(self, id_: str) -> str:
        return reason_for(id_, self.spec.known_failures)

    def named(self, result: CheckResult) -> CheckResult:
        """With its subject, and for a failure its reason or the file that repeats it."""
        figures = {"contract": str(self.contract.promise), **result.figures}
        known = self.reason(result.id) if result.verdict is Verdict.FAIL else ""
        detail, spec = result.detail, self.spec
        if result.counterexample and not known:
            saved = SavedCounterexample(
                spec.name, result.counterexample, spec.overrides, spec.is_findable
            )
            try:
                path = save_counterexample(COUNTEREXAMPLES, saved, detail)
            except OSError as error:
                detail += f"\nThe input could not be saved: {error}"
            else:
                words = self._replay_line(path)
                if not spec.is_findable:
                    detail += f"\nTo replay it: {NAME_IT}"
                figures |= {"counterexample_file": str(path), "repeat": shlex.join(words)}
        return replace(result, subject=self.spec.name, detail=detail, known=known, figures=figures)

    def _replay_line(self, path: Path) -> list[str]:
        stand_in = [] if self.spec.is_findable else ["path.py:function"]
        timeout = None if self.spec.timeout == DEFAULT_TIMEOUT else self.spec.timeout
        options = {"config": self.config, "timeout": timeout}
        return command_line(["replay", str(path), *stand_in], options)

    def stale_entries(self, results: Sequence[CheckResult], is_whole: bool) -> list[CheckResult]:
        if not (known := self.spec.known_failures):
            return []
        possible = checks_of(self.contract, [file.workload for file in self.files], deep=True)
        # What only a hunt tries is no concern of this run.
        known = {
            id_: reason
            for id_, reason in known.items()
            if "/found" not in id_ or any(reason_for(x.id, {id_: reason}) for x in self.checks)
        }
        stale = stale_entries(known, results, self.checks, [*possible, *self.checks], is_whole)
        return [replace(result, subject=self.spec.name) for result in stale]


def shortfalls(name: str, results: Sequence[CheckResult], is_whole: bool) -> list[str]:
    """Why results with no new failure among them would still be too little for an OK."""
    passed = [x for x in results if x.verdict is Verdict.PASS]
    if any(result.verdict is Verdict.FAIL and not result.known for result in results):
        return []
    if is_whole and not any(result.kind is Kind.ACCURACY for result in passed):
        return [
            f"{name} passed no check of its main claim in which it sampled. "
            "Try --deep or --graph, or the contract exact if it never samples."
        ]
    if results and not passed:
        apart = ", apart from known failures" if any(x.known for x in results) else ""
        return [f"no chosen check of {name} passed or failed{apart}."]
    return []


def gate_for(
    spec: SubjectSpec,
    settings: Mapping[str, object],
    graphs: Sequence[tuple[object, Reading]],
    cache: GraphCache,
    deep: bool,
    config: Path | None = None,
) -> Gate:
    """`settings` override the configured ones. Some are timeout, known_failures and finds."""
    given = {key: value for key, value in settings.items() if value is not None}
    timeout, known = (
        checked_timeout(given.pop("timeout", spec.timeout)),
        given.pop("known_failures", {}),
    )
    configured, known_before, kept = spec.settings, spec.known_failures, spec.finds
    added = given.pop("finds", [])
    if (
        given.get("contract", configured.get("contract")) != configured.get("contract")
        and "contract" in configured
    ):
        # These belong to the contract that was configured.
        configured = {key: x for key, x in configured.items() if key not in ("max_rsd", "beta")}
        known_before, kept = {}, []
    if not isinstance(known, Mapping) or not all(
        isinstance(x, str) and x.strip() for pair in {**known_before, **known}.items() for x in pair
    ):
        raise InputError(f"{spec.name}: known_failures must give each id a reason.")
    try:
        contract = contract_from(configured | given)
    except InputError as error:
        raise InputError(f"{spec.name}: {error}") from None
    spec.require_fit(contract)
    files = cache.read([*spec.graphs, *graphs])
    own, fixed = [file.workload for file in files], set(configured | given)
    try:
        finds = [find for tables in (kept, added) for find in finds_from(tables, contract, own)]
    except ValueError as error:
        raise InputError(f"{spec.name}: finds: {error}.") from None
    checks = checks_of(contract, own, deep, fixed, timeout)
    checks += {find.case: find.check(contract) for find in finds}.values()
    spec = replace(spec, timeout=timeout, known_failures={**known_before, **known})
    return Gate(spec, contract, files, checks, config, fixed, finds)
