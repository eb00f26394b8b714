"""One subject under one contract: its checks, run on a pool and turned into results."""

import shlex
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import cached_property, partial
from itertools import takewhile
from pathlib import Path

from trispec.commands.checks.own_graphs import GraphCache
from trispec.commands.checks.remote_referee import Packed, RemoteReferee, input_of, packed
from trispec.commands.checks.stored_files import SavedCounterexample, save_counterexample
from trispec.errors import InputError
from trispec.graphs.options import Reading
from trispec.oracles.claims.gate.plan import Counterexample, GateCheck, Judged, gate_checks
from trispec.oracles.verdicts.alpha import Allowance
from trispec.oracles.verdicts.results import CheckResult, Kind, Verdict
from trispec.reports.report import GraphFile
from trispec.spec.promises import Contract
from trispec.subjects.config import checked_timeout, contract_from, find_config
from trispec.subjects.description import SubjectSpec
from trispec.workers.pools import Placement
from trispec.workers.work import Lost, Pool

COUNTEREXAMPLES = Path(".trispec")


def _matches(id_: str, pattern: str) -> bool:
    """A pattern covers what lies under it too, and only * is special."""
    plain = pattern.replace("[", "[[]").replace("?", "[?]")
    return fnmatchcase(id_, plain) or fnmatchcase(id_, f"{plain}/*")


def _reason(known: Mapping[str, str], id_: str) -> str:
    return next((reason for pattern, reason in known.items() if _matches(id_, pattern)), "")


def lost_result(id_: str, lost: Lost, allowance: Allowance) -> Judged:
    given = input_of(lost)
    detail = f"{lost}\nInput: {given.summary()}" if given else str(lost)
    result = CheckResult(id_, Kind.CRASH, None, "", "", Verdict.FAIL, detail, trials=1)
    return Judged(result, Counterexample("answers", given, allowance) if given else None)


@dataclass(frozen=True)
class Gate:
    spec: SubjectSpec
    contract: Contract
    files: Sequence[GraphFile]
    checks: Sequence[GateCheck]
    config: Path | None = None
    # Each further check would wait as long again.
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
    def _packed(self) -> Packed:
        return packed(self.spec)

    def referee(self, pool: Pool) -> RemoteReferee:
        return RemoteReferee(pool, self._packed, self.contract, self.spec.timeout)

    def open_pool(self, placement: Placement) -> Pool:
        return placement.open(one_at_a_time=not self.spec.launcher.may_run_twice_at_once)

    def skipped_after_a_hang(self, check: GateCheck) -> CheckResult | None:
        """By its place in the plan, and not by which check happened to start first."""
        earlier = takewhile(lambda each: each is not check, self.checks)
        if not any(each.id in self.hung_in for each in earlier):
            return None
        detail = "the subject hung in another check"
        skipped = CheckResult(check.id, check.kind, None, "", "", Verdict.SKIPPED, detail, 0)
        return self.named(Judged(skipped))

    def run(self, check: GateCheck, seed: int, alpha: float, pool: Pool) -> Iterator[CheckResult]:
        if skipped := self.skipped_after_a_hang(check):
            yield skipped
            return
        known = partial(_reason, self.spec.known_failures)
        try:
            yield from map(self.named, check.run(self.referee(pool), seed, alpha, goes_on=known))
        except Lost as lost:
            if lost.hung and not known(check.id):
                self.hung_in.add(check.id)
            yield self.named(lost_result(check.id, lost, Allowance(check.id, seed, alpha)))

    def named(self, judged: Judged) -> CheckResult:
        """With its subject, and for a failure its reason or the file that repeats it."""
        result = replace(judged.result, subject=self.spec.name)
        figures = {"contract": str(self.contract.promise), **result.figures}
        known = (
            _reason(self.spec.known_failures, result.id) if result.verdict is Verdict.FAIL else ""
        )
        if judged.counterexample and not known:
            saved = SavedCounterexample(self.spec.name, self.contract, judged.counterexample)
            try:
                path = save_counterexample(COUNTEREXAMPLES, saved, result.detail)
            except OSError as error:
                result = replace(
                    result, detail=f"{result.detail}\nThe input could not be saved: {error}"
                )
            else:
                words = [
                    "trispec",
                    "replay",
                    str(path),
                    *([f"--config={self.config}"] * bool(self.config)),
                ]
                figures |= {"counterexample_file": str(path), "repeat": shlex.join(words)}
        return replace(result, known=known, figures=figures)

    def stale_entries(self, results: Iterable[CheckResult], is_whole: bool) -> list[CheckResult]:
        """Known failures that passed, or that name no check of a whole run."""
        listed, stale = list(results), []
        for pattern, reason in self.spec.known_failures.items():
            verdicts = {each.verdict for each in listed if _matches(each.id, pattern)}
            # A pattern over several checks may still fail in one that did not run.
            is_covered = is_whole or len(self._named_by(pattern)) == 1
            ran = is_covered and bool(verdicts - {Verdict.SKIPPED})
            if Verdict.FAIL not in verdicts and (
                ran or (is_whole and not verdicts and not self._named_by(pattern))
            ):
                why = "no longer fails" if ran else "matches no check"
                detail = f"The known failure {pattern!r} ({reason}) {why}. Remove it."
                stale.append(
                    CheckResult(
                        f"stale/{pattern}",
                        Kind.CONDUCT,
                        None,
                        self.spec.name,
                        "",
                        Verdict.FAIL,
                        detail,
                        0,
                    )
                )
        return stale

    @cached_property
    def _ids_by_check(self) -> dict[str, list[str]]:
        """Every id that a run could give, those of --deep included."""
        checks = gate_checks(self.contract, [file.workload for file in self.files], deep=True)
        return {
            check.id: [check.id, *(f"{check.id}/{each.name}" for each in check.members)]
            for check in checks
        }

    def _named_by(self, pattern: str) -> list[str]:
        """The checks in which it could match."""
        return [
            check
            for check, ids in self._ids_by_check.items()
            if any(_matches(id_, pattern) for id_ in ids)
        ]


def gate_for(
    spec: SubjectSpec,
    settings: Mapping[str, object],
    graphs: Sequence[tuple[object, Reading]],
    cache: GraphCache,
    deep: bool,
    config: Path | None = None,
) -> Gate:
    """`settings` override the configured ones. They may also hold timeout and known_failures."""
    given = {key: value for key, value in settings.items() if value is not None}
    timeout, known = (
        checked_timeout(given.pop("timeout", spec.timeout)),
        given.pop("known_failures", {}),
    )
    configured, known_before = spec.settings, spec.known_failures
    if (
        given.get("contract", configured.get("contract")) != configured.get("contract")
        and "contract" in configured
    ):
        # These belong to the contract that was configured.
        configured = {key: x for key, x in configured.items() if key not in ("max_rsd", "beta")}
        known_before = {}
    if not isinstance(known, Mapping) or not all(
        isinstance(x, str) and x.strip() for pair in {**known_before, **known}.items() for x in pair
    ):
        raise InputError(f"{spec.name}: known_failures must give each id a reason.")
    try:
        contract = contract_from(configured | given)
    except InputError as error:
        raise InputError(f"{spec.name}: {error}") from None
    files = cache.read([*spec.graphs, *graphs])
    checks = gate_checks(contract, [file.workload for file in files], deep)
    spec = replace(spec, timeout=timeout, known_failures={**known_before, **known})
    return Gate(spec, contract, files, checks, config)
