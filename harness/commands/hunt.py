"""What `hunt` does, from its options to a report."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from random import Random

from trispec.commands.checks.gate import Gate
from trispec.commands.checks.gate_options import GateOptions
from trispec.commands.checks.hunt_recording import record_of
from trispec.commands.checks.kept_finds import keep_find, require_configured, way_to_keep
from trispec.commands.checks.schedule import run_jobs
from trispec.errors import InputError, require_range
from trispec.oracles.claims.hunt.cases import Case
from trispec.oracles.claims.hunt.legwork import Legwork
from trispec.oracles.claims.hunt.pursuit import SHARES, Pursuit
from trispec.oracles.claims.hunt.space import Space, space_for
from trispec.oracles.claims.hunt.work import USUAL_WORK, prices_of
from trispec.oracles.trials.referee import Referee
from trispec.oracles.verdicts.alpha import Allowance, divide
from trispec.oracles.verdicts.results import CheckResult, Verdict
from trispec.progress import Progress, silent
from trispec.reports.hunt_record import HuntRecord
from trispec.reports.report import Interruption, Report
from trispec.spec.contracts import Contract
from trispec.subjects.config import settings_of

_DEEP = 10


def _has_in_its_id(only: Sequence[str], contract: Contract, case: Case) -> bool:
    return any(text in case.id(contract) for text in only or [""])


@dataclass
class _Hunt:
    """Of one subject. What it has tried outlives an interruption."""

    gate: Gate
    options: GateOptions
    work: float
    share: float
    keep: bool
    progress: Progress
    pursuits: list[Pursuit] = field(default_factory=list)

    def _space(self, referee: Referee, most_edges: float) -> Space:
        gate, only = self.gate, self.options.only
        space = replace(
            space_for(gate.contract, referee.traits, gate.fixed, most_edges),
            own=[file.workload for file in gate.files],
            is_wanted=partial(_has_in_its_id, only, gate.contract),
        )
        if not any(space.drawn(Random(0), recipe) for recipe in (None, *space.own_recipes())):
            wanted = f"has --only {only[0]!r} in its id" if only else "fits its limits on size"
            raise InputError(f"{gate.spec.name}: no case that the hunt can draw {wanted}.")
        return space

    def run(self, referee: Referee) -> Iterator[CheckResult]:
        gate, allowance = self.gate, Allowance("hunt", self.options.seed, self.share)
        prices = prices_of(referee, allowance)
        legwork = Legwork(
            referee,
            self._space(referee, self.work / prices.for_an_edge),
            prices,
            self.work,
            allowance,
            gate.spec.timeout,
            [find.case for find in gate.finds],
            self.progress,
        )
        pursuit = Pursuit(legwork, gate.reason)
        self.pursuits.append(pursuit)
        for result in map(gate.named, pursuit.results()):
            if result.verdict.is_problem and not result.known:
                note = (keep_find if self.keep else way_to_keep)(gate, result.figures["find"])
                result = replace(result, detail=f"{result.detail}\n{note}")
            yield result

    def too_little(self, results: Sequence[CheckResult]) -> list[str]:
        name = self.gate.spec.name
        if any(result.verdict.is_problem and not result.known for result in results):
            return []
        if untested := [x for pursuit in self.pursuits for x in pursuit.suspects()]:
            return [f"{name} looked wrong on {untested[0].case.name}, and no test was left for it."]
        if not any(result.verdict is Verdict.PASS for result in results):
            return [
                f"{name} passed no test of its main claim in which it sampled. "
                "Try more --effort, or the contract exact if it never samples."
            ]
        return []


def hunt(
    gates: Sequence[Gate],
    options: GateOptions,
    effort: float = 1,
    keep: bool = False,
    progress: Progress = silent,
) -> Report:
    require_range("--effort", effort, 1e-4, 1e4)
    for gate in gates if keep else ():
        require_configured(gate)
    work = USUAL_WORK * effort * (_DEEP if options.deep else 1)
    share = divide(options.alpha, [SHARES] * len(gates))
    results: list[CheckResult] = []
    records: list[HuntRecord] = []
    too_little: list[str] = []
    cut: Interruption | None = None
    for gate in gates:
        name = gate.spec.name
        if cut:
            cut = Interruption(cut.cause, [*cut.unfinished, name])
            continue
        one = _Hunt(gate, options, work, share, keep, progress)
        try:
            found, cut = run_jobs({name: one.run}, gate.entrant, options.placement, silent)
        except InputError as error:
            if not results:
                raise
            found, cut = {name: []}, Interruption(error, [name])
        own = [replace(result, subject=name) for result in found[name]]
        results += own
        records += [record_of(name, pursuit.legwork, own) for pursuit in one.pursuits]
        too_little += one.too_little(own)
    settings = {
        "subjects": [{"name": gate.spec.name, **settings_of(gate.contract)} for gate in gates],
        **options.recorded(),
        "deep": options.deep,
        "only": list(options.only),
        "effort": effort,
    }
    names = [gates[0].spec.name] if len(gates) == 1 else []
    repeat = options.command_line("hunt", *names, effort=effort)
    files = list({(x.path, x.workload.name): x for gate in gates for x in gate.files}.values())
    return Report(
        "hunt",
        options.seed,
        settings,
        results,
        too_little,
        [file.workload for file in files],
        files,
        repeat,
        interruption=cut,
        hunts=records,
    )
