"""What `audit` does, from its options to a report."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import partial
from pathlib import Path

from trispec.commands.checks.paper_checks import run_checks
from trispec.commands.checks.schedule import interruption_of
from trispec.commands.steps.claims_file import entries_of, read_claims
from trispec.commands.steps.proof_jobs import proof_jobs
from trispec.commands.steps.solver_files import write_and_check
from trispec.errors import InputError
from trispec.oracles.trials.checks import Check
from trispec.oracles.verdicts.alpha import ALPHA, divide
from trispec.progress import Progress, silent
from trispec.proofs.derived import derive_all, names_of, theorems, with_foundations
from trispec.proofs.engine.steps import Step
from trispec.proofs.paper import ENTRIES
from trispec.proofs.proof import Entry
from trispec.proofs.results import result_of
from trispec.reports.command_line import command_line
from trispec.reports.outcomes import Result, outcome_of
from trispec.reports.report import Interruption, Report
from trispec.reports.standing import standings
from trispec.spec.errata import WITHDRAWN
from trispec.spec.statements import Statement, statements
from trispec.workers.pools import Placement
from trispec.workers.side_by_side import in_turn

# Fewer jobs than this end sooner than a pool starts.
_WORTH_A_POOL = 12


@dataclass(frozen=True)
class AuditOptions:
    strict: bool = False
    seed: int = 0
    placement: Placement = field(default_factory=Placement)
    smtlib: Path | None = None
    with_largest_eps: bool = True


def _key(name: str) -> str:
    return " ".join(name.lower().split())


def _unknown(name: str, kinds: str, known: Sequence[str]) -> InputError:
    by_key = {_key(each): each for each in known}
    close = get_close_matches(_key(name), by_key, n=1)
    hint = (
        f"Did you mean {by_key[close[0]]!r}?" if close else "trispec explain lists the statements."
    )
    return InputError(f"{name!r} is no {kinds}. {hint}")


def _by_name() -> dict[str, Statement]:
    return {name: each for each in statements() for name in (each.number, each.id)}


def statement_called(name: str) -> Statement:
    for known, statement in _by_name().items():
        if _key(known) == _key(name):
            return statement
    raise _unknown(name, "statement", list(_by_name()))


def _paper_checks() -> tuple[list[Check], dict[str, set[str]]]:
    """The audit's checks, and the ids of the steps and checks that each name chooses."""
    from trispec.oracles.claims.paper.tails import tail_bounds
    from trispec.oracles.claims.paper.witnesses import all_witnesses

    witnesses = {witness.check(): witness.erratum for witness in all_witnesses()}
    checks = [*witnesses, *tail_bounds()]
    by_name = _by_name()
    chosen: dict[str, set[str]] = {name: set() for name in by_name}
    items = [(e.id, by_name[e.statement], e.erratum) for e in ENTRIES.values()]
    items += [(check.id, check.about[0][0], witnesses.get(check)) for check in checks]
    for id_, statement, erratum in items:
        for name in (id_, statement.id, statement.number, *([erratum.id] if erratum else [])):
            chosen.setdefault(name, set()).add(id_)
    for id_, (part, _) in theorems().items():
        for name in (*names_of(id_), part.id, part.whole.id, part.number):
            chosen.setdefault(name, set()).add(id_)
    return checks, chosen | {erratum: {step} for erratum, step in WITHDRAWN.items()}


def _audit_paper(
    names: Sequence[str], options: AuditOptions, progress: Progress
) -> tuple[list[Result], list[Result], list[Statement], Interruption | None]:
    """The results asked for, those that they rest on too, and the statements asked for whole."""
    from trispec.commands.checks.builtin import BUILT_IN  # with numba, which own steps do not need

    checks, chosen_by = _paper_checks()
    known = {_key(name): name for name in chosen_by}
    for name in names:
        if _key(name) not in known:
            raise _unknown(name, "statement, step, erratum or .py file", list(chosen_by))
    exact = [known[_key(name)] for name in names] or list(_by_name())
    whole = {_by_name()[name] for name in exact if name in _by_name()}
    asked = {id_ for name in exact for id_ in chosen_by[name]}
    needed, derived = set(asked), []
    if names:  # the theorems come first, as they say what else is needed
        needed = asked.union(*(chosen_by[each.id] for each in with_foundations(whole)))
        derived, needed = derive_all(needed), needed - theorems().keys()

    proofs, share = (
        proof_jobs(needed, options.with_largest_eps),
        divide(ALPHA, (x.shares for x in checks)),
    )
    checks, where = [check for check in checks if check.id in needed], options.placement
    if len(proofs) + len(checks) < _WORTH_A_POOL:
        where = replace(where, workers=1)
    results, cut = run_checks(checks, BUILT_IN, options.seed, share, where, progress, proofs)
    results += derived
    shown = [each for each in results if each.id in asked or outcome_of(each)]
    return shown, results, [each for each in statements() if each in whole and not cut], cut


def _own_entries(wanted: Sequence[str | Step]) -> list[Entry]:
    entries = entries_of(each for each in wanted if isinstance(each, Step))
    for path in dict.fromkeys(Path(each) for each in wanted if isinstance(each, str)):
        entries += read_claims(path)
    for id_, count in Counter(entry.id for entry in entries).items():
        if count > 1:
            raise InputError(f"{count} steps have the id {id_!r}. Give each its own name.")
    return entries


def audit(
    wanted: Sequence[str | Step], options: AuditOptions, progress: Progress = silent
) -> Report:
    """`wanted` holds names from the paper, Python files or steps. Empty, it means the paper."""
    for each in wanted:
        if not isinstance(each, str | Step):
            raise InputError(f"audit takes names, paths and steps, not a {type(each).__name__}.")
    names = [each for each in wanted if isinstance(each, str) and not each.lower().endswith(".py")]
    own = _own_entries([each for each in wanted if each not in names])
    shown, results, whole, interruption = (
        _audit_paper(names, options, progress) if names or not own else ([], [], [], None)
    )
    if own and not interruption:
        steps = {entry.id: partial(result_of, entry, options.with_largest_eps) for entry in own}
        finished = in_turn(steps, progress)
        shown += finished.values.values()
        interruption = interruption_of(finished, steps)
    ids = [each.name if isinstance(each, Step) else each for each in wanted]
    return Report(
        "audit",
        options.seed,
        {"ids": ids, "strict": options.strict, "alpha": ALPHA},
        shown,
        shortfalls=[] if shown else ["a definition has no steps to audit"],
        strict=options.strict,
        standings=standings(results, whole),
        solver_files=write_and_check(shown, options.smtlib, options.placement.workers)
        if options.smtlib and not interruption
        else None,
        interruption=interruption,
        repeat=command_line(["audit", *ids], {"strict": options.strict, "seed": options.seed})
        if all(isinstance(each, str) for each in wanted)
        else (),
    )
